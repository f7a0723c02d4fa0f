//! Wraps markup in the macros of templates/slides.tex that show it step by step.
//!
//! Beamer shows a slide as a series of *overlays*, counted from 1. Markup that needs no timing
//! comes back unchanged, so the same code can write a document, which has no overlays.

use crate::layout::Overlay;

/// Keeps markup invisible until the given overlay. It takes up its room from the start.
pub(super) fn visible_from(overlay: Overlay, markup: String) -> String {
    if overlay <= 1 || markup.is_empty() {
        return markup;
    }
    format!(r"\wtfrom{{{overlay}}}{{{markup}}}")
}

/// Highlights markup on the given overlays.
pub(super) fn highlighted_on(overlays: &[Overlay], markup: String) -> String {
    if overlays.is_empty() || markup.is_empty() {
        return markup;
    }
    format!(r"\wtnow{{{}}}{{{markup}}}", overlay_list(overlays))
}

/// Lists overlays as beamer reads them: `2,5`.
pub(super) fn overlay_list(overlays: &[Overlay]) -> String {
    overlays.iter().map(Overlay::to_string).collect::<Vec<_>>().join(",")
}
