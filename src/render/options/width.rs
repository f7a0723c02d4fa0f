//! The option `--width`: how it is written, and which widths each kind of format accepts.

use std::str::FromStr;

use crate::base::diagnostic::Diagnostic;
use crate::base::limits::{MAX_LINE_COLUMNS, MAX_LINE_POINTS, MIN_LINE_COLUMNS, MIN_LINE_POINTS};
use crate::render::units::{INCH, MILLIMETRE};

/// The width of a line. It parses from `345pt`, `12cm`, `120mm`, `4.5in` or, as columns, `80`.
///
/// ```
/// # use whiletree::Width;
/// assert_eq!("345pt".parse(), Ok(Width::Points(345.0)));
/// assert_eq!("80".parse(), Ok(Width::Columns(80)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Width {
    /// TeX points, for the typeset formats.
    Points(f32),
    /// Characters, for the plain formats.
    Columns(u16),
}

impl Width {
    /// The number of columns, or an error if this is a length or is out of range.
    pub(super) fn checked_columns(self) -> Result<f32, Diagnostic> {
        if let Self::Columns(columns @ MIN_LINE_COLUMNS..=MAX_LINE_COLUMNS) = self {
            return Ok(columns.into());
        }
        let help = format!(
            "give a number of columns from {MIN_LINE_COLUMNS} to {MAX_LINE_COLUMNS}, like `--width 100`"
        );
        Err(Diagnostic::error("this width does not suit a plain-text format").help(help))
    }

    /// The length in points, or an error if this is a number of columns or is out of range.
    pub(super) fn checked_points(self) -> Result<f32, Diagnostic> {
        if let Self::Points(points @ MIN_LINE_POINTS..=MAX_LINE_POINTS) = self {
            return Ok(points);
        }
        let help = format!(
            "give a length from {MIN_LINE_POINTS}pt to {MAX_LINE_POINTS}pt with its unit, like `--width 345pt` or `--width 12cm`"
        );
        Err(Diagnostic::error("this width does not suit a typeset format").help(help))
    }
}

impl FromStr for Width {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let units = [("pt", 1.0), ("mm", MILLIMETRE), ("cm", 10.0 * MILLIMETRE), ("in", INCH)];
        for (unit, points_per_unit) in units {
            if let Some(number) = text.strip_suffix(unit)
                && let Ok(number) = number.trim().parse::<f32>()
            {
                return Ok(Self::Points(number * points_per_unit));
            }
        }
        text.parse().map(Self::Columns).map_err(|_| {
            "write a length like 345pt, 12cm, 120mm or 4.5in, or a number of columns".to_owned()
        })
    }
}
