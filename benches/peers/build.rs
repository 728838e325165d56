//! Generates the lalrpop peer.

fn main() {
    println!("cargo::rerun-if-changed=src/bin/json/grammar.lalrpop");
    #[cfg(feature = "json")]
    lalrpop::process_src().expect("the lalrpop grammar is valid");
}
