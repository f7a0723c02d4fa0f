pub(in crate::check) mod formula;
pub(in crate::check) mod label;
pub(in crate::check) mod sequence;
