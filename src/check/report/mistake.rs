//! All that can be amiss in a derivation that could be read, as data.
//!
//! Throughout, `written` is what the answer has, and `expected` is what should stand in its place.

use std::ops::Range;

use super::verdict::Verdict;
use crate::answer::text::AnswerOffset;
use crate::course::RuleId;
use crate::derivation::{Cause, Goal, Limit};
use crate::term::Term;

/// Something false or missing, and the text that a message about it points at.
#[derive(Clone, Debug)]
pub(in crate::check) struct Mistake {
    pub place: Range<AnswerOffset>,
    pub kind: MistakeKind,
}

/// What is amiss. Its terms are those of the derivation in which it was found.
#[derive(Clone, Debug)]
pub(in crate::check) enum MistakeKind {
    /// The result in a conclusion is not the one that the rule gives.
    WrongResult {
        expected: Term,
        written: Term,
        /// The conclusion as it is written.
        goal: Goal,
        /// Whether `expected` comes from premises that the answer leaves out.
        has_omitted_premises: bool,
        /// Whether the rule has no premises.
        is_axiom: bool,
    },
    /// A premise starts from something other than what the rule asks for.
    WrongInput {
        expected: Term,
        written: Term,
        /// Whether the premise is about the wrong phrase, rather than in the wrong state.
        is_wrong_phrase: bool,
    },
    /// The rule needs a side condition, or a result of a premise, that does not hold.
    Inapplicable {
        rule: RuleId,
        /// The side condition or premise, as the rule file has it.
        formula: Term,
        /// The values of the rule's metavariables.
        slots: Vec<Term>,
    },
    /// The goal has no derivation, or none was found within the limits.
    Underivable { goal: Goal, cause: Cause },
    /// The label names a rule other than the one that the step uses.
    WrongLabel {
        written: String,
        used: RuleId,
        /// The rule that the label names, if it is one for the same judgement.
        named: Option<RuleId>,
    },
    /// A side condition that the student wrote is false.
    FalseSideCondition,
    /// A side condition is true, but is calculated in a state that its step does not have.
    SideConditionInOtherState,
    /// The rule needs this premise, and the step has only others.
    MissingPremise(Goal),
    /// This rule has no place for the premise.
    ExtraPremise(RuleId),
    /// The premise stands before one that the rule has first.
    SwappedPremises,
    /// A subtree is cited by its name, but concludes this goal and not what it is cited for.
    WrongCitation(Goal),
    /// The two sides of an `=` differ. `expected` is the left one.
    NotEqual { expected: Term, written: Term },
    /// The steps from the configuration `from` do not lead to the next one in a sequence.
    WrongStep {
        from: Term,
        expected: Term,
        written: Term,
        /// The number of steps that the arrow claims, or `None` for any number.
        count: Option<usize>,
    },
    /// The configuration is reached, but in another number of steps than the arrow claims.
    WrongCount {
        written: usize,
        actual: usize,
        /// Where the written number of steps leads.
        expected: Option<Term>,
    },
    /// A sequence goes on from a final configuration.
    PastTheEnd,
    /// The program does not end in the state that is claimed.
    WrongFinalState { expected: Term, written: Term },
    /// The derivation is not about the exercise's program, which is this.
    OtherProgram(Term),
    /// The derivation does not start from the exercise's state or environment, which is this.
    OtherInitialState(Term),
    /// The derivation assumes something of the exercise's unknown state, and no other case is given.
    OneCase,
    /// The step is true, but its premises or the steps on the way are left out.
    Elided { has_dots: bool },
    /// A `?` stands for a term or for the name of a rule.
    Blank,
    /// A sequence ends although it could go on to this configuration.
    StopsEarly(Term),
}

impl MistakeKind {
    pub fn at(self, place: Range<AnswerOffset>) -> Mistake {
        Mistake { place, kind: self }
    }

    pub fn verdict(&self) -> Verdict {
        match self {
            Self::Underivable { cause: Cause::Limit(Limit::Cases), .. } => Verdict::Unreadable,
            Self::Elided { .. }
            | Self::Blank
            | Self::OneCase
            | Self::StopsEarly(_)
            | Self::Underivable { cause: Cause::Limit(_), .. } => Verdict::Incomplete,
            _ => Verdict::Wrong,
        }
    }

    /// Whether it is found in judging a step, but is the fault of one of that step's premises.
    pub fn is_about_premise(&self) -> bool {
        matches!(self, Self::WrongInput { .. } | Self::ExtraPremise(_) | Self::SwappedPremises)
    }

    /// Whether it is only that more should follow, so that its step still counts as valid.
    pub fn leaves_step_valid(&self) -> bool {
        matches!(self, Self::StopsEarly(_) | Self::OneCase)
    }

    /// The term that should stand at the mistake's place, if there is one.
    pub fn expected(&self) -> Option<Term> {
        match *self {
            Self::WrongResult { expected, .. }
            | Self::WrongInput { expected, .. }
            | Self::NotEqual { expected, .. }
            | Self::WrongStep { expected, .. }
            | Self::WrongFinalState { expected, .. }
            | Self::OtherProgram(expected)
            | Self::OtherInitialState(expected)
            | Self::StopsEarly(expected) => Some(expected),
            Self::WrongCount { expected, .. } => expected,
            _ => None,
        }
    }
}
