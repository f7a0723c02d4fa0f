//! Reads the *remarks* on a step: whatever stands beside its bar, after it, or in its margin.
//!
//! In `by [if-tt], since B⟦x < 1⟧s = tt` there is a label and a side condition. Words that are
//! neither are passed over.

use std::ops::Range;

use super::formula::{PlacedTerm, ReadResult};
use super::label::{Label, RuleNames};
use super::side_condition::read_side_condition;
use crate::answer::formula::Formula;
use crate::answer::text::AnswerOffset;
use crate::check::context::Context;
use crate::check::report::Mistake;

/// The words after which a label needs no brackets.
const WORDS_BEFORE_LABEL: [&str; 4] = ["by", "rule", "axiom", "using"];
/// The words with which prose gives way to a side condition. `hvor` and `fordi` are Danish.
const WORDS_BEFORE_CONDITION: [&str; 4] = ["where", "since", "hvor", "fordi"];
/// Each part of the remarks may scan all that follows it, at this many lexemes for one look.
const LEXEMES_SCANNED_PER_LOOK: usize = 4;

/// What the remarks on one step say.
#[derive(Default)]
pub(in crate::check) struct Remarks {
    pub labels: Vec<Label>,
    /// The place of a `?` that stands for the rule's name.
    pub blank_label: Option<Range<AnswerOffset>>,
    pub false_conditions: Vec<Mistake>,
    /// The states that the side conditions are calculated in, each with its condition's place.
    pub condition_states: Vec<PlacedTerm>,
}

/// Collects the remarks on one step, which may be spread over several formulas.
pub(in crate::check) struct RemarksReader<'r, 'a> {
    context: &'r mut Context<'a>,
    rule_names: &'r RuleNames,
    remarks: Remarks,
}

impl<'r, 'a> RemarksReader<'r, 'a> {
    pub fn new(context: &'r mut Context<'a>, rule_names: &'r RuleNames) -> Self {
        Self { context, rule_names, remarks: Remarks::default() }
    }

    pub fn finish(self) -> Remarks {
        self.remarks
    }

    /// Adds the labels and side conditions among these lexemes.
    pub fn read(&mut self, formula: &Formula, lexemes: Range<usize>) -> ReadResult<()> {
        let budget = &self.context.answer.budget;
        let Range { start: mut index, end } = lexemes;
        let mut expects_label = true;
        while index < end {
            budget.charge_looks((end - index) / LEXEMES_SCANNED_PER_LOOK);
            budget.check(|| formula.place(index..index + 1))?;
            let text = formula.text(index);
            let group_end = formula
                .after_group(index)
                .filter(|&after| after <= end && ["[", "("].contains(&text));
            let word_end = unspaced_end(formula, index..end);
            let is_alone = word_end == index + 1;
            let is_separator = is_alone
                && (formula.is_linking_word(index) || [",", ".", ":", ")", "]"].contains(&text));
            if expects_label && is_alone && text == "?" {
                self.remarks.blank_label = Some(formula.place(index..word_end));
            }

            // A label is in brackets, or is a word where one is expected, or is "the ass rule".
            let may_be_bare_label = !is_separator
                && (expects_label || ["rule", "axiom"].contains(&formula.text(word_end)));
            let after_label = match group_end {
                Some(after) => self.add_label(formula, index + 1..after - 1).then_some(after),
                None if may_be_bare_label => {
                    self.add_label(formula, index..word_end).then_some(word_end)
                }
                None => None,
            };
            expects_label = WORDS_BEFORE_LABEL.contains(&text);
            index = if let Some(after) = after_label {
                after
            } else if is_separator || expects_label || text == "the" {
                index + 1
            } else if let Some(after) = self.add_side_condition(formula, index..end)? {
                after
            } else if group_end.is_some() {
                // There may be a side condition inside the brackets.
                index + 1
            } else {
                prose_end(formula, index..end)
            };
        }
        Ok(())
    }

    /// Adds the label that these lexemes are, and says whether they are one.
    fn add_label(&mut self, formula: &Formula, lexemes: Range<usize>) -> bool {
        let Some(label) = self.rule_names.read_label(formula, lexemes, self.context.course())
        else {
            return false;
        };
        self.remarks.labels.push(label);
        true
    }

    /// Adds the side condition with which these lexemes begin, if any, and returns its end.
    fn add_side_condition(
        &mut self,
        formula: &Formula,
        lexemes: Range<usize>,
    ) -> ReadResult<Option<usize>> {
        let Some(condition) = read_side_condition(self.context, formula, lexemes)? else {
            return Ok(None);
        };
        self.remarks.false_conditions.extend(condition.mistake);
        self.remarks.condition_states.extend(condition.state);
        Ok(Some(condition.end))
    }
}

/// The end of the first run of lexemes that has no space or comma in it, such as `while^{tt}`.
fn unspaced_end(formula: &Formula, lexemes: Range<usize>) -> usize {
    let is_break = |&index: &usize| {
        formula.gap_before(index).contains(char::is_whitespace) || formula.text(index) == ","
    };
    (lexemes.start + 1..lexemes.end).find(is_break).unwrap_or(lexemes.end)
}

/// Where the prose with which these lexemes begin ends, so that a side condition may follow.
fn prose_end(formula: &Formula, lexemes: Range<usize>) -> usize {
    let depth = formula.depth(lexemes.start);
    let ends_prose = |&index: &usize| {
        formula.depth(index) < depth
            || formula.depth(index) == depth
                && (formula.text(index) == ","
                    || formula.opens_configuration(index)
                    || WORDS_BEFORE_CONDITION.contains(&formula.text(index)))
    };
    (lexemes.start + 1..lexemes.end).find(ends_prose).unwrap_or(lexemes.end)
}
