//! The terms of one derivation in an answer, and what its names stand for.

use std::ops::Range;

use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{DfsPostOrder, Walker};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::answer::document::Position;
use crate::answer::formula::{Formula, key};
use crate::answer::text::ReadError;
use crate::base::diagnostic::quote;
use crate::check::exercise::Exercise;
use crate::check::names::definitions::{Definitions, is_state_letter, looks_like_name};
use crate::check::read::formula::value::Reader;
use crate::check::report::mistake::{Blame, Mistake};
use crate::course::Course;
use crate::derivation::Goal;
use crate::engine::{Solver, Unset};
use crate::syntax::LexemeKind;
use crate::term::{Builtin, Signature, Sort, Term, Terms};

// About what is not counted among the terms' bytes.
const BYTES_PER_WORLD: usize = 8_000;
const BYTES_PER_VARIABLE: usize = 300;

/// What an answer leaves to be worked out from the derivation itself.
#[derive(Clone, Default)]
pub(in crate::check) struct Reading {
    /// The name of the arbitrary state.
    pub base: Option<String>,
    /// The variables whose values a name like `s₆₁` lists.
    pub order: Option<Vec<String>>,
}

pub(in crate::check) struct World<'w> {
    pub course: &'w Course,
    pub definitions: &'w Definitions<'w>,
    pub solver: Solver<'w>,
    pub exercise: Exercise,
    /// The derivation or piece whose names are being read.
    pub at: Position,
    pub reading: Reading,
    /// The arbitrary state, with what the answer says of it.
    pub base_state: Term,
    /// The number of values in a name like `s₆₁` that was met without an order.
    pub lacks_order: Option<usize>,
    /// The exercise's variables, by `key`.
    pub spellings: FxHashMap<String, Term>,
    /// The occurrences of phrases that were written in brackets.
    pub bracketed: FxHashSet<u32>,
    /// The lexemes in each phrase that has been read, with its names written out.
    pub lengths: FxHashMap<Term, usize>,
    /// The most steps for deriving what is left out.
    pub max_steps: u64,
    pub normal_forms: FxHashMap<Term, Term>,
    pub blames: Vec<Blame>,
    /// The function that was called last, which is what a calculation is about.
    pub last_call: Option<Goal>,
    /// The state of the step whose side conditions are being read, for those that leave it out.
    pub implied_state: Option<Term>,
    /// The program at the root of the tree that is being read.
    pub root: Option<Term>,
    /// The letters that stand for any number.
    pub constants: FxHashSet<String>,
    /// Whether the answer assumes something of an exercise's unknown state.
    pub is_one_case: bool,
    meanings: FxHashMap<usize, Result<Term, ReadError>>,
}

impl<'w> World<'w> {
    pub fn new(
        course: &'w Course,
        definitions: &'w Definitions<'w>,
        (exercise, terms): &(Exercise, Terms),
        (unset, max_steps): (Unset, u64),
        at: Position,
        reading: Reading,
    ) -> Self {
        let spellings = terms.variables().map(|(name, _)| name.to_owned()).collect::<Vec<_>>();
        let mut terms = terms.clone();
        definitions.effort.copy(terms.bytes() + BYTES_PER_VARIABLE * spellings.len());
        let spellings = spellings.iter().map(|name| (key(name), terms.variable(name))).collect();
        let mut world = Self {
            course,
            definitions,
            solver: Solver::new(course, terms, max_steps, unset == Unset::Zero),
            exercise: *exercise,
            at,
            base_state: exercise.state.unwrap_or(Term::EMPTY_STATE),
            reading,
            lacks_order: None,
            spellings,
            bracketed: FxHashSet::default(),
            lengths: FxHashMap::default(),
            max_steps,
            normal_forms: FxHashMap::default(),
            blames: Vec::new(),
            last_call: None,
            implied_state: None,
            root: None,
            constants: FxHashSet::default(),
            is_one_case: false,
            meanings: FxHashMap::default(),
        };
        if let Some(base) = world.reading.base.clone() {
            world.adopt_base(base);
            world.assume_facts();
        }
        world
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.solver.machine.terms
    }

