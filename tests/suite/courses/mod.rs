//! The built-in courses, and those that users write as rule files.

mod built_in;
mod extensions;
mod rule_files;
