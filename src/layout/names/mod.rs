//! Chooses which states and phrases a document shows by a short name, such as `s₁` or `W`, and
//! records them in its name table. `layout::legend` later prints what the names stand for.
//!
//! 1. `alphabet` hands out letters that the program does not use.
//! 2. `states` names all the states.
//! 3. `occurrences` counts where each phrase is shown.
//! 4. `phrases` names those that are long or repeat.

mod alphabet;
mod occurrences;
mod phrases;
mod states;

pub(super) use alphabet::{Alphabet, Family};
pub(super) use phrases::name_phrases;
pub(super) use states::name_states;
