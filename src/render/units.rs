//! Units of length. The typeset formats measure everything in TeX's points.

/// An inch, in TeX's points.
pub(super) const INCH: f32 = 72.27;

/// A millimetre, in TeX's points.
pub(super) const MILLIMETRE: f32 = INCH / 25.4;

/// PDF, SVG and Typst count in PostScript's points, which are a little longer than TeX's.
pub(super) const POSTSCRIPT_POINTS_PER_INCH: f32 = 72.0;
