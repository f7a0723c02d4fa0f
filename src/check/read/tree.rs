//! Reads a derivation tree: the judgement at each node, with its premises and its remarks.
//!
//! The folder `answer` has already found the tree's shape. Above a bar there may be *claims* (the
//! judgements), side conditions, dots, and the names of subtrees that are drawn elsewhere. Only the
//! claims become nodes here.

use rustc_hash::FxHashMap;

use super::formula::{Claim, ReadResult, Reader, StepSize};
use super::label::RuleNames;
use super::remarks::{Remarks, RemarksReader};
use crate::answer::document::{self, AnswerDocument, Role};
use crate::answer::text::ReadError;
use crate::base::diagnostic::with_commas;
use crate::base::limits::MAX_WRITTEN_PREMISES;
use crate::check::context::Context;

/// One step of a tree. A tree is a list of these, in which each comes after its premises.
pub(in crate::check) struct Node {
    pub claim: Claim,
    /// The indices of its premises in that list.
    pub premises: Vec<usize>,
    /// Whether dots stand for some of its premises.
    pub has_gap: bool,
    /// Whether it applies no rule, but only repeats the conclusion of the named subtree above it.
    pub is_citation: bool,
    pub remarks: Remarks,
}

impl Node {
    /// A judgement with nothing above it.
    pub fn leaf(claim: Claim, remarks: Remarks) -> Self {
        Self { claim, premises: Vec::new(), has_gap: false, is_citation: false, remarks }
    }
}

/// The document's nodes that are claims in the tree with this root, each after its premises. Named
/// subtrees are followed, and one that is cited twice is listed once.
pub(in crate::check) fn claims_in_order(
    document: &AnswerDocument,
    root: usize,
) -> ReadResult<Vec<usize>> {
    enum Visit {
        Enter,
        Leave,
    }
    let whole_place = |index: usize| document.nodes[index].formula.place(0..usize::MAX);
    let mut claims = Vec::new();
    // The nodes that have been entered, and whether each has also been left.
    let mut is_finished = FxHashMap::default();
    let mut pending = vec![(root, Visit::Enter)];
    while let Some((written, visit)) = pending.pop() {
        let index = document.target(written);
        let node = &document.nodes[index];
        match (visit, is_finished.get(&index)) {
            (Visit::Leave, _) => {
                is_finished.insert(index, true);
                if node.role == Role::Claim {
                    claims.push(index);
                }
            }
            (Visit::Enter, Some(true)) => {}
            (Visit::Enter, Some(false)) => {
                return Err(ReadError::new(
                    whole_place(written),
                    "this subtree is part of itself",
                    "a derivation is finite: check the names of its pieces",
                ));
            }
            (Visit::Enter, None) if node.premises.len() > MAX_WRITTEN_PREMISES => {
                return Err(ReadError::new(
                    whole_place(index),
                    format!(
                        "this step has over {} premises",
                        with_commas(MAX_WRITTEN_PREMISES as u64)
                    ),
                    "check the indentation or the bars above it",
                ));
            }
            (Visit::Enter, None) => {
                is_finished.insert(index, false);
                pending.push((index, Visit::Leave));
                pending.extend(node.premises.iter().rev().map(|&premise| (premise, Visit::Enter)));
            }
        }
    }
    Ok(claims)
}

/// Reads the formulas of one tree: first [`Self::read_root`], and then [`Self::read_nodes`].
pub(in crate::check) struct TreeReader<'r, 'a> {
    pub context: &'r mut Context<'a>,
    pub document: &'r AnswerDocument,
    pub rule_names: &'r RuleNames,
}

impl TreeReader<'_, '_> {
    /// Reads the root's judgement ahead of the others, since its state is the one that may be
    /// arbitrary, and its program is the one that the others may shorten.
    pub fn read_root(&mut self, root: usize) -> ReadResult<Claim> {
        let (claim, _) = self.read_claim(&self.document.nodes[root], None)?;
        let subject = self.context.course().judgement(claim.judgement).subject;
        self.context.implied.program = Some(claim.arguments[subject]);
        Ok(claim)
    }

    /// Reads the nodes that [`claims_in_order`] listed, as steps of the given size where they can be.
    pub fn read_nodes(&mut self, claims: &[usize], step_size: StepSize) -> ReadResult<Vec<Node>> {
        let document = self.document;
        let mut nodes: Vec<Node> = Vec::new();
        // From the index of a node in the document to its index in `nodes`.
        let mut node_indices = FxHashMap::default();
        for &index in claims {
            let written = &document.nodes[index];
            let (claim, claim_end) = self.read_claim(written, Some(step_size))?;
            self.context.implied.state = claim.first_state(&self.context.evaluator);
            let remarks = self.read_remarks(written, claim_end)?;

            let premises: Vec<usize> = written
                .premises
                .iter()
                .filter_map(|&premise| node_indices.get(&document.target(premise)).copied())
                .collect();
            let has_gap =
                written.premises.iter().any(|&premise| document.nodes[premise].role == Role::Gap);
            let is_citation = match premises[..] {
                [only] => self.cites(written, &claim, &nodes[only].claim),
                _ => false,
            };
            node_indices.insert(index, nodes.len());
            nodes.push(Node { claim, premises, has_gap, is_citation, remarks });
        }
        Ok(nodes)
    }

    /// The judgement of a node, and the lexeme after it.
    fn read_claim(
        &mut self,
        written: &document::WrittenNode,
        step_size: Option<StepSize>,
    ) -> ReadResult<(Claim, usize)> {
        let formula = &written.formula;
        self.context.scope.position = (written.item, 0);
        let mut reader = Reader::resolving_names(self.context, formula, 0..formula.len());
        let claim = reader.claim(step_size)?;
        if !reader.is_at_formula_end() {
            return Err(reader.expected(
                "the end of the judgement",
                "put a label after `by`, or in square brackets",
            ));
        }
        Ok((claim, reader.position))
    }

    /// Reads what follows a node's judgement, what is beside its bar, and the conditions above it.
    fn read_remarks(
        &mut self,
        written: &document::WrittenNode,
        claim_end: usize,
    ) -> ReadResult<Remarks> {
        let mut reader = RemarksReader::new(self.context, self.rule_names);
        reader.read(&written.formula, claim_end..written.formula.len())?;
        reader.read(&written.label, 0..written.label.len())?;
        for &premise in &written.premises {
            let above = &self.document.nodes[premise];
            if above.role == Role::Condition {
                reader.read(&above.formula, 0..above.formula.len())?;
            }
        }
        Ok(reader.finish())
    }

    /// Whether a node only cites the subtree that concludes `premise`. The subtree's name must be
    /// all that is above it. If a bar is between them, both must also start from the same inputs,
    /// since otherwise the bar is a step with one premise.
    fn cites(&mut self, written: &document::WrittenNode, claim: &Claim, premise: &Claim) -> bool {
        let [above] = written.premises[..] else { return false };
        if !matches!(self.document.nodes[above].role, Role::Reference(_)) {
            return false;
        }
        if !written.has_bar {
            return true;
        }
        let (citing, cited) = (claim.to_goal(self.context), premise.to_goal(self.context));
        let inputs = &self.context.course().judgement(claim.judgement).inputs;
        citing.judgement == cited.judgement
            && self.context.evaluator.differs_at(&citing, &cited, inputs).is_none()
    }
}
