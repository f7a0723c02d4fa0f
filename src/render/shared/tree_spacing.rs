//! The space that each way of drawing a tree leaves round its judgements, bars and labels.
//!
//! `layout` needs this [`Geometry`] to predict how large a tree will be. In each function, `size`
//! is the size of the judgements and `label_size` that of the rules' labels, in points.

use crate::layout::{Arrangement, Geometry};
use crate::render::options::Package;

/// The most judgements that mathpartir can stack. Each rule takes some ten of TeX's 255 levels of
/// grouping, so a deeper tree is cut into pieces.
const MATHPARTIR_DEPTH: u32 = 14;

/// The spacing of the trees that we stack ourselves, in pictures, HTML and Typst. They are as wide
/// as those of bussproofs, but have little height to spare.
pub(in crate::render) fn compact(size: f32, label_size: f32) -> Geometry {
    Geometry { bar_height: 4.8 - 0.16 * size, ..of_package(Package::Bussproofs, size, label_size) }
}

/// The spacing that a LaTeX package gives a tree. We choose the separation of premises, and the
/// padding for bussproofs, and templates/macros.tex passes them on to the package.
pub(in crate::render) fn of_package(package: Package, size: f32, label_size: f32) -> Geometry {
    let ebproof = Geometry {
        arrangement: Arrangement::UnderConclusions,
        padding: 0.0,
        separation: size.round(),
        label_gap: 3.0,
        bar_height: 0.65 * size,
        margin: 0.0,
        max_depth: u32::MAX,
    };
    match package {
        Package::Ebproof => ebproof,
        // The row of a bar is as tall as its label, and the `prooftree` environment adds the width
        // of two spaces to the tree.
        Package::Bussproofs => {
            Geometry { padding: 2.0, bar_height: label_size, margin: 0.71 * size, ..ebproof }
        }
        // Each rule is a fraction, with `\nulldelimiterspace` (1.2 pt) on each side and a space
        // after it.
        Package::Mathpartir => Geometry {
            arrangement: Arrangement::UnderTrees,
            padding: 1.2 + 0.18 * size,
            label_gap: 0.3 * size,
            max_depth: MATHPARTIR_DEPTH,
            ..ebproof
        },
    }
}
