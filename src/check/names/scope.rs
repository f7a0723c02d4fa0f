//! What the defined names mean to one derivation, as terms of that derivation.
//!
//! A definition is parsed only when a formula that uses it is about to be read. That is done in
//! `read/formula/definition.rs`, which stores the meaning here.

use rustc_hash::FxHashMap;

use super::answer_names::AnswerNames;
use super::definitions::DefinitionId;
use super::words::{is_state_letter, looks_like_name};
use crate::answer::document::Position;
use crate::answer::formula::key;
use crate::answer::text::ReadError;
use crate::base::diagnostic::quote;
use crate::course::Course;
use crate::term::{Term, Terms, View};

/// The term that a name stands for, or why its definition cannot be read.
type Meaning = Result<Term, ReadError>;

/// The names that are in force at one place in the answer.
pub(in crate::check) struct Scope<'a> {
    course: &'a Course,
    names: &'a AnswerNames<'a>,
    /// The derivation, or the named piece of a tree, that is being read. It decides which of a
    /// name's definitions holds.
    pub position: Position,
    /// The definitions that have been parsed.
    meanings: FxHashMap<DefinitionId, Meaning>,
    /// The exercise's variables, by the keys of their names.
    exercise_variables: FxHashMap<String, Term>,
}

impl<'a> Scope<'a> {
    pub fn new(
        course: &'a Course,
        names: &'a AnswerNames<'a>,
        position: Position,
        exercise_variables: FxHashMap<String, Term>,
    ) -> Self {
        Self { course, names, position, meanings: FxHashMap::default(), exercise_variables }
    }

    /// The definition of a word that holds here.
    pub fn definition_of(&self, word: &str) -> Option<DefinitionId> {
        self.names.definitions.resolve(word, self.position)
    }

    /// What a word stands for, or `None` if it is not a name.
    pub fn meaning(&self, word: &str) -> Option<Meaning> {
        let id = self.definition_of(word)?;
        // A definition is parsed after those that it uses, so one that is missing is in a circle.
        let meaning = self.meanings.get(&id).cloned().unwrap_or_else(|| {
            let definition = self.names.definitions.get(id);
            Err(ReadError::new(
                definition.formula.place(definition.body.clone()),
                format!("{} is defined in terms of itself", quote(word)),
                "give the new meaning a new name",
            ))
        });
        // A definition that cannot be read is an error only if it was surely meant as one. `x = 3`
        // in the prose was not.
        let is_meant_as_name = (looks_like_name(word) || is_state_letter(self.course, word))
            && !self.names.is_variable(word);
        (meaning.is_ok() || is_meant_as_name).then_some(meaning)
    }

    pub fn has_meaning(&self, id: DefinitionId) -> bool {
        self.meanings.contains_key(&id)
    }

    pub fn set_meaning(&mut self, id: DefinitionId, meaning: Meaning) {
        self.meanings.insert(id, meaning);
    }

    /// Has every definition parsed again when it is next needed.
    pub fn forget_meanings(&mut self) {
        self.meanings.clear();
    }

    /// Whether a word is one of the exercise's variables, however it is spelled.
    pub fn is_exercise_variable(&self, word: &str) -> bool {
        self.exercise_variables.contains_key(&key(word))
    }

    /// The exercise's variable that a word spells in another way, as `x_1` may spell `x1`. It is
    /// `None` if the exercise has a variable with exactly this spelling.
    pub fn respelled_variable(&self, word: &str, terms: &Terms) -> Option<Term> {
        let &respelled = self.exercise_variables.get(&key(word))?;
        let is_spelled_so =
            |&variable: &Term| matches!(terms.view(variable), View::Variable(name) if name == word);
        (!self.exercise_variables.values().any(is_spelled_so)).then_some(respelled)
    }

    pub fn exercise_variable_count(&self) -> usize {
        self.exercise_variables.len()
    }
}
