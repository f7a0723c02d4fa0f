//! Goes through an answer's derivations, and settles what each leaves to be worked out.

use std::cell::Cell;

use crate::answer::document::{AnswerDocument, Passage, Position};
use crate::answer::formula::key;
use crate::answer::text::ReadError;
use crate::check::context::{Reading, World};
use crate::check::exercise::Exercise;
use crate::check::names::definitions::{Definitions, is_state_letter};
use crate::check::read::formula::value::Read;
use crate::check::read::label::RuleKeys;
use crate::check::report::mistake::Blame;
use crate::check::search::candidate::{next_lead, stray_configuration, unjudged};
use crate::check::search::findings::{Findings, Found};
use crate::check::{CheckSettings, Judged, Verdict};
use crate::course::Course;
use crate::syntax::LexemeKind;
use crate::term::Terms;

/// With more variables than this, the order of the values in `s₆₁` must be given.
const MAX_UNORDERED: usize = 5;

/// What a derivation may still derive once others have used up the limit.
const MIN_STEPS: u64 = 10_000;

pub(in crate::check) struct Judge<'j> {
    pub course: &'j Course,
    pub paper: &'j AnswerDocument,
    pub definitions: &'j Definitions<'j>,
    pub exercise: &'j (Exercise, Terms),
    pub settings: &'j CheckSettings,
    pub keys: &'j RuleKeys,
    /// The answer's derivations share the step limit.
    pub steps_left: Cell<u64>,
}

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
    pub fn all(&self) -> (Vec<Found<'j>>, Vec<ReadError>) {
        let mut findings = Findings::new(self.paper, self.settings.annotates);
        let read = self.paper.roots.iter().try_for_each(|&root| self.tree(root, &mut findings));
        let passages =
            |()| self.paper.passages.iter().try_for_each(|own| self.passage(own, &mut findings));
        if let Err(limit) = read.and_then(passages) {
            findings.troubles.insert(0, limit);
        }
        findings.weigh(self.course)
    }

    /// Here and for a passage, the error is for a limit that ends all reading.
    fn tree(&self, root: usize, findings: &mut Findings<'j>) -> Read<()> {
        let judge = |world: &mut World<'j>| {
            world
                .read_tree(self.paper, root, self.keys)
                .map(|nodes| (world.judge_tree(nodes, self.keys), ()))
        };
        let (node, effort) = (&self.paper.nodes[root], &self.definitions.effort);
        let result = self.interpret((node.item, 0), judge);
        effort.check(|| node.formula.place(0..1))?;
        match result {
            Ok((own, ())) => findings.add(own),
            Err(trouble) if self.quotes_a_rule(root) => findings.doubts.push(trouble),
            Err(trouble) => findings.troubles.push(trouble),
        }
        Ok(())
    }

    /// One inference that has only the course's own words and letters, and no numbered state.
    fn quotes_a_rule(&self, root: usize) -> bool {
        let (nodes, signature) = (&self.paper.nodes, &self.course.signature);
        let is_schematic = |node: &usize| {
            let formula = &nodes[*node].formula;
            (0..formula.len()).all(|index| {
                let word = formula.text(index);
                let is_numbered_state =
                    is_state_letter(self.course, word) && word.contains(char::is_numeric);
                let is_known = || {
                    signature.metavariable_sort(word).is_some()
                        || signature.keywords().any(|own| own == word)
                        || signature.truth_value(word).is_some()
                        || word.chars().count() == 1
                        || word.starts_with('_')
                };
                !formula.is(index, LexemeKind::Number)
                    && word != "\\"
                    && (!formula.is(index, LexemeKind::Word) || is_known() && !is_numbered_state)
            })
        };
        is_schematic(&root)
            && nodes[root]
                .premises
                .iter()
                .all(|own| nodes[*own].premises.is_empty() && is_schematic(own))
    }

    fn passage(&self, passage: &Passage, findings: &mut Findings<'j>) -> Read<()> {
        let (formula, mut from) = (&passage.formula, 0);
        let is_name =
            |word: &str| self.definitions.resolve(&key(word), (passage.item, 0)).is_some();
        loop {
            let lead = next_lead(formula, from, is_name);
            let start = lead.as_ref().map_or(formula.len(), |own| {
                own.call.iter().chain(&own.starts).copied().min().unwrap_or(from)
            });
            findings.troubles.extend(unjudged(formula, from..start));
            findings.strays.extend(stray_configuration(formula, from..start));
            let Some(lead) = lead else { return Ok(()) };
            let at = (passage.item, lead.starts.last().copied().or(lead.call).unwrap_or(from));
            let result = self.interpret(at, |world| world.judge_lead(passage, &lead, self.keys));
            self.definitions.effort.check(|| formula.place(start..start + 1))?;
            from = match result {
                Ok((own, end)) => {
                    // `σ(x) = 8` is an assumption, and no step.
                    let is_assumed = own.0.reading.base.is_some()
                        && self.definitions.facts(at).iter().any(|fact| {
                            Some(fact.range.start) == lead.call && fact.range.end == end
                        });
                    // What was passed over on the way to it must be no derivation.
                    let begin = own.0.at.1;
                    findings.troubles.extend(unjudged(formula, start..begin));
                    if !is_assumed || own.1.blames().next().is_some() {
                        findings.add(own);
                    }
                    end
                }
                Err(trouble) => {
                    let is_certain =
                        lead.is_concrete && !(lead.may_be_goal && trouble.is_undefined);
                    if is_certain { &mut findings.troubles } else { &mut findings.doubts }
                        .extend(lead.arrow.map(|_| trouble));
                    lead.end
                }
            };
        }
    }

    /// Judges under the one reading of the arbitrary state and of names like `s₆₁` that there is.
    fn interpret<T>(
        &self,
        at: Position,
        judge: impl Fn(&mut World<'j>) -> Read<(Judged, T)>,
    ) -> Read<((World<'j>, Judged), T)> {
        let under = |reading: Reading| {
            let mut world = World::new(
                self.course,
                self.definitions,
                self.exercise,
                (
                    self.settings.unset,
                    self.steps_left.get().max(self.settings.max_steps.min(MIN_STEPS)),
                ),
                at,
                reading,
            );
            let mut result = judge(&mut world);
            self.steps_left.set(self.steps_left.get().saturating_sub(world.solver.machine.steps));
            if let Ok((judged, _)) = &mut result {
                world.blames.drain(..).for_each(|own| judged.drawing.add(own));
            }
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
}
