//! Goes through an answer's derivations, and settles what each leaves to be worked out.

use super::definitions::Definitions;
use super::label::RuleKeys;
use super::mistake::{Blame, Mistake};
use super::paper::{Paper, Position};
use super::passage::next_lead;
use super::text::Trouble;
use super::value::Read;
use super::world::{Exercise, Reading, World};
use super::{CheckSettings, Judged, Verdict};
use crate::course::Course;
use crate::term::{Sort, Terms};

/// With more variables than this, the order of the values in `s₆₁` must be given.
const MAX_UNORDERED: usize = 5;

pub(super) struct Judge<'j> {
    pub course: &'j Course,
    pub paper: &'j Paper,
    pub definitions: &'j Definitions<'j>,
    pub exercise: &'j (Exercise, Terms),
    pub settings: &'j CheckSettings,
    pub keys: &'j RuleKeys,
}

pub(super) type Found<'j> = (World<'j>, Judged);

impl Judged {
    pub fn blames(&self) -> impl Iterator<Item = &Blame> {
        self.drawing.steps().iter().flat_map(|own| &own.blames)
    }

    fn faults(&self) -> usize {
        self.blames().filter(|own| own.mistake.verdict() != Verdict::Incomplete).count()
    }
}

fn permutations(names: &[String]) -> Vec<Vec<String>> {
    names.iter().fold(vec![Vec::new()], |orders, name| {
        let inserted = |order: &Vec<String>| {
            (0..=order.len())
                .map(|at| [&order[..at], std::slice::from_ref(name), &order[at..]].concat())
                .collect::<Vec<_>>()
        };
        orders.iter().flat_map(inserted).collect()
    })
}

impl<'j> Judge<'j> {
    /// Every derivation, and what could not be read.
    pub fn all(&self) -> (Vec<Found<'j>>, Vec<Trouble>) {
        let (mut found, mut troubles, mut doubts) =
            (Vec::new(), self.paper.troubles.clone(), Vec::new());
        for &root in &self.paper.roots {
            let judge = |world: &mut World<'j>| {
                world
                    .read_tree(self.paper, root, self.keys)
                    .map(|nodes| (world.judge_tree(nodes, self.keys), ()))
            };
            match self.interpret((self.paper.nodes[root].item, 0), judge) {
                Ok((own, ())) => found.push(own),
                Err(trouble) => troubles.push(trouble),
            }
        }
        for passage in &self.paper.passages {
            let mut from = 0;
            while let Some(lead) = next_lead(&passage.formula, from) {
                let at = (passage.item, lead.starts.last().copied().unwrap_or(from));
                from = match self.interpret(at, |world| world.judge_lead(passage, &lead, self.keys))
                {
                    Ok((own, end)) => {
                        found.push(own);
                        end
                    }
                    Err(trouble) => {
                        if lead.is_certain { &mut troubles } else { &mut doubts }
                            .extend(lead.arrow.map(|_| trouble));
                        lead.end
                    }
                };
            }
        }
        // A judgement in the prose is not an answer beside a derivation, but must not be false.
        if found.iter().any(|(_, own)| !own.is_remark) || !troubles.is_empty() {
            found.retain(|(_, own)| {
                !own.is_remark
                    || own.blames().any(|blame| blame.mistake.verdict() == Verdict::Wrong)
            });
        } else if found.is_empty() {
            troubles.append(&mut doubts);
        }
        found.sort_by_key(|(_, own)| own.about.as_ref().map(|(_, place)| place.start));
        if troubles.is_empty() {
            self.hold_to_exercise(&mut found);
        }
        (found, troubles)
    }

    /// Judges under the one reading of the arbitrary state and of names like `s₆₁` that there is.
    fn interpret<T>(
        &self,
        at: Position,
        judge: impl Fn(&mut World<'j>) -> Read<(Judged, T)>,
    ) -> Read<(Found<'j>, T)> {
        let under = |reading: Reading| {
            let mut world = World::new(
                self.course,
                self.definitions,
                self.exercise,
                self.settings,
                at,
                reading,
            );
            let result = judge(&mut world);
            (world, result)
        };
        let given = Reading { base: None, order: self.definitions.order(at).map(<[_]>::to_vec) };
        let (mut world, mut result) = under(given.clone());
        if result.is_err()
            && given.order.is_none()
            && world.lacks_order.is_some_and(|count| count <= MAX_UNORDERED)
        {
            let mut names: Vec<_> = self
                .definitions
                .variables()
                .chain(world.seen().variables().map(|(name, _)| name))
                .map(str::to_owned)
                .collect();
            names.sort();
            names.dedup();
            let orders = if Some(names.len()) == world.lacks_order {
                permutations(&names)
            } else {
                Vec::new()
            };
            let mut readings: Vec<_> = orders
                .into_iter()
                .map(|order| under(Reading { base: None, order: Some(order) }))
                .filter_map(|(world, own)| Some((world, own.ok()?)))
                .collect();
            readings.sort_by_key(|(_, (own, _))| own.faults());
            let faults: Vec<_> = readings.iter().map(|(_, (own, _))| own.faults()).collect();
            // `s₁` and `s₂` are more likely undefined than wrong.
            if matches!(faults[..], [0, ..])
                || matches!(faults[..], [best, next, ..] if best < next)
            {
                let (world, (own, rest)) = readings.swap_remove(0);
                return Ok(((world, own), rest));
            }
        }
        if world.reading.base.is_some() && !self.definitions.facts(at).is_empty() {
            (world, result) = under(world.reading.clone());
        }
        result.map(|(own, rest)| ((world, own), rest))
    }

    /// Unless some derivation is about the exercise, blames the one that comes closest.
    fn hold_to_exercise(&self, found: &mut [Found<'j>]) {
        let mismatch = |(world, judged): &mut Found<'j>| {
            let (goal, place) = judged.about.clone()?;
            let judgement = self.course.judgement(goal.judgement);
            let program = world.exercise.program.map(|(term, sort)| world.normal(term, sort));
            let state = judgement
                .inputs
                .iter()
                .find(|&&own| judgement.sorts[own] == Sort::STATE)
                .map(|&own| goal.arguments[own]);
            let other_program = program.filter(|&own| own != goal.arguments[judgement.subject]);
            let other_state = world.exercise.state.filter(|&own| {
                !state.is_some_and(|state| {
                    state != crate::term::Term::UNKNOWN && world.same(own, state)
                })
            });
            Some(other_program.or(other_state).map(|expected| Blame {
                place,
                mistake: Mistake::OtherExercise { expected, is_program: other_program.is_some() },
            }))
        };
        let mismatches =
            found.iter_mut().enumerate().filter_map(|(index, own)| Some((index, mismatch(own)?)));
        let rank = |(_, blame): &(usize, Option<Blame>)| {
            blame
                .as_ref()
                .map(|own| matches!(own.mistake, Mistake::OtherExercise { is_program: true, .. }))
        };
        if let Some((index, Some(blame))) = mismatches.min_by_key(rank) {
            let drawing = &mut found[index].1.drawing;
            let root = if matches!(drawing, super::annotate::Drawing::Tree(_)) {
                drawing.steps_mut().last_mut()
            } else {
                drawing.steps_mut().first_mut()
            };
            root.into_iter().for_each(|own| own.blames.insert(0, blame.clone()));
        }
    }
}
