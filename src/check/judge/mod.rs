pub(in crate::check) mod attempt;
pub(in crate::check) mod final_state;
pub(in crate::check) mod sequence;
pub(in crate::check) mod tree;
