//! Spreads a derivation over slides.

pub(super) mod builder;
pub(super) mod reveal;
pub(super) mod slide;
