//! XPath, by examples whose answers the standard gives.

use opl_xml::Query;

use crate::support::{answer, assert_error, parse};

/// Example 6.3 of Federica Panella's thesis, with the `c` elements numbered.
#[test]
fn the_example_of_the_thesis() {
    let text = "<?xml version='1.0' encoding='UTF-8'?>
        <!DOCTYPE a [
          <!ELEMENT a (b | c)+> <!ELEMENT b (c | d)+> <!ELEMENT c (#PCDATA)> <!ELEMENT d (a)+>
        ]>
        <a>
          <b><d></d></b>
          <b><c>1</c><d><a><b><c>2</c><c>3</c></b></a></d></b>
          <c>4</c>
        </a>";
    let document = parse(text).unwrap();
    assert_eq!(answer(&document, "//a/b/c"), "1|2|3");
    // As printed, the example breaks its own DTD.
    let errors: Vec<_> = document.validate().unwrap_err().iter().map(|it| it.to_string()).collect();
    assert_eq!(errors, ["6:15: element `d` on line 6: expected `a`, found its end"]);
}

#[test]
fn each_part_of_the_language() {
    let text = "<r><a k='1'>x<b>1</b><b>2</b></a><!--c--><a k='2'><b> 3 </b><a><b>4</b></a></a>\
                <div><or>6</or><text>3</text></div></r>";
    let document = parse(text).unwrap();
    for (query, expected) in [
        ("/r/a/b", "1|2| 3 "),
        ("r/a[2]//b", " 3 |4"),
        ("//b[1]", "1| 3 |4"),
        ("(//b)[last()]", "4"),
        ("(//b)[position() > 1][2]", " 3 "),
        ("//b[. > 1][1]", "2| 3 |4"),
        ("//b/../@k", "1|2"),
        ("//b[2] | //@k | //b[2]", "1|2|2"),
        ("//a[b[. = 4]]", "4"),
        ("//a[.//b = 4]/@k", "2"),
        ("//a[count(.//b) = 2]/@k", "1|2"),
        ("//a[@k = b]/text()", "x"),
        ("//b[. = ../../a/@k]", "1|2"),
        ("//b[. != //@k][. < ../b]", "1"),
        ("/r/node()[2]", "c"),
        ("count(//.)", "20"),
        ("count(/..) + count(/) + count(//@k/..)", "3"),
        ("//div/or div //div/text", "2"),
        ("count(r/*) * 2 mod 4 - -1", "3"),
        ("r/div/* * 2", "12"),
        ("/ | /r/div", "x12 3 463|63"),
        ("1 div 0", "Infinity"),
        ("0 div 0", "NaN"),
        ("-0", "0"),
        ("1 div 4 + 1000000 * 1000000", "1000000000000.25"),
        ("'1e3' + 0", "NaN"),
        ("1 < 2 < 2 and not(3 > 2 > 1)", "true"),
        ("//none = (1 = 2) or 0", "true"),
        ("//b = 'x' or //none != 1", "false"),
        ("normalize-space(' a \n b ')", "a b"),
        ("//*[starts-with(name(), 'te') or contains(local-name(..), 'iv')]", "6|3"),
        ("string(//b[normalize-space() = '3'])", " 3 "),
        ("position() + last()", "2"),
    ] {
        assert_eq!(answer(&document, query), expected, "{query}");
    }
}

#[test]
fn what_is_not_supported_is_named() {
    for (marked, part) in [
        ("//a/¦following-sibling::b", "the axis `following-sibling::` is not supported"),
        ("¦sum(//a)", "the function `sum()` is not supported"),
        ("//a[¦$x]", "the variable `$x` is not supported"),
        ("//¦comment()", "the node test `comment()` is not supported"),
        ("¦processing-instruction('p')", "`processing-instruction()` is not supported"),
        ("//¦p:a", "the prefix `p` is not bound"),
        ("¦count()", "`count()` takes one argument"),
        ("count(¦1)", "expected a set of nodes, found a number"),
        ("a | ¦'b'", "expected a set of nodes, found a string"),
        ("//a[1¦", "\"]\""),
        ("¦", "expected"),
    ] {
        assert_error(&Query::new(&marked.replace('¦', "")).unwrap_err(), marked, part);
    }
}
