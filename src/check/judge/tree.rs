//! Judges a tree, step by step, blaming each mistake once.

use rustc_hash::FxHashMap;

use crate::answer::document::{AnswerDocument, Role};
use crate::answer::text::ReadError;
use crate::base::diagnostic::grouped;
use crate::check::Judged;
use crate::check::context::World;
use crate::check::judge::attempt::{Attempt, Given, Inference};
use crate::check::read::formula::form::Claim;
use crate::check::read::formula::value::{Read, Reader};
use crate::check::read::label::{Remarks, RuleKeys};
use crate::check::report::annotate::{Drawing, Drawn};
use crate::check::report::mistake::{Blame, Mistake};
use crate::derivation::{Cause, Goal};
use crate::term::Term;

/// Far more than a rule can have. Each is held against the others.
const MAX_WRITTEN_PREMISES: usize = 1_000;

/// A judgement of the tree. Its premises come before it.
pub(in crate::check) struct Node {
    pub claim: Claim,
    pub premises: Vec<usize>,
    pub has_gap: bool,
    /// Whether its one premise is a named subtree that concludes the same.
    pub is_citation: bool,
    pub remarks: Remarks,
}

/// The claims under a root, each after its premises.
fn order(paper: &AnswerDocument, root: usize) -> Read<Vec<usize>> {
    let (mut order, mut is_done, mut pending) =
        (Vec::new(), FxHashMap::default(), vec![(root, false)]);
    while let Some((written, is_leaving)) = pending.pop() {
        let index = paper.target(written);
        match is_done.get(&index) {
            _ if is_leaving => {
                is_done.insert(index, true);
                order.extend((paper.nodes[index].role == Role::Claim).then_some(index));
            }
            Some(true) => {}
            Some(false) => {
                let place = paper.nodes[written].formula.place(0..usize::MAX);
                return Err(ReadError::new(
                    place,
                    "this subtree is part of itself",
                    "a derivation is finite: check the names of its pieces",
                ));
            }
            None if paper.nodes[index].premises.len() > MAX_WRITTEN_PREMISES => {
                return Err(ReadError::new(
                    paper.nodes[index].formula.place(0..usize::MAX),
                    format!("this step has over {} premises", grouped(MAX_WRITTEN_PREMISES as u64)),
                    "check the indentation or the bars above it",
                ));
            }
            None => {
                is_done.insert(index, false);
                pending.push((index, true));
                pending.extend(paper.nodes[index].premises.iter().rev().map(|&own| (own, false)));
            }
        }
    }
    Ok(order)
}

