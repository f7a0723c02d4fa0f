//! A course's choices of notation, as its `notation` lines make them.

use crate::term::{Item, Symbol};

#[derive(Debug)]
pub(crate) struct Notation {
    /// The brackets round a rule's label, if it has any.
    pub label_brackets: Option<[Symbol; 2]>,
    /// A state of one variable: `[x ↦ v]`.
    pub state: Vec<Item>,
    /// Whether several updates are `s[x ↦ 1][y ↦ 2]`, not `s[x ↦ 1, y ↦ 2]`.
    pub chains_updates: bool,
    /// The words for `if` and `where`, if trees show them.
    pub condition_words: Option<[String; 2]>,
    pub bold_keywords: bool,
    pub typewriter_variables: bool,
    /// The word before a piece that is named by its program. Long programs are then `while…od`.
    pub piece_word: Option<String>,
    /// Whether a trace brackets every operation.
    pub brackets_traces: bool,
    /// Whether the sub-statements of `S1; S2; S3` include `S1; S2`, and not `S2; S3`.
    pub reads_sequences_from_left: bool,
}
