pub(in crate::check) mod definitions;
pub(in crate::check) mod state_cache;
