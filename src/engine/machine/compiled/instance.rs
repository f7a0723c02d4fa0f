//! Where the slots of a rule are while it is compiled into a block.
//!
//! A rule numbers its slots from 0, but a block holds a rule and its premises' rules in one frame.
//! Each slot of a rule is therefore either a slot of that frame, or a term that is already known:
//! in the block for `x := x + 1`, the rule's `a` is known to be `x + 1`, and its `s` is in the
//! frame.

use super::code::Operand;
use crate::course::{Pattern, Slot};

/// One application of a rule, as far as it is known when compiling.
#[derive(Clone)]
pub(super) struct Instance {
    /// What stands for each slot of the rule.
    pub slots: Vec<Operand>,
    /// The frame's slots from here on are free for its premises.
    pub first_free_slot: Slot,
    /// Whether it gets a node.
    pub is_recorded: bool,
    /// How many premises deep it lies within its block.
    pub depth: usize,
    /// How often the rules for its goal have forked on the way to this one.
    pub forks: usize,
}

impl Instance {
    /// An instance that has only the arguments of its goal so far.
    pub fn new(
        arguments: Vec<Operand>,
        first_free_slot: Slot,
        is_recorded: bool,
        depth: usize,
    ) -> Self {
        Self { slots: arguments, first_free_slot, is_recorded, depth, forks: 0 }
    }

    /// The slot of the frame that stands for a slot of the rule, unless its term is known.
    pub fn frame_slot(&self, slot: Slot) -> Option<Slot> {
        match self.slots[slot] {
            Operand::Slot(frame_slot) => Some(frame_slot),
            Operand::Known(_) => None,
        }
    }

    /// A pattern of the rule, rewritten for the slots of the frame.
    pub fn frame_pattern(&self, pattern: &Pattern) -> Option<Pattern> {
        Some(match pattern {
            Pattern::Bind(slot, sort) => Pattern::Bind(self.frame_slot(*slot)?, *sort),
            Pattern::Same(slot) => match self.slots[*slot] {
                Operand::Slot(frame_slot) => Pattern::Same(frame_slot),
                Operand::Known(term) => Pattern::Constant(term),
            },
            Pattern::Constant(term) => Pattern::Constant(*term),
            Pattern::Phrase(form, parts) => {
                let parts = parts.iter().map(|part| self.frame_pattern(part));
                Pattern::Phrase(*form, parts.collect::<Option<_>>()?)
            }
        })
    }
}
