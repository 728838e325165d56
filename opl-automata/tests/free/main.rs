//! Free grammars and their inference.

mod inference;
#[allow(dead_code, reason = "the tests of finite words use the rest")]
#[path = "../finite/random.rs"]
mod random;
mod thesis;

use opl_automata::{Budget, Formula, Matrix, Word};

const BUDGET: Budget = Budget::states(100_000);

fn satisfies(word: &Word, formula: &Formula, matrix: &Matrix) -> bool {
    matrix.chains(word).is_ok() && formula.holds_of(word, matrix, BUDGET).unwrap()
}
