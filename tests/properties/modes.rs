//! Modes that are put into a grammar at random change no tree, if the grammar still passes.
//!
//! A mode knows only the tokens that are used in it, so a token read in the wrong mode is an error.

use opl::__private::Options;

use crate::derivation::{derive, spell};
use crate::interpreted::Interpreted;
use crate::random_grammar::Grammar;

/// `source` with `@main` or `@other` between some symbols, and its skips in both modes.
fn with_modes(source: &str, rng: &mut fastrand::Rng) -> String {
    let (declarations, rules) = source.split_once('\n').unwrap();
    let mut changed = declarations.replace("skip", "#[mode(main, other)] skip");
    for (index, character) in rules.char_indices() {
        changed.push(character);
        let is_between = character == ' '
            && rules[..index].ends_with([')', 'X', 'Y'])
            && rules[index + 1..].starts_with(['(', 'X', 'Y', 'R', 'x', 'y', 'r', 't']);
        if is_between && rng.u8(..4) == 0 {
            changed += rng.choice(["@other ", "@other ", "@main "]).unwrap();
        }
    }
    changed
}

#[test]
fn modes_change_no_tree() {
    let mut grammars = 0;
    crate::for_seeds(400, |rng| {
        let grammar = Grammar::random(rng, false);
        let source = grammar.source();
        let Some(plain) = Interpreted::new(&source) else { return };
        for _ in 0..4 {
            let source = with_modes(&source, rng);
            let Some(modal) = Interpreted::new(&source) else { continue };
            grammars += 1;
            for _ in 0..4 {
                let Some((tokens, _)) = derive(&grammar, rng, 20) else { continue };
                let (text, _) = spell(&tokens, rng);
                let expected = format!("{:?}", plain.parse(&text));
                for chunk_size in [None, Some(1), Some(rng.usize(2..12))] {
                    let options = Options { threads: 1, chunk_size, ..Options::default() };
                    let tree = format!("{:?}", modal.parse_with(&text, &options));
                    assert_eq!(tree, expected, "{text:?}, {chunk_size:?}, in {source}");
                }
            }
        }
    });
    println!("{grammars} grammars with modes");
    assert!(grammars > 20);
}
