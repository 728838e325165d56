//! Writes a checked grammar's lexer, automaton and labels as the tables that the runtime reads.

use std::collections::HashMap;

use opl_tables::{Cell, Draft, ERROR_ROW, Move, NONE, SKIPPED, Sizes};
use syn::ext::IdentExt;

use crate::Analysis;
use crate::automaton::{Action, Restart, Row, State};
use crate::id_set::IdSet;
use crate::ids::{FormId, Id, IdVec, PositionId, RowId, ShapeId, StateId, TokenId};
use crate::lexer::Lexeme;
use crate::model::{Grammar, RuleKind, TokenKind};
use crate::positions::Mark;
use crate::variants::Kind;

/// The limits on a grammar's size keep every id within 16 bits.
fn half(id: impl Id) -> u16 {
    id.index() as u16
}

fn half_or_none(id: Option<impl Id>) -> u16 {
    id.map_or(NONE, half)
}

/// A grammar's tables, and what the generator of its hot loop needs to know about them.
pub struct Encoded {
    /// The output of [`Draft::encode`].
    pub bytes: Vec<u8>,
    /// For each token, the moves and flags that occur in its column.
    pub columns: IdVec<TokenId, u32>,
}

/// Encodes the tables of a grammar that has no problem.
pub fn encode(grammar: &Grammar, analysis: Analysis) -> Encoded {
    let is_named = |token: &crate::model::Token| matches!(token.kind, TokenKind::Named { .. });
    let mut draft = Draft {
        sizes: Sizes {
            reads_bytes: grammar.header.reads_bytes,
            modes: grammar.modes.len(),
            letters: analysis.lexer.states.first().map_or(0, |state| state.next.len()),
            tokens: grammar.tokens.len(),
            first_named_token: grammar.tokens.partition_point(|token| !is_named(token)),
            exact_states: analysis.automaton.exact_states,
            kinds: analysis.variants.kinds.len(),
            first_tail: grammar.rules.ids().take_while(|&rule| !grammar.is_tail(rule)).count(),
        },
        ..Draft::default()
    };
    write_lexer(grammar, analysis, &mut draft);
    let mut matrix = Matrix::new(grammar, analysis);
    matrix.write_cells(&mut draft);
    matrix.write_joins(&mut draft);
    write_views(grammar, analysis, &mut draft);
    write_names(grammar, &mut draft);
    Encoded { bytes: draft.encode(), columns: matrix.columns }
}

fn write_lexer(grammar: &Grammar, Analysis { lexer, .. }: Analysis, draft: &mut Draft) {
    draft.byte_letters = lexer.byte_letters.iter().map(|&letter| letter as u16).collect();
    (draft.char_starts, draft.char_letters) =
        lexer.char_letters.iter().map(|&(start, letter)| (u32::from(start), letter as u16)).unzip();
    for state in lexer.states.iter() {
        draft.transitions.extend(state.next.iter().copied().map(half));
        draft.accepts.push(match state.accepts {
            Some(Lexeme::Token(token)) => half(token),
            Some(Lexeme::Skip(_)) => SKIPPED,
            None => NONE,
        });
        let scanner = lexer.scanned.iter().position(|&lexeme| Some(lexeme) == state.accepts);
        draft.scanners.push(scanner.map_or(NONE, |index| index as u16));
        draft
            .loops
            .push(state.loops.iter().map(|&(low, high)| u16::from_be_bytes([low, high])).collect());
    }
    draft.lexer_starts = lexer.starts.iter().flatten().copied().map(half).collect();
    draft.insides = grammar
        .modes
        .ids()
        .map(|mode| lexer.insides(mode).into_iter().map(half).collect())
        .collect();
}

/// Only such a state's row has room for the classes; at run time, it is one whose reach is not empty.
fn takes_operands(analysis: Analysis, state: &State) -> bool {
    state.positions.iter().any(|&top| analysis.prepared.form.next_operands(top).next().is_some())
}

/// The layout of the rows: the error row, each state's row, then the rows with an operand pending.
struct Matrix<'a> {
    grammar: &'a Grammar,
    analysis: Analysis<'a>,
    state_rows: IdVec<StateId, u32>,
    columns: IdVec<TokenId, u32>,
}

