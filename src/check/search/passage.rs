//! Reads the sequence, lone judgement or calculation that a lead in a passage points to.

use crate::answer::document::Passage;
use crate::answer::formula::Formula;
use crate::answer::text::ReadError;
use crate::check::Judged;
use crate::check::context::World;
use crate::check::judge::tree::Node;
use crate::check::read::formula::value::{ANY, Read, Reader, SUM};
use crate::check::read::label::{Remarks, RuleKeys};
use crate::check::read::sequence::Relation;
use crate::check::report::annotate::{Drawing, Drawn};
use crate::check::report::mistake::{Blame, Mistake};
use crate::check::search::candidate::Lead;
use crate::syntax::LexemeKind;
use crate::term::Literal;

/// The most lexemes in a label before a judgement.
const MAX_LABEL: usize = 12;

/// A calculation goes on over the rows that begin with an operator.
pub(in crate::check) fn calculation_end(formula: &Formula, start: usize) -> usize {
    let is_new = |&own: &usize| {
        formula.starts_row(own)
            && formula.depth(own) == 0
            && formula.is(own, LexemeKind::Word)
            && [")", "]"].contains(&formula.text(own - 1))
    };
    let end = formula.segment_end(start).min(formula.next_arrow(start));
    (start + 1..end).find(is_new).unwrap_or(end)
}

impl World<'_> {
    /// Judges what begins at a lead, and returns the lexeme after it.
    pub fn judge_lead(
        &mut self,
        passage: &Passage,
        lead: &Lead,
        keys: &RuleKeys,
    ) -> Read<(Judged, usize)> {
        // What begins with a bracket is likelier meant, and then what was read furthest.
        let mut furthest: Option<((bool, usize), ReadError)> = None;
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
                Err(trouble) => {
                    let rank = (passage.formula.opens_configuration(start), trouble.place.start);
                    furthest = furthest.filter(|(own, _)| *own >= rank).or(Some((rank, trouble)));
                }
                Ok(None) => {}
            }
            self.reading = before;
            self.blames.clear();
        }
        let place = passage.formula.place(lead.arrow.unwrap_or(0)..lead.arrow.unwrap_or(0) + 1);
        Err(furthest.map(|(_, own)| own).unwrap_or_else(|| {
            ReadError::new(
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
        let before = (start.saturating_sub(MAX_LABEL)..start).find(|&own| {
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
        let mut reader = Reader::new(self, formula, start..calculation_end(formula, start));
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
