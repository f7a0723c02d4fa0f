//! Finds the sequences, lone judgements and calculations in a passage.

use std::ops::Range;

use super::Judged;
use super::annotate::{Drawing, Drawn};
use super::definitions::looks_like_name;
use super::formula::Formula;
use super::label::{Remarks, RuleKeys};
use super::mistake::{Blame, Mistake};
use super::paper::Passage;
use super::sequence::Relation;
use super::text::Trouble;
use super::tree::Node;
use super::value::{ANY, Read, Reader, SUM};
use super::world::World;
use crate::syntax::Kind;
use crate::term::Literal;

/// The most places before an arrow at which its derivation is looked for.
const MAX_STARTS: usize = 12;

/// A place in a passage that may be a derivation.
pub(super) struct Lead {
    /// Where a calculation may begin.
    pub call: Option<usize>,
    /// Where a derivation may begin, and the arrow that it must reach.
    pub starts: Vec<usize>,
    pub arrow: Option<usize>,
    /// Where to go on if it is neither.
    pub end: usize,
    /// Whether it is about a particular program, so that failing to read it matters.
    pub is_concrete: bool,
    /// Whether it has several arrows, or an arrow on a row of its own.
    pub is_long: bool,
}

/// `is_name` says whether the answer defines a word.
pub(super) fn next_lead(
    formula: &Formula,
    from: usize,
    is_name: impl Fn(&str) -> bool,
) -> Option<Lead> {
    let is_call = |own: usize| {
        ["⟦", "[", "("].contains(&formula.text(own + 1))
            && formula.is(own, Kind::Word)
            && formula.starts_row(own)
    };
    let found = (from..formula.len()).find(|&own| formula.is_outer_arrow(own) || is_call(own))?;
    let (call, mut end) = (Some(found).filter(|&own| is_call(own)), formula.segment_end(found));
    let Some(arrow) = (found..end).find(|&own| formula.is_outer_arrow(own)) else {
        return Some(Lead {
            call,
            starts: Vec::new(),
            arrow: None,
            end: found + 1,
            is_concrete: false,
            is_long: false,
        });
    };
    while formula.arrow(end + 1).is_some() {
        end = formula.segment_end(end + 1);
    }
    let first = (from..arrow)
        .rfind(|&own| formula.is_prose_mark(own) && own + 1 < arrow)
        .map_or(from, |own| own + 1);
    let is_start = |&own: &usize| {
        formula.opens_configuration(own)
            || formula.depth(own) == 0
                && (formula.stands_apart(own) || formula.is_connective(own - 1))
    };
    let mut starts: Vec<_> = (first..arrow).filter(is_start).collect();
    // The nearest line of a long passage is the likeliest.
    starts.drain(..starts.len().saturating_sub(MAX_STARTS));
    let is_long =
        formula.starts_row(arrow) || (arrow + 1..end).any(|own| formula.is_outer_arrow(own));
    let names_something = |own: usize| {
        formula.is(own, Kind::Word)
            && looks_like_name(formula.text(own))
            && is_name(formula.text(own))
    };
    let has_program = (first..arrow)
        .any(|own| formula.opens_configuration(own) || formula.text(own) == ":=")
        || is_long && arrow > 0 && names_something(arrow - 1);
    let is_concrete = has_program
        && (first..end).any(|own| formula.is(own, Kind::Number) || names_something(own));
    Some(Lead { call, starts, arrow: Some(arrow), end, is_concrete, is_long })
}

/// A configuration in a stretch that no derivation covers, if it is set out like a part of one.
/// It is certainly meant so in a table, or with another on the next row.
pub(super) fn stray_configuration(
    formula: &Formula,
    range: Range<usize>,
) -> Option<(Trouble, bool)> {
    let is_in_table =
        |own: usize| (own.saturating_sub(2)..own).any(|before| formula.text(before) == "|");
    let is_set_out = |&own: &usize| {
        formula.opens_configuration(own) && (is_in_table(own) || formula.stands_apart(own))
    };
    let first = range.clone().find(is_set_out)?;
    let end = formula.segment_end(first).min(range.end);
    let is_alone =
        formula.starts_row(first) && (end == range.end || formula.gap_before(end).contains('\n'));
    let is_certain = is_in_table(first)
        || (first + 1..end).any(|own| formula.opens_configuration(own) && formula.starts_row(own));
    let help = "begin each line of a sequence with its arrow";
    (is_certain || is_alone).then(|| {
        (
            Trouble::new(
                formula.place(first..first + 1),
                "no arrow leads on from this configuration",
                help,
            ),
            is_certain,
        )
    })
}