impl World<'_> {
    /// The claim of a node, and where the remarks after it begin.
    fn claim_of(
        &mut self,
        paper: &AnswerDocument,
        index: usize,
        small_step: Option<bool>,
    ) -> Read<(Claim, usize)> {
        let written = &paper.nodes[index];
        self.at = (written.item, 0);
        let mut reader = Reader::new(self, &written.formula, 0..written.formula.len());
        let claim = reader.claim(small_step)?;
        if !reader.at_remark() {
            return Err(reader.expected(
                "the end of the judgement",
                "put a label after `by`, or in square brackets",
            ));
        }
        Ok((claim, reader.position))
    }

    pub fn read_tree(
        &mut self,
        paper: &AnswerDocument,
        root: usize,
        keys: &RuleKeys,
    ) -> Read<Vec<Node>> {
        let order = order(paper, root)?;
        // The root comes first, since its state is the one that may be arbitrary.
        let (first, _) = self.claim_of(paper, root, None)?;
        self.root = Some(first.arguments[self.course.judgement(first.judgement).subject]);
        let is_small = self.course.judgement(first.judgement).configuration.is_some();
        let gives_configuration =
            first.arguments.iter().any(|&own| self.is_configuration(own) || own == Term::UNKNOWN);
        // Some write big steps with the small arrow, so a tree is a small step only if it can be one.
        let small_step = is_small
            && (gives_configuration
                || order.len() == 1
                || self.course.entry(false).is_none()
                || self.can_finish_at_once(&first));
        let (mut nodes, mut numbers) = (Vec::<Node>::new(), FxHashMap::default());
        for index in order {
            let (written, (claim, rest)) =
                (&paper.nodes[index], self.claim_of(paper, index, Some(small_step))?);
            let mut remarks = Remarks::default();
            self.implied_state = claim.arguments.iter().find_map(|&own| self.state_in(own));
            self.remarks(&written.formula, rest..written.formula.len(), keys, &mut remarks)?;
            self.remarks(&written.label, 0..written.label.len(), keys, &mut remarks)?;
            let above = || written.premises.iter().map(|&own| &paper.nodes[own]);
            for condition in above().filter(|own| own.role == Role::Condition) {
                self.remarks(&condition.formula, 0..condition.formula.len(), keys, &mut remarks)?;
            }
            let premises: Vec<usize> = written
                .premises
                .iter()
                .filter_map(|&own| numbers.get(&paper.target(own)).copied())
                .collect();
            let cites = matches!(written.premises[..], [only] if matches!(paper.nodes[only].role, Role::Reference(_)));
            let is_citation = cites
                && matches!(premises[..], [only] if !written.has_bar || self.has_inputs_of(&claim, &nodes[only].claim));
            numbers.insert(index, nodes.len());
            nodes.push(Node {
                claim,
                premises,
                has_gap: above().any(|own| own.role == Role::Gap),
                is_citation,
                remarks,
            });
        }
        Ok(nodes)
    }

    fn can_finish_at_once(&mut self, claim: &Claim) -> bool {
        let (goal, course) = (self.goal(claim), self.course);
        let from = goal.configuration(course, self.terms());
        let next = from.and_then(|own| self.successors(claim.judgement, own).ok());
        next.into_iter().flatten().any(|(own, _)| !self.is_configuration(own))
    }

    fn has_inputs_of(&mut self, claim: &Claim, other: &Claim) -> bool {
        let (one, other, inputs) =
            (self.goal(claim), self.goal(other), &self.course.judgement(claim.judgement).inputs);
        one.judgement == other.judgement && self.differs_at(&one, &other, inputs).is_none()
    }

    /// The rule, and the way to split a sequence, that need the least excusing.
    fn best(
        &mut self,
        node: &Node,
        inference: &Inference<'_>,
        is_repaired: bool,
        keys: &RuleKeys,
    ) -> Attempt {
        let (course, conclusion) = (self.course, &inference.conclusion);
        let judgement = course.judgement(conclusion.goal.judgement);
        if node.is_citation {
            return self.citation(inference);
        }
        let is_blank = |&own: &usize| conclusion.goal.arguments[own] == Term::UNKNOWN;
        let claims_nothing = node.premises.is_empty() && judgement.outputs.iter().all(is_blank);
        if claims_nothing || judgement.inputs.iter().any(is_blank) {
            return Attempt { is_elided: true, ..Attempt::default() };
        }
        let first = inference
            .premises
            .first()
            .filter(|own| own.goal.judgement == conclusion.goal.judgement);
        let preferred =
            first.map_or(1, |own| self.statements(own.goal.arguments[judgement.subject]).count());
        let written = if is_repaired { &conclusion.goal.arguments } else { &node.claim.arguments }
            [judgement.subject];
        let mut best: Option<Attempt> = None;
        let mut subjects = self.splits(written, judgement.subject_sort(), preferred);
        // A lone premise may as well be the second.
        if inference.premises.len() == 1 {
            let rest = self
                .statements(conclusion.goal.arguments[judgement.subject])
                .count()
                .saturating_sub(preferred);
            subjects.extend(self.splits(written, judgement.subject_sort(), rest));
            subjects.dedup();
        }
        for subject in subjects {
            for id in course
                .candidates(conclusion.goal.judgement, self.seen(), &conclusion.goal.arguments)
                .ids()
            {
                let Some(mut attempt) = self.attempt(id, subject, inference) else { continue };
                let label =
                    node.remarks.labels.first().filter(|_| {
                        !node.remarks.labels.iter().any(|own| keys.names(own, id.index()))
                    });
                if let Some(label) = label.filter(|_| !course.rule(id).is_literal) {
                    attempt.blame(
                        &label.place,
                        Mistake::WrongLabel {
                            written: label.written.clone(),
                            rule: id,
                            named: keys.rule(label, course, id),
                        },
                    );
                }
                attempt.cost += 2 * usize::from(attempt.is_elided && !node.has_gap);
                if best.as_ref().is_none_or(|own| attempt.cost < own.cost) {
                    best = Some(attempt);
                }
                if let Some(perfect) = best.take_if(|own| own.cost == 0) {
                    return perfect;
                }
            }
        }
        best.unwrap_or_else(|| {
            let mut attempt = Attempt::default();
            attempt.blame(
                conclusion.place,
                Mistake::Underivable { goal: conclusion.goal.clone(), cause: Cause::NoRule },
            );
            attempt
        })
    }

    fn citation(&mut self, inference: &Inference<'_>) -> Attempt {
        let (citing, cited) = (&inference.conclusion, &inference.premises[0].goal);
        let mut attempt = Attempt { corrected: Some(cited.clone()), ..Attempt::default() };
        let positions: Vec<_> = (0..cited.arguments.len()).collect();
        if citing.goal.judgement != cited.judgement
            || self.differs_at(&citing.goal, cited, &positions).is_some()
        {
            attempt.blame(citing.place, Mistake::WrongCitation(cited.clone()));
        }
        attempt
    }

    /// Judges a node by its premises as written and, if they have mistakes, also as they should be.
    fn judge_node(
        &mut self,
        nodes: &[Node],
        index: usize,
        goals: &[Goal],
        attempts: &[Attempt],
        is_repaired: bool,
        keys: &RuleKeys,
    ) -> Attempt {
        let given = |own: usize, goal: &Goal| Given {
            node: own,
            goal: goal.clone(),
            places: &nodes[own].claim.places,
            place: &nodes[own].claim.place,
        };
        let node = &nodes[index];
        let mut inference = Inference {
            conclusion: given(index, &goals[index]),
            premises: node.premises.iter().map(|&own| given(own, &goals[own])).collect(),
            has_gap: node.has_gap,
        };
        let as_written = self.best(node, &inference, is_repaired, keys);
        let corrected = |own: usize| {
            attempts[own].corrected.as_ref().filter(|_| !attempts[own].blames.is_empty())
        };
        if as_written.blames.is_empty() || node.premises.iter().all(|&own| corrected(own).is_none())
        {
            return as_written;
        }
        for premise in &mut inference.premises {
            corrected(premise.node).into_iter().for_each(|own| premise.goal = own.clone());
        }
        let as_meant = self.best(node, &inference, is_repaired, keys);
        if as_meant.cost < as_written.cost { as_meant } else { as_written }
    }

    pub fn judge_tree(&mut self, nodes: Vec<Node>, keys: &RuleKeys) -> Judged {
        let written: Vec<_> = nodes.iter().map(|node| self.goal(&node.claim)).collect();
        let (mut goals, mut attempts) = (written.clone(), Vec::new());
        for index in 0..nodes.len() {
            let attempt = self.judge_node(&nodes, index, &goals, &attempts, false, keys);
            attempts.push(attempt);
        }
        // A premise that starts from the wrong thing may only have been copied wrongly.
        for index in (0..nodes.len()).rev() {
            for (premise, meant) in attempts[index].repairs.clone() {
                let inputs = &self.course.judgement(meant.judgement).inputs;
                inputs.iter().for_each(|&own| goals[premise].arguments[own] = meant.arguments[own]);
                let repaired = self.judge_node(&nodes, premise, &goals, &attempts, true, keys);
                if repaired.cost < attempts[premise].cost {
                    attempts[premise] = repaired;
                }
            }
        }

        let mut is_cited = vec![false; nodes.len()];
        attempts.iter().flat_map(|own| &own.cited).for_each(|&own| is_cited[own] = true);
        let mut drawn: Vec<Drawn> = Vec::new();
        for (index, (node, attempt)) in nodes.iter().zip(attempts).enumerate() {
            let is_blank = written[index].arguments.contains(&Term::UNKNOWN);
            let mut blames = reported(attempt.blames, is_blank, &node.claim);
            if blames.is_empty() && goals[index].arguments == written[index].arguments {
                let goals = node.premises.iter().chain([&index]).map(|&own| &written[own]);
                let terms: Vec<_> = goals
                    .flat_map(|own| own.arguments.clone())
                    .chain(attempt.slots.iter().copied().filter(|&own| own != Term::UNKNOWN))
                    .collect();
                blames.extend(self.faulty_condition(&node.remarks, &terms));
            }
            if blames.is_empty() && (is_blank || attempt.is_elided && !is_cited[index]) {
                blames.push(Blame {
                    place: node.claim.place.clone(),
                    mistake: if is_blank {
                        Mistake::Blank
                    } else {
                        Mistake::Elided { has_dots: node.has_gap }
                    },
                });
            }
            // What is wrong with a premise's place in this step is that premise's fault.
            let (of_premises, own): (Vec<_>, Vec<_>) = blames.into_iter().partition(|blame| {
                node.premises.iter().any(|&own| drawn[own].holds(blame))
                    && blame.mistake.is_about_premise()
            });
            for blame in of_premises {
                node.premises
                    .iter()
                    .find(|&&own| drawn[own].holds(&blame))
                    .into_iter()
                    .for_each(|&own| drawn[own].blames.push(blame.clone()));
            }
            let goal =
                Goal { judgement: node.claim.judgement, arguments: node.claim.arguments.clone() };
            let (premises, place) = (node.premises.clone(), node.claim.place.clone());
            drawn.push(Drawn {
                goal,
                rule: attempt.rule.map(|id| (id, attempt.slots)),
                premises,
                blames: own,
                place,
                is_step: !node.is_citation,
                count: None,
            });
        }
        let about = written.last().cloned().zip(nodes.last().map(|root| root.claim.place.clone()));
        Judged { drawing: Drawing::Tree(drawn), about, is_remark: false }
    }
}

/// A rule that does not apply is the whole mistake, and a blank claims nothing.
fn reported(mut blames: Vec<Blame>, is_blank: bool, claim: &Claim) -> Vec<Blame> {
    if let Some(index) =
        blames.iter().position(|own| matches!(own.mistake, Mistake::Inapplicable { .. }))
    {
        blames = vec![blames.swap_remove(index)];
    }
    if is_blank {
        blames.retain(|own| {
            !(own.place == claim.place
                && matches!(own.mistake, Mistake::Underivable { .. } | Mistake::MissingPremise(_)))
        });
    }
    blames
}
