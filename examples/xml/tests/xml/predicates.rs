//! Predicates that are evaluated for all contexts at once, against one context after another.

use fastrand::Rng;
use opl_xml::{Document, Query, Value};

use crate::random;
use crate::support::answer;

/// Paths that overlap a lot, each written twice. The twin has a predicate that changes nothing, but
/// needs every position, so it is evaluated for each context.
struct Paths(Rng);

impl Paths {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.0.choice(choices).unwrap()
    }

    fn path(&mut self, depth: usize) -> String {
        let mut path = match self.0.u8(..if depth == 0 { 4 } else { 7 }) {
            0..=3 => self.pick(&[".", ".", ".", ".", ".", "..", "..", "../..", "/r"]).to_owned(),
            4 | 5 => format!("({} | {})", self.path(depth - 1), self.path(depth - 1)),
            _ => {
                let filter = self.pick(&[
                    "1",
                    "2",
                    "last()",
                    "last() - 1",
                    "3 > position()",
                    "position() >= last() - 2",
                    "@k",
                ]);
                format!("({})[{filter}]", self.path(depth - 1))
            }
        };
        for _ in 0..self.0.u8(..4) {
            path += self.pick(&["/", "/", "//"]);
            path += self.pick(&["*", "*", "*", "a", "b", "node()", "*[1]", ".", "..", ".."]);
        }
        path + self.pick(&["", "", "/@k", "/@*", "//@n", "//@*", "/@k/.."])
    }

    fn twins(&mut self) -> [String; 2] {
        let relation = self.pick(&["=", "=", "=", "!=", "<", "<=", ">", ">="]);
        let condition = match self.0.u8(..8) {
            0..=2 => format!("count(<A>) mod {} = 1", self.0.u8(2..5)),
            3 => {
                format!("<A> {relation} {}", self.pick(&["count(*)", "string(@k)", "string(<B>)"]))
            }
            4 => "name(<A>) = name()".to_owned(),
            _ => format!("<A> {relation} <B>"),
        };
        let (a, b) = (self.path(2), self.path(2));
        ["", "[position() != 0]"].map(|twist| {
            let condition = condition.replace("<A>", &format!("({a}){twist}"));
            format!("(//. | //@k)[{}]", condition.replace("<B>", &format!("({b}){twist}")))
        })
    }
}

fn nodes<'d>(document: &'d Document, query: &str) -> Vec<opl_xml::Node<'d>> {
    let Value::Nodes(nodes) = Query::new(query).unwrap().evaluate(document) else { panic!() };
    nodes.iter().collect()
}

const ROUNDS: usize = 30;

#[test]
fn all_contexts_at_once_get_the_answers_of_each_alone() {
    let (mut paths, mut hits) = (Paths(Rng::with_seed(6)), 0);
    for round in 0..ROUNDS {
        // Where values are rare, a missed or a false match shows.
        let mut text = random::document(&mut paths.0, 60);
        for _ in 0..round % 2 * 40 {
            text = text.replacen(" k='", &format!(" k ='{}", paths.0.u8(..6)), 1);
            text = text.replacen(" n=\"1", &format!(" n =\"{}", paths.0.u8(..60)), 1);
        }
        let document = opl_xml::parser().chunk_size(round % 3 * 20).parse(&text).unwrap();
        for _ in 0..30 {
            let [shared, singly] = paths.twins();
            let found = nodes(&document, &shared);
            assert_eq!(found, nodes(&document, &singly), "{shared}\n{text}");
            hits += usize::from(!found.is_empty());
        }
    }
    assert!(hits > 10 * ROUNDS, "{hits}");
}

/// Work that grew with the square of this would take many minutes without optimisation.
const SIZE: usize = 10_000;

fn assert_counts(text: &str, cases: &[(&str, usize)]) {
    let document = opl_xml::parser().threads(1).parse(text).unwrap();
    for (condition, count) in cases {
        let query = format!("count(//a[{condition}])");
        assert_eq!(answer(&document, &query), count.to_string(), "{condition}");
    }
}

#[test]
fn the_links_of_a_chain_share_the_work() {
    let link = |n| format!("<a k='{}'><b>{n}</b><c>{}</c>", 2 * n, n + SIZE - 3);
    assert_counts(
        &((0..SIZE).map(link).collect::<String>() + &"</a>".repeat(SIZE)),
        &[
            ("count(.//b | .//c | b) = 4", 1),
            ("count(.//a//b) < 3", 3),
            ("count(.//b/../..) = 3", 1),
            ("count(. | //a[@k < 6]) = 3", 3),
            ("(.//b)[last()] = (b | c)[1]", 1),
            ("(.//a)[2]//b > @k", SIZE / 2),
            (".//b = @k", SIZE / 2),
            (".//b = .//c", 3),
            ("*//b = ..//c", 4),
            (".//b != ..//b", SIZE),
            (".//b > count(*) + @k", SIZE / 2 - 2),
        ],
    );
}

#[test]
fn siblings_share_the_work() {
    let item = |n| format!("<a k='{n}'/><b k='{}'><c>{}</c></b>", 2 * n, 3 * n);
    assert_counts(
        &format!("<r>{}</r>", (0..SIZE).map(item).collect::<String>()),
        &[
            ("position() = count(../a)", 1),
            ("@k + 1 = count(//a)", 1),
            ("not(@k < ../a/@k)", 1),
            ("../a[../a[../a]]", SIZE),
            ("count(. | ../b | ../b/c/..) = last() + 1", SIZE),
            ("@k = ../b/@k", SIZE / 2),
            ("@k + 0 = ../b//c", SIZE / 3 + 1),
            ("../b/@k = ../b/c", SIZE),
            ("@k = (../a)[last()]/@k", 1),
            ("@k = (../a)[position() mod 2 = 1]/@k", SIZE / 2),
        ],
    );
}