impl<'a> Matrix<'a> {
    fn new(grammar: &'a Grammar, analysis: Analysis<'a>) -> Self {
        let automaton = analysis.automaton;
        let mut offset = grammar.tokens.len() + 1;
        let state_rows = automaton.states.map(|state| {
            let row = offset as u32;
            offset += grammar.tokens.len()
                + 1
                + if takes_operands(analysis, state) { automaton.classes.len() } else { 0 };
            row
        });
        Self { grammar, analysis, state_rows, columns: grammar.tokens.map(|_| 0) }
    }

    fn write_cells(&mut self, draft: &mut Draft) {
        let automaton = self.analysis.automaton;
        let cells = &mut draft.cells;
        cells.resize(self.grammar.tokens.len() + 1, Cell::ERROR.0);
        let mut operand_cells = Vec::new();
        for (id, state) in automaton.states.entries() {
            if let Some(row) = state.row {
                self.write_row(&automaton.rows[row], id.index(), cells);
            }
            if takes_operands(self.analysis, state) {
                operand_cells.extend(state.operand_rows.iter().zip(cells.len()..));
                cells.resize(cells.len() + automaton.classes.len(), ERROR_ROW);
            }
        }
        // Equal rows are merged.
        let mut by_content: HashMap<&Row, u32> = HashMap::new();
        let mut offsets: IdVec<RowId, Option<u32>> = automaton.rows.map(|_| None);
        for (row, cell) in operand_cells {
            let Some(row) = *row else { continue };
            cells[cell] = *offsets[row].get_or_insert_with(|| {
                *by_content
                    .entry(&automaton.rows[row])
                    .or_insert_with(|| self.write_row(&automaton.rows[row], 0, cells))
            });
        }
    }

    fn write_row(&mut self, row: &Row, state: usize, cells: &mut Vec<u32>) -> u32 {
        let offset = cells.len();
        cells.resize(offset + self.grammar.tokens.len(), Cell::ERROR.0);
        for &(token, action) in &row.actions {
            let cell = self.cell(token, action, if row.has_operand { Cell::OPERAND } else { 0 });
            self.columns[token] |= cell.bits();
            cells[offset + token.index()] = cell.0;
        }
        cells.push((state << 8 | row.mode.index()) as u32);
        offset as u32
    }

    fn cell(&self, token: TokenId, action: Action, mut flags: u32) -> Cell {
        let Analysis { automaton, prepared, labels, .. } = self.analysis;
        let to_node = |step, flags, shape: ShapeId| {
            Cell::to_node(
                step,
                flags,
                self.grammar.tokens.len() as u16 + half(shape),
                half(automaton.shapes[shape].class),
            )
        };
        let (step, to) = match action {
            Action::Push(to) => (Move::Push, to),
            Action::Shift(to) => (Move::Shift, to),
            Action::Pop(shape) => return to_node(Move::Pop, flags, shape),
            Action::NameUnlessFits(shape) => return to_node(Move::Pop, flags, shape).doubted(),
            Action::Name => return Cell::NAME,
            Action::Unsure => return Cell::UNSURE,
        };
        let state = &automaton.states[to];
        if prepared.form.is_gap(state.positions[0]) {
            flags |= Cell::GAP;
        } else if labels.stored.contains(token) {
            flags |= Cell::STORE;
        }
        match (step, state.closes) {
            (Move::Push, Some(shape)) if flags == 0 => to_node(Move::Leaf, flags, shape),
            (Move::Shift, Some(shape)) => to_node(Move::Close, flags, shape),
            _ => Cell::to_row(step, flags, self.state_rows[to]),
        }
    }

