//! After any series of edits, a document has the tree or the error of a fresh parse.

use opl::__private::{Incremental, Options, Source};

use crate::derivation::{derive, spell};
use crate::interpreted::Interpreted;
use crate::random_grammar::Grammar;

#[test]
fn a_document_agrees_with_a_fresh_parse() {
    let (mut valid, mut invalid) = (0, 0);
    crate::for_seeds(700, |rng| {
        let has_attributes = rng.u8(..4) > 0;
        let grammar = Grammar::random(rng, has_attributes);
        let source = grammar.source();
        let Some(parser) = Interpreted::new(&source) else { return };
        let options = Options {
            threads: 1,
            chunk_size: Some(rng.usize(1..12)),
            max_depth: (rng.u8(..4) == 0).then(|| rng.usize(..24)),
        };
        let mut text = String::new();
        let (mut document, mut store) =
            Incremental::new(parser.language, 0, Source::Text(String::new().into()), options);
        let mut undo = None;
        for round in 0..40 {
            let start = rng.usize(..=text.len());
            let (range, new) = if round % 10 == 0 {
                let Some((tokens, _)) = derive(&grammar, rng, 40) else { continue };
                // Blanks keep an edit out of the sight of the chunks before it.
                let wide = " ".repeat(if rng.bool() { 70 } else { 1 });
                (0..text.len(), spell(&tokens, rng).0.replace(' ', &wide))
            } else if let Some(undo) = undo.take().filter(|_| rng.u8(..4) > 0) {
                undo
            } else {
                let new = (0..rng.usize(..3)).filter_map(|_| rng.choice(*b"abcdexy<> "));
                let new = new.map(char::from).collect();
                (start..text.len().min(start + rng.usize(..3)), new)
            };
            undo = Some((range.start..range.start + new.len(), text[range.clone()].to_owned()));
            text.replace_range(range.clone(), &new);
            document.edit(&mut store, range, &new[..]).unwrap();

            let fresh = parser.parse_with(&text, &Options { chunk_size: None, ..options });
            let kept = document.outcome().map(|()| &store);
            assert_eq!(
                format!("{kept:?}"),
                format!("{fresh:?}"),
                "{text:?}, {options:?}, {source}"
            );
            assert_eq!(kept.err(), fresh.as_ref().err().cloned());
            *if fresh.is_ok() { &mut valid } else { &mut invalid } += 1;
            undo = undo.take().filter(|_| fresh.is_err());
        }
    });
    println!("{valid} valid texts, {invalid} invalid");
    assert!(valid > 1500 && invalid > 1000);
}
