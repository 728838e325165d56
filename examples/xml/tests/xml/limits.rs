//! Deep, wide and explosive input. Work that grew with the square of the input would never end here.

use opl_xml::{MAX_DTD_NESTING, MAX_MODEL_DEPTH, MAX_MODEL_NAMES, MAX_QUERY_DEPTH, Query};

use crate::support::{answer, parse, parse_with};

fn on_stack(kibibytes: usize, work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(kibibytes << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_deep_document_needs_no_stack() {
    on_stack(256, || {
        let depth = 20_000;
        let dtd = "<!DOCTYPE a [<!ELEMENT a (#PCDATA | a)*>]>";
        let text = format!("{dtd}{}x{}", "<a>".repeat(depth), "</a>".repeat(depth));
        let document = opl_xml::parser().threads(2).parse(&text).unwrap();
        assert_eq!(document.validate(), Ok(()));
        assert_eq!(
            answer(&document, "count(//a[. = 'x'][.//a[not(a)]]//a)"),
            (depth - 1).to_string()
        );
        assert_eq!(answer(&document, "count(//a[count(.//a) < 5])"), "5");
        let error = opl_xml::parse(&text[..text.len() - 4]).unwrap_err();
        assert!(error.to_string().contains("expected `</a>`"), "{error}");
    });
}

#[test]
#[ignore = "slow without optimisation"]
fn a_million_deep_document_needs_no_stack() {
    on_stack(256, || {
        let text = "<a>".repeat(1_000_000) + &"</a>".repeat(1_000_000);
        assert_eq!(answer(&opl_xml::parse(&text).unwrap(), "count(//a//a)"), "999999");
    });
}

#[test]
fn long_chains_of_entities_and_prefixes_need_no_stack() {
    on_stack(256, || {
        let count = 3_000;
        let chain: String = (0..count).map(|n| format!("<!ENTITY e{n} '&e{};'>", n + 1)).collect();
        let open: String = (0..count).map(|n| format!("<p0:a xmlns:p{n}='urn:n'><b/>")).collect();
        let close = "</p0:a>".repeat(count);
        let text = format!(
            "<!DOCTYPE a [{chain}<!ENTITY e{count} 'x'>]>{open}<c k='&e0;'>&e0;</c>{close}"
        );
        assert_eq!(answer(&opl_xml::parse(&text).unwrap(), "//n:a/c | //@k"), "x|x");
    });
}

#[test]
fn expansion_stops_at_its_limit() {
    let levels = |sign: &str, reference: &str| -> String {
        let level = |n: usize| {
            format!("<!ENTITY {sign} e{} '{}'>", n + 1, format!("{reference}e{n};").repeat(10))
        };
        format!("<!ENTITY {sign} e0 '<!--{}-->'>", "ha".repeat(200))
            + &(0..12).map(level).collect::<String>()
    };
    for text in [
        format!("<!DOCTYPE a [{}]><a>&e12;</a>", levels("", "&")),
        format!("<!DOCTYPE a [{}]><a k='&e12;'/>", levels("", "&").replace("<!--", "")),
        format!("<!DOCTYPE a [{}%e12;]><a/>", levels("%", "&#37;")),
        format!(
            "<!DOCTYPE a [<!ATTLIST b k CDATA '{}'>]><a>{}</a>",
            "v".repeat(9999),
            "<b/>".repeat(9999)
        ),
    ] {
        let error = opl_xml::parse(&text).unwrap_err();
        assert!(error.to_string().contains("passes the limit of"), "{error}");
    }
}

#[test]
fn the_reference_that_passes_the_limit_does_not_depend_on_the_threads() {
    let text = format!("<!DOCTYPE a [<!ENTITY e '0123456789'>]><a>{}</a>", "<b>&e;</b>".repeat(50));
    assert!(parse_with(opl_xml::parser().expansion_limit(500), &text).is_ok());
    let error = parse_with(opl_xml::parser().expansion_limit(499), &text).unwrap_err();
    assert_eq!(Some(error.span().start), text.rfind('&'));
}

#[test]
fn content_models_have_limits() {
    let document = |model: String| format!("<!DOCTYPE a [<!ELEMENT a {model}>]><a/>");
    let nested = |depth| document(format!("{}a?{}", "(".repeat(depth), ")".repeat(depth)));
    assert_eq!(opl_xml::parse(&nested(MAX_MODEL_DEPTH)).unwrap().validate(), Ok(()));
    for depth in [MAX_MODEL_DEPTH + 1, 100_000] {
        assert!(
            opl_xml::parse(&nested(depth)).unwrap_err().to_string().contains("the limit is 128")
        );
    }
    let validated = |model| {
        opl_xml::parse(&document(model)).unwrap().validate().map_err(|all| all[0].to_string())
    };
    let choice =
        |count| format!("({})*", (0..count).map(|n| format!("e{n}")).collect::<Vec<_>>().join("|"));
    assert_eq!(validated(choice(MAX_MODEL_NAMES)), Ok(()));
    assert!(validated(choice(MAX_MODEL_NAMES + 1)).unwrap_err().contains("the limit is 4096"));
    assert!(
        validated(format!("((a|b)*,a{})", ",(a|b)".repeat(40)))
            .unwrap_err()
            .contains("too complex")
    );
}

#[test]
fn sections_have_a_limit() {
    let parsed = |depth| {
        let dtd = "<![INCLUDE[".repeat(depth) + &"]]>".repeat(depth);
        opl_xml::parser().dtd(&dtd).parse("<a/>").map(drop)
    };
    assert_eq!(parsed(MAX_DTD_NESTING), Ok(()));
    assert!(parsed(MAX_DTD_NESTING + 1).unwrap_err().to_string().contains("nest too deep"));
}

#[test]
fn a_query_works_up_to_its_limit_and_is_refused_past_it() {
    let text = "<a>".repeat(100) + &"</a>".repeat(100);
    let document = opl_xml::parse(&text).unwrap();
    for (open, close) in [("(", ")"), ("-", ""), ("a[", "]"), ("not(", ")"), ("", "=a"), ("", "+1")]
    {
        let nested = |depth| format!("//a[{}a{}]", open.repeat(depth), close.repeat(depth));
        let deepest = (1..).take_while(|&depth| Query::new(&nested(depth)).is_ok()).last().unwrap();
        assert!(
            (MAX_QUERY_DEPTH / 5..MAX_QUERY_DEPTH).contains(&deepest),
            "{open}{close}: {deepest}"
        );
        assert!(answer(&document, &nested(deepest)).chars().all(|it| it == '|'));
        assert!(Query::new(&nested(50_000)).unwrap_err().to_string().contains("nests too deep"));
    }
    let long = ["a/a", "a"].map(|term| vec![term; 2000].join(" | ")).join(" or ");
    assert_eq!(answer(&parse("<a/>").unwrap(), &long), "true");
}
