//! Chooses names for phrases and states.

pub(super) mod phrases;
pub(super) mod states;
