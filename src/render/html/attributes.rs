//! The lengths and the timing attributes that view.css and view.js read.

use crate::layout::Overlay;

/// The size of type that a page is laid out at, in points. Lengths are written as multiples of it,
/// so that view.css can zoom by changing the size of the font.
pub(super) const EM: f32 = 10.0;

/// A length in points, as CSS.
pub(super) fn em(length: f32) -> String {
    format!("{}em", (length * 10.0).round() / (10.0 * EM))
}

/// The attribute, after a space, that hides an element until an overlay. It is empty for an element
/// that shows from the start.
pub(super) fn appears_on(overlay: Overlay) -> String {
    if overlay > 0 { format!(r#" data-at="{overlay}""#) } else { String::new() }
}

/// The attribute, after a space, that highlights an element on the given overlays, if there are any.
pub(super) fn highlighted_on(overlays: &[Overlay]) -> String {
    let numbers: Vec<_> = overlays.iter().map(Overlay::to_string).collect();
    if numbers.is_empty() { String::new() } else { format!(r#" data-now="{}""#, numbers.join(" ")) }
}
