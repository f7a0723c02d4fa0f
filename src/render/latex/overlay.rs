//! The macros of templates/slides.tex that make markup depend on the overlay.

use crate::layout::Overlay;

/// Invisible before an overlay, unless what holds it is so anyway until then.
pub(super) fn from(overlay: Overlay, holder: Overlay, markup: String) -> String {
    if overlay <= holder || markup.is_empty() {
        return markup;
    }
    format!(r"\wtfrom{{{overlay}}}{{{markup}}}")
}

/// Highlighted on some overlays.
pub(super) fn now(overlays: &[Overlay], markup: String) -> String {
    if overlays.is_empty() || markup.is_empty() {
        return markup;
    }
    format!(r"\wtnow{{{}}}{{{markup}}}", list(overlays))
}

pub(super) fn list(overlays: &[Overlay]) -> String {
    overlays.iter().map(Overlay::to_string).collect::<Vec<_>>().join(",")
}
