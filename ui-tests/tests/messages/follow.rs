//! Follows a report's help to the letter, as its reader would: by editing the grammar's text.
//!
//! Each variant and each struct must stand on a line of its own.

use opl_grammar::report::Report;

/// The grammar with the fix made, or `None` if the help has no fix to follow.
pub fn follow(source: &str, report: &Report) -> Option<String> {
    let mut text = Text(source.lines().map(str::to_owned).collect());
    let help = report.help.as_deref()?;
    if help.starts_with("remove #[opl(strict)]") {
        return Some(source.replace("#[opl(strict)]", ""));
    } else if let Some((_, form)) = help.split_once("add #[greedy] to ") {
        let line = text.line_of(quoted(form)[0]);
        line.insert_str(0, "#[greedy] ");
    } else if help.contains(" in place:") {
        help.lines().skip(1).for_each(|step| text.rewrite(step));
    } else if help.starts_with("to ") {
        let steps = help.split_once(", add ").or(help.split_once(", change "))?.1;
        let owner = quoted(&report.labels[0].1).into_iter().find_map(|it| it.split_once("::"));
        let attributes = steps.split("#[").skip(1).map(|it| it.split_once(']').unwrap().0);
        for (variant, attribute) in quoted(steps).into_iter().zip(attributes) {
            text.rank(&format!("{}::{variant}", owner.map_or("", |it| it.0)), attribute);
        }
    } else {
        return None;
    }
    Some(text.0.join("\n"))
}

/// What stands in backticks.
pub fn quoted(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).collect()
}

/// `line` without its precedence attribute.
pub fn unranked(line: &str) -> String {
    let names = ["left", "right", "nonassoc", "prefix", "postfix", "flat"];
    match names.iter().find_map(|name| line.split_once(&format!("#[{name}("))) {
        Some((before, after)) => before.to_owned() + after.split_once(']').unwrap().1,
        None => line.to_owned(),
    }
}

struct Text(Vec<String>);

impl Text {
    fn index_of(&self, start: usize, is_it: impl Fn(&str) -> bool) -> usize {
        start + self.0[start..].iter().position(|line| is_it(line)).expect("no such line")
    }

    /// The line of `Struct` or of `Enum::Variant`. With no enum named, it may be in any.
    fn line_of(&mut self, form: &str) -> &mut String {
        let index = match form.split_once("::") {
            None => self.index_of(0, |line| line.contains(&format!("struct {form} "))),
            Some((owner, variant)) => {
                let start = self.index_of(0, |line| {
                    owner.is_empty() || line.contains(&format!("enum {owner} "))
                });
                self.index_of(start, |line| {
                    let mut words = line.split_whitespace().filter(|word| !word.starts_with("#["));
                    words.next().is_some_and(|word| word.trim_end_matches(',') == variant)
                })
            }
        };
        &mut self.0[index]
    }

    fn rank(&mut self, variant: &str, attribute: &str) {
        let line = self.line_of(variant);
        *line = format!("#[{attribute}] {}", unranked(line));
    }

    fn rewrite(&mut self, step: &str) {
        if let ("let", [form, body]) = (&step[..3], &quoted(step)[..]) {
            let line = self.line_of(form);
            let end = line.pop().unwrap();
            *line = format!("{} = {body}{end}", line.split(" = ").next().unwrap());
            return;
        }
        for rule in quoted(step) {
            let declares = |line: &str, keyword| line.contains(&format!("{keyword} {rule} "));
            let first = self.index_of(0, |line| declares(line, "struct") || declares(line, "enum"));
            let last = self.index_of(first, |line| line.ends_with([';', '}']));
            self.0.drain(first..=last);
        }
    }
}
