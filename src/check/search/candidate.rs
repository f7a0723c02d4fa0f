//! Finds the *candidates* in a passage: the places where a derivation may be.
//!
//! Every arrow outside brackets is one, and so is a row that begins like a call, `A⟦…`. Nothing is
//! parsed here. The look of the text only suggests where the derivation may begin, and whether it
//! matters if it turns out to be unreadable.
//!
//! A passage has a *prose mark* wherever prose meets mathematics. A *segment* is the text between two.

use std::ops::Range;

use crate::answer::formula::Formula;
use crate::check::names::looks_like_name;
use crate::check::read::opens_result;
use crate::syntax::LexemeKind;

/// The most places before an arrow at which its derivation is looked for.
const MAX_STARTS: usize = 12;
/// The most lexemes ahead that are looked at to tell a derivation from prose.
pub(super) const MAX_LOOKAHEAD: usize = 1000;

/// A place in a passage that may be a derivation. Its numbers are indices of lexemes.
#[derive(Default)]
pub(super) struct Candidate {
    /// Where a calculation may begin.
    pub call: Option<usize>,
    /// Where a sequence or a judgement may begin, from left to right.
    pub starts: Vec<usize>,
    /// The arrow that a sequence or a judgement must include.
    pub arrow: Option<usize>,
    /// Where the search goes on if nothing can be read here.
    pub resume_at: usize,
    /// Whether it is about a particular program, so that failing to read it matters.
    pub is_concrete: bool,
    /// Whether it may only say what is sought, as in "we need s' with ⟨S, s⟩ → s'".
    pub may_state_goal: bool,
}

impl Candidate {
    pub fn earliest_start(&self) -> Option<usize> {
        self.call.iter().chain(&self.starts).copied().min()
    }

    /// The start that is nearest to the arrow, or else the call.
    pub fn latest_start(&self) -> Option<usize> {
        self.starts.last().copied().or(self.call)
    }
}

/// The first candidate at or after the lexeme `from`. `is_defined` says whether the answer has a
/// definition of a word.
pub(super) fn next_candidate(
    formula: &Formula,
    mut from: usize,
    is_defined: impl Fn(&str) -> bool,
) -> Option<Candidate> {
    let is_call = |index: usize| {
        ["⟦", "[", "("].contains(&formula.text(index + 1))
            && formula.is(index, LexemeKind::Word)
            && formula.starts_row(index)
    };
    // An arrow between the previous judgement and another is an implication.
    if from > 0
        && formula.arrow(from).is_some()
        && has_arrow(formula, from + 1..formula.next_prose_mark_or_end(from))
    {
        from += 1;
    }
    let sign =
        (from..formula.len()).find(|&index| formula.is_outer_arrow(index) || is_call(index))?;
    let call = is_call(sign).then_some(sign);
    let (arrow, next_prose_mark_or_end) =
        (formula.next_arrow(sign), formula.next_prose_mark_or_end(sign));
    if arrow >= next_prose_mark_or_end {
        return Some(Candidate { call, resume_at: sign + 1, ..Candidate::default() });
    }
    let around = AroundArrow::new(formula, from, arrow, next_prose_mark_or_end);
    Some(Candidate {
        call,
        starts: around.starts(),
        arrow: Some(arrow),
        resume_at: around.end,
        is_concrete: around.is_concrete(is_defined),
        may_state_goal: around.may_state_goal(),
    })
}

fn has_arrow(formula: &Formula, lexemes: Range<usize>) -> bool {
    formula.next_arrow(lexemes.start) < lexemes.end
}

/// The text around an arrow that may belong to its derivation.
struct AroundArrow<'f> {
    formula: &'f Formula,
    first: usize,
    arrow: usize,
    /// The end of what is looked at after the arrow.
    lookahead_end: usize,
    /// The end of the arrow's segment, and of the following ones that begin with an arrow.
    end: usize,
}

