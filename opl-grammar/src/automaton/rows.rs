//! Gathers the relations of a state's positions into one row, and finds the row's conflicts.

use std::collections::HashSet;
use std::rc::Rc;

use super::builder::Builder;
use super::lookahead::Lookaheads;
use super::{Action, Conflict, Reading, Row};
use crate::id_set::IdSet;
use crate::ids::{Id, IdVec, ModeId, PositionId, ShapeId, StateId, TokenId};
use crate::positions::Mark;
use crate::problem::Problem;
use crate::relations::{Instance, Relation, Relations};

/// Something about an exact row that may be a fault of the grammar.
pub(super) enum Doubt {
    /// Two moves, neither a pop.
    TwoMoves(TokenId, [Reading; 2]),
    /// A move and a pop. It is no conflict in a state whose contexts cannot end before the token.
    MoveOrPop(TokenId, Reading, Rc<Relations>),
    /// Two modes for the next token.
    TwoModes([(PositionId, ModeId); 2]),
}

/// The instances of one token, each with the top terminal that it starts from.
type Candidates = Vec<(PositionId, Instance)>;

struct Gathered {
    members: Vec<Rc<Relations>>,
    /// The row's shape, once some token has popped.
    shape: Option<ShapeId>,
    doubts: Vec<Doubt>,
}

fn reading(&(top, instance): &(PositionId, Instance)) -> Reading {
    Reading { relation: instance.relation, top, next: instance.to }
}

