//! No stream of tokens makes the check or its reports panic, or run on.

use fastrand::Rng;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use crate::{grammars_in, seeds};

const WORDS: &str = r##"
    pub mod struct enum token skip with self Self crate super _ r#type fn Expr ExprKind Name Number
    parser = : ; , | ? * + @ # ! - > < & . 'a 'a' 1 -1 99999999999999999999 1.5 b"x" "" "a" "+" "("
    r"a*" r"[" r"\A" r"(?i)é+" r"[^a]" () [] {} [greedy] [left(1)] [right(0)] [flat(4294967295)]
    [prefix(2)] [postfix(2)] [nonassoc(1)] [soft] [soft("a")] [mode(tag)] [display("x")]
    [opl(strict)] [opl(bytes, ignore_case)] [opl(context = u8)] [doc = "x"]"##;

fn words() -> Vec<TokenTree> {
    WORDS.parse::<TokenStream>().unwrap().into_iter().collect()
}

/// `stream` with one change, at any depth.
fn mutated(stream: TokenStream, words: &[TokenTree], rng: &mut Rng) -> TokenStream {
    let mut tokens: Vec<_> = stream.into_iter().collect();
    let groups = (0..tokens.len()).filter(|&at| matches!(tokens[at], TokenTree::Group(_)));
    let inner = rng.choice(groups.collect::<Vec<_>>()).filter(|_| tokens.len() < 8 || rng.bool());
    let at = inner.unwrap_or_else(|| rng.usize(..=tokens.len()));
    let stock = if rng.bool() || tokens.is_empty() { words } else { &tokens };
    let word = rng.choice(stock).cloned();
    match (tokens.get(at), rng.u8(..4)) {
        (Some(TokenTree::Group(group)), _) if inner.is_some() => {
            tokens[at] = Group::new(group.delimiter(), mutated(group.stream(), words, rng)).into();
        }
        (Some(_), 0) => drop(tokens.remove(at)),
        (Some(_), 1 | 2) => tokens[at] = word.unwrap(),
        _ => tokens.insert(at, word.unwrap()),
    }
    tokens.into_iter().collect()
}

/// Whether the grammar is accepted. If not, it has something to say.
fn is_accepted(tokens: TokenStream) -> bool {
    let text = tokens.to_string();
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        let Ok(checked) = opl_grammar::check(tokens) else { return false };
        let reports = checked.reports();
        assert_eq!(reports.is_empty(), checked.analysis().is_some());
        assert!(reports.iter().all(|it| !it.labels.is_empty() && !it.message.is_empty()));
        let tables = checked.analysis().map(|it| opl_grammar::tables::encode(&checked.grammar, it));
        tables.is_some()
    }));
    outcome.unwrap_or_else(|_| panic!("on {text}"))
}

#[test]
fn mutated_grammars_never_panic() {
    let files = ["ambiguity", "conflicts", "names", "precedence", "strict", "syntax", "tokens"];
    let mut sources = files.map(|name| grammars_in(&format!("cases/{name}.rs"))).concat();
    sources.extend(grammars_in("../examples/json/src/lib.rs"));
    let words = words();
    let verdicts: Vec<_> = seeds(600)
        .map(|mut rng| {
            let tokens = rng.choice(&sources).unwrap().parse().unwrap();
            is_accepted((0..rng.u8(1..4)).fold(tokens, |it, _| mutated(it, &words, &mut rng)))
        })
        .collect();
    assert!(verdicts.contains(&true) && verdicts.contains(&false));
}

#[test]
fn random_tokens_never_panic() {
    let words = words();
    let heads = ["", "pub struct Expr =", "token Name =", "pub struct Expr ->", "#"];
    for mut rng in seeds(1000) {
        let mut body: TokenStream = rng.choice(heads).unwrap().parse().unwrap();
        body.extend((0..rng.usize(..12)).map(|_| rng.choice(&words).unwrap().clone()));
        if rng.bool() {
            body = braced("pub enum Expr", body);
        }
        is_accepted(braced("mod random", body));
    }
}

fn braced(head: &str, body: TokenStream) -> TokenStream {
    let mut tokens: TokenStream = head.parse().unwrap();
    tokens.extend([TokenTree::from(Group::new(Delimiter::Brace, body))]);
    tokens
}
