//! Lists the ways to read `S₁; S₂; S₃` as a composition of two parts.
//!
//! The rule for `;` has two premises, and a student who writes no brackets may have split the
//! statements at either semicolon. Written brackets are respected: `(S₁; S₂); S₃` has one split.

use crate::check::context::Context;
use crate::check::read::normal_form;
use crate::term::{Sort, Term};

/// The most ways to split one composition that are tried.
const MAX_SPLITS: usize = 64;

/// Each `left; right` that a written program may mean, with both parts in normal form. If it can be
/// split after `preferred` statements, that is the only one. A program that is not a composition
/// gives just its normal form.
pub(super) fn splits(
    context: &mut Context<'_>,
    written: Term,
    sort: Sort,
    preferred: usize,
) -> Vec<Term> {
    let normal = normal_form(context, written, sort);
    let Some(form) = context.evaluator.composition_form(written) else { return vec![normal] };
    let lengths = left_lengths(context, written, sort, preferred);
    let evaluator = &mut context.evaluator;
    let split_after = |length: usize| {
        let statements: Vec<_> = evaluator.statements(normal).take(length).collect();
        let right = (0..length).fold(normal, |tail, _| evaluator.terms().children(tail)[1]);
        let left = evaluator.compose(form, &statements[..length - 1], statements[length - 1]);
        evaluator.terms_mut().phrase(form, &[left, right])
    };
    lengths.into_iter().take(MAX_SPLITS).map(split_after).collect()
}

/// For each semicolon of a composition that no bracket encloses, the number of statements to its
/// left. If `preferred` is one of those numbers, it alone is returned.
fn left_lengths(
    context: &mut Context<'_>,
    composition: Term,
    sort: Sort,
    preferred: usize,
) -> Vec<usize> {
    let mut lengths = Vec::new();
    // The parts that have not been passed, with the leftmost on top.
    let mut pending: Vec<_> =
        context.evaluator.terms().children(composition).iter().rev().copied().collect();
    while let Some(part) = pending.pop() {
        if lengths.len() >= MAX_SPLITS && lengths.last() >= Some(&preferred) {
            break;
        }
        let is_bracketed = context.phrases.bracketed.contains(&part.occurrence());
        if context.evaluator.is_composition(part) && !is_bracketed {
            pending.extend(context.evaluator.terms().children(part).iter().rev());
        } else if !pending.is_empty() {
            let part = normal_form(context, part, sort);
            let length = lengths.last().unwrap_or(&0) + context.evaluator.statements(part).count();
            if length == preferred {
                return vec![preferred];
            }
            lengths.push(length);
        }
    }
    lengths
}