impl Builder<'_> {
    pub(super) fn decide(&mut self, key: &[usize]) -> (Row, Vec<Doubt>) {
        let members: Vec<_> = key.iter().map(|&index| Rc::clone(&self.relations[index])).collect();
        let mut candidates: IdVec<TokenId, Candidates> = self.grammar.tokens.map(|_| Vec::new());
        let mut takes = IdSet::default();
        let mut modes = Vec::new();
        for member in &members {
            member.instances.iter().for_each(|instance| {
                candidates[instance.token].push((member.situation.top, *instance))
            });
            takes.union_with(&member.takes);
            modes.extend(member.modes.iter().map(|mode| (member.situation.top, mode)));
        }
        let (has_operand, mode) = (members[0].situation.has_operand(), modes[0].1);
        let mut gathered = Gathered { members, shape: None, doubts: Vec::new() };
        let mut actions = self.grammar.tokens.map(|_| None);
        let other_mode = modes.iter().find(|other| other.1 != mode);
        if other_mode.is_some() && !self.is_exact {
            actions.fill(Some(Action::Unsure));
        } else {
            gathered.doubts.extend(other_mode.map(|&other| Doubt::TwoModes([modes[0], other])));
            for (token, candidates) in candidates.entries() {
                if !candidates.is_empty() || takes.contains(token) {
                    actions[token] =
                        self.action(&mut gathered, token, candidates, takes.contains(token));
                }
            }
            self.soften(&gathered.members, &mut actions);
        }
        let actions =
            actions.entries().filter_map(|(token, action)| Some((token, (*action)?))).collect();
        (Row { has_operand, mode, actions }, gathered.doubts)
    }

    fn action(
        &mut self,
        gathered: &mut Gathered,
        token: TokenId,
        candidates: &Candidates,
        can_pop: bool,
    ) -> Option<Action> {
        let form = &self.prepared.form;
        let kind =
            |(_, instance): &(PositionId, Instance)| (instance.relation, form.is_gap(instance.to));
        let first = candidates.first();
        let rival =
            first.and_then(|first| candidates.iter().find(|other| kind(other) != kind(first)));
        let refuser = gathered.members.iter().find(|member| member.refused.contains(token));
        if self.is_exact {
            gathered.doubts.extend(
                first
                    .zip(rival)
                    .map(|(first, rival)| Doubt::TwoMoves(token, [reading(first), reading(rival)])),
            );
            let refusal = refuser.map(|member| Reading {
                relation: Relation::Yields,
                top: member.situation.top,
                next: member.situation.top,
            });
            if let Some(other) = first.map(reading).or(refusal).filter(|_| can_pop) {
                let enders = gathered.members.iter().filter(|member| {
                    member.takes.contains(token) && !self.defers_to_sibling(member, candidates)
                });
                gathered
                    .doubts
                    .extend(enders.map(|member| Doubt::MoveOrPop(token, other, Rc::clone(member))));
            }
        } else {
            let is_dropped_elsewhere = |member: &Rc<Relations>| {
                member.dropped.iter().any(|lost| {
                    lost.token == token && candidates.iter().any(|(_, kept)| kept.to == lost.to)
                })
            };
            if rival.is_some()
                || refuser.is_some()
                || (can_pop && first.is_some())
                || gathered.members.iter().any(is_dropped_elsewhere)
            {
                return Some(Action::Unsure);
            }
        }
        let action = match first {
            Some(first) => {
                let mut targets: Vec<_> = candidates
                    .iter()
                    .filter(|other| kind(other) == kind(first))
                    .map(|(_, instance)| instance.to)
                    .collect();
                opl_tables::sort_and_dedup(&mut targets);
                self.state(targets).map(if first.1.relation == Relation::Equal {
                    Action::Shift
                } else {
                    Action::Push
                })
            }
            None if refuser.is_some() => return None,
            None => {
                let ends = gathered
                    .members
                    .iter()
                    .filter(|member| member.can_end)
                    .map(|member| member.situation.top);
                gathered.shape = gathered.shape.or_else(|| self.shape(ends));
                gathered.shape.map(Action::Pop)
            }
        };
        Some(action.unwrap_or(Action::Unsure))
    }

    /// Whether the form that could end is one variant, another variant of its enum goes on, and
    /// either is greedy: `If` and `IfElse`.
    fn defers_to_sibling(&self, ender: &Relations, candidates: &Candidates) -> bool {
        let (prepared, greedy) = (self.prepared, &self.prepared.operators.greedy);
        let own = prepared.form_of(ender.situation.top);
        candidates.iter().map(|&(top, _)| prepared.form_of(top)).any(|other| {
            prepared.rules[other] == prepared.rules[own]
                && (greedy.contains(own) || greedy.contains(other))
        })
    }

    /// Lets each soft keyword be its name where it does not fit.
    fn soften(&self, members: &[Rc<Relations>], actions: &mut IdVec<TokenId, Option<Action>>) {
        for (keyword, token) in self.grammar.tokens.entries() {
            let Some(name) = token.soft_name else { continue };
            let goes_on = |member: &Relations, token| {
                member.instances.iter().any(|instance| instance.token == token)
            };
            let wants_only_name = |member: &Rc<Relations>| {
                (goes_on(member, name) || member.takes.contains(name)) && !goes_on(member, keyword)
            };
            actions[keyword] = match (actions[keyword], actions[name]) {
                (action, None) | (action @ Some(Action::Pop(_)), Some(Action::Pop(_))) => action,
                (action, _) if members.iter().any(|it| self.is_outranked(it, keyword, name)) => {
                    if self.is_exact {
                        action
                    } else {
                        Some(Action::Unsure)
                    }
                }
                (None, Some(_)) => Some(Action::Name),
                (Some(_), Some(_)) if !self.is_exact && members.iter().any(wants_only_name) => {
                    Some(Action::Unsure)
                }
                (Some(Action::Pop(shape)), Some(_)) => Some(Action::NameUnlessFits(shape)),
                (action, Some(_)) => action,
            };
        }
    }

    /// Whether only precedence keeps `keyword` from going on. It is then no name: the join may read
    /// a token again after the pops and gaps that it called for, and there the keyword would fit.
    fn is_outranked(&self, member: &Relations, keyword: TokenId, name: TokenId) -> bool {
        let (form, operators) = (&self.prepared.form, &self.prepared.operators);
        let keeps_it_out = |to: PositionId| {
            let Mark::Gap(before) = form.positions[to].mark else { return false };
            form.operand(before).is_some_and(|rule| form.first[rule].contains(keyword))
                && !operators.tokens[to].contains(&keyword)
        };
        member.refused.contains(keyword)
            || member.instances.iter().any(|it| it.token == name && keeps_it_out(it.to))
    }

    /// The conflicts of the exact states, one for each pair of positions.
    pub(super) fn problems(&self) -> Vec<Problem> {
        let mut lookaheads = None;
        let mut seen = HashSet::new();
        let mut problems = Vec::new();
        for state in (0..self.automaton.exact_states).map(StateId::new) {
            let mut rows = IdSet::default();
            for (class, row) in
                self.automaton.states[state].rows().filter(|&(_, row)| rows.insert(row))
            {
                for doubt in &self.doubts[row] {
                    let (token, readings) = match doubt {
                        // See `Modes::check_late_ends`.
                        Doubt::TwoModes(_) if self.automaton.states[state].closes.is_some() => {
                            continue;
                        }
                        Doubt::TwoModes(places) => {
                            if seen.insert(places.map(|(position, _)| position)) {
                                problems.push(Problem::ModeClash { places: *places });
                            }
                            continue;
                        }
                        Doubt::TwoMoves(token, readings) => (*token, *readings),
                        Doubt::MoveOrPop(token, other, ender) => {
                            let lookaheads = lookaheads.get_or_insert_with(|| {
                                Lookaheads::new(self.prepared, &self.automaton)
                            });
                            let top = ender.situation.top;
                            let mut takers = self
                                .prepared
                                .takers(ender, lookaheads.after(state, self.prepared.form_of(top)));
                            let Some(next) = takers.find(|&next| {
                                self.prepared.operators.tokens[next].contains(token)
                                    && self.prepared.ends_before(ender, next, *token)
                            }) else {
                                continue;
                            };
                            (*token, [Reading { relation: Relation::Takes, top, next }, *other])
                        }
                    };
                    if seen.insert(readings.map(Reading::subject)) {
                        problems.push(Problem::Conflict(Conflict {
                            state,
                            class,
                            token,
                            readings,
                        }));
                    }
                }
            }
        }
        problems
    }
}
