//! Reading programs and rule files: what is accepted, and the messages for what is not.

mod messages;
mod spellings;
