//! What can be amiss in an answer, and how a tutor would say it.

use std::ops::Range;

use crate::answer::text::Origin;
use crate::base::diagnostic::{clip, quote};
use crate::check::Verdict;
use crate::check::context::World;
use crate::course::Printer;
use crate::course::RuleId;
use crate::derivation::{Cause, Goal, Limit};
use crate::notation::{Abbreviations, Name, Spelling, Subscript, Token};
use crate::term::{Literal, Symbol, Term, View};

const MAX_QUOTED: usize = 200;

#[derive(Clone, Debug)]
pub(in crate::check) struct Blame {
    pub place: Range<Origin>,
    pub mistake: Mistake,
}

#[derive(Clone, Debug)]
pub(in crate::check) enum Mistake {
    /// `is_derived` if the right result comes from premises that the answer leaves out.
    WrongResult {
        expected: Term,
        written: Term,
        goal: Goal,
        is_derived: bool,
        is_axiom: bool,
    },
    WrongInput {
        expected: Term,
        written: Term,
        is_subject: bool,
    },
    /// A side condition, or a premise's result, that the rule needs and that does not hold.
    Inapplicable {
        rule: RuleId,
        formula: Term,
        slots: Vec<Term>,
    },
    Underivable {
        goal: Goal,
        cause: Cause,
    },
    WrongLabel {
        written: String,
        rule: RuleId,
        /// The rule that the label names.
        named: Option<RuleId>,
    },
    FalseRemark,
    StaleRemark,
    OneCase,
    MissingPremise(Goal),
    ExtraPremise(RuleId),
    Swapped,
    WrongCitation(Goal),
    NotEqual {
        expected: Term,
        written: Term,
    },
    WrongStep {
        from: Term,
        expected: Term,
        written: Term,
        count: Option<usize>,
    },
    WrongCount {
        written: usize,
        actual: usize,
        expected: Option<Term>,
    },
    PastTheEnd,
    WrongFinal {
        expected: Term,
        written: Term,
    },
    OtherExercise {
        expected: Term,
        is_program: bool,
    },
    Elided {
        has_dots: bool,
    },
    Blank,
    StopsEarly(Term),
}

/// A mistake in words.
#[derive(Default)]
pub(in crate::check) struct Wording {
    pub message: String,
    /// Beside the caret.
    pub why: Option<String>,
    pub expected: Option<String>,
}

impl Mistake {
    /// How unlikely it is that a student meant a rule against which this is the mistake.
    pub fn cost(&self) -> usize {
        match self {
            Self::Swapped => 1,
            Self::WrongInput { is_subject: true, .. } => 4,
            Self::WrongResult { .. } | Self::WrongInput { .. } | Self::WrongLabel { .. } => 2,
            _ => 3,
        }
    }

    pub fn is_about_premise(&self) -> bool {
        matches!(self, Self::WrongInput { .. } | Self::ExtraPremise(_) | Self::Swapped)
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

    pub fn expected(&self) -> Option<Term> {
        match *self {
            Self::WrongResult { expected, .. }
            | Self::WrongInput { expected, .. }
            | Self::NotEqual { expected, .. } => Some(expected),
            Self::WrongStep { expected, .. }
            | Self::OtherExercise { expected, .. }
            | Self::StopsEarly(expected) => Some(expected),
            Self::WrongFinal { expected, .. } => Some(expected),
            Self::WrongCount { expected, .. } => expected,
            _ => None,
        }
    }

    /// Says what kind of thing is wrong, and gives no value away.
    pub fn hint(&self) -> &'static str {
        match self {
            Self::WrongResult { is_derived: true, .. } => {
                "the premises that are left out do not give this result"
            }
            Self::WrongResult { is_axiom: true, .. } => {
                "this is not what the step gives: calculate it again"
            }
            Self::WrongResult { .. } => "this result does not follow from the premises",
            Self::WrongInput { is_subject: true, .. } => {
                "the rule needs a premise about something else here"
            }
            Self::WrongInput { .. } => "this premise starts from the wrong state",
            Self::Inapplicable { .. } => "this rule does not apply here: check its condition",
            Self::Underivable { cause: Cause::Limit(Limit::Cases), .. } => {
                "what the answer says of the arbitrary state does not settle this step"
            }
            Self::Underivable { cause: Cause::Limit(_), .. } => {
                "this could not be checked within the limits"
            }
            Self::Underivable { .. } => "nothing can be derived from here",
            Self::WrongLabel { .. } => "this is not the rule that the step uses",
            Self::FalseRemark => "this side condition is false",
            Self::StaleRemark => "this side condition is about a state that is not this step's",
            Self::OneCase => "this covers only one case of the unknown state",
            Self::MissingPremise(_) => "a premise is missing",
            Self::ExtraPremise(_) => "the rule has no place for this premise",
            Self::Swapped => "the premises are in the wrong order",
            Self::WrongCitation(_) => "the subtree that is named here concludes something else",
            Self::NotEqual { .. } => "these are not equal",
            Self::WrongStep { .. } => "the rules do not lead here",
            Self::WrongCount { written: 1, .. } => "this arrow stands for more than one step",
            Self::WrongCount { .. } => "the number of steps is wrong",
            Self::WrongFinal { .. } => "the program does not end in this state",
            Self::PastTheEnd => "the program has already ended",
            Self::OtherExercise { is_program: true, .. } => "this is not the exercise's program",
            Self::OtherExercise { .. } => "this is not the exercise's initial state",
            Self::Elided { has_dots: true } => {
                "this is true, but the part that is left out is not derived"
            }
            Self::Elided { .. } => "this is true, but its premises are not derived",
            Self::Blank => "this is left open",
            Self::StopsEarly(_) => "the sequence stops before the program has ended",
        }
    }
}

