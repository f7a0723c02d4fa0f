//! Judges a claimed final state, with no derivation.

use std::ops::Range;

use crate::answer::formula::Formula;
use crate::answer::text::{Origin, Text};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::check::Judged;
use crate::check::context::World;
use crate::check::read::formula::value::{Read, Reader};
use crate::check::report::annotate::{Drawing, Drawn};
use crate::check::report::mistake::{Blame, Mistake};
use crate::course::JudgementId;
use crate::derivation::{Cause, Goal};
use crate::syntax;
use crate::term::{Sort, Symbol, Term};

impl World<'_> {
    /// As `--state` is written, or else as an answer may write it.
    fn claimed_state(&mut self, claimed: &Source) -> Result<Term, Diagnostic> {
        let formula = Formula::new(&Text::copied(claimed.text(), 0));
        let mut reader = Reader::new(self, &formula, 0..formula.len());
        match reader.state() {
            Ok(state) if reader.position == formula.len() && state != Term::UNKNOWN => Ok(state),
            _ => syntax::state(claimed, claimed.all(), &self.course.signature, self.terms()),
        }
    }

    pub fn judge_final(
        &mut self,
        (subject, sort): (Term, Sort),
        claimed: &Source,
    ) -> Result<Judged, Diagnostic> {
        let course = self.course;
        let id =
            course.entry_for(self.seen(), subject).filter(|_| course.program_sort() == Some(sort));
        let id = id.ok_or_else(|| {
            Diagnostic::error("this program does not end in a state")
                .help("`--final` is for statements")
        })?;
        let start = *self.exercise.state.get_or_insert(Term::EMPTY_STATE);
        let written = self.claimed_state(claimed)?;
        Ok(self.judge_result(id, subject, [start, written], 0..claimed.text().len()))
    }

    /// `S⟦x := 1⟧s = s[x ↦ 1]`, the meaning of a statement.
    pub fn meaning_at(&mut self, formula: &Formula, start: usize) -> Read<(Judged, usize)> {
        let course = self.course;
        let mut reader = Reader::new(
            self,
            formula,
            start + 1..crate::check::search::passage::calculation_end(formula, start),
        );
        let entry = course.entry(false).or(course.entry(true)).zip(course.program_sort());
        let is_call = formula.text(start).starts_with('S') && reader.take(Symbol::OpenDouble);
        let (id, sort) = entry
            .filter(|_| is_call)
            .ok_or_else(|| reader.expected("`⟦`", "write it like `S⟦x := 1⟧s = s[x ↦ 1]`"))?;
        let (subject, _, from, ()) = (
            reader.phrase(sort)?,
            reader.take(Symbol::CloseDouble),
            reader.state()?,
            reader.expect("=")?,
        );
        let (first, to, end) = (reader.position, reader.state()?, reader.position);
        Ok((
            Judged {
                is_remark: true,
                ..self.judge_result(id, subject, [from, to], formula.place(first..end))
            },
            end,
        ))
    }

    fn judge_result(
        &mut self,
        id: JudgementId,
        subject: Term,
        [start, written]: [Term; 2],
        place: Range<Origin>,
    ) -> Judged {
        let goal = Goal::initial(self.course, self.terms(), id, subject, start);
        let mut expected = self.final_state(&goal);
        if self.solver.machine.has_choice {
            expected = self.nearest_final(&goal, written).unwrap_or(expected);
        }
        let mistake = match expected {
            Ok(expected) if self.same(expected, written) => None,
            Ok(expected) => Some(Mistake::WrongFinal { expected, written }),
            Err(cause) => Some(Mistake::Underivable { goal: goal.clone(), cause }),
        };

        let blames = Vec::from_iter(mistake.map(|mistake| Blame { place: place.clone(), mistake }));
        let step = Drawn {
            goal,
            rule: None,
            premises: Vec::new(),
            blames,
            place,
            is_step: true,
            count: None,
        };
        Judged { drawing: Drawing::Tree(vec![step]), about: None, is_remark: false }
    }

    /// Of all the final states that the rules allow, the written one if that is among them.
    fn nearest_final(&mut self, goal: &Goal, written: Term) -> Option<Result<Term, Cause>> {
        let (results, limit) = self.solver.finals(goal);
        let states: Vec<_> =
            results.iter().flatten().filter_map(|&own| self.state_in(own)).collect();
        let same = states.iter().copied().find(|&own| self.same(own, written));
        same.map(Ok).or(limit.map(|own| Err(Cause::Limit(own)))).or(states.first().copied().map(Ok))
    }

    fn final_state(&mut self, goal: &Goal) -> Result<Term, Cause> {
        let (id, mut seen) = (goal.judgement, rustc_hash::FxHashSet::default());
        let (judgement, mut goal) = (self.course.judgement(id), goal.clone());
        let mut result = Term::UNKNOWN;
        if let Some(start) = goal.configuration(self.course, self.terms()) {
            result = start;
            while let Some(next) = self.step_from(id, result) {
                if !seen.insert(result) {
                    return Err(Cause::Recurs);
                }
                result = self.solver.solve(&next, true)?.arguments[judgement.outputs[0]];
            }
        } else {
            goal = self.solver.solve(&goal, true)?;
        }
        let results = judgement.outputs.iter().map(|&own| goal.arguments[own]).chain([result]);
        Ok(results.filter_map(|own| self.state_in(own)).next().unwrap_or(Term::UNKNOWN))
    }
}
