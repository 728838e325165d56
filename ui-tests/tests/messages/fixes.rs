//! Each suggested fix, made in the grammar's text, gives a grammar that is accepted.

use crate::follow::{follow, unranked};
use crate::random_grammar::Grammar;
use crate::{grammars_in, reports, seeds};

/// The grammar after the fixes of all its reports, if each has one.
fn fixed(source: &str) -> Option<String> {
    let fixed = reports(source).iter().try_fold(source.to_owned(), |text, it| follow(&text, it))?;
    let left = reports(&fixed);
    assert!(left.is_empty(), "{source}\nbecame\n{fixed}\nand has {left:#?}");
    (fixed != source).then_some(fixed)
}

#[test]
fn the_fixes_in_the_cases_work() {
    let files = ["cases/precedence.rs", "cases/conflicts.rs", "cases/strict.rs"];
    let grammars = files.into_iter().flat_map(grammars_in);
    let name = |source: String| source.split("mod ").nth(1)?.split(' ').next().map(str::to_owned);
    let unfixed: Vec<_> = grammars.filter(|it| fixed(it).is_none()).filter_map(name).collect();
    assert_eq!(unfixed, ["misplaced", "needs_two_tokens", "palindromes", "two_trees_and_no_fix"]);
}

#[test]
fn lua_without_its_attributes_has_two_causes_and_both_are_fixed() {
    let lua = &grammars_in("../examples/lua/src/grammar.rs")[0];
    let bare = lua.replace("#[greedy]", "").lines().map(unranked).collect::<Vec<_>>().join("\n");
    assert_eq!(reports(&bare).len(), 2, "{:#?}", reports(&bare));
    assert!(fixed(&bare).unwrap().contains("#[greedy]"));
}

#[test]
fn the_fixes_for_random_grammars_work() {
    let sources = seeds(150).map(|mut rng| {
        let has_attributes = rng.bool();
        Grammar::random(&mut rng, has_attributes).source()
    });
    let count = sources.filter(|source| fixed(source).is_some()).count();
    assert!(count >= 5, "only {count} grammars had a fix for each fault");
}
