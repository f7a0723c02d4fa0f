//! Chooses the interpretation under which a derivation is judged.
//!
//! Two things may show only once a derivation has been read, and it is then read again in a new
//! context:
//!
//! - It names states by their values, like `s₆₁`, and the answer gives no value order. Every order of
//!   the variables is then tried.
//! - It has an arbitrary state, and the prose states facts about one. Those are then assumed.

use crate::answer::document::Position;
use crate::base::sort::{sort_by, sort_by_key};
use crate::check::context::{AnswerContext, Context};
use crate::check::names::Interpretation;
use crate::check::read::{ReadResult, assume_facts};
use crate::check::report::{MarkedDerivation, Verdict};

/// The most variables whose order in a name like `s₆₁` is guessed. With more, the answer must give
/// the order, or the name is reported as not defined.
const MAX_GUESSED_ORDER_VARIABLES: usize = 5;

/// The rule applications that each derivation of an answer may use for what it leaves out, once
/// earlier ones have used up the step limit. Beyond them, a step is reported as not checked.
const MIN_STEPS_PER_CHECKED_DERIVATION: u64 = 10_000;

/// A judged derivation, with the context that has its terms.
pub(super) struct Interpreted<'a, T> {
    pub context: Context<'a>,
    pub derivation: MarkedDerivation,
    /// Whatever else the judging function returned.
    pub extra: T,
}

/// One reading of a derivation, under one interpretation. It may have failed.
struct Trial<'a, T> {
    context: Context<'a>,
    result: ReadResult<(MarkedDerivation, T)>,
}

impl<'a, T> Trial<'a, T> {
    fn into_result(self) -> ReadResult<Interpreted<'a, T>> {
        let (derivation, extra) = self.result?;
        Ok(Interpreted { context: self.context, derivation, extra })
    }
}

/// Makes the contexts for an answer's derivations, and shares the step limit out among them.
pub(super) struct Interpreter<'a> {
    answer: &'a AnswerContext<'a>,
    steps_left: u64,
}

impl<'a> Interpreter<'a> {
    pub fn new(answer: &'a AnswerContext<'a>) -> Self {
        Self { answer, steps_left: answer.settings.max_steps }
    }

    /// Judges the derivation at `position`. `judge` reads and judges it in the context that it is
    /// given, and is called once for each interpretation that is tried.
    pub fn judge_at<T>(
        &mut self,
        position: Position,
        judge: impl Fn(&mut Context<'a>) -> ReadResult<(MarkedDerivation, T)>,
    ) -> ReadResult<Interpreted<'a, T>> {
        let names = &self.answer.names;
        let given_order = names.value_orders.at(position);
        let value_order = given_order.map(<[String]>::to_vec);
        let interpretation = Interpretation { arbitrary_state_name: None, value_order };
        let first = self.try_under(interpretation, position, &judge);

        if first.result.is_err() && given_order.is_none() {
            let orders = self.possible_orders(&first.context);
            if let Some(best) = self.try_orders(orders, position, &judge) {
                return Ok(best);
            }
        }
        let learnt = &first.context.unknowns.interpretation;
        if learnt.arbitrary_state_name.is_some() && !names.facts.at(position).is_empty() {
            return self.try_under(learnt.clone(), position, &judge).into_result();
        }
        first.into_result()
    }

    /// Reads and judges a derivation in a new context.
    fn try_under<T>(
        &mut self,
        interpretation: Interpretation,
        position: Position,
        judge: impl Fn(&mut Context<'a>) -> ReadResult<(MarkedDerivation, T)>,
    ) -> Trial<'a, T> {
        let min_steps = self.answer.settings.max_steps.min(MIN_STEPS_PER_CHECKED_DERIVATION);
        let max_steps = self.steps_left.max(min_steps);
        let mut context = Context::new(self.answer, position, interpretation, max_steps);
        assume_facts(&mut context);
        let mut result = judge(&mut context);
        self.steps_left = self.steps_left.saturating_sub(context.evaluator.steps_taken());
        if let Ok((derivation, _)) = &mut result {
            for mistake in context.false_equations.drain(..) {
                derivation.add_mistake(mistake);
            }
        }
        Trial { context, result }
    }

    /// Every order of the known variables, if reading in `context` met a name like `s₆₁` that has one
    /// value for each of them.
    fn possible_orders(&self, context: &Context<'_>) -> Vec<Vec<String>> {
        let value_count = match context.unknowns.unordered_value_count {
            Some(count) if count <= MAX_GUESSED_ORDER_VARIABLES => count,
            _ => return Vec::new(),
        };
        let in_terms = context.evaluator.terms().variables().map(|(name, _)| name);
        let mut variables: Vec<_> =
            self.answer.names.variables().chain(in_terms).map(str::to_owned).collect();
        sort_by(&mut variables, Ord::cmp);
        variables.dedup();
        if variables.len() == value_count { permutations(&variables) } else { Vec::new() }
    }

    /// Judges a derivation under each value order, and returns the best result if it is convincing:
    /// it has no faults, or fewer than the second best. Otherwise names like `s₁` and `s₂` are more
    /// likely undefined than named by their values.
    fn try_orders<T>(
        &mut self,
        orders: Vec<Vec<String>>,
        position: Position,
        judge: impl Fn(&mut Context<'a>) -> ReadResult<(MarkedDerivation, T)>,
    ) -> Option<Interpreted<'a, T>> {
        let mut readable = Vec::new();
        for order in orders {
            let interpretation =
                Interpretation { arbitrary_state_name: None, value_order: Some(order) };
            if let Ok(interpreted) = self.try_under(interpretation, position, &judge).into_result()
            {
                readable.push(interpreted);
            }
        }
        sort_by_key(&mut readable, |interpreted| count_faults(&interpreted.derivation));
        let fewest = count_faults(&readable.first()?.derivation);
        let is_convincing = fewest == 0
            || readable.get(1).is_some_and(|second| fewest < count_faults(&second.derivation));
        is_convincing.then(|| readable.swap_remove(0))
    }
}

/// The number of mistakes that do more than leave something out.
fn count_faults(derivation: &MarkedDerivation) -> usize {
    derivation.mistakes().filter(|mistake| mistake.kind.verdict() != Verdict::Incomplete).count()
}

fn permutations(variables: &[String]) -> Vec<Vec<String>> {
    let mut orders = vec![Vec::new()];
    for variable in variables {
        for shorter in std::mem::take(&mut orders) {
            for index in 0..=shorter.len() {
                let (before, after) = shorter.split_at(index);
                orders.push([before, std::slice::from_ref(variable), after].concat());
            }
        }
    }
    orders
}
