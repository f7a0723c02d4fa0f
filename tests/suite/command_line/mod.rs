//! The command line itself: arguments, files, pipes and watching.

mod arguments;
mod watch;
