//! Every chunk size and thread count gives the tree or the error of one thread.

use opl::__private::Options;

use crate::derivation::{damaged, derive, spell};
use crate::earley::Earley;
use crate::interpreted::Interpreted;
use crate::random_grammar::Grammar;

#[test]
fn cuts_and_threads_change_nothing() {
    compare_cuts(600, |rng| {
        let has_attributes = rng.u8(..4) > 0;
        Interpreted::random(rng, has_attributes)
    });
}

#[test]
fn nor_do_they_where_attributes_compete() {
    compare_cuts(200, Interpreted::crowded);
}

fn compare_cuts(seeds: u32, make: impl Fn(&mut fastrand::Rng) -> Option<(Grammar, Interpreted)>) {
    let (mut grammars, mut joined) = (0, 0);
    crate::for_seeds(seeds, |rng| {
        let Some((grammar, parser)) = make(rng) else { return };
        let source = grammar.source();
        grammars += 1;
        for round in 0..8 {
            let Some((mut tokens, _)) = derive(&grammar, rng, 30) else { continue };
            if round % 3 == 2 {
                tokens = damaged(&tokens, rng);
            }
            let (text, _) = spell(&tokens, rng);
            let max_depth = (rng.u8(..5) == 0).then(|| rng.usize(..6));
            let alone =
                parser.parse_with(&text, &Options { threads: 1, max_depth, ..Options::default() });
            if alone.is_ok() && round < 3 {
                // Attributes choose among the derivations, and add none.
                let verdict = Earley::new(&grammar).judge(&tokens);
                assert!(
                    verdict.can_end && verdict.valid_tokens == tokens.len(),
                    "{text:?} in {source}"
                );
            }
            let alone = format!("{alone:?}");
            for size in [1, 2, 3, 5, rng.usize(6..20), rng.usize(1..=text.len() + 1)] {
                let threads = if rng.u8(..8) == 0 { rng.usize(2..5) } else { 1 };
                let cut = parser
                    .parse_with(&text, &Options { threads, chunk_size: Some(size), max_depth });
                assert_eq!(format!("{cut:?}"), alone, "{text:?} in chunks of {size}, in {source}");
                joined += usize::from(cut.is_ok_and(|tree| tree.has_runs()));
            }
        }
    });
    println!("{grammars} grammars, {joined} trees with a worker's nodes");
    assert!(grammars > 70 && joined > 600);
}
