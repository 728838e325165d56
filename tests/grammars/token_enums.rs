//! An enum of named tokens stands wherever one token may, also beside a change of mode.

use opl::opl_grammar;

use crate::support::{assert_refused, parse, texts};

opl_grammar! {
    mod notes {
        #[mode(tag)]
        skip " +";
        token Lower = "<[a-z]+";
        token Upper = "<[A-Z]+";
        token Word = "[a-z]+";
        token Text = "[^<>]+";

        pub struct Notes = (texts:Text | tags:Tag)*;
        struct Tag = open:Open @tag (words:Word | names:Open)* ">";
        enum Open { Lower, Upper }
    }
}

#[test]
fn the_mode_changes_after_it_and_it_serves_two_modes() {
    let tree = parse(notes::parser(), "a b<x c <Y d> e<Z>").unwrap();
    let tags: Vec<_> = tree.root().tags().iter().collect();
    assert_eq!(texts(tree.root().texts()), ["a b", " e"]);
    assert_eq!(texts(tags.iter().map(|tag| tag.open())), ["<x", "<Z"]);
    assert_eq!((texts(tags[0].words()), texts(tags[0].names())), (vec!["c", "d"], vec!["<Y"]));
    assert_refused(notes::parser(), "<x ¦1>");
}
