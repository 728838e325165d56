//! Validation, by examples and against a regular-expression matcher that needs no automaton.

use std::collections::BTreeSet;

use crate::support::{answer, assert_error, parse, parse_with};

const DTD: &str = "<!DOCTYPE a [<!ELEMENT a (b+, (c | d)?)><!ELEMENT b EMPTY><!ELEMENT c (#PCDATA | b)*>
<!ELEMENT d ANY><!ATTLIST c need CDATA #REQUIRED><!NOTATION n PUBLIC 'n'><!ENTITY u SYSTEM 'u' NDATA n>
<!ATTLIST b id ID #IMPLIED to IDREFS #IMPLIED v CDATA #FIXED '1' k (x | y) 'x' e ENTITY #IMPLIED><!ENTITY none ''>]>
";

#[test]
fn a_valid_document_passes() {
    let text = format!(
        "{DTD}<a> <b to=' q  p '/><!---->&none;<b id='p' e='u'></b><d>t<c need=''><b id='q'/></c></d></a>"
    );
    assert_eq!(parse(&text).unwrap().validate(), Ok(()));
}

#[test]
fn an_error_names_the_element_its_line_and_what_was_expected() {
    for (body, part) in [
        ("<¦a>\n<d/></a>", "element `a` on line 4: expected `b`, found `d` on line 5"),
        ("<¦a></a>", "expected `b`, found its end"),
        ("<¦a><b/>t</a>", "expected `b`, `c`, `d` or its end, found the text `t`"),
        ("<¦a><b/><![CDATA[ ]]></a>", "found a CDATA section"),
        ("<¦a><b/><![CDATA[]]></a>", "found a CDATA section"),
        ("<¦a><b/>&#32;</a>", "found a character reference"),
        ("<a><¦b><![CDATA[]]></b></a>", "expected no content, found a CDATA section"),
        ("<a><¦b>&none;&none;</b></a>", "expected no content, found a reference"),
        ("<a><¦b> </b></a>", "expected no content"),
        ("<a><b/><¦c need=''><d/></c></a>", "expected text or `b`, found `d`"),
        ("<a><b/><d><¦z/></d></a>", "`z` on line 4: expected a declaration"),
        ("<¦b/>", "expected `a`, which the DOCTYPE names"),
        ("<a><b/><¦c/></a>", "expected the attribute `need`"),
        ("<¦a xmlns='u'><b/></a>", "expected no attribute, found `xmlns`"),
        ("<a><¦b k='z'/></a>", "expected `x` or `y` in the attribute `k`, found `z`"),
        ("<a><¦b v='2'/></a>", "the fixed value `1`"),
        ("<a><¦b id='1'/></a>", "expected a name"),
        ("<a><¦b e='n'/></a>", "an unparsed entity"),
        ("<a><b id='p'/>\n<¦b id='p'/></a>", "`p` is also that of `b` on line 4"),
        ("<a><¦b id='p' to='p q q'/></a>", "the ID of some element, found `q`"),
    ] {
        let marked = format!("{DTD}{body}");
        let errors = parse(&marked.replace('¦', "")).unwrap().validate().unwrap_err();
        assert_eq!(errors.len(), 1, "{errors:?}");
        assert_error(&errors[0], &marked, part);
    }
}

#[test]
fn a_dtd_can_be_invalid_or_missing() {
    for (marked, part) in [
        ("¦<a/>", "no DOCTYPE"),
        ("<!DOCTYPE a ¦SYSTEM 'a.dtd'><a/>", "external DTD is not read"),
        ("<!DOCTYPE a [<!ELEMENT a ANY><!ELEMENT ¦a ANY>]><a/>", "declared twice"),
        (
            "<!DOCTYPE a [<!ELEMENT a ANY><!ATTLIST a i ID #IMPLIED ¦j ID #IMPLIED>]><a/>",
            "second ID",
        ),
        ("<!DOCTYPE a [<!ELEMENT a ANY><!ATTLIST z k ENTITY '¦u'>]><a/>", "no unparsed entity"),
        (
            "<!DOCTYPE a [<!NOTATION n SYSTEM ''><!ATTLIST a ¦k NOTATION (n) 'n'><!ELEMENT a EMPTY>]><a/>",
            "takes no notation",
        ),
        (
            "<!DOCTYPE a [<!NOTATION n SYSTEM ''><!ATTLIST a k NOTATION (n) 'n' ¦j NOTATION (n) 'n'>]><a/>",
            "second `NOTATION`",
        ),
        ("<!DOCTYPE a [<!ELEMENT a ANY><!ATTLIST z k (x) '¦y'>]><a/>", "expected `x`"),
        ("<!DOCTYPE a [<!ENTITY % p '<!ENTITY u SYSTEM \"\" NDATA n>'>¦%p;]><a/>", "notation `n`"),
        (
            "<!DOCTYPE a [<!ELEMENT a (b)><!ENTITY e '<z/>'><!ELEMENT z (z)>]><¦a>&e;</a>",
            "found `z`",
        ),
    ] {
        let errors = parse(&marked.replace('¦', "")).unwrap().validate().unwrap_err();
        assert_error(&errors[0], marked, part);
    }
}

