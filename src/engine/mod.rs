//! A course and a goal to a derivation.

mod instance;
mod machine;
mod outcome;
mod tree;

pub use outcome::Outcome;
pub(crate) use outcome::{Cause, Goal, Limit, Stop};
pub(crate) use tree::{NodeId, Progress, Tree};

use self::machine::{Budget, Machine};
use crate::course::{Course, JudgementId};
use crate::diagnostic::Diagnostic;
use crate::source::Source;
use crate::syntax;
use crate::term::{Calculator, Sort, SortSet, Term, Terms};

/// A tree that met a limit is kept whole up to this many rule applications.
const MAX_UNFINISHED_SIZE: u64 = 1000;

/// A larger one is cut back to its beginning, before numbers outgrow a line.
const BEGINNING: Budget = Budget { steps: 20, work: 1_000_000 };
const BEGINNING_NUMBER_BITS: u64 = 200;

/// How to derive.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The initial state. Without one, the program's `// state:` header or the empty state is used.
    pub state: Option<Source>,
    /// The most rule applications to try.
    pub max_steps: u64,
    /// Read an unset variable as 0 rather than get stuck.
    pub unset_is_zero: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self { state: None, max_steps: 1_000_000, unset_is_zero: false }
    }
}

/// A derivation tree, or the beginning of one with the reason why it has no end.
#[derive(Debug)]
pub struct Derivation<'a> {
    pub(crate) course: &'a Course,
    pub(crate) program: &'a Source,
    pub(crate) terms: Terms,
    pub(crate) tree: Tree,
    pub(crate) stop: Option<Stop>,
}

impl<'a> Derivation<'a> {
    /// Reads a program and its state, and applies the course's rules to them.
    ///
    /// The error is for input that cannot be read. A program that does not terminate is no error:
    /// see [`Derivation::outcome`].
    pub fn new(
        course: &'a Course,
        program: &'a Source,
        settings: &Settings,
    ) -> Result<Self, Diagnostic> {
        let mut terms = course.terms.clone();
        let goal = read_goal(course, program, settings, &mut terms)?;
        let budget = Budget::for_steps(settings.max_steps);
        let calculator = || Calculator::new(settings.unset_is_zero);
        let mut run = Machine::new(course, &mut terms, calculator(), budget).run(&goal);

        // "No derivation exists" holds only if no goal on the way had a second result.
        if let Some(stop) = run.stop.as_mut().filter(|stop| stop.outcome() != Outcome::Limit)
            && run.left_rules_untried
            && let Some(choice) =
                Machine::new(course, &mut terms, calculator(), budget).find_choice(&goal)
        {
            *stop = Stop { node: stop.node, ..choice };
        }

        if let Some(stop) = &mut run.stop
            && let Cause::Limit(limit) = stop.cause
            && (run.steps > MAX_UNFINISHED_SIZE || limit == Limit::NumberLength)
            && !matches!(limit, Limit::Choice)
        {
            let calculator = calculator().with_max_bits(BEGINNING_NUMBER_BITS);
            let budget = Budget { steps: BEGINNING.steps.min(budget.steps), ..BEGINNING };
            let beginning = Machine::new(course, &mut terms, calculator, budget).run(&goal);
            stop.node = beginning.stop.and_then(|own| own.node);
            run.tree = beginning.tree;
        }
        Ok(Self { course, program, terms, tree: run.tree, stop: run.stop })
    }

    /// How the program ends.
    pub fn outcome(&self) -> Outcome {
        self.stop.as_ref().map_or(Outcome::Terminates, Stop::outcome)
    }

    /// The arguments of a node's judgement, in the order in which it is written.
    pub(crate) fn arguments(&self, node: NodeId) -> &[Term] {
        let arity = self.course.judgement(self.tree.judgement(node)).sorts.len();
        &self.tree.slots(node)[..arity]
    }

    /// The phrase that a node's judgement is about.
    pub(crate) fn subject(&self, node: NodeId) -> Term {
        self.arguments(node)[self.course.judgement(self.tree.judgement(node)).subject]
    }

    /// The root's result that is a state, or else the one that is not, if the program terminates.
    pub(crate) fn result(&self, is_state: bool) -> Option<Term> {
        let root = self.tree.root();
        let judgement = self.course.judgement(self.tree.judgement(root));
        let mut outputs = judgement.outputs.iter().filter(|_| self.stop.is_none());
        let output =
            outputs.find(|&&output| (judgement.sorts[output] == Sort::STATE) == is_state)?;
        Some(self.arguments(root)[*output])
    }

    /// The side conditions that are known to hold at a node, still with their metavariables.
    pub(crate) fn conditions(&self, node: NodeId) -> impl Iterator<Item = Term> {
        let done = match self.tree.progress(node) {
            Progress::Complete => usize::MAX,
            Progress::Open { steps } => usize::from(steps),
            Progress::Waiting => 0,
        };
        let conditions =
            self.tree.rule(node).into_iter().flat_map(|rule| &self.course.rule(rule).conditions);
        conditions
            .filter(move |condition| condition.met_after <= done)
            .map(|condition| condition.formula)
    }

    /// What a metavariable of a node's rule stands for there.
    pub(crate) fn instance(&self, node: NodeId, metavariable: Term) -> Option<Term> {
        let rule = self.course.rule(self.tree.rule(node)?);
        let &(_, slot) = rule.metavariables.iter().find(|(own, _)| *own == metavariable)?;
        Some(self.tree.slots(node)[slot])
    }
}

/// The course that a program's `// course:` header asks for.
pub fn course_in_header(program: &Source) -> Result<Option<&str>, Diagnostic> {
    Ok(syntax::header(program)?.course.map(|span| program.slice(span)))
}

fn read_goal(
    course: &Course,
    program: &Source,
    settings: &Settings,
    terms: &mut Terms,
) -> Result<Goal, Diagnostic> {
    let signature = &course.signature;
    // A program is the subject of a judgement whose only other input is the state.
    let entries: Vec<(JudgementId, Sort)> = course
        .all_judgements()
        .filter(|(_, own)| !own.is_function)
        .filter(|(_, own)| {
            own.inputs.iter().all(|&at| at == own.subject || own.sorts[at] == Sort::STATE)
        })
        .map(|(id, own)| (id, own.sorts[own.subject]))
        .filter(|(_, sort)| sort.is_syntactic())
        .collect();
    let no_entry = || {
        Diagnostic::error(format!("the course `{}` has no judgement for programs", course.name()))
            .help("declare one like `judgement <S, s> -> s' gives s'`, or begin the file with `extends`")
    };
    let sorts = entries.iter().map(|&(_, sort)| SortSet::of(sort)).reduce(SortSet::union);
    let subject = syntax::program(program, sorts.ok_or_else(no_entry)?, signature, terms)?;
    let sort = signature.sort_of(terms, subject);
    let &(id, _) =
        entries.iter().find(|&&(_, own)| signature.fits(sort, own)).ok_or_else(no_entry)?;

    let state = match (&settings.state, syntax::header(program)?.state) {
        (Some(source), _) => syntax::state(source, source.all(), signature, terms)?,
        (None, Some(span)) => syntax::state(program, span, signature, terms)?,
        (None, None) => Term::EMPTY_STATE,
    };
    let judgement = course.judgement(id);
    let mut arguments = vec![Term::UNKNOWN; judgement.sorts.len()];
    for &input in &judgement.inputs {
        arguments[input] = if input == judgement.subject { subject } else { state };
    }
    Ok(Goal { judgement: id, arguments })
}
