//! The fonts that pictures and web pages are set in. They are part of the program.
//!
//! - `typeface.rs` has the five font files, and cuts one down to the glyphs that a document uses.
//! - `glyph.rs` finds the glyph for a character, with its width. `outline.rs` reads its shape.
//! - `math_alphabets.rs` maps a plain letter to the character under which a mathematical font keeps
//!   its italic, typewriter or calligraphic shape.

mod glyph;
mod math_alphabets;
mod outline;
mod typeface;

pub(super) use glyph::{Glyph, letter_width};
pub(super) use outline::{Point, Segment};
pub(super) use typeface::{FontTables, Typeface};
