//! The precedence relations of one terminal position, for one kind of pending operand.
//!
//! Attributes remove losing instances here, position by position, never a whole cell. So a larger
//! set of positions has every move of a smaller one, which lets a worker do without its context.

use std::cmp::Ordering;

use crate::id_set::IdSet;
use crate::ids::{FormId, IdVec, ModeId, PositionId, RuleId, TokenId};
use crate::model::{Fixity, Grammar};
use crate::modes::Modes;
use crate::operator_form::OperatorForm;
use crate::operators::{Operators, Winner};

/// A precedence relation between the top terminal and the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    /// ⋖: the next terminal starts a handle.
    Yields,
    /// ≐: the next terminal continues the handle.
    Equal,
    /// ⋗: the handle ends.
    Takes,
}

impl Relation {
    /// Floyd's symbol.
    pub fn symbol(self) -> char {
        match self {
            Self::Yields => '⋖',
            Self::Equal => '≐',
            Self::Takes => '⋗',
        }
    }
}

/// One way to go on with a token without ending the handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Instance {
    /// The next token.
    pub token: TokenId,
    /// [`Relation::Yields`] or [`Relation::Equal`].
    pub relation: Relation,
    /// The terminal that is taken: the token's, or a gap.
    pub to: PositionId,
    /// The position that the pending operand takes.
    pub operand: Option<PositionId>,
}

/// The top terminal's position, and the positions that the pending operand can take after it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Situation {
    /// The top terminal.
    pub top: PositionId,
    /// The operand's positions in the top terminal's own form.
    pub continuing: Vec<PositionId>,
    /// The operand's positions at the start of other forms.
    pub beginning: Vec<PositionId>,
}

impl Situation {
    /// Whether an operand is pending.
    pub fn has_operand(&self) -> bool {
        !(self.continuing.is_empty() && self.beginning.is_empty())
    }
}

/// What can happen next in one situation.
#[derive(Clone, Debug)]
pub struct Relations {
    /// The situation.
    pub situation: Situation,
    /// The ways to go on, by token.
    pub instances: Vec<Instance>,
    /// Whether the form can end here.
    pub can_end: bool,
    /// The tokens on which it ends, judged by all that can follow its rule anywhere.
    pub takes: IdSet<TokenId>,
    /// The tokens that `#[nonassoc]` refuses.
    pub refused: IdSet<TokenId>,
    /// The instances that an attribute removed, unless the form ends on their token instead.
    pub dropped: Vec<Instance>,
    /// The modes in which the next token is read.
    pub modes: IdSet<ModeId>,
    /// The tokens on which a greedy form goes on.
    grabbed: IdSet<TokenId>,
    /// The operators that precedence gives the pending operand to, or refuses.
    ranked: IdSet<TokenId>,
}

/// The grammar as the passes from here on see it.
#[derive(Clone)]
pub struct Prepared {
    /// The grammar in operator form.
    pub form: OperatorForm,
    /// Its attributes.
    pub operators: Operators,
    /// Its lexer modes.
    pub modes: Modes,
    /// The rule of each form.
    pub rules: IdVec<FormId, RuleId>,
}

impl Prepared {
    pub(crate) fn new(
        grammar: &Grammar,
        form: OperatorForm,
        operators: Operators,
        modes: Modes,
    ) -> Self {
        Self { form, operators, modes, rules: grammar.forms.map(|form| form.rule) }
    }

    /// The form that `position` is in.
    pub fn form_of(&self, position: PositionId) -> FormId {
        self.form.positions[position].form
    }

    /// The situation at `top` with an operand that can be any rule that fits.
    pub fn widest_situation(&self, top: PositionId) -> Situation {
        let form = &self.form;
        let reach = form.reach_after(top);
        let firsts = reach.iter().flat_map(|other| form.next_operands(form.starts[other]));
        Situation {
            top,
            continuing: form.next_operands(top).map(|(operand, _)| operand).collect(),
            beginning: firsts
                .map(|(operand, _)| operand)
                .filter(|&operand| !form.next[operand].is_empty())
                .collect(),
        }
    }

    /// What can happen next in `situation`.
    pub fn relations(&self, situation: Situation) -> Relations {
        let (form, top) = (&self.form, situation.top);
        let mut instances = Vec::new();
        let mut add = |relation, from: PositionId, operand| {
            for &to in &form.next[from] {
                instances.extend(self.operators.tokens[to].iter().map(|&token| Instance {
                    token,
                    relation,
                    to,
                    operand,
                }));
            }
        };
        let (can_end, modes);
        if situation.has_operand() {
            situation
                .continuing
                .iter()
                .for_each(|&operand| add(Relation::Equal, operand, Some(operand)));
            situation
                .beginning
                .iter()
                .for_each(|&operand| add(Relation::Yields, operand, Some(operand)));
            can_end = situation.continuing.iter().any(|&operand| form.ends.contains(operand));
            modes = situation
                .continuing
                .iter()
                .chain(&situation.beginning)
                .flat_map(|&operand| self.modes.after[operand].iter())
                .collect();
        } else {
            add(Relation::Equal, top, None);
            form.reach_after(top)
                .iter()
                .for_each(|other| add(Relation::Yields, form.starts[other], None));
            can_end = form.ends.contains(top);
            modes = self.modes.after[top].clone();
        }
        opl_tables::sort(&mut instances);
        let (takes, refused, grabbed, ranked) = Default::default();
        let mut relations = Relations {
            situation,
            instances,
            can_end,
            takes,
            refused,
            dropped: Vec::new(),
            modes,
            grabbed,
            ranked,
        };
        self.apply_precedence(&mut relations);
        if !self.operators.greedy.is_empty() {
            self.apply_greed(&mut relations);
        }
        if can_end {
            let mut takes = IdSet::default();
            for after in self.takers(&relations, &form.after[self.rules[self.form_of(top)]]) {
                for &token in &self.operators.tokens[after] {
                    if self.ends_before(&relations, after, token) {
                        takes.insert(token);
                    }
                }
            }
            relations.dropped.retain(|instance| !takes.contains(instance.token));
            relations.takes = takes;
        }
        relations
    }

