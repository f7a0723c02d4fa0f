//! Input that is damaged, endless or very large gets a result or a message, and never a crash.

mod damaged_input;
mod fuzz_targets;
mod limits;
mod scale;
