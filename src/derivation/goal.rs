//! Goals: judgements whose inputs are given, and whose outputs are to be derived.

use crate::course::{Course, JudgementId};
use crate::term::{Sort, Term, Terms};

/// A judgement with its arguments, such as `⟨x := 1, s⟩ → ?`.
#[derive(Clone, Debug)]
pub(crate) struct Goal {
    pub judgement: JudgementId,
    /// In the order in which they are written. An output is [`Term::MISSING`] until it is derived.
    pub arguments: Vec<Term>,
}

impl Goal {
    /// The goal of running the phrase `subject` from a state. Any other input is an environment,
    /// and gets the value that the course gives it at the start.
    pub fn initial(
        course: &Course,
        terms: &mut Terms,
        id: JudgementId,
        subject: Term,
        state: Term,
    ) -> Self {
        let judgement = course.judgement(id);
        let mut arguments = vec![Term::MISSING; judgement.sorts.len()];
        for &input in &judgement.inputs {
            arguments[input] = match judgement.sorts[input] {
                _ if input == judgement.subject => subject,
                Sort::STATE => state,
                sort => course
                    .signature
                    .initial_form(sort)
                    .map_or(state, |form| terms.phrase(form, &[])),
            };
        }
        Self { judgement: id, arguments }
    }

    /// The inputs of a small step as one term, such as `⟨S, s⟩`. Other goals give `None`.
    pub fn configuration(&self, course: &Course, terms: &mut Terms) -> Option<Term> {
        let judgement = course.judgement(self.judgement);
        let inputs: Vec<_> = judgement.inputs.iter().map(|&input| self.arguments[input]).collect();
        Some(terms.phrase(judgement.configuration?, &inputs))
    }

    /// The goal of a small step from a configuration. A final one gives `None`: that is a term of
    /// another form, such as a bare state, or a configuration whose program has nothing left to do.
    pub fn step_from(
        course: &Course,
        terms: &Terms,
        id: JudgementId,
        configuration: Term,
    ) -> Option<Self> {
        let judgement = course.judgement(id);
        let mut arguments = vec![Term::MISSING; judgement.sorts.len()];
        for (&input, &part) in judgement.inputs.iter().zip(terms.children(configuration)) {
            arguments[input] = part;
        }
        let has_final_phrase = course.final_phrase.is_some()
            && terms.form(arguments[judgement.subject]) == course.final_phrase;
        let has_configuration_form = terms.form(configuration).is_some()
            && terms.form(configuration) == judgement.configuration;
        (has_configuration_form && !has_final_phrase).then_some(Self { judgement: id, arguments })
    }
}