impl World<'_> {
    /// Judges what begins at a lead, and returns the lexeme after it.
    pub fn judge_lead(
        &mut self,
        passage: &Passage,
        lead: &Lead,
        keys: &RuleKeys,
    ) -> Read<(Judged, usize)> {
        let mut furthest: Option<Trouble> = None;
        let starts = lead.starts.iter().map(|&own| (own, lead.arrow));
        for (start, arrow) in lead.call.map(|own| (own, None)).into_iter().chain(starts) {
            let before = self.reading.clone();
            self.at = (passage.item, start);
            let result = match arrow {
                Some(arrow) => self.derivation_at(passage, start, arrow, keys),
                None => self
                    .meaning_at(&passage.formula, start)
                    .or_else(|_| self.calculation_at(&passage.formula, start))
                    .map(Some),
            };
            match result {
                Ok(Some(found)) => return Ok(found),
                Err(trouble)
                    if furthest
                        .as_ref()
                        .is_none_or(|own| trouble.place.start > own.place.start) =>
                {
                    furthest = Some(trouble)
                }
                _ => {}
            }
            self.reading = before;
            self.blames.clear();
        }
        let place = passage.formula.place(lead.arrow.unwrap_or(0)..lead.arrow.unwrap_or(0) + 1);
        Err(furthest.unwrap_or_else(|| {
            Trouble::new(
                place,
                "no configuration stands before this arrow",
                "a sequence begins like `⟨S, s⟩`",
            )
        }))
    }

    fn derivation_at(
        &mut self,
        passage: &Passage,
        start: usize,
        arrow: usize,
        keys: &RuleKeys,
    ) -> Read<Option<(Judged, usize)>> {
        let (course, formula) = (self.course, &passage.formula);
        let transition =
            course.entry(true).and_then(|id| Some((id, course.judgement(id).configuration?)));
        let mut trouble = None;
        if let Some((id, form)) = transition {
            match self.read_sequence(passage, start, form, keys) {
                Ok(sequence)
                    if sequence.end <= arrow
                        || sequence.entries.len() == 1
                        || !self.is_configuration(sequence.entries[0].configuration) =>
                {
                    return Ok(None);
                }
                Ok(sequence) => {
                    let has_own_arrow =
                        course.signature.form(course.judgement(id).form).literals().any(|own| {
                            Some(own) == sequence.first_arrow.map(Literal::Symbol).as_ref()
                        });
                    let steps: Vec<_> = sequence
                        .entries
                        .iter()
                        .filter(|own| own.relation != Relation::Equal)
                        .collect();
                    let is_big_step = matches!(steps[..], [only] if only.relation == Relation::Steps(1) && !self.is_configuration(only.configuration));
                    if has_own_arrow || !is_big_step || course.entry(false).is_none() {
                        let end = sequence.end;
                        return Ok(Some((self.judge_sequence(id, sequence, keys), end)));
                    }
                }
                Err(own) => trouble = Some(own),
            }
        }
        // A judgement that is followed by an arrow is the start of a sequence that could not be read.
        let end = (arrow + 1..formula.len())
            .find(|&own| formula.is_prose_mark(own) || formula.is_outer_arrow(own))
            .unwrap_or(formula.len());
        let mut reader = Reader::new(self, formula, start..end);
        let claim = reader.claim(Some(false)).map_err(|own| trouble.take().unwrap_or(own))?;
        let (after, is_small) =
            (reader.position, course.judgement(claim.judgement).configuration.is_some());
        if let Some(trouble) = trouble.filter(|_| is_small || formula.arrow(after).is_some()) {
            return Err(trouble);
        }
        if after <= arrow {
            return Ok(None);
        }
        // Its label may stand on either side, on the same row.
        let mut remarks = Remarks::default();
        let before = (start.saturating_sub(MAX_STARTS)..start).find(|&own| {
            formula.starts_row(own)
                && formula.text(own) == "["
                && formula.after_group(own) == Some(start)
        });
        let row_end = (after..end)
            .find(|&own| formula.starts_row(own) || formula.opens_configuration(own))
            .unwrap_or(end);
        let is_shared = formula.opens_configuration(row_end) && !formula.starts_row(row_end)
            || formula.is_outer_arrow(row_end);
        self.implied_state = claim.arguments.iter().find_map(|&own| self.state_in(own));
        for range in
            before.map(|own| own..start).into_iter().chain((!is_shared).then_some(after..row_end))
        {
            self.remarks(formula, range, keys, &mut remarks)?;
        }
        let node =
            Node { claim, premises: Vec::new(), has_gap: false, is_citation: false, remarks };
        Ok(Some((Judged { is_remark: true, ..self.judge_tree(vec![node], keys) }, after)))
    }

    /// `A⟦x + 1⟧s = s(x) + 1 = 4`. Where each stage has a row, it may be a comparison itself.
    fn calculation_at(&mut self, formula: &Formula, start: usize) -> Read<(Judged, usize)> {
        let mut reader = Reader::new(self, formula, start..formula.segment_end(start));
        (reader.world.last_call, reader.is_calculation) = (None, true);
        let expected = reader.value(SUM)?;
        let call = reader.world.last_call.clone().filter(|_| reader.text() == "=");
        let mut goal = call.ok_or_else(|| {
            reader.expected("`=`", "a calculation is written like `A⟦x + 1⟧s = 3 + 1 = 4`")
        })?;
        let about = Some((goal.clone(), formula.place(start..reader.position)));
        let (level, mut steps, mut previous) =
            (if formula.starts_row(reader.position) { ANY } else { SUM }, Vec::new(), expected);
        while reader.take_text("=") {
            let first = reader.position;
            let (written, place) = (reader.value(level)?, formula.place(first..reader.position));
            let is_right =
                reader.world.same(previous, written) || reader.world.same(expected, written);
            let blame = (!is_right).then(|| Blame {
                place: place.clone(),
                mistake: Mistake::NotEqual { expected: previous, written },
            });
            goal.arguments.last_mut().into_iter().for_each(|own| *own = written);
            let premises = Vec::from_iter(steps.len().checked_sub(1));
            steps.push(Drawn {
                goal: goal.clone(),
                rule: None,
                premises,
                blames: Vec::from_iter(blame),
                place,
                is_step: true,
                count: None,
            });
            previous = written;
        }
        Ok((Judged { drawing: Drawing::Tree(steps), about, is_remark: true }, reader.position))
    }
}
