//! Reads the XML declaration, and the text declaration of an external DTD.

use crate::fault::{Fault, offset_in, shown};
use crate::lexical::{inner, is_blank};

opl::opl_grammar! {
    mod settings {
        skip r"[ \t\r\n]+";
        #[display("text in quotes")]
        token Quoted = r#""[^"]*"|'[^']*'"#;

        pub struct Declaration = "<?xml" version:Version? encoding:Encoding? standalone:Standalone? "?>";
        struct Version = "version" "=" value:Quoted;
        struct Encoding = "encoding" "=" value:Quoted;
        struct Standalone = "standalone" "=" value:Quoted;
    }
}

/// The name of the encoding that a file declares, found in its undecoded bytes.
///
/// ```
/// let bytes = b"<?xml version='1.0' encoding='ISO-8859-1'?><caf\xE9/>";
/// assert_eq!(opl_xml::declared_encoding(bytes), Some(&b"ISO-8859-1"[..]));
/// ```
#[must_use]
pub fn declared_encoding(bytes: &[u8]) -> Option<&[u8]> {
    let end = bytes.starts_with(b"<?xml").then(|| memchr::memchr(b'>', bytes))??;
    let tree = settings::parser().threads(1).parse_bytes(&bytes[..=end]).ok()?;
    let value = tree.root().encoding()?.value().span();
    Some(&bytes[value.start + 1..value.end - 1])
}

/// Checks `<?xml …?>`, and returns whether it says `standalone="yes"`.
pub(crate) fn read(text: &str, is_of_document: bool) -> Result<bool, Fault> {
    let tree = settings::parser().threads(1).parse(text);
    let tree = tree.map_err(|error| Fault::from_syntax(text, &error))?;
    let root = tree.root();
    let version = root.version().map(|it| (it.text(), it.value().text()));
    let encoding = root.encoding().map(|it| (it.text(), it.value().text()));
    let standalone = root.standalone().map(|it| (it.text(), it.value().text()));
    if is_of_document && version.is_none() {
        return Err(Fault::new(text, "the XML declaration must start with `version=\"1.0\"`"));
    }
    if !is_of_document && (encoding.is_none() || standalone.is_some()) {
        return Err(Fault::new(
            text,
            "a DTD's `<?xml …?>` needs `encoding`, and takes no `standalone`",
        ));
    }
    check(text, version, "a version such as `1.0`", |value| {
        let minor = value.strip_prefix("1.").unwrap_or_default();
        !minor.is_empty() && minor.bytes().all(|byte| byte.is_ascii_digit())
    })?;
    check(text, encoding, "the name of an encoding", |value| {
        value.starts_with(|it: char| it.is_ascii_alphabetic())
            && value.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"._-".contains(&byte))
    })?;
    check(text, standalone, "`yes` or `no`", |value| matches!(value, "yes" | "no"))?;
    Ok(standalone.is_some_and(|(_, value)| inner(value) == "yes"))
}

fn check(
    text: &str,
    setting: Option<(&str, &str)>,
    expected: &str,
    is_valid: fn(&str) -> bool,
) -> Result<(), Fault> {
    let Some((whole, quoted)) = setting else { return Ok(()) };
    space_before(text, whole)?;
    if is_valid(inner(quoted)) {
        return Ok(());
    }
    Err(Fault::new(quoted, format_args!("expected {expected}, found {}", shown(inner(quoted)))))
}

/// Whether white space stands before `piece`, which is a slice of `text`.
pub(crate) fn has_space_before(text: &str, piece: &str) -> bool {
    text[..offset_in(text, piece).unwrap_or(0)].ends_with(is_blank)
}

/// `piece`, which must have white space before it in `text`.
pub(crate) fn space_before<'p>(text: &str, piece: &'p str) -> Result<&'p str, Fault> {
    if has_space_before(text, piece) {
        return Ok(piece);
    }
    Err(Fault::new(piece, format_args!("expected white space before {}", shown(piece))))
}
