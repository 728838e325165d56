//! Writes the explanation as text.

use std::io::{self, Write};

use super::facts::{ABOUT_CLASSES, ABOUT_CONTEXT, ABOUT_MATRIX, Facts};
use super::matrix::Matrix;
use crate::names::terminal;

/// The width of prose. A matrix that would be wider has numbers over its columns.
const WIDTH: usize = 100;

pub(super) fn write(facts: &Facts, out: &mut dyn Write) -> io::Result<()> {
    let loaded = facts.loaded;
    writeln!(
        out,
        "The grammar `{}` in {}. {}",
        loaded.name(),
        loaded.source.name,
        facts.verdict()
    )?;
    writeln!(out, "\n== Table sizes\n")?;
    for (what, count) in facts.sizes() {
        writeln!(out, "{count:>9} {what}")?;
    }
    if let Some(matrix) = &facts.matrix {
        section(out, "Precedence matrix", &format!("{ABOUT_MATRIX} A ! marks a conflict."))?;
        write_matrix(facts, matrix, out)?;
        section(out, "Normal form", ABOUT_CLASSES)?;
        for class in facts.classes() {
            writeln!(out, "{}", class.title)?;
            class.handles.iter().try_for_each(|handle| writeln!(out, "    {handle}"))?;
        }
    }
    if let Some(lines) = facts.context() {
        section(out, "Decisions that need context", ABOUT_CONTEXT)?;
        lines.iter().try_for_each(|line| writeln!(out, "- {line}"))?;
    }
    Ok(())
}

fn section(out: &mut dyn Write, title: &str, about: &str) -> io::Result<()> {
    writeln!(out, "\n== {title}\n")?;
    let mut line = String::new();
    for word in about.split(' ') {
        if line.chars().count() + word.len() > WIDTH {
            writeln!(out, "{}", std::mem::take(&mut line).trim_end())?;
        }
        line.extend([word, " "]);
    }
    writeln!(out, "{}\n", line.trim_end())
}

fn write_matrix(facts: &Facts, matrix: &Matrix, out: &mut dyn Write) -> io::Result<()> {
    let mut names: Vec<_> = matrix.tokens.iter().map(|&it| terminal(facts.grammar, it)).collect();
    let mut heads = names.clone();
    if names.iter().map(|name| name.chars().count() + 1).sum::<usize>() > WIDTH {
        heads = (1..=names.len()).map(|number| number.to_string()).collect();
        names =
            heads.iter().zip(names).map(|(number, name)| format!("{number:>3} {name}")).collect();
    }
    let mut rows = vec![[vec![String::new()], heads].concat()];
    for (&left, name) in matrix.tokens.iter().zip(names) {
        let cell = |&right| match matrix.symbols(left, right) {
            symbols if matrix.is_conflict(left, right) => symbols + "!",
            symbols if symbols.is_empty() => "·".to_owned(),
            symbols => symbols,
        };
        rows.push([name].into_iter().chain(matrix.tokens.iter().map(cell)).collect());
    }
    let width =
        |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..rows[0].len()).map(width).collect();
    for row in &rows {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$} "));
        writeln!(out, "{}", cells.collect::<String>().trim_end())?;
    }
    Ok(())
}
