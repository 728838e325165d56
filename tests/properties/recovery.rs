//! Recovery gives a tree that fits the grammar, whatever the grammar and the damage.

use opl::__private::{Options, recover};

use crate::derivation::{damaged, derive, spell};
use crate::interpreted::Interpreted;
use crate::random_grammar::Grammar;

#[test]
fn damaged_sentences_get_the_first_error_of_parse_and_a_tree() {
    let (mut broken, mut without_tree) = (0, 0);
    crate::for_seeds(600, |rng| {
        let has_attributes = rng.bool();
        let grammar = Grammar::random(rng, has_attributes);
        let source = grammar.source();
        let Some(parser) = Interpreted::new(&source) else { return };
        for _ in 0..6 {
            let Some((tokens, _)) = derive(&grammar, rng, 30) else { continue };
            let tokens = (0..rng.usize(1..5)).fold(tokens, |tokens, _| damaged(&tokens, rng));
            let (text, _) = spell(&tokens, rng);
            let (tree, errors) = recover(parser.language, 0, &text[..], &Options::default());
            assert_eq!(errors.first(), parser.parse(&text).err().as_ref(), "{text:?} in {source}");
            assert!(errors.is_sorted_by(|a, b| a.span().start < b.span().start), "{errors:?}");
            // Attributes can leave a beginning that nothing completes.
            assert!(tree.is_some() || has_attributes, "{text:?} in {source}");
            broken += usize::from(!errors.is_empty());
            without_tree += usize::from(tree.is_none());

            // Printing labels every child of every node by the grammar, and panics if it cannot.
            let options = Options { chunk_size: Some(rng.usize(1..9)), ..Options::default() };
            let cut = recover(parser.language, 0, &text[..], &options);
            assert_eq!(format!("{cut:?}"), format!("{:?}", (tree, errors)), "{text:?} in {source}");
        }
    });
    println!("{broken} broken texts, {without_tree} without a tree");
    assert!(broken > 300 && without_tree * 50 < broken);
}
