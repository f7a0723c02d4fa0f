//! Fits a derivation to a page. docs/student/fitting.md and docs/lecturer/slides.md describe the result as a user
//! sees it.
//!
//! [`lay_out`] takes one case of a derivation, a [`Page`] and the user's [`Choices`], and gives a
//! [`Document`]. Read `document.rs` first: it defines the words row, piece, figure, note and legend.
//! Layout knows no output format. It only asks a [`Measure`] how wide some tokens are.
//!
//! Data meets the files in this order:
//!
//! 1. `fit` creates the document, and directs the next three steps.
//! 2. `content` lists the judgements and the steps to show.
//! 3. `names` gives short names to long phrases and to states, if they do not fit as they are.
//! 4. `tree` cuts a tree that is still too large into pieces.
//! 5. `parts` hands the document to a renderer from top to bottom. On the way, `legend` prints what
//!    the names stand for, `sequence` prints the lines of a sequence, and `tree` prints the pieces.
//!    `slides` spreads the same things over slides instead.
//!
//! Every step uses `measure`. `stencils` only saves time, on long runs. `rule_table` and
//! `syntax_tree` lay out two things that are not derivations: a course's rules, and a program's
//! syntax tree.
//!
//! Imports run one way. Each of these uses only what comes before it: `measure`, `content`,
//! `document`, `tree`, `sequence`, `legend`, `names`, `fit`, `parts`, `rule_table`, `slides`. The
//! exception is `stencils`: a document holds its row classes, and its copying works on a document.

mod content;
mod document;
mod fit;
mod legend;
mod measure;
mod names;
mod parts;
mod rule_table;
mod sequence;
mod slides;
mod stencils;
mod syntax_tree;
mod tree;

pub(crate) use content::{Choices, Trees, count_shown};
pub use content::{Names, States};
pub(crate) use document::Document;
pub(crate) use fit::lay_out;
pub(crate) use legend::{Block, Glossary, TABLE_PADDING, TableCell};
pub(crate) use measure::{
    Arrangement, Columns, FallbackWidth, FormulaFonts, Geometry, Line, Measure, Page,
    PlacedCharacter, Typeset, wrap,
};
pub(crate) use parts::{Part, Prose, Section, case_heading};
pub(crate) use rule_table::{rule_figure, rule_table};
pub(crate) use sequence::{Chain, ChainRow};
pub(crate) use slides::{
    Cue, Deck, Item, Overlay, ROW_HEIGHT, Reveal, Route, Slide, TimedRow, Visit, row_height,
    rules_used, visits, with_overlays,
};
pub(crate) use syntax_tree::{SyntaxNode, label_spans, parents};
pub(crate) use tree::{Figure, FigureNode, Origin, Walk};