#[test]
fn an_external_dtd_has_parameter_entities_and_sections() {
    let dtd = "<?xml encoding='UTF-8'?><!ENTITY % draft 'IGNORE'><!ENTITY % b 'b'><!ENTITY % in '#PCDATA|%b;'>
        <!ELEMENT a (%in;)*><!ELEMENT %b; EMPTY><![%draft;[<!ATTLIST a k CDATA 'draft'>]]><!ENTITY e 't'>";
    let parser = opl_xml::parser().dtd(dtd);
    for (text, expected) in [
        ("<a>&e;<b/></a>", "t"),
        ("<!DOCTYPE a [<!ELEMENT a EMPTY>]><a>&e;</a>", "t"),
        (
            "<!DOCTYPE a SYSTEM 'a' [<!ENTITY % draft 'INCLUDE'><!ENTITY e 'own'>]><a>&e;</a>",
            "own|draft",
        ),
    ] {
        let document = parse_with(parser, text).unwrap();
        assert_eq!((document.validate(), &*answer(&document, "/a | //@k")), (Ok(()), expected));
    }
    let error = opl_xml::parser().dtd("\n<!ELEMENT a b>").parse("<a/>").unwrap_err();
    assert!(error.to_string().contains("in the external DTD, at 2:13: expected"), "{error}");
}

#[test]
fn a_standalone_document_takes_nothing_from_its_external_dtd() {
    let dtd = "<!ELEMENT a (b*)><!ELEMENT b ANY><!ATTLIST b k NMTOKEN 'v'><!ENTITY e 't'><!ENTITY own 't'>";
    let verdict = |standalone: &str, body: &str| {
        let text = format!(
            "<?xml version='1.0' standalone='{standalone}'?><!DOCTYPE a SYSTEM 'a' [<!ENTITY own 't'>]>{body}"
        );
        let document =
            parse_with(opl_xml::parser().dtd(dtd), &text).map_err(|it| it.to_string())?;
        document.validate().map_err(|errors| errors[0].to_string())
    };
    assert_eq!(verdict("yes", "<a><b k='v'> &own;</b></a>"), Ok(()));
    for (body, part) in [
        ("<a><b/></a>", "`b` on line 1: expected the attribute `k`"),
        ("<a><b k=' v'/></a>", "expected no extra space in the attribute `k`"),
        ("<a> </a>", "expected no white space"),
        ("<a><b k='v'>&e;</b></a>", "the entity `e` is declared in the external DTD"),
    ] {
        assert_eq!(verdict("no", body), Ok(()));
        let error = verdict("yes", body).unwrap_err();
        assert!(error.contains(part), "{error}");
    }
}

#[test]
fn markup_starts_and_ends_in_one_parameter_entity() {
    let is_valid = |value: &str, markup: &str| {
        let dtd = format!("<!ENTITY % p '{value}'>{markup}");
        opl_xml::parser().dtd(&dtd).parse("<a/>").is_ok_and(|it| it.validate().is_ok())
    };
    assert!(is_valid("(a)|(b)", "<!ELEMENT a (%p;)?>"));
    assert!(is_valid("(x", "<!ELEMENT a ANY><!ATTLIST a k %p;) #IMPLIED>"));
    assert!(!is_valid("(a", "<!ELEMENT a %p;)?>"));
    assert!(!is_valid("a)|(b", "<!ELEMENT a ((%p;))?>"));
    assert!(!is_valid("ANY>", "<!ELEMENT a %p;"));
    assert!(!is_valid("INCLUDE[", "<![%p;<!ELEMENT a ANY>]]>"));
}

/// Where a match can end in some children, given where it can start.
type Matcher = Box<dyn Fn(&[char], BTreeSet<usize>) -> BTreeSet<usize>>;

fn random_model(rng: &mut fastrand::Rng, depth: usize) -> (String, Matcher) {
    let (text, once): (_, Matcher) = if depth == 0 || (depth < 3 && rng.bool()) {
        let name = rng.char('b'..='d');
        let step = move |all: &[char], at: usize| (all.get(at) == Some(&name)).then_some(at + 1);
        (
            name.to_string(),
            Box::new(move |all, from| from.into_iter().filter_map(|at| step(all, at)).collect()),
        )
    } else {
        let (texts, parts): (Vec<_>, Vec<_>) =
            (0..rng.usize(1..4)).map(|_| random_model(rng, depth - 1)).unzip();
        if rng.bool() {
            (
                format!("({})", texts.join(",")),
                Box::new(move |all, from| parts.iter().fold(from, |at, it| it(all, at))),
            )
        } else {
            let any = move |all: &[char], from: BTreeSet<_>| {
                parts.iter().flat_map(|it| it(all, from.clone())).collect()
            };
            (format!("({})", texts.join("|")), Box::new(any))
        }
    };
    let suffix = rng.choice(["", "", "?", "*", "+"]).unwrap();
    let matcher = move |all: &[char], from: BTreeSet<usize>| {
        let mut ends = once(all, from.clone());
        while matches!(suffix, "*" | "+") && !ends.is_superset(&once(all, ends.clone())) {
            ends.extend(once(all, ends.clone()));
        }
        ends.extend(from.into_iter().filter(|_| matches!(suffix, "?" | "*")));
        ends
    };
    (text + suffix, Box::new(matcher))
}

#[test]
fn random_content_models_accept_what_a_plain_matcher_does() {
    let (mut rng, mut valid) = (fastrand::Rng::with_seed(4), 0);
    for _ in 0..150 {
        let (model, matcher) = random_model(&mut rng, 3);
        for _ in 0..8 {
            let children: Vec<_> = (0..rng.usize(0..6)).map(|_| rng.char('b'..='d')).collect();
            let body: String = children.iter().map(|name| format!("<{name}/>")).collect();
            let empties = "<!ELEMENT b EMPTY><!ELEMENT c EMPTY><!ELEMENT d EMPTY>";
            let text = format!("<!DOCTYPE a [<!ELEMENT a {model}>{empties}]><a>{body}</a>");
            let expected = matcher(&children, [0].into()).contains(&children.len());
            assert_eq!(opl_xml::parse(&text).unwrap().validate().is_ok(), expected, "{text}");
            valid += usize::from(expected);
        }
    }
    assert!((200..1000).contains(&valid), "{valid}");
}
