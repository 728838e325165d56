//! What a document means, and where and why one is refused.

use crate::support::{answer, assert_refused, parse, parse_with, query};

#[test]
fn a_doctype_ends_outside_literals_and_comments() {
    let text = r#"<!DOCTYPE d [<!ATTLIST d k CDATA "a>b"><!-- > -->]><d/>"#;
    assert_eq!(query(text, "/d/@k"), "a>b");
    assert_eq!(query("<!DOCTYPE d [<!-- ']> --><?p \"]>?>] ><d/>", "count(//node())"), "1");
}

#[test]
fn an_entity_cannot_close_an_element_that_it_did_not_open() {
    assert!(parse(r#"<!DOCTYPE a [<!ENTITY z "<a></a></a>">]><a>&z;&z;"#).is_err());
    assert_refused(r#"<!DOCTYPE a [<!ENTITY z "</a><a>">]><a>¦&z;</a>"#, "in the entity `z`");
    assert_refused(r#"<!DOCTYPE a [<!ENTITY z "<b></c>">]><a>¦&z;</a>"#, "expected `</b>`");
}

#[test]
fn a_cdata_section_ends_at_its_last_brackets() {
    assert_eq!(query("<a><![CDATA[v[0]]]></a>", "/a"), "v[0]");
    assert_eq!(query("<a>x<![CDATA[]]><![CDATA[<&]>]]>]] ></a>", "/a/text()"), "x<&]>]] >");
    assert_eq!(query("<a><![CDATA[]]></a>", "count(/a/node())"), "0");
}

#[test]
fn attribute_values_are_normalised() {
    assert_eq!(query("<a k=\"1\t2&#9;3\"/>", "/a/@k"), "1 2\t3");
    assert_eq!(query("<a k = 'x\r\ny\rz&lt;\"' j=\"\"/>", "/a/@*"), "x y z<\"|");
    let dtd =
        "<!DOCTYPE a [<!ENTITY e '&#13;&#10;'><!ATTLIST a t NMTOKENS ' p  q ' u ID #IMPLIED>]>";
    assert_eq!(query(&format!("{dtd}<a c='&e;' u=\" i \"/>"), "/a/@*"), "  |i|p q");
}

#[test]
fn line_breaks_become_line_feeds_unless_they_are_references() {
    let text = "<a>1\r\n2\r3&#13;<!--\r\n--><?p x\r?>\r\n<b/><![CDATA[\r\n]]></a>";
    assert_eq!(query(text, "/a/node()"), "1\n2\n3\r|\n|x\n|\n||\n");
}

#[test]
fn entities_hold_markup_and_their_text_joins_its_neighbours() {
    let dtd = "<!DOCTYPE a [<!ENTITY e ' x<b k=\"&f;\">&f;</b> '><!ENTITY f '&#38;#60;'><!ENTITY f 'no'>]>";
    let text = format!("{dtd}<a>1&e;&e;2</a>");
    assert_eq!(query(&text, "/a/node() | //@k"), "1 x|<|<|  x|<|<| 2");
    assert_eq!(parse(&text).unwrap().element_count(), 3);
    assert_eq!(query("<!DOCTYPE a [<!ENTITY % p '<!ENTITY e \"x\">'>%p;]><a>&e;</a>", "/a"), "x");
}

#[test]
fn external_entities_are_left_out_with_a_note() {
    let document = parse("<!DOCTYPE a [<!ENTITY e SYSTEM 'e.txt'>]><a>1&e;2</a>").unwrap();
    assert_eq!(answer(&document, "/a/text()"), "12");
    assert!(
        document
            .unread_entity()
            .unwrap()
            .to_string()
            .starts_with("1:46: the entity `e` is external")
    );
    let text = "<!DOCTYPE a SYSTEM 'a.dtd' [<!ENTITY e '<b k=\"&f;\"/>'>]><a>&e;</a>";
    assert_eq!(
        parse(text).unwrap().unread_entity().unwrap().span().start,
        text.find("&e;").unwrap()
    );
    assert_refused(
        "<?xml version='1.0' standalone='yes'?><!DOCTYPE a SYSTEM 'a.dtd'><a>¦&f;</a>",
        "not declared",
    );
    // What was not read might have declared the attribute first.
    let halted = "<!DOCTYPE a [<!ENTITY % p SYSTEM 'p'>%p;<!ATTLIST a k CDATA 'v'>]><a/>";
    assert_eq!(query(halted, "count(//@k)"), "0");
}

#[test]
fn prefixes_are_resolved_in_their_scope() {
    assert_eq!(query(r#"<a xmlns="urn:n">t</a>"#, "/a"), "");
    let text = r#"<a xmlns="urn:n" k="0"><b xmlns="">1</b><b>2</b><p:b xmlns:p="urn:n" p:k="4">3</p:b></a>"#;
    for (path, expected) in
        [("//b", "1"), ("//n:b", "2|3"), ("//@k", "0"), ("//@n:*", "4"), ("count(//@*)", "2")]
    {
        assert_eq!(query(text, path), expected, "{path}");
    }
    assert_eq!(
        query("<!DOCTYPE p:a [<!ATTLIST p:a xmlns:p CDATA 'urn:n'>]><p:a/>", "name(/n:a)"),
        "p:a"
    );
    assert_eq!(query("<a xml:lang=\"fr\"><b xml:lang='de'/></a>", "//@xml:lang"), "fr|de");
    let plain = parse_with(opl_xml::parser().namespaces(false), "<a xmlns='u'><p:b/></a>").unwrap();
    assert_eq!(answer(&plain, "local-name(/a/*)"), "p:b");
}

#[test]
fn errors_name_their_place_and_cause() {
    for (marked, part) in [
        ("¦", "expected"),
        ("<a>\n<b>¦</c></a>", "expected `</b>` to close the `<b>` of line 2, found `</c>`"),
        ("<a><b>¦</a>", "expected `</b>`"),
        ("<ab>¦</b>", "expected `</ab>`"),
        ("<b>¦</ab >", "expected `</b>`"),
        ("<a><b/>text¦", "found end of input"),
        ("<a/>¦<b/>", "end of input"),
        ("<a/>¦text", "end of input"),
        ("<a k=\"1\" j='2' ¦k='3'/>", "`k` appears twice"),
        ("<a><b k=\"1\"\n¦k=\"3\">t</b></a>", "`k` appears twice"),
        ("<a><b k=\"¦\u{FFFF}\"/></a>", "U+FFFF"),
        ("<a><b ¦1k=\"\"/></a>", "not a valid name"),
        ("<a k=¦1/>", "quotes around the value"),
        ("<a ¦k/>", "`=` and a value"),
        ("<a k='1'¦j='2'/>", "white space before"),
        ("<a k='¦<'/>", "cannot hold `<`"),
        ("<a k='¦&x'/>", "`&amp;`"),
        ("<a>R¦&D</a>", "`&amp;`"),
        ("<a>1 ¦< 2</a>", "`&lt;`"),
        ("<a>]¦]]></a>", "cannot hold `]]>`"),
        ("<a>x¦\u{1}</a>", "U+0001"),
        ("<a k=\"¦\u{FFFE}\"/>", "U+FFFE"),
        ("<a><!-- ¦\u{0} --></a>", "U+0000"),
        ("<a>¦&#xD800;</a>", "no character that XML allows"),
        ("<a>¦&#99999999999;</a>", "no character that XML allows"),
        ("<a>¦&nbsp;</a>", "`nbsp` is not declared"),
        ("<a><!-- ¦-- --></a>", "cannot hold `--`"),
        ("<¦a×b/>", "not a valid name"),
        (" <?¦xml version='1.0'?><a/>", "very start"),
        ("<?xml version=¦'2.0'?><a/>", "a version"),
        ("<a><b xmlns:p='u'/><¦p:c/></a>", "prefix `p` is not declared"),
        ("<a xmlns:p='u' xmlns:q='u' p:k='' ¦q:k=''/>", "two prefixes"),
        ("<a ¦xmlns:p=''/>", "empty"),
        ("<a ¦xmlns:xml='u'/>", "`xml`"),
        ("¦<!DOCTYPE a [<!ENTITY e 'x>]><a/>", "does not end"),
        ("<!DOCTYPE a [<!ELEMENT a (b,c¦|d)>]><a/>", "expected"),
        ("<!DOCTYPE a [<!ENTITY e '&f;'><!ENTITY f '&e;'>]><a>¦&e;</a>", "refers to itself"),
        ("<!DOCTYPE a [<!ENTITY e '&e;'>]><a k='¦&e;'/>", "refers to itself"),
        ("<!DOCTYPE a [<!ENTITY e '<'>]><a k='¦&e;'/>", "cannot hold `<`"),
        ("<!DOCTYPE a [<!ENTITY % p '&#37;p;'>¦%p;]><a/>", "refers to itself"),
        ("<!DOCTYPE a [<!ENTITY % p 'b'><!ELEMENT a (¦%p;)>]><a/>", "only between declarations"),
    ] {
        assert_refused(marked, part);
    }
}

#[test]
fn a_repeat_is_found_among_many_attributes() {
    let attributes: String = (0..40).map(|number| format!(" k{number}=''")).collect();
    assert_refused(&format!("<a{attributes} ¦k7='' k3=''/>"), "`k7` appears twice");
}

#[test]
fn the_first_error_wins_whichever_thread_meets_it() {
    let good = "<b><c k='1'/>text</b>".repeat(30);
    assert_refused(&format!("<a>{good}<b>¦</c>{good}<p:b/>{good}</z>"), "`</c>`");
}

#[test]
fn a_byte_order_mark_may_come_first() {
    assert_eq!(query("\u{FEFF}<?xml version='1.0'?><é>ü</é>", "/é"), "ü");
    let error = opl_xml::parser().parse_bytes(b"<a>\xE9</a>").unwrap_err();
    assert_eq!((error.kind(), error.span()), (opl::ErrorKind::InvalidUtf8, 3..4));
}
