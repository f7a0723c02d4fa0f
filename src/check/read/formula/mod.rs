pub(in crate::check) mod form;
pub(in crate::check) mod normal;
pub(in crate::check) mod state;
pub(in crate::check) mod value;