    /// The terminals among `after` before which the top terminal's form ends.
    pub fn takers<'a>(
        &'a self,
        relations: &Relations,
        after: &'a IdSet<PositionId>,
    ) -> impl Iterator<Item = PositionId> + use<'a> {
        let own = self.form_of(relations.situation.top);
        let is_ranked = self.ends_with_right_operand(&relations.situation);
        let is_flat = self.operators.precedence[own]
            .is_some_and(|precedence| precedence.fixity == Fixity::Flat);
        after.iter().filter(move |&next| {
            let other = self.form_of(next);
            let loses = || {
                (is_flat && other == own)
                    || matches!(self.operators.winner(own, other), Winner::Right | Winner::Neither)
            };
            !(is_ranked && self.operators.leading.contains(next) && loses())
        })
    }

    /// Whether the form ends before one of its [`Self::takers`] when that is read as `token`.
    pub fn ends_before(&self, relations: &Relations, next: PositionId, token: TokenId) -> bool {
        // In `x between a or b and c` the "and" binds tighter than "or", so it cannot end `a or b`.
        // And what `#[nonassoc]` refuses, it refuses for its whole level.
        let is_overruled = || {
            let order =
                self.operators.compare(self.form_of(relations.situation.top), self.form_of(next));
            match self.operators.leading.contains(next) {
                true => relations.refused.contains(token) && order == Some(Ordering::Equal),
                false => order.is_some(),
            }
        };
        !(relations.grabbed.contains(token) || (relations.ranked.contains(token) && is_overruled()))
    }

    fn ends_with_right_operand(&self, situation: &Situation) -> bool {
        self.operators.precedence[self.form_of(situation.top)].is_some_and(|precedence| {
            let is_right_operand = |&operand: &PositionId| {
                self.form.operand(operand) == Some(precedence.operand)
                    && self.form.ends.contains(operand)
            };
            situation.continuing.iter().any(is_right_operand)
        })
    }

    fn apply_precedence(&self, relations: &mut Relations) {
        let own = self.form_of(relations.situation.top);
        if self.operators.precedence[own].is_none() {
            return;
        }
        let is_ranked = self.ends_with_right_operand(&relations.situation);
        let own_tokens: IdSet<_> = relations
            .instances
            .iter()
            .filter(|it| it.relation == Relation::Equal)
            .map(|it| it.token)
            .collect();
        relations.instances.retain(|instance| {
            if instance.relation == Relation::Equal
                || instance.operand.is_none()
                || !self.operators.leading.contains(instance.to)
            {
                return true;
            }
            let other = self.form_of(instance.to);
            // In `x between a and b` the "and" belongs to the form that is waiting for it.
            if own_tokens.contains(instance.token)
                && self.operators.compare(own, other).is_some_and(Ordering::is_ge)
            {
                relations.dropped.push(*instance);
                return false;
            }
            let winner =
                if is_ranked { self.operators.winner(own, other) } else { Winner::Undecided };
            if winner == Winner::Neither {
                relations.refused.insert(instance.token);
            }
            if matches!(winner, Winner::Right | Winner::Neither) {
                relations.ranked.insert(instance.token);
            }
            let is_kept = matches!(winner, Winner::Right | Winner::Undecided);
            relations.dropped.extend((!is_kept).then_some(*instance));
            is_kept
        });
    }

    fn apply_greed(&self, relations: &mut Relations) {
        let is_greedy = |position| self.operators.greedy.contains(self.form_of(position));
        let mut kept = Vec::new();
        for rivals in relations.instances.chunk_by(|a, b| a.token == b.token) {
            let extends_operand = |it: &&Instance| {
                it.relation == Relation::Yields && it.operand.is_some() && is_greedy(it.to)
            };
            let winners: Vec<_> = rivals.iter().filter(extends_operand).collect();
            if !winners.is_empty() || is_greedy(relations.situation.top) {
                relations.grabbed.insert(rivals[0].token);
            }
            for rival in rivals {
                let loses = winners.iter().any(|winner| self.loses_to_greedy(rival, winner));
                if loses { &mut relations.dropped } else { &mut kept }.push(*rival);
            }
        }
        relations.instances = kept;
    }

    /// Whether `rival` would end something that the greedy instance `winner` continues.
    fn loses_to_greedy(&self, rival: &Instance, winner: &Instance) -> bool {
        let can_hold = |outer: &Instance, inner: &Instance| {
            let rule = outer.operand.and_then(|operand| self.form.operand(operand));
            rule.is_some_and(|rule| self.form.reach[rule].contains(self.form_of(inner.to)))
        };
        let is_outer = can_hold(rival, winner) && !can_hold(winner, rival);
        if rival.relation == Relation::Equal {
            true
        } else if self.form.is_gap(rival.to) != self.form.is_gap(winner.to) {
            is_outer || !self.operators.greedy.contains(self.form_of(rival.to))
        } else {
            // Two pushes of one token can wait in one state, unless the greedy form could end here.
            is_outer
                && (self.form.is_gap(winner.to)
                    || winner.operand.is_some_and(|operand| self.form.ends.contains(operand)))
        }
    }
}
