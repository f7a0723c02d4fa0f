//! Draws a program's abstract syntax tree, with its root at the top.

use std::io::Write;

use super::compose::Composer;
use super::drawing::{Drawing, Mark, Shape, Visibility};
use super::pdf::{Colour, PdfFile};
use super::{missing_letters, png, svg};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits::pictures::MAX_PICTURE_PIECE_POINTS;
use crate::layout::{Measure, SyntaxNode, Typeset, label_spans, parents};
use crate::notation::Spelling;
use crate::render::error::{Warnings, WriteError};
use crate::render::fonts::letter_width;
use crate::render::options::{Format, Options};
use crate::render::shared::tree_spacing;
use crate::render::shared::type_sizes::allowed_sizes;

/// The distance from one level of the tree to the next, in lines.
const LEVEL_DISTANCE: f32 = 2.4;

/// How far beneath the top of a node the edges to its children start, in lines.
const EDGE_START: f32 = 1.15;

pub(in crate::render) fn write(
    nodes: &[SyntaxNode<'_>],
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let drawing = draw(nodes, &allowed_sizes(options, tree_spacing::compact, letter_width)[0]);
    if drawing.width.max(drawing.height) > MAX_PICTURE_PIECE_POINTS {
        return Err(Diagnostic::error("the syntax tree is too large for a picture")
            .help("write it as text, or give a part of the program")
            .into());
    }
    let drawing = drawing.with_border();
    let title = options.title.as_deref().unwrap_or("Syntax tree");
    match options.format {
        Format::Png => png::write(&drawing, options.dpi, out)?,
        Format::Svg => svg::write(&drawing, title, out)?,
        _ => {
            let mut file = PdfFile::new();
            file.add_page(&drawing, |_| Some(Colour::Black));
            out.write_all(&file.finish(title)?)?;
        }
    }
    let text: String = nodes.iter().map(|node| Spelling::Unicode.spell(&node.label)).collect();
    Ok(Vec::from_iter(missing_letters::warning(text.chars())))
}

fn draw(nodes: &[SyntaxNode<'_>], size: &Typeset) -> Drawing {
    let line_height = size.line_height();
    let spans = label_spans(nodes, size, line_height);
    let middle = |index: usize| (spans[index].0 + spans[index].1) / 2.0;
    let (mut drawing, mut composer) = (Drawing::default(), Composer::new(0.0));
    for (index, (node, parent)) in nodes.iter().zip(parents(nodes)).enumerate() {
        let top = node.depth as f32 * LEVEL_DISTANCE * line_height;
        drawing.place(composer.formula(&node.label, size, Visibility::ALWAYS), spans[index].0, top);
        if let Some(parent) = parent {
            let (x, y) = (middle(parent), top - (LEVEL_DISTANCE - EDGE_START) * line_height);
            let edge = Shape::Line { dx: middle(index) - x, dy: top - y };
            drawing.marks.push(Mark { x, y, shape: edge, visibility: Visibility::ALWAYS });
        }
    }
    drawing
}
