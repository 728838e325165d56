//! Seeded documents and queries.

use fastrand::Rng;

/// What queries are made of.
pub struct Vocabulary {
    pub elements: &'static [&'static str],
    pub attributes: &'static [&'static str],
    pub values: &'static [&'static str],
    /// The start of every path outside a predicate.
    pub starts: &'static [&'static str],
    /// Whether to leave out what takes xmllint quadratic time.
    pub is_large: bool,
}

pub const GENERATED: Vocabulary = Vocabulary {
    elements: &["a", "b", "a", "b", "div", "«p»", "*", "*"],
    attributes: &["k", "n", "n", "xml:lang", "*"],
    values: &["1", "2", "3", "x", "x y", "a", "b", ""],
    starts: &["//", "//", "//", "/r/", "r/*/", "/*//"],
    is_large: false,
};

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

/// A document of about `size` nodes, with entities, defaults, namespaces and every kind of node.
pub fn document(rng: &mut Rng, size: usize) -> String {
    let mut text = "<!DOCTYPE r [<!ENTITY e '<b n=\"2\">x</b>'><!ATTLIST div k NMTOKENS ' x  y'>]>\
                    <?first?><r xmlns:q='urn:n'>"
        .to_owned();
    let mut open = Vec::new();
    for _ in 0..size {
        match rng.u8(..10) {
            0..=3 if open.len() < 7 => {
                let name = pick(rng, &["a", "a", "a", "b", "b", "b", "div", "q:p"]);
                text += &format!("<{name}");
                for attribute in ["k", "n", "xml:lang"] {
                    let value = pick(rng, &["1", "2", "3", " 2", "x", "x\ty", "&lt;", "é"]);
                    let quote = pick(rng, &["'", "\""]);
                    text.extend(rng.bool().then(|| format!(" {attribute}={quote}{value}{quote}")));
                }
                let is_empty = rng.u8(..4) == 0;
                text += if is_empty { "/>" } else { ">" };
                open.extend((!is_empty).then_some(name));
            }
            0..=6 => text.extend(open.pop().map(|name| format!("</{name}>"))),
            7 => {
                text +=
                    pick(rng, &["<!--x-->", "<?a 1?>", "&e;", "&amp;", "<![CDATA[3]]>", "\r\n "])
            }
            _ => text += pick(rng, &["1", "2", "3", "x", " x  y "]),
        }
    }
    text.extend(open.iter().rev().map(|name| format!("</{name}>")));
    text + "</r><!--last-->"
}

/// Makes queries. A name in a namespace is written `«name»`.
pub struct Queries<'a> {
    pub rng: &'a mut Rng,
    pub words: &'a Vocabulary,
}

impl Queries<'_> {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        pick(self.rng, choices)
    }

    pub fn query(&mut self) -> String {
        let path = self.absolute(2);
        match self.rng.u8(..12) {
            0 => format!("count({path}) {} 3", self.pick(&["+", "-", "*", "mod"])),
            1 => format!(
                "{}({path})",
                self.pick(&["name", "local-name", "string", "normalize-space"])
            ),
            2 => format!("{path} {} {}", self.relation(), self.literal()),
            3 => format!(
                "({path})[{}]{}",
                self.condition(1),
                self.pick(&["", "/..", "/@*", "/node()"])
            ),
            4 => format!("({path})[position() < 99] | {}", self.absolute(1)),
            _ => path,
        }
    }

    fn absolute(&mut self, depth: usize) -> String {
        let (start, first) = (self.pick(self.words.starts), self.element(depth));
        format!("{start}{first}{}", self.rest(depth))
    }

    fn element(&mut self, depth: usize) -> String {
        let name = self.pick(self.words.elements);
        name.to_owned() + &self.predicates(depth)
    }

    fn predicates(&mut self, depth: usize) -> String {
        let count = if depth == 0 { 0 } else { [0, 0, 0, 1, 1, 1, 1, 2][self.rng.usize(..8)] };
        (0..count).map(|_| format!("[{}]", self.condition(depth - 1))).collect()
    }

    fn step(&mut self, depth: usize) -> String {
        match self.rng.u8(..10) {
            0 => ".".to_owned(),
            1 if !self.words.is_large => "..".to_owned(),
            2 => self.pick(&["text()", "node()"]).to_owned() + &self.predicates(depth),
            3..=5 => format!("@{}", self.pick(self.words.attributes)),
            _ => self.element(depth),
        }
    }

    fn rest(&mut self, depth: usize) -> String {
        let slashes: &[_] = if self.words.is_large { &["/"] } else { &["/", "/", "//"] };
        let count = [0, 0, 0, 1, 1, 2][self.rng.usize(..6)];
        (0..count).map(|_| self.pick(slashes).to_owned() + &self.step(depth)).collect()
    }

    fn relative(&mut self, depth: usize) -> String {
        let starts: &[_] =
            if self.words.is_large { &["", "", ".//"] } else { &["", "", "", ".//", "../"] };
        let path = format!("{}{}{}", self.pick(starts), self.step(depth), self.rest(depth));
        match self.rng.u8(..12) {
            0 => format!("({path} | {})", self.step(0)),
            1 => format!("({path})[{}]", self.pick(&["1", "2", "last()"])),
            2 if !self.words.is_large => self.absolute(0),
            _ => path,
        }
    }

    fn literal(&mut self) -> String {
        if self.rng.bool() {
            format!("'{}'", self.pick(self.words.values))
        } else {
            self.rng.u8(..4).to_string()
        }
    }

    fn relation(&mut self) -> &'static str {
        self.pick(&["=", "=", "!=", "!=", "<", "<=", ">", ">="])
    }

    fn operand(&mut self, depth: usize) -> String {
        match self.rng.u8(..12) {
            0..=2 => self.literal(),
            3 => self.pick(&["position()", "last()", "name()", "normalize-space()"]).to_owned(),
            4 | 5 => format!("count({})", self.relative(depth)),
            6 => {
                format!("{}({})", self.pick(&["string", "local-name", "not"]), self.relative(depth))
            }
            7 => format!(
                "(position() {} {})",
                self.pick(&["+", "-", "*", "div", "mod"]),
                self.operand(0)
            ),
            _ => self.relative(depth),
        }
    }

    fn condition(&mut self, depth: usize) -> String {
        match self.rng.u8(..12) {
            0 | 1 => {
                self.pick(&["1", "2", "last()", "last() - 1", "position() mod 2 = 1"]).to_owned()
            }
            2 => self.operand(depth),
            3 => self.relative(depth),
            4 => format!("not({})", self.condition(depth)),
            5 => {
                format!("{} {} {}", self.condition(0), self.pick(&["and", "or"]), self.condition(0))
            }
            6 => {
                let function = self.pick(&["contains", "starts-with"]);
                format!("{function}({}, '{}')", self.relative(depth), self.pick(self.words.values))
            }
            _ => format!("{} {} {}", self.operand(depth), self.relation(), self.operand(depth)),
        }
    }
}
