//! The skipped text around nodes and punctuation.

use opl::Stretch;

use crate::modes::{markup, script};
use crate::{parse_at_every_cut, random_text};

opl::opl_grammar! {
    #[opl(bytes)]
    mod calls {
        skip r"\s+";
        skip r"(?s)/\*.*?\*/";
        skip r"\A#.*";
        token Name = r"\w+|'[^']*'";

        pub struct File = calls:Call*;
        struct Call = flags:Flags name:Name "(" args:Args ")" ";";
        struct Flags = "!"*;
        struct Args = names:Name ** ",";
    }
}

fn texts<'s, 't: 's>(stretches: impl Iterator<Item = Stretch<'s, 't>>) -> Vec<&'t str> {
    stretches.map(Stretch::text).collect()
}

#[test]
fn a_node_has_the_text_on_either_side() {
    let input = "\u{FEFF}#!x\n/*1*/ f(a /*2*/, /*3*/'/*4*/');g(); /*5*/";
    let tree = parse_at_every_cut(calls::parser(), input).unwrap();
    let skipped = tree.skipped();
    let calls: Vec<_> = tree.root().calls().iter().collect();
    let args: Vec<_> = calls[0].args().names().iter().collect();
    assert_eq!(texts(skipped.before(calls[0]).parts()), ["#!x", "\n", "/*1*/", " "]);
    assert_eq!(skipped.before(tree.root()).span(), 3..13);
    assert_eq!(
        (skipped.after(args[0]).text(), skipped.before(args[1]).text()),
        (" /*2*/", " /*3*/")
    );
    assert!(skipped.before(args[0]).is_empty() && skipped.after(args[1]).is_empty());
    assert_eq!(texts(skipped.within(calls[0].span())), [" ", "/*2*/", " ", "/*3*/"]);
    assert_eq!((skipped.after(calls[1]).text(), skipped.at_end().text()), (" /*5*/", " /*5*/"));
}

#[test]
fn an_empty_node_has_the_text_around_its_place() {
    let tree = calls::parse(b"/*1*/f(/*2*/);").unwrap();
    let (skipped, call) = (tree.skipped(), tree.root().calls().iter().next().unwrap());
    assert_eq!(
        (skipped.before(call.flags()).text(), skipped.after(call.flags()).text()),
        ("/*1*/", "")
    );
    assert_eq!(
        (skipped.before(call.args()).text(), skipped.after(call.args()).text()),
        ("", "/*2*/")
    );
}

#[test]
fn an_input_may_have_no_token() {
    for input in [&b""[..], b" /*\xFF*/"] {
        let tree = calls::parse(input).unwrap();
        let skipped = tree.skipped();
        assert_eq!(skipped.at_end().bytes(), input);
        let around = [skipped.before(tree.root()).bytes(), skipped.after(tree.root()).bytes()];
        assert_eq!(around.concat(), input);
        assert_eq!(skipped.tokens(0..usize::MAX).count(), 0);
    }
}

#[test]
fn punctuation_has_its_text_too() {
    let tree = calls::parse(b"f /*1*/(/*2*/)/*3*/;").unwrap();
    let skipped = tree.skipped();
    let pairs = |span| {
        skipped.tokens(span).map(|(before, it)| (before.text(), it.text())).collect::<Vec<_>>()
    };
    assert_eq!(
        pairs(tree.root().span()),
        [("", "f"), (" /*1*/", "("), ("/*2*/", ")"), ("/*3*/", ";")]
    );
    assert_eq!(pairs(3..14), [(" /*1*/", "("), ("/*2*/", ")")]);
    assert_eq!(pairs(99..100), []);
}

#[test]
fn each_mode_skips_its_own_text() {
    let tree = script::parse("\"a // b ${ // c\n d } \" // e").unwrap();
    assert_eq!(texts(tree.skipped().within(0..usize::MAX)), [" ", "// c", "\n ", " ", " ", "// e"]);
    let tree = markup::parse("<a <!--1--> k> <!--2--> </a >").unwrap();
    assert_eq!(
        texts(tree.skipped().within(0..usize::MAX)),
        [" ", "<!--1-->", " ", "<!--2-->", " "]
    );
}

#[test]
fn what_was_put_between_tokens_is_what_is_found() {
    let mut rng = fastrand::Rng::with_seed(3);
    let tokens = "! ! f ( a , '/*' ) ; g ( ) ;".split(' ').cycle().take(13 * 40);
    let mut filler = || random_text(&mut rng, &[" ", "\n", "/* ' */", "/*f();*/"], 3);
    let pairs: Vec<_> = tokens.map(|token| (filler(), token)).collect();
    let input: String = pairs.iter().map(|(before, token)| format!("{before}{token}")).collect();
    let tree = calls::parser().chunk_size(50).parse(input.as_bytes()).unwrap();
    let skipped = tree.skipped();
    let found =
        skipped.tokens(0..input.len()).map(|(before, it)| (before.text().to_owned(), it.text()));
    assert_eq!(found.collect::<Vec<_>>(), pairs);
    let starts = pairs.chunks(13).flat_map(|two_calls| [&two_calls[0].0, &two_calls[9].0]);
    assert!(tree.root().calls().iter().map(|call| skipped.before(call).text()).eq(starts));
}

#[test]
fn a_recovered_tree_is_read_as_it_was_repaired() {
    let input = "{a, // 1\n ? \"x ${b ?} // 2\", c} // 3";
    let recovered = script::parser().recover(input);
    let tree = recovered.tree.unwrap();
    let skipped = tree.skipped();
    let comments = skipped.within(0..input.len()).filter(|it| it.text().starts_with("//"));
    assert_eq!(texts(comments), ["// 1", "// 3"], "{tree:?}");
    let pieces = skipped.tokens(0..input.len()).flat_map(|(before, token)| [before, token]);
    assert_eq!(texts(pieces.chain([skipped.at_end()])).concat(), input);
}

#[test]
fn a_document_is_read_as_it_is_after_an_edit() {
    let mut document = script::parser().document(String::from("{a, \"b\"}"));
    document.edit(3..3, " // new\n").unwrap();
    let skipped = opl::Skipped::of(document.root().unwrap());
    assert_eq!(texts(skipped.within(0..usize::MAX)), [" ", "// new", "\n "]);
}
