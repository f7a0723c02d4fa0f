pub(in crate::check) mod annotate;
pub(in crate::check) mod builder;
pub(in crate::check) mod mistake;
