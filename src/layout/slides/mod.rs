//! Spreads a derivation over slides, and decides when each thing on a slide appears.
//!
//! A *slide* is what beamer calls a frame. It is shown in several *overlays*, each with a little more
//! visible than the one before. Beamer output, our own PDF and the web page all follow this timing.
//!
//! 1. `cases` lays a case out with less and less height, until the legends fit beside the pieces.
//! 2. `builder` makes the slides for one such layout. It asks `reveal` when each part of a tree
//!    appears, and `slide_legend` for the definitions of the names on each slide.
//! 3. `deck` collects the slides, and adds those that show rules. `slide` has the type of one slide.

mod builder;
mod cases;
mod deck;
mod reveal;
mod slide;
mod slide_legend;

pub(crate) use deck::{Deck, rules_used};
pub(crate) use reveal::{Cue, Overlay, Reveal, Route, Visit, visits};
pub(crate) use slide::{Item, ROW_HEIGHT, Slide, TimedRow, row_height, with_overlays};