    /// What workers need to start afresh, and the join to take their work.
    fn write_joins(&self, draft: &mut Draft) {
        let Analysis { automaton, prepared, variants, .. } = self.analysis;
        for (&state, &start) in automaton.entries.iter().zip(&self.grammar.starts) {
            draft.entries.extend([self.state_rows[state], start.index() as u32]);
        }
        draft.soft_names =
            self.grammar.tokens.iter().map(|token| half_or_none(token.soft_name)).collect();
        let class = |kind: &Kind| {
            if let Kind::Shape(shape) = kind { half(automaton.shapes[*shape].class) } else { NONE }
        };
        draft.kind_classes = variants.kinds.iter().map(class).collect();
        draft.class_clues =
            automaton.restarts.class_clues.iter().map(|&clue| clue as u16).collect();
        let by_mode = automaton.restarts.by_clue.iter().flat_map(|by_mode| by_mode.iter());
        let restarts = by_mode.flat_map(|by_token| by_token.iter());
        draft.restarts.extend(restarts.map(|restart| match *restart {
            Some(Restart::Before(state)) => Cell::to_row(Move::Push, 0, self.state_rows[state]).0,
            Some(Restart::After(state)) => Cell::to_row(Move::Shift, 0, self.state_rows[state]).0,
            None => Cell::ERROR.0,
        }));
        draft.state_positions = automaton
            .states
            .iter()
            .map(|state| state.positions.iter().copied().map(half).collect())
            .collect();
        draft.position_forms =
            prepared.form.positions.iter().map(|position| half(position.form)).collect();
        let mut exact: Vec<_> = automaton.states.ids().take(automaton.exact_states).collect();
        for &state in &exact {
            let mut reach = IdSet::default();
            for &top in &automaton.states[state].positions {
                reach.union_with(&prepared.form.reach_after(top));
            }
            draft.state_reaches.push(reach.iter().map(half).collect());
        }
        opl_tables::sort_by_key(&mut exact, |&state| &automaton.states[state].positions);
        draft.exact_rows = exact.into_iter().map(|state| self.state_rows[state]).collect();
    }
}

fn write_views(
    grammar: &Grammar,
    Analysis { prepared, variants, labels, .. }: Analysis,
    draft: &mut Draft,
) {
    let variants = variants.table.iter().flatten();
    draft.variants = variants
        .map(|variant| variant.map_or(NONE, |it| half(it.form) << 1 | u16::from(it.is_renaming)))
        .collect();
    let positions = &prepared.form.positions;
    let label = |position: PositionId| {
        [half_or_none(positions[position].field), half_or_none(positions[position].rule)]
    };
    for graph in labels.graphs.iter() {
        draft.first_vertices.push(draft.vertices.len() as u32);
        for &position in &graph.vertices {
            draft.vertices.push(match &positions[position].mark {
                Mark::Start => vec![u16::from(graph.is_deterministic)],
                Mark::Tokens(tokens) => {
                    label(position).into_iter().chain(tokens.iter().copied().map(half)).collect()
                }
                _ => label(position).to_vec(),
            });
        }
        for edges in &graph.edges {
            let halves = edges.iter().flat_map(|edge| {
                [edge.to as u16, edge.empties.len() as u16]
                    .into_iter()
                    .chain(edge.empties.iter().copied().flat_map(label))
            });
            draft.edges.push(halves.collect());
        }
    }
    draft.first_vertices.push(draft.vertices.len() as u32);
    draft.form_rules = grammar.forms.iter().map(|form| half(form.rule)).collect();
    let left_corners = |&form: &FormId| {
        let operands = prepared.form.next_operands(prepared.form.starts[form]);
        operands.flat_map(move |(position, rule)| {
            [half(form), half(rule), u16::from(!prepared.form.next[position].is_empty())]
        })
    };
    draft.left_corners = grammar
        .rules
        .iter()
        .map(|rule| rule.forms.iter().flat_map(left_corners).collect())
        .collect();
    let token = |kind| if let RuleKind::Token(token) = kind { half(token) } else { NONE };
    draft.rule_tokens = grammar.rules.iter().map(|rule| token(rule.kind)).collect();
}

fn write_names(grammar: &Grammar, draft: &mut Draft) {
    for (id, token) in grammar.tokens.entries() {
        draft.token_names.push(match &token.kind {
            TokenKind::Named { display: Some(display), .. } => display.clone(),
            _ => grammar.token_name(id),
        });
    }
    draft.rule_names = grammar.rules.ids().map(|rule| grammar.rule_name(rule)).collect();
    for form in grammar.forms.iter() {
        let name_if = |is_named, name: &syn::Ident| {
            if is_named { name.unraw().to_string() } else { String::new() }
        };
        draft.form_names.push(name_if(grammar.rules[form.rule].kind == RuleKind::Enum, &form.name));
        draft.first_fields.push(draft.field_names.len() as u32);
        draft
            .field_names
            .extend(form.fields.iter().map(|field| name_if(!form.is_bare, &field.name)));
    }
}
