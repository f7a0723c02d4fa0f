//! The ops that rules are compiled to.
//!
//! A *block* is the ops for one judgement about one phrase. It runs in a *frame* of slots, which
//! begins with the goal's arguments. A *jump target* is an index into the ops of all blocks.

use rustc_hash::FxHashMap;

use crate::course::{Expression, JudgementId, Pattern, RuleId, Slot, Step};
use crate::derivation::NodeShape;
use crate::term::{Builtin, Term, Terms};
use crate::value::Calculator;

/// The jump target at which the code gives up.
pub(super) const GIVE_UP: usize = 0;

/// The op at which a run starts.
pub(super) const START: usize = 1;

/// All blocks that have been compiled so far.
pub(super) struct Code {
    pub ops: Vec<Op>,
    pub block_starts: FxHashMap<BlockKey, usize>,
    /// The shape of the nodes of each rule that some op records.
    pub shapes: Vec<NodeShape>,
    /// Each such rule's index in `shapes`.
    pub shape_by_rule: FxHashMap<RuleId, u32>,
    /// The most slots that any block needs.
    pub frame_size: usize,
}

impl Code {
    /// Code with no blocks yet, which calls the one for a goal of this judgement and then returns.
    pub fn calling(judgement: JudgementId) -> Self {
        let call = Op::Call { judgement, is_recorded: true, first_slot: 0 };
        Self {
            ops: vec![Op::GiveUp, call, Op::Return { is_recorded: true }],
            block_starts: FxHashMap::default(),
            shapes: Vec::new(),
            shape_by_rule: FxHashMap::default(),
            frame_size: 0,
        }
    }
}

/// What a block is compiled for.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct BlockKey {
    pub judgement: JudgementId,
    pub subject: Term,
    /// Equal phrases at two places in the program get two blocks, so that nodes point at the right
    /// one.
    pub occurrence: u32,
    pub is_recorded: bool,
}

/// One instruction. Its slots count from the start of the block's frame.
#[repr(u8)]
pub(super) enum Op {
    /// Puts an operand into a slot.
    Copy(Slot, Operand),
    /// Puts the value of any expression into a slot.
    Set(Slot, Expression),
    /// Runs a step that derives nothing, and jumps to `otherwise` unless it holds.
    Test {
        step: Step,
        otherwise: usize,
    },
    /// A quicker `Set`, for a single operation.
    Apply(Slot, Operation),
    /// A quicker `Test`, for a side condition that is a single operation.
    Holds {
        test: Operation,
        otherwise: usize,
    },
    /// A quicker `Test`, for whether a slot holds a certain term.
    Equal {
        slot: Slot,
        expected: Operand,
        otherwise: usize,
    },
    Jump(usize),
    /// Records a node with these slots, after those of its premises. `shape` indexes
    /// `Code::shapes`.
    Record {
        shape: u32,
        slots: Vec<Operand>,
    },
    /// Counts one unit of work, for a goal that gets no node.
    CountWork,
    /// Runs the block for a goal, in a new frame that begins with its arguments at `first_slot`.
    Call {
        judgement: JudgementId,
        is_recorded: bool,
        first_slot: Slot,
    },
    /// Ends a block, leaving its results among the arguments.
    Return {
        is_recorded: bool,
    },
    GiveUp,
}

impl Op {
    /// The quickest op that puts the value of an expression into a slot.
    pub fn set(slot: Slot, expression: Expression) -> Self {
        match (Operand::from_expression(&expression), Operation::from_expression(&expression)) {
            (Some(operand), _) => Self::Copy(slot, operand),
            (_, Some(operation)) => Self::Apply(slot, operation),
            _ => Self::Set(slot, expression),
        }
    }

    /// The quickest op that runs a step, and gives up unless it holds.
    pub fn test(step: Step) -> Self {
        let otherwise = GIVE_UP;
        if let Step::Require(test) = &step
            && let Some(test) = Operation::from_expression(test)
        {
            return Self::Holds { test, otherwise };
        }
        // Compiled code never runs from an unknown state, so equal values are the same term.
        match step {
            Step::Match(slot, Pattern::Constant(term)) => {
                Self::Equal { slot, expected: Operand::Known(term), otherwise }
            }
            Step::Match(slot, Pattern::Same(other_slot)) => {
                Self::Equal { slot, expected: Operand::Slot(other_slot), otherwise }
            }
            step => Self::Test { step, otherwise },
        }
    }
}

/// A term that needs no calculation: it is in a slot of the frame, or was known when compiling.
#[derive(Clone, Copy)]
pub(super) enum Operand {
    Slot(Slot),
    Known(Term),
}

impl From<Operand> for Expression {
    fn from(operand: Operand) -> Self {
        match operand {
            Operand::Slot(slot) => Self::Slot(slot),
            Operand::Known(term) => Self::Constant(term),
        }
    }
}

impl Operand {
    pub fn value(self, frame: &[Term]) -> Term {
        match self {
            Self::Slot(slot) => frame[slot],
            Self::Known(term) => term,
        }
    }

    /// The expression as an operand, if it is that simple.
    fn from_expression(expression: &Expression) -> Option<Self> {
        match *expression {
            Expression::Slot(slot) => Some(Self::Slot(slot)),
            Expression::Constant(term) => Some(Self::Known(term)),
            _ => None,
        }
    }
}

/// A built-in operation whose operands need no calculation.
pub(super) struct Operation(Builtin, [Operand; 3]);

impl Operation {
    /// The expression as a single operation, if it is that simple.
    fn from_expression(expression: &Expression) -> Option<Self> {
        let Expression::Apply(builtin, parts) = expression else { return None };
        let mut operands = [Operand::Known(Term::MISSING); 3];
        for (operand, part) in operands.iter_mut().zip(parts) {
            *operand = Operand::from_expression(part)?;
        }
        Some(Self(*builtin, operands))
    }

    /// The result, or `None` if the operation fails.
    #[inline(always)]
    pub fn value(
        &self,
        frame: &[Term],
        terms: &mut Terms,
        calculator: &mut Calculator<'_>,
    ) -> Option<Term> {
        let Self(builtin, [first, second, third]) = self;
        let (first, second) = (first.value(frame), second.value(frame));
        Calculator::apply_quickly(terms, *builtin, first, second)
            .or_else(|| calculator.apply(terms, *builtin, [first, second, third.value(frame)]).ok())
    }
}
