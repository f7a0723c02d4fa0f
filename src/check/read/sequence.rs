//! Reads a derivation sequence out of a passage.

use std::ops::Range;

use crate::answer::document::Passage;
use crate::answer::formula::{Formula, marks};
use crate::answer::text::{Origin, Text};
use crate::check::context::World;
use crate::check::read::formula::value::{Read, Reader, SUM};
use crate::check::read::label::{Remarks, RuleKeys};
use crate::check::search::candidate::opens_result;
use crate::syntax::LexemeKind;
use crate::term::{FormId, Symbol, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::check) enum Relation {
    Equal,
    Steps(usize),
    /// `→*`
    Any,
    /// Dots, which leave the steps out.
    Dots,
}

pub(in crate::check) struct Entry {
    pub relation: Relation,
    pub relation_place: Range<Origin>,
    pub configuration: Term,
    pub place: Range<Origin>,
    pub remarks: Remarks,
}

pub(in crate::check) struct Sequence {
    /// The first has no relation to speak of.
    pub entries: Vec<Entry>,
    pub first_arrow: Option<Symbol>,
    /// The lexeme after it.
    pub end: usize,
}

/// Where the sequence goes on after a configuration that ends before `index`, and where that one's
/// margin ends.
fn next_relation(formula: &Formula, index: usize) -> (Option<usize>, usize) {
    let is_relation =
        |own: usize| formula.arrow(own).is_some() || ["=", "…"].contains(&formula.text(own));
    let is_label = |after: usize| {
        ["[", "("].contains(&formula.text(index))
            && (index..after).all(|own| formula.text(own) != ",")
    };
    let after_label = formula
        .after_group(index)
        .filter(|&own| formula.arrow(own).is_some() && !formula.starts_row(own) && is_label(own));
    if let Some(own) = Some(index).filter(|&own| is_relation(own)).or(after_label) {
        return (Some(own), own);
    }
    let row_end = (index..formula.len())
        .find(|&own| {
            formula.is_prose_mark(own) || formula.starts_row(own) && formula.depth(own) == 0
        })
        .unwrap_or(formula.len());
    // Words may stand before the next arrow, as in ", and this → ⟨S, s⟩".
    let is_judgement =
        |own: usize| formula.opens_configuration(own) || ["⊢", "|-"].contains(&formula.text(own));
    let arrow = (index..row_end)
        .take_while(|&own| !is_judgement(own))
        .find(|&own| formula.is_outer_arrow(own));
    if let Some(own) = arrow.filter(|&own| opens_result(formula, own + 1)) {
        return (Some(own), own);
    }
    // At the end, another derivation may follow on the same row.
    let ended =
        (None, (index..row_end).find(|&own| formula.opens_configuration(own)).unwrap_or(row_end));
    if !formula.is_prose_mark(row_end) {
        return if is_relation(row_end) { (Some(row_end), row_end) } else { ended };
    }
    // Prose may stand between two parts of it.
    let resumed = [row_end + 1, formula.segment_end(row_end + 1) + 1]
        .into_iter()
        .map(|own| own + usize::from(formula.text(own) == "…"))
        .find(|&own| formula.arrow(own).is_some());
    resumed.map_or(ended, |own| (Some(own), row_end))
}

impl Reader<'_, '_> {
    /// Arrows, with counts and labels on them and dots between them.
    fn relation(&mut self, labels: &mut Text) -> Read<Relation> {
        if self.take_text("=") {
            return Ok(Relation::Equal);
        }
        let (mut relation, mut arrows) = (Relation::Steps(1), 0);
        loop {
            if self.take_text("…") {
                relation = Relation::Dots;
            } else if self.position < self.end
                && self.formula.arrow(self.position).is_some()
                && (arrows == 0 || relation == Relation::Dots)
            {
                (self.position, arrows) = (self.position + 1, arrows + 1);
            } else {
                return Ok(relation);
            }
            while let Some(script) = self.script() {
                let spelled = self.formula.spelled(script.clone());
                if spelled.starts_with('_') {
                    let is_grouped = self.formula.text(script.start + 1) == "{";
                    let inside = if is_grouped { script.start + 2..script.end - 1 } else { script };
                    labels.append_after(" by ", &self.formula.excerpt(inside));
                } else if relation != Relation::Dots {
                    relation = self.count(script)?;
                }
            }
        }
    }

