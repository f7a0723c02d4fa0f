//! Judges a derivation sequence against every step that the rules allow.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::Judged;
use crate::check::context::World;
use crate::check::judge::attempt::Outcome;
use crate::check::read::label::RuleKeys;
use crate::check::read::sequence::{Entry, Relation, Sequence};
use crate::check::report::annotate::{Drawing, Drawn};
use crate::check::report::mistake::{Blame, Mistake};
use crate::course::{JudgementId, Need, RuleId, Step};
use crate::derivation::{Cause, Goal, Limit};
use crate::term::Term;

/// The most premises above one another in a step, since a rule file may ask for them without end.
const MAX_DEPTH: usize = 1000;
/// What visiting a configuration for a `→*` or `→ⁿ` counts towards the step limit.
const STEPS_FOR_A_VISIT: u64 = 5;
/// An arrow is followed this far even after the limit.
const MIN_VISITS: usize = 100;
/// How far to look for a configuration that is not where the answer says.
const MAX_DETOUR: usize = 2000;

/// A derivation of one step, with its rules from the root up.
#[derive(Clone)]
struct Transition {
    goal: Goal,
    rules: Vec<RuleId>,
}

#[derive(Default)]
struct Search {
    known: FxHashMap<Vec<Term>, Vec<Transition>>,
    /// A premise that must be worked out first.
    missing: Option<Goal>,
    /// Why some rule could not be applied.
    cause: Option<Cause>,
}

