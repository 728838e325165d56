//! Random grammars against independent judges. `GRAMMARS=100000` tries more than the default.
//! Do that, with `--release`, after a change to the analysis: a fault may show in one grammar of 10,000.

mod against_earley;
mod chunking;
mod derivation;
mod earley;
mod edits;
mod interpreted;
mod modes;
mod precedence;
mod random_grammar;
mod recovery;
mod streaming;

use proptest::test_runner::{Config, RngSeed, TestRunner};

/// Calls `check` with `count` generators, the same ones on every run.
fn for_seeds(count: u32, check: impl FnMut(&mut fastrand::Rng)) {
    let cases = std::env::var("GRAMMARS").map_or(count, |count| count.parse().unwrap());
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    };
    let check = std::cell::RefCell::new(check);
    let outcome = TestRunner::new(config).run(&proptest::num::u64::ANY, |seed| {
        check.borrow_mut()(&mut fastrand::Rng::with_seed(seed));
        Ok(())
    });
    assert!(outcome.is_ok(), "a property failed, as printed above");
}
