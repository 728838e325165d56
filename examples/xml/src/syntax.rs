//! The grammar of XML documents.

use memchr::memmem::find;

opl::opl_grammar! {
    /// The syntax of XML 1.0. [`parse`](crate::parse) adds the rules of well-formedness.
    ///
    /// White space that stands alone between markup is no node: it is the room between two spans.
    /// The lexer sorts out the plain names and attributes, which need no further check.
    pub mod xml {
        #[mode(main, tag)]
        skip r"[ \t\r\n]+";

        /// Character data. A `]` stands alone, so that the lexer sees `]]>`.
        #[display("text")]
        token Text = r"[^<&\]\x00-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]+|\]";
        /// `]]>`, which text must not hold.
        #[display("the end of a CDATA section")]
        token SectionEnd = r"\]\]>";
        /// `&name;`, `&#38;` or `&#x26;`.
        #[display("a reference")]
        token Reference = r"&(#[0-9]+|#x[[:xdigit:]]+|[[:word:][:^ascii:]:.-]+);";
        /// `<![CDATA[…]]>`.
        #[display("a CDATA section")]
        token Section = r"<!\[CDATA\[([^\]]|\][^\]]|\]\]+[^\]>])*\]\]+>";
        /// `<!--…-->`.
        #[display("a comment")]
        token Comment = r"<!--([^-]|-[^-])*-->";
        /// `<?xml …?>`.
        #[display("the XML declaration")]
        token Declaration = r"\A<\?xml[ \t\r\n][^?]*\?>";
        /// `<?target …?>`.
        #[display("a processing instruction")]
        token Instruction = r"<\?([^?]|\?+[^?>])*\?+>";
        /// `<!DOCTYPE …>`, which has a grammar of its own.
        #[display("a DOCTYPE")]
        token Doctype = "<!DOCTYPE" with doctype_length;

        /// `<` and an ASCII name without a prefix.
        #[display("a start tag")]
        token PlainName = r"<[[:alpha:]_][[:word:].-]*";
        /// `<` and any other name.
        #[display("a start tag")]
        token OtherName = r"<[[:alpha:][:^ascii:]_:][[:word:][:^ascii:]:.-]*";
        /// `</name>`.
        #[display("an end tag")]
        token EndTag = r"</[[:word:][:^ascii:]:.-]+[ \t\r\n]*>";
        /// One space and `name="value"`, where the value stands for itself and the name is ASCII,
        /// with no prefix but `xml`.
        #[display("an attribute")]
        token PlainAttribute = r#" (xml:)?[[:alpha:]_][[:word:].-]*="[^"<&\x00-\x1F\uFFFE\uFFFF]*""#;
        /// Any other attribute, with the white space before it.
        #[display("an attribute")]
        token OtherAttribute =
            r#"[ \t\r\n]+[[:word:][:^ascii:]:.-]+[ \t\r\n]*=[ \t\r\n]*("[^"<]*"|'[^'<]*')"#;

        /// A whole document.
        pub struct Document =
            declaration:Declaration? prolog:Misc* (doctype:Doctype prolog:Misc*)?
            root:Element epilog:Misc*;
        /// What an entity may stand for.
        pub struct Fragment = content:Content*;

        /// What may stand outside the root element.
        enum Misc { Comment, Instruction }
        /// What may stand inside an element.
        enum Content { Element, Text, Reference, Section, Comment, Instruction }
        /// An element.
        enum Element { Container, EmptyTag }
        /// An element with two tags.
        struct Container = start:StartTag content:Content* end:EndTag;
        /// `<name …>`.
        pub struct StartTag = name:TagName @tag attributes:Attribute* ">";
        /// `<name …/>`.
        pub struct EmptyTag = name:TagName @tag attributes:Attribute* "/>";
        /// `<name`.
        enum TagName { PlainName, OtherName }
        /// An attribute or a namespace declaration.
        enum Attribute { PlainAttribute, OtherAttribute }
    }
}

/// The length of the DOCTYPE at the start of `input`. Its `>` is the first outside the internal
/// subset, and none counts in a literal, a comment or a processing instruction.
pub(crate) fn doctype_length(input: &[u8]) -> Option<usize> {
    let (mut at, mut is_in_subset) = (1, false);
    loop {
        let past = |opener: usize, closer: &[u8]| {
            find(&input[at + opener..], closer).map(|length| opener + length + closer.len())
        };
        at += match input[at..] {
            [] => return None,
            [b'>', ..] if !is_in_subset => return Some(at + 1),
            [quote @ (b'"' | b'\''), ..] => past(1, &[quote])?,
            [b'<', b'!', b'-', b'-', ..] => past(4, b"-->")?,
            [b'<', b'?', ..] => past(2, b"?>")?,
            [bracket @ (b'[' | b']'), ..] => {
                is_in_subset = bracket == b'[';
                1
            }
            _ => 1,
        };
    }
}