fn spell(tokens: &[Token<'_>]) -> String {
    clip(&Spelling::Unicode.spell(tokens), MAX_QUOTED)
}

impl World<'_> {
    fn printed<T>(&self, print: impl FnOnce(Printer<'_, '_>) -> T) -> T {
        print(Printer::new(self.course, self.seen(), &Abbreviations::default()))
    }

    pub fn show(&self, term: Term) -> String {
        self.printed(|printer| spell(&printer.term(term)))
    }

    fn show_goal(&self, goal: &Goal) -> String {
        self.printed(|printer| spell(&printer.judgement(goal.judgement, &goal.arguments).tokens))
    }

    pub fn describe(&self, cause: Cause) -> String {
        match cause {
            Cause::NoRule => "no rule applies".to_owned(),
            Cause::Unset(variable) => format!("{} has no value there", quote(&self.show(variable))),
            Cause::DivisionByZero => "it divides by zero".to_owned(),
            Cause::WrongKind(operand, wanted) => format!("{} is not {wanted}", self.show(operand)),
            Cause::Lacks(whole, part) => format!("{} has no {}", self.show(whole), self.show(part)),
            Cause::Recurs => "the program loops".to_owned(),
            Cause::Limit(Limit::Cases) => {
                "it needs an assumption like `s(x) = 3` or `s(x) > 0`".to_owned()
            }
            Cause::Limit(Limit::Choice) => "the rules allow several results".to_owned(),
            Cause::Limit(_) => "a limit was reached".to_owned(),
        }
    }

    pub fn state_in(&self, term: Term) -> Option<Term> {
        let parts = self.seen().children(term).iter().filter(|_| self.is_configuration(term));
        [term]
            .iter()
            .chain(parts)
            .copied()
            .find(|&own| matches!(self.seen().view(own), View::State))
    }

    /// The first parts in which two programs differ, where a quotation of their beginnings would not show it.
    fn narrowed(&self, whole: [Term; 2]) -> [Term; 2] {
        let [one, other] = whole.map(|own| quote(&self.show(own)));
        let inward = |&[one, other]: &[Term; 2]| {
            let pairs = self.seen().children(one).iter().zip(self.seen().children(other));
            let is_alike = self.seen().form(one) == self.seen().form(other);
            pairs.map(|(&one, &other)| [one, other]).find(|[one, other]| is_alike && one != other)
        };
        let parts: Vec<_> = std::iter::successors(Some(whole), inward).collect();
        // The last but one has an operator or a keyword to recognise it by.
        let is_atom = |parts: &[Term; 2]| parts.iter().all(|&own| self.seen().form(own).is_none());
        parts.into_iter().rfind(|own| one == other && !is_atom(own)).unwrap_or(whole)
    }

    /// "y = 3, not 4", for the first thing in which two results differ.
    fn contrast(&mut self, expected: Term, written: Term) -> String {
        let programs = [expected, written].map(|own| {
            self.seen().children(own).first().copied().filter(|_| self.is_configuration(own))
        });
        let states = self
            .state_in(expected)
            .zip(self.state_in(written))
            .filter(|_| programs[0] == programs[1]);
        match (states.and_then(|(one, other)| self.difference(one, other)), programs) {
            (Some((variable, [Some(right), Some(wrong)])), _) => {
                format!("{} = {}, not {}", self.show(variable), self.show(right), self.show(wrong))
            }
            (Some((variable, [Some(right), None])), _) => {
                format!("{} = {}, which is missing here", self.show(variable), self.show(right))
            }
            (Some((variable, _)), _) => format!("no value for {}", self.show(variable)),
            (None, [Some(right), Some(wrong)]) => {
                let [right, wrong] = self.narrowed([right, wrong]);
                format!("{}, not {}", quote(&self.show(right)), quote(&self.show(wrong)))
            }
            (None, _) => format!("{}, not {}", self.show(expected), self.show(written)),
        }
    }

    /// For an assignment, "y * x is 1 * 3 here".
    fn arithmetic(&self, statement: Term, state: Term) -> Option<String> {
        let statement = self.statements(statement).next()?;
        let is_assignment = self.course.signature.form(self.seen().form(statement)?).literal(1)
            == Some(&Literal::Symbol(Symbol::Assign));
        let &expression = self.seen().children(statement).last().filter(|_| is_assignment)?;
        let value = |own: Term| {
            Some(self.show(own))
                .map(|text| if text.contains([' ', '-']) { format!("({text})") } else { text })
        };
        let values = self.seen().bindings(state).into_iter().filter_map(|cell| {
            Some((cell.variable, Name::new(value(cell.value)?.into(), Subscript::None)))
        });
        let filled =
            spell(&Printer::new(self.course, self.seen(), &values.collect()).term(expression));
        let plain = self.show(expression);
        Some(if plain == filled {
            format!("it assigns {plain}")
        } else {
            format!("{plain} is {filled} here")
        })
    }

    pub fn word(&mut self, mistake: &Mistake) -> Wording {
        let course = self.course;
        let name = |rule: RuleId| quote(&course.rule(rule).name);
        let mut wording = Wording {
            expected: mistake
                .expected()
                .map(|own| self.printed(|printer| Spelling::Unicode.spell(&printer.term(own)))),
            ..Wording::default()
        };
        wording.message = match *mistake {
            Mistake::WrongResult { expected, written, ref goal, is_derived, is_axiom } => {
                let judgement = self.course.judgement(goal.judgement);
                let state =
                    judgement.inputs.iter().find_map(|&own| self.state_in(goal.arguments[own]));
                let subject = goal.arguments[judgement.subject];
                wording.why =
                    state.filter(|_| is_axiom).and_then(|own| self.arithmetic(subject, own));
                let source = match (wording.why.is_some(), is_derived, is_axiom) {
                    (true, ..) => "this assignment gives",
                    (_, true, _) => "deriving this gives",
                    (.., true) => "this step gives",
                    _ => "the premises give",
                };
                format!("{source} {}", self.contrast(expected, written))
            }
            Mistake::WrongInput { expected, written, is_subject: true } => {
                let parts = self.narrowed([expected, written]);
                let [right, wrong] = parts.map(|own| quote(&self.show(own)));
                format!(
                    "the rule needs a premise {} {right} here, not {wrong}",
                    if parts[0] == expected { "about" } else { "with" }
                )
            }
            Mistake::WrongInput { expected, written, .. } => format!(
                "this premise must start from a state with {}",
                self.contrast(expected, written)
            ),
            Mistake::Inapplicable { rule, formula, ref slots } => {
                let needed = self.printed(|printer| {
                    spell(&printer.with(self.course.rule(rule), slots).term(formula))
                });
                wording.why = Some(format!("it needs {needed}"));
                format!("the rule {} does not apply here, since its condition is false", name(rule))
            }
            Mistake::Underivable { ref goal, cause } => {
                let configuration = self.printed(|printer| {
                    spell(&printer.halves(goal.judgement, &goal.arguments).configuration)
                });
                wording.why = Some(format!("in {configuration}"));
                format!("{}: {}", mistake.hint(), self.describe(cause))
            }
            Mistake::WrongLabel { ref written, rule, .. } => {
                wording.expected = Some(self.course.rule(rule).name.clone());
                format!("this step uses {}, not {}", name(rule), quote(written))
            }
            Mistake::MissingPremise(ref goal) | Mistake::WrongCitation(ref goal) => {
                wording.expected = Some(self.show_goal(goal));
                mistake.hint().to_owned()
            }
            Mistake::WrongFinal { expected, written } => {
                format!("the program ends with {}", self.contrast(expected, written))
            }
            Mistake::ExtraPremise(rule) => {
                format!("the rule {} has no place for this premise", name(rule))
            }
            Mistake::NotEqual { expected, written } => format!(
                "these are not equal: before the `=` stands {}",
                self.contrast(expected, written)
            ),
            Mistake::WrongStep { from, expected, written, count } => {
                let parts = self.seen().children(from).first().copied().zip(self.state_in(from));
                wording.why = parts
                    .filter(|_| count == Some(1))
                    .and_then(|(statement, state)| self.arithmetic(statement, state));
                let source = match count {
                    Some(1) => "this step gives".to_owned(),
                    Some(count) => format!("{count} steps give"),
                    None => "no number of steps leads here: they end with".to_owned(),
                };
                format!("{source} {}", self.contrast(expected, written))
            }
            Mistake::WrongCount { written: 1, actual, .. } => {
                format!("this arrow stands for {actual} steps, not one")
            }
            Mistake::WrongCount { written, actual, .. } => {
                wording.expected = Some(actual.to_string());
                format!("this takes {actual} steps, not {written}").replace(" 1 steps", " 1 step")
            }
            _ => mistake.hint().to_owned(),
        };
        wording
    }
}
