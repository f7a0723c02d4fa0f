//! Running programs: what the engine derives, and how a run ends.

mod agreement;
mod choice;
mod lecture_examples;
mod outcomes;
mod sequences;
mod symbolic;
