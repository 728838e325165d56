//! Proves a refactored JSON grammar equal to the first, and finds where a broken one goes wrong.
//!
//! `cargo run -p opl-automata --example compare_json`

use opl_automata::{Budget, Comparison, Error, Grammar};

fn main() -> Result<(), Error> {
    let first: Grammar = include_str!("first.rs").parse()?;
    let others =
        [("refactored", include_str!("refactored.rs")), ("broken", include_str!("broken.rs"))];
    for (name, source) in others {
        match first.compare(&source.parse()?, Budget::default())? {
            Comparison::Equal { .. } => println!("The {name} grammar accepts the same texts."),
            Comparison::OnlyFirst(text) => println!("The {name} grammar rejects {text}"),
            Comparison::OnlySecond(text) => println!("The {name} grammar also accepts {text}"),
        }
    }
    Ok(())
}