impl<'f> AroundArrow<'f> {
    /// `from` is the first lexeme that no earlier candidate has taken.
    fn new(formula: &'f Formula, from: usize, arrow: usize, next_prose_mark_or_end: usize) -> Self {
        let mut end = next_prose_mark_or_end;
        while formula.arrow(end + 1).is_some() {
            end = formula.next_prose_mark_or_end(end + 1);
        }
        // A sentence, between two prose marks, may separate the first configuration from its arrow.
        let is_after_prose = arrow > 0 && formula.is_prose_mark(arrow - 1);
        let marks_to_pass = if is_after_prose { 2 } else { 0 };
        let mut earlier_marks = (from..arrow).rev().filter(|&index| formula.is_prose_mark(index));
        let first = earlier_marks.nth(marks_to_pass).map_or(from, |mark| mark + 1);
        Self {
            formula,
            first,
            arrow,
            lookahead_end: next_prose_mark_or_end.min(arrow + MAX_LOOKAHEAD),
            end,
        }
    }

    /// The lexemes before the arrow at which a derivation may begin.
    fn starts(&self) -> Vec<usize> {
        let formula = self.formula;
        let is_start = |&index: &usize| {
            let is_introduced =
                || formula.is_linking_word(index - 1) || formula.text(index - 1) == ":";
            formula.opens_configuration(index)
                || formula.depth(index) == 0 && (formula.stands_apart(index) || is_introduced())
        };
        let mut starts: Vec<_> = (self.first..self.arrow).filter(is_start).collect();
        // In a long passage, those nearest to the arrow are the likeliest.
        starts.drain(..starts.len().saturating_sub(MAX_STARTS));
        starts
    }

    /// Whether the arrow begins a row, or another follows it.
    fn looks_like_sequence(&self) -> bool {
        self.formula.starts_row(self.arrow) || has_arrow(self.formula, self.arrow + 1..self.end)
    }

    /// Whether the text is about a particular program or result, and is not a general statement such
    /// as `γ₀ ⇒ … ⇒ γ_k`.
    fn is_concrete(&self, is_defined: impl Fn(&str) -> bool) -> bool {
        let Self { formula, first, arrow, lookahead_end, .. } = *self;
        let is_defined_name = |index: usize| {
            formula.is(index, LexemeKind::Word)
                && looks_like_name(formula.text(index))
                && is_defined(formula.text(index))
        };
        let has_program = (first..arrow)
            .any(|index| formula.opens_configuration(index) || formula.text(index) == ":=")
            || self.looks_like_sequence() && arrow > 0 && is_defined_name(arrow - 1);
        let is_particular = (first..arrow).any(is_defined_name)
            || (first..lookahead_end).any(|index| formula.is(index, LexemeKind::Number));
        let has_letter_subscript = |index: usize| {
            formula.text(index).split_once('_').is_some_and(|(stem, subscript)| {
                !stem.is_empty() && ["i", "j", "k", "n"].contains(&subscript)
            })
        };
        let is_general = (first..lookahead_end).any(|index| formula.text(index) == "…")
            && (first..lookahead_end).any(has_letter_subscript);
        (has_program && is_particular || opens_result(formula, arrow + 1)) && !is_general
    }

    /// Whether the text may only say what is sought. It does more if it is a sequence, if a "where"
    /// goes on to describe it, or if it has a line of its own and ends in a numbered state.
    fn may_state_goal(&self) -> bool {
        let Self { formula, first, arrow, end, .. } = *self;
        let is_displayed =
            (first.saturating_sub(1)..=first).any(|index| formula.gap_before(index).contains('\n'));
        let is_described = ["where", "with", "hvor"].contains(&formula.text(end + 1));
        let has_numbered_result = formula.text(arrow + 1).ends_with(char::is_numeric);
        !(self.looks_like_sequence() || is_described || is_displayed && has_numbered_result)
    }
}