impl World<'_> {
    /// A goal waits until its premises are known, and is then tried again.
    fn transitions(&mut self, goal: &Goal, search: &mut Search) -> Vec<Transition> {
        let mut waiting = vec![goal.clone()];
        while let Some(own) = waiting.last().cloned() {
            // A goal among its own premises has no derivation that way.
            search.known.insert(own.arguments.clone(), Vec::new());
            let found = self.by_known_premises(&own, search);
            match search.missing.take() {
                Some(_) if waiting.len() == MAX_DEPTH => {
                    search.cause = Some(Cause::Limit(Limit::Work));
                    return Vec::new();
                }
                Some(premise) => waiting.push(premise),
                None => {
                    search.known.insert(own.arguments, found);
                    waiting.pop();
                }
            }
        }
        search.known.remove(&goal.arguments).unwrap_or_default()
    }

    fn by_known_premises(&mut self, goal: &Goal, search: &mut Search) -> Vec<Transition> {
        let (course, mut found) = (self.course, Vec::new());
        for id in course.candidates(goal.judgement, self.seen(), &goal.arguments).ids() {
            let mut instances = vec![(self.slots_for(course.rule(id), goal), vec![id])];
            for step in &course.rule(id).steps {
                instances = instances
                    .into_iter()
                    .flat_map(|own| self.extend(step, own, goal.judgement, search))
                    .collect();
            }
            found.extend(instances.into_iter().map(|(slots, rules)| Transition {
                goal: self.concluded(goal.judgement, &slots),
                rules,
            }));
        }
        found
    }

    /// The instances of a rule that get past one more of its steps.
    fn extend(
        &mut self,
        step: &Step,
        (mut slots, rules): (Vec<Term>, Vec<RuleId>),
        id: JudgementId,
        search: &mut Search,
    ) -> Vec<(Vec<Term>, Vec<RuleId>)> {
        let outcome = match step {
            Step::Derive { judgement, need: Need::Premise, inputs, outputs, .. }
                if *judgement == id =>
            {
                match self.asked(id, inputs, &slots) {
                    Ok(premise) => {
                        let Some(known) = search.known.get(&premise.arguments) else {
                            search.missing = Some(premise);
                            return Vec::new();
                        };
                        let instance = |own: &Transition| {
                            let mut slots = slots.clone();
                            self.store(&own.goal, outputs, &mut slots);
                            (slots, [&rules[..], &own.rules].concat())
                        };
                        return known.iter().map(instance).collect();
                    }
                    Err(cause) => Outcome::Stops(cause),
                }
            }
            _ => self.run(step, &mut slots),
        };
        if let Outcome::Stops(cause) = outcome {
            search.cause = Some(cause);
        }
        Vec::from_iter(matches!(outcome, Outcome::Holds).then_some((slots, rules)))
    }

    /// The goal of a step from a configuration; `None` from a final one.
    pub fn step_from(&self, id: JudgementId, configuration: Term) -> Option<Goal> {
        Goal::step_from(self.course, self.seen(), id, configuration)
    }

    /// The configurations one step on, each with its rules, or else why there are none.
    pub fn successors(
        &mut self,
        id: JudgementId,
        configuration: Term,
    ) -> Result<Vec<(Term, Vec<RuleId>)>, Option<Cause>> {
        let (goal, mut search) =
            (self.step_from(id, configuration).ok_or(None)?, Search::default());
        let output = self.course.judgement(id).outputs[0];
        let found: Vec<_> = self
            .transitions(&goal, &mut search)
            .into_iter()
            .map(|own| (own.goal.arguments[output], own.rules))
            .collect();
        if found.is_empty() { Err(search.cause.or(Some(Cause::NoRule))) } else { Ok(found) }
    }

    /// What is wrong with reaching `to` from `from` in `count` steps, or in any number.
    fn reach(
        &mut self,
        id: JudgementId,
        from: Term,
        to: Term,
        count: Option<usize>,
    ) -> Option<Mistake> {
        let (mut level, mut seen) = (vec![from], FxHashSet::default());
        let (mut other_count, mut expected, mut last, mut cause) = (None, None, from, None);
        for steps in 0.. {
            let is_reached = level.iter().any(|&own| self.same(own, to));
            if is_reached && count.is_none_or(|own| own == steps) {
                return None;
            }
            other_count = other_count.or(is_reached.then_some(steps).filter(|&own| own > 0));
            last = level.first().copied().unwrap_or(last);
            expected = expected.or(level.first().copied().filter(|_| count == Some(steps)));
            self.solver.machine.steps += STEPS_FOR_A_VISIT * level.len() as u64;
            let is_past = count.is_some_and(|own| {
                steps >= own && (other_count.is_some() || steps > own + MAX_DETOUR)
            });
            if level.is_empty() || is_past {
                break;
            }
            if self.solver.machine.steps > self.max_steps && steps > MIN_VISITS {
                cause = Some(Cause::Limit(Limit::Work)).filter(|_| expected.is_none());
                break;
            }
            let mut next = Vec::new();
            for own in level {
                match self.successors(id, own) {
                    Ok(found) => next.extend(found.into_iter().map(|(own, _)| own)),
                    Err(reason) if expected.is_none() => cause = reason.or(cause),
                    Err(_) => {}
                }
            }
            // A count needs every level in full, but any number of steps only what is new.
            if count.is_some() {
                seen.clear();
            }
            level = next.into_iter().filter(|&own| seen.insert(own)).collect();
        }
        let goal = self.step_from(id, last);
        Some(match (count.zip(other_count), expected, cause.zip(goal)) {
            (Some((written, actual)), ..) => Mistake::WrongCount { written, actual, expected },
            (_, None, Some((cause, goal))) => Mistake::Underivable { goal, cause },
            _ if expected.is_none() && last == from && self.step_from(id, from).is_none() => {
                Mistake::PastTheEnd
            }
            _ => {
                Mistake::WrongStep { from, expected: expected.unwrap_or(last), written: to, count }
            }
        })
    }

    /// Judges one link, and returns the rules of a single step.
    fn link(
        &mut self,
        id: JudgementId,
        from: Term,
        to: Term,
        entry: &Entry,
    ) -> Result<Vec<RuleId>, Mistake> {
        if entry.relation == Relation::Steps(1) {
            let successors = self.successors(id, from).unwrap_or_default();
            if let Some((_, rules)) = successors.into_iter().find(|&(own, _)| self.same(own, to)) {
                return Ok(rules);
            }
        }
        let mistake = match entry.relation {
            _ if from == Term::UNKNOWN || self.seen().children(from).contains(&Term::UNKNOWN) => {
                None
            }
            Relation::Equal => {
                (!self.same(from, to)).then_some(Mistake::NotEqual { expected: from, written: to })
            }
            Relation::Steps(count) => self.reach(id, from, to, Some(count)),
            Relation::Any | Relation::Dots => self.reach(id, from, to, None),
        };
        mistake.map_or(Ok(Vec::new()), Err)
    }

    fn wrong_label(
        &self,
        ends: [Term; 2],
        entry: &Entry,
        rules: &[RuleId],
        keys: &RuleKeys,
    ) -> Option<Blame> {
        let (course, &axiom) = (self.course, rules.last()?);
        // Which rules for `;` end the first of several statements depends on how they are grouped.
        let [before, after] = ends.map(|own| {
            self.seen().children(own).first().map_or(0, |&own| self.statements(own).count())
        });
        let has_groupings = before > 2 && after < before;
        let is_grouping =
            |other: usize| has_groupings && course.rules[other].head == course.rule(rules[0]).head;
        let is_right = |label: &&crate::check::read::label::Label| {
            (0..course.rules.len()).any(|own| {
                keys.names(label, own)
                    && (rules.iter().any(|id| id.index() == own) || is_grouping(own))
            })
        };
        let label = entry.remarks.labels.iter().find(|own| !is_right(own))?;
        let named = keys.rule(label, course, axiom);
        let is_alike = |&own: &RuleId| {
            named.is_some_and(|named| course.rule(own).head == course.rule(named).head)
        };
        let rule = rules.iter().copied().find(is_alike).unwrap_or(axiom);
        Some(Blame {
            place: label.place.clone(),
            mistake: Mistake::WrongLabel { written: label.written.clone(), rule, named },
        })
    }

    pub fn judge_sequence(
        &mut self,
        id: JudgementId,
        sequence: Sequence,
        keys: &RuleKeys,
    ) -> Judged {
        let judgement = self.course.judgement(id);
        let (output, entries) = (judgement.outputs[0], sequence.entries);
        let normal: Vec<_> = entries
            .iter()
            .map(|own| self.normal(own.configuration, judgement.sorts[output]))
            .collect();
        let (mut drawn, mut meant) = (Vec::<Drawn>::new(), None);
        for (index, entry) in entries.iter().enumerate().skip(1) {
            let (from, to) = (normal[index - 1], normal[index]);
            // After a mistake, the answer may go on from what it wrote or from what it meant.
            let result = self.link(id, from, to, entry).or_else(|mistake| {
                meant.map_or(Err(mistake.clone()), |own| {
                    self.link(id, own, to, entry).map_err(|_| mistake)
                })
            });
            meant = result.as_ref().err().and_then(Mistake::expected);
            let rules = result.as_ref().ok().cloned().unwrap_or_default();
            let blames = match result {
                Err(mistake @ Mistake::WrongCount { .. }) => {
                    vec![Blame { place: entry.relation_place.clone(), mistake }]
                }
                Err(mistake) => vec![Blame { place: entry.place.clone(), mistake }],
                Ok(_) if entry.relation == Relation::Dots => vec![Blame {
                    place: entry.relation_place.clone(),
                    mistake: Mistake::Elided { has_dots: true },
                }],
                Ok(_)
                    if to == Term::UNKNOWN || self.seen().children(to).contains(&Term::UNKNOWN) =>
                {
                    vec![Blame { place: entry.place.clone(), mistake: Mistake::Blank }]
                }
                Ok(_) => {
                    // A margin may explain the step before its line or after it, and a run has other states.
                    let ends =
                        if entry.relation == Relation::Steps(1) { &[from, to][..] } else { &[] };
                    Vec::from_iter(
                        self.wrong_label([from, to], entry, &rules, keys)
                            .or_else(|| self.faulty_condition(&entry.remarks, ends)),
                    )
                }
            };

            let mut goal = self.step_from(id, from).unwrap_or(Goal {
                judgement: id,
                arguments: vec![Term::UNKNOWN; judgement.sorts.len()],
            });
            goal.arguments[output] = entry.configuration;
            let rule = rules.last().map(|&own| (own, Vec::new()));
            drawn.push(Drawn {
                goal,
                rule,
                premises: Vec::new(),
                blames,
                place: entry.place.clone(),
                is_step: entry.relation != Relation::Equal,
                count: Some(entry.relation),
            });
        }
        let last = normal[normal.len() - 1];
        let steps = || {
            entries.iter().zip(&normal).skip(1).scan(normal[0], |from, (entry, &to)| {
                Some((entry.relation, std::mem::replace(from, to)))
            })
        };
        let recurs = steps().any(|(relation, from)| {
            from == last && !matches!(relation, Relation::Equal | Relation::Any)
        });
        if let (false, Ok(next), Some(end)) = (
            recurs,
            self.successors(id, last),
            drawn.last_mut().filter(|own| own.blames.is_empty()),
        ) {
            end.blames
                .push(Blame { place: end.place.clone(), mistake: Mistake::StopsEarly(next[0].0) });
        }
        let about = self.step_from(id, normal[0]).map(|goal| (goal, entries[0].place.clone()));
        let is_remark = matches!(&entries[1..], [only] if only.relation == Relation::Steps(1))
            || drawn.iter().all(|own| !own.is_step);
        Judged { drawing: Drawing::Sequence(entries[0].configuration, drawn), about, is_remark }
    }
}