    /// A number, a sum, or a letter, which may be given its value further on.
    fn count(&mut self, script: Range<usize>) -> Read<Relation> {
        let formula = self.formula;
        let braces = usize::from(formula.text(script.start + 1) == "{");
        let mut inside = script.start + 1 + braces..script.end - braces;
        if inside.len() == 1 && formula.is(inside.start, LexemeKind::Word) {
            let gives_value = |&own: &usize| {
                formula.text(own) == formula.text(inside.start)
                    && formula.text(own + 1) == "="
                    && formula.depth(own) == 0
                    && formula.is(own + 2, LexemeKind::Number)
            };
            let is_variable = self.world.definitions.is_variable(formula.text(inside.start));
            let mut ahead = (self.position..formula.len())
                .take_while(|&own| !formula.is_outer_arrow(own) && !is_variable);
            inside = ahead.find(gives_value).map_or(inside, |own| own + 2..own + 3);
        }
        if inside.clone().any(|own| formula.is(own, LexemeKind::Word))
            || !inside.clone().any(|own| formula.is(own, LexemeKind::Number))
        {
            return Ok(Relation::Any);
        }
        let mut reader = Reader::prepared(self.world, formula, inside.clone());
        let count = reader.value(SUM).ok().filter(|_| reader.position == inside.end);
        let count = count.and_then(|own| self.world.show(own).parse().ok());
        count.map(Relation::Steps).ok_or_else(|| {
            self.trouble(script.start, "this is no number of steps", "write a number, or `*`")
        })
    }
}

impl World<'_> {
    pub fn read_sequence(
        &mut self,
        passage: &Passage,
        start: usize,
        form: FormId,
        keys: &RuleKeys,
    ) -> Read<Sequence> {
        let formula = &passage.formula;
        let (mut entries, mut first_arrow) = (Vec::<Entry>::new(), None);
        let (mut index, mut end) = (start, start);
        let earlier = if passage.margins.is_empty() { 0..0 } else { 0..start };
        self.definitions.effort.look_at(earlier.len() / 8);
        let skipped = marks(formula.spelled(earlier));
        let mut counted = (start, skipped);
        self.at = (passage.item, start);
        loop {
            // A line's names are worked out when it is reached, so that no line is read twice.
            let limit = (index + 1..formula.len()).find(|&own| {
                formula.is_prose_mark(own)
                    || formula.is_outer_arrow(own)
                        && formula.text(own - 1) != "…"
                        && formula.arrow(own - 1).is_none()
            });
            let mut reader = Reader::new(self, formula, index..limit.unwrap_or(formula.len()));
            let mut labels = Text::default();
            let relation =
                if entries.is_empty() { Relation::Equal } else { reader.relation(&mut labels)? };
            let (relation_place, first) = (formula.place(index..reader.position), reader.position);
            let is_open_end = relation == Relation::Dots && formula.arrow(first - 1).is_none();
            let configuration = match reader.configuration(form) {
                Err(_)
                    if is_open_end
                        || relation == Relation::Equal
                            && !entries.is_empty()
                            && reader.position == first =>
                {
                    break;
                }
                other => other?,
            };
            let after = reader.position;
            if !reader.at_remark() && formula.arrow(after).is_none() && reader.text() != "…" {
                return Err(reader.expected(
                    "an arrow or the end of the line",
                    "put a label after `by`, or in brackets",
                ));
            }
            first_arrow = first_arrow.or(formula.arrow(index));
            let (next, margin_end) = next_relation(formula, after);

            let before = counted.1;
            counted = (margin_end, before + marks(formula.spelled(counted.0..margin_end)));
            let first_margin = passage.margins.partition_point(|&(row_end, _)| row_end <= before);
            for (_, text) in passage.margins[first_margin..]
                .iter()
                .take_while(|&&(row_end, _)| row_end <= counted.1)
            {
                labels.append_after(" ", text);
            }
            self.implied_state =
                self.state_in(entries.last().map_or(configuration, |own| own.configuration));
            let (mut remarks, aside) = (Remarks::default(), Formula::new(&labels));
            self.remarks(formula, after..margin_end, keys, &mut remarks)?;
            self.remarks(&aside, 0..aside.len(), keys, &mut remarks)?;
            if formula.is_prose_mark(margin_end) && formula.text(margin_end + 1) == "by" {
                let label =
                    margin_end + 1..formula.after_group(margin_end + 2).unwrap_or(margin_end);
                self.remarks(formula, label, keys, &mut remarks)?;
            }
            entries.push(Entry {
                relation,
                relation_place,
                configuration,
                place: formula.place(first..after),
                remarks,
            });
            end = margin_end;
            // After a final state, an arrow of another kind is an implication.
            let is_implication = |&own: &usize| {
                !self.is_configuration(configuration)
                    && formula.arrow(own).is_some_and(|own| Some(own) != first_arrow)
            };
            let Some(next) = next.filter(|own| !is_implication(own)) else { break };
            index = next;
        }
        Ok(Sequence { entries, first_arrow, end })
    }
}