    pub fn seen(&self) -> &Terms {
        &self.solver.machine.terms
    }

    /// For one that is to be kept until all are judged.
    pub fn set_aside(&mut self) {
        self.terms().shrink_to_fit();
        let bytes = self.seen().bytes() + BYTES_PER_VARIABLE * self.spellings.len();
        self.definitions.effort.keep(BYTES_PER_WORLD + bytes);
    }

    /// Takes a name that nothing defines for the exercise's state, or else for an arbitrary one.
    pub fn adopt_base(&mut self, name: String) {
        if self.exercise.state.is_none() {
            self.terms().unknown_state = Some(name.clone());
        }
        self.reading.base = Some(name);
    }

    fn assume_facts(&mut self) {
        for fact in self.definitions.facts(self.at) {
            let mut reader = Reader::new(self, fact.formula, fact.range.clone());
            reader.model = fact.is_satisfied.then_some(reader.world.base_state);
            let Some((comparison, left, right)) = reader.fact() else { continue };
            self.is_one_case |= self.exercise.state.is_some()
                && self.course.signature.operation(self.seen(), left).is_some();
            let is_lookup =
                self.course.signature.operation(self.seen(), left) == Some(Builtin::Lookup);
            let is_known = self.course.signature.operation(self.seen(), right).is_none();
            if let (Builtin::Equal, true, &[_, variable]) =
                (comparison, is_lookup && is_known, self.seen().children(left))
            {
                let state = self.base_state;
                self.base_state = self.terms().update(state, variable, right).unwrap_or(state);
            }
            let machine = &mut self.solver.machine;
            machine.calculator.assume(&machine.terms, comparison, left, right);
        }
        // They were worked out from a state of which less was known.
        self.meanings.clear();
    }

    /// What a word stands for; `None` if it is no name.
    pub fn meaning(&self, word: &str) -> Option<Result<Term, ReadError>> {
        let index = self.definitions.resolve(&key(word), self.at)?;
        let definition = &self.definitions.all[index];
        let meaning = self.meanings.get(&index).cloned().unwrap_or_else(|| {
            let message = format!("{} is defined in terms of itself", quote(word));
            Err(ReadError::new(
                definition.formula.place(definition.body.clone()),
                message,
                "give the new meaning a new name",
            ))
        });
        // `x = 3` in the prose defines nothing.
        let is_meant = (looks_like_name(word) || is_state_letter(self.course, word))
            && !self.definitions.is_variable(word);
        (meaning.is_ok() || is_meant).then_some(meaning)
    }

    fn names_in(&self, formula: &Formula, range: Range<usize>) -> Vec<usize> {
        self.definitions.effort.look_at(range.len());
        if self.definitions.effort.is_spent() {
            return Vec::new();
        }
        let words = range.filter(|&index| formula.is(index, LexemeKind::Word));
        words
            .filter_map(|index| self.definitions.resolve(&key(formula.text(index)), self.at))
            .collect()
    }

    fn names_used_by(&self, name: usize) -> Vec<usize> {
        let definition = &self.definitions.all[name];
        self.names_in(definition.formula, definition.body.clone())
    }

    /// Works out the names in a stretch, each after those that it is defined by.
    pub fn prepare(&mut self, formula: &Formula, range: Range<usize>) {
        const START: usize = usize::MAX;
        let mut pending: Vec<_> =
            self.names_in(formula, range).into_iter().map(|own| (START, own)).collect();
        let mut needs = DiGraphMap::<usize, ()>::new();
        while let Some((user, name)) = pending.pop() {
            if self.meanings.contains_key(&name) || self.take_settled(name) {
                continue;
            }
            if !needs.contains_node(name) {
                pending.extend(self.names_used_by(name).into_iter().map(|own| (name, own)));
            }
            needs.add_edge(user, name, ());
        }
        if needs.node_count() == 0 {
            return;
        }
        for name in DfsPostOrder::new(&needs, START).iter(&needs).filter(|&own| own != START) {
            let (blames, definitions) = (self.blames.len(), self.definitions);
            definitions.effort.read(definitions.all[name].body.len());
            let meaning = self.define(name);
            let is_settled = |own: usize| definitions.settled.contains(own);
            if let Ok(term) = meaning
                && self.reads_plainly()
                && self.implied_state.is_none()
                && self.blames.len() == blames
                && definitions.is_only(name)
                && self.names_used_by(name).into_iter().all(is_settled)
            {
                definitions.settled.offer(name, self.seen(), term);
            }
            self.meanings.insert(name, meaning);
        }
    }

