//! A free grammar, as a set of handles. Its matrix holds just the relations that they make.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::ids::{IdVec, Letter, Numbering, ids, sorted};
use crate::{Error, Matrix, Relation};

ids! {
    /// A nonterminal.
    ProfileId,
}

/// A nonterminal's left and right terminal sets. Each ascends.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Profile {
    pub left: Vec<Letter>,
    pub right: Vec<Letter>,
}

/// A right-hand side: one letter or more, each after an optional nonterminal, and another at the end.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Handle {
    pub steps: Vec<(Option<ProfileId>, Letter)>,
    pub last: Option<ProfileId>,
}

impl Handle {
    /// What stands before each letter, and after the last.
    pub fn operands(&self) -> impl Iterator<Item = Option<ProfileId>> {
        self.steps.iter().map(|step| step.0).chain([self.last])
    }

    /// Appends a letter.
    pub fn push(&mut self, letter: Letter) {
        self.steps.push((self.last.take(), letter));
    }
}

/// An operator-precedence grammar with one nonterminal for each pair of a left and a right terminal
/// set.
///
/// ```
/// use opl_automata::{Budget, FreeGrammar};
///
/// let sums = FreeGrammar::infer(r#"(((("n") "+" ("n")) "+" ("n")))"#)?;
/// assert!(sums.to_automaton(Budget::default())?.accepts(&"n + n + n + n".parse()?));
/// # Ok::<(), opl_automata::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct FreeGrammar {
    pub(super) matrix: Matrix,
    pub(super) profiles: Numbering<ProfileId, Profile>,
    /// The nonterminals in a handle each have a rule before it.
    pub(super) rules: IndexMap<Handle, ProfileId, FxBuildHasher>,
    /// `None` stands for the empty word.
    pub(super) axioms: indexmap::IndexSet<Option<ProfileId>, FxBuildHasher>,
}

impl FreeGrammar {
    /// Its letters, and the relations that its rules make.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// How many nonterminals it has.
    pub fn nonterminal_count(&self) -> usize {
        self.profiles.len()
    }

    /// How many rules it has, without any for the empty word.
    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// Keeps the nonterminals and the axioms whose left and right terminal sets pass the two tests,
    /// and drops all that then derives nothing or is out of reach. The empty word is an axiom with
    /// two empty sets.
    #[must_use]
    pub fn restricted(
        &self,
        keeps_nonterminal: impl Fn(&[&str], &[&str]) -> bool,
        keeps_axiom: impl Fn(&[&str], &[&str]) -> bool,
    ) -> Self {
        let passes = |test: &dyn Fn(&[&str], &[&str]) -> bool, profile: Option<ProfileId>| {
            let [left, right] = profile.map_or_else(Default::default, |it| self.terminal_sets(it));
            test(&left, &right)
        };
        let is_kept: IdVec<ProfileId, _> =
            self.profiles.entries().map(|(id, _)| passes(&keeps_nonterminal, Some(id))).collect();
        let axioms = self.axioms.iter().copied().filter(|&axiom| passes(&keeps_axiom, axiom));
        let productive = self.part(|profile| is_kept[profile], axioms);
        let (mut is_reached, rules) =
            (productive.per_profile(false), productive.rules_by_profile());
        let mut pending: Vec<_> = productive.axioms.iter().flatten().copied().collect();
        while let Some(profile) = pending.pop() {
            if !std::mem::replace(&mut is_reached[profile], true) {
                pending.extend(rules[profile].iter().flat_map(|it| it.operands().flatten()));
            }
        }
        productive.part(|profile| is_reached[profile], productive.axioms.iter().copied())
    }

    /// The rules that derive a word by way of kept nonterminals only.
    fn part(
        &self,
        is_kept: impl Fn(ProfileId) -> bool,
        axioms: impl Iterator<Item = Option<ProfileId>>,
    ) -> Self {
        let mut part = Self::over(&self.matrix);
        let mut copies = self.per_profile(None);
        let copy = |copies: &IdVec<_, Option<_>>, operand: Option<ProfileId>| {
            operand.map_or(Some(None), |profile| copies[profile].map(Some))
        };
        loop {
            let known = part.rules.len();
            for (handle, &profile) in self.rules.iter().filter(|rule| is_kept(*rule.1)) {
                let steps = handle.steps.iter().map(|it| Some((copy(&copies, it.0)?, it.1)));
                if let Some((steps, last)) =
                    steps.collect::<Option<_>>().zip(copy(&copies, handle.last))
                {
                    let added = part.add(Handle { steps, last }, |_, _| {});
                    copies[profile] = Some(added.expect("a part of a grammar has no conflict"));
                }
            }
            if part.rules.len() == known {
                part.axioms.extend(axioms.filter_map(|axiom| copy(&copies, axiom)));
                return part;
            }
        }
    }

    /// No rule and no relation, but the letters of `matrix`, with the same ids.
    pub(super) fn over(matrix: &Matrix) -> Self {
        let mut grammar = Self::default();
        for name in matrix.letters() {
            grammar.matrix.add_letter(name).expect("another matrix has room for them");
        }
        grammar
    }

    /// Adds a rule unless it is there, and gives its nonterminal. `on_new` sees each pair of letters
    /// that gets its relation from it.
    pub(super) fn add(
        &mut self,
        handle: Handle,
        mut on_new: impl FnMut(Letter, Letter),
    ) -> Result<ProfileId, Error> {
        if let Some(&profile) = self.rules.get(&handle) {
            return Ok(profile);
        }
        let Self { matrix, profiles, .. } = self;
        let left_of = |operand: Option<ProfileId>| operand.map_or(&[][..], |it| &profiles[it].left);
        let right_of =
            |operand: Option<ProfileId>| operand.map_or(&[][..], |it| &profiles[it].right);
        let mut relate = |left, relation, right| {
            if matrix.get(left, right).is_none() {
                on_new(left, right);
            }
            matrix.set(left, relation, right)
        };
        let mut previous = None;
        for (&(before, letter), after) in handle.steps.iter().zip(handle.operands().skip(1)) {
            previous.replace(letter).map_or(Ok(()), |it| relate(it, Relation::Equal, letter))?;
            right_of(before).iter().try_for_each(|&it| relate(it, Relation::Takes, letter))?;
            left_of(after).iter().try_for_each(|&it| relate(letter, Relation::Yields, it))?;
        }
        let (first, last) = (handle.steps[0], handle.steps[handle.steps.len() - 1]);
        let left = sorted(left_of(first.0).iter().copied().chain([first.1]));
        let right = sorted(right_of(handle.last).iter().copied().chain([last.1]));
        let profile = self.profiles.number(Profile { left, right });
        self.rules.insert(handle, profile);
        Ok(profile)
    }

    pub(super) fn per_profile<T: Clone>(&self, value: T) -> IdVec<ProfileId, T> {
        std::iter::repeat_n(value, self.profiles.len()).collect()
    }

    pub(super) fn rules_by_profile(&self) -> IdVec<ProfileId, Vec<&Handle>> {
        let mut rules = self.per_profile(Vec::new());
        self.rules.iter().for_each(|(handle, &profile)| rules[profile].push(handle));
        rules
    }

    /// A nonterminal's left and right terminal sets, by name.
    pub(super) fn terminal_sets(&self, profile: ProfileId) -> [Vec<&str>; 2] {
        let Profile { left, right } = &self.profiles[profile];
        [left, right].map(|set| set.iter().map(|&letter| self.matrix.name(letter)).collect())
    }
}