    /// Whether nothing of this derivation's own goes into what a state's definition means.
    fn reads_plainly(&self) -> bool {
        self.reading.base.is_none()
            && self.reading.order.is_none()
            && self.seen().unknown_state.is_none()
    }

    fn take_settled(&mut self, name: usize) -> bool {
        let settled = &self.definitions.settled;
        let state = self.reads_plainly().then(|| settled.get(name, self.terms())).flatten();
        state.map(|own| self.meanings.insert(name, Ok(own))).is_some()
    }

    /// Reads a right side as the first sort that it can be, starting with what the name suggests.
    fn define(&mut self, index: usize) -> Result<Term, ReadError> {
        let definition = &self.definitions.all[index];
        let (signature, name, formula) =
            (&self.course.signature, definition.name.as_str(), definition.formula);
        let is_plain = Signature::stem(name) == name && name.is_ascii();
        let suggested = signature
            .metavariable_sort(name)
            .or(is_state_letter(self.course, name).then_some(Sort::STATE));
        let others = signature.sorts().filter(|sort| sort.is_syntactic() && !is_plain);
        let is_greek = !name.is_ascii() && !name.contains('…');
        let configuration =
            self.course.entry(true).and_then(|own| self.course.judgement(own).configuration);
        let configuration =
            configuration.filter(|_| ["⟨", "<"].contains(&formula.text(definition.body.start)));
        let sorts = configuration
            .map(|own| signature.form(own).sort)
            .into_iter()
            .chain(suggested.filter(|&own| !is_plain || own == Sort::STATE))
            .chain([Sort::STATE])
            .chain(is_greek.then_some(Sort::VALUE));
        let sorts = sorts
            .chain(self.course.program_sort())
            .chain(others)
            .chain((!is_plain).then_some(Sort::VALUE));
        let mut furthest: Option<(usize, ReadError)> = None;
        for sort in sorts {
            let before = self.reading.clone();
            let mut reader = Reader::prepared(self, formula, definition.body.clone());
            let result = reader.definition(sort);
            let reached = reader.position;
            match result {
                Ok(term) if is_plain && sort != Sort::STATE && self.seen().form(term).is_none() => {
                }
                Ok(term) => {
                    self.check_restatements(term, sort, formula, reached..definition.body.end);
                    return Ok(term);
                }
                Err(trouble) if furthest.as_ref().is_none_or(|(own, _)| reached > *own) => {
                    furthest = Some((reached, trouble))
                }
                Err(_) => {}
            }
            self.reading = before;
        }
        let nothing = || {
            ReadError::new(
                formula.place(definition.body.clone()),
                format!("{} is not defined as a statement or a state", quote(name)),
                "give a value's name a subscript",
            )
        };
        Err(furthest.map_or_else(nothing, |(_, trouble)| trouble))
    }

    /// `s1 = s0[x ↦ 1] = [x ↦ 1, y ↦ 2]` claims that the last two are equal.
    fn check_restatements(
        &mut self,
        term: Term,
        sort: Sort,
        formula: &Formula,
        mut rest: Range<usize>,
    ) {
        while sort.is_value() && formula.text(rest.start) == "=" && !rest.is_empty() {
            let mut reader = Reader::prepared(self, formula, rest.start + 1..rest.end);
            let Ok(other) = reader.definition(sort) else { return };
            let read = rest.start + 1..reader.position;
            rest.start = read.end;
            if !self.same(term, other) {
                self.blames.push(Blame {
                    place: formula.place(read),
                    mistake: Mistake::NotEqual { expected: term, written: other },
                });
            }
        }
    }
}
