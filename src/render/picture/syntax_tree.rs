//! An abstract syntax tree, with its root at the top.

use std::io::Write;

use super::compose::Composer;
use super::drawing::{Drawing, Mark, Shape, Showing};
use super::flow::MAX_POINTS;
use super::pdf::{Colour, File};
use super::typeface::other_letters;
use super::{bordered, png, svg};
use crate::base::diagnostic::Diagnostic;
use crate::layout::{Measure, SyntaxNode, label_spans, parents};
use crate::notation::Spelling;
use crate::render::{Format, Options, Warnings, WriteError, page};

/// From one level to the next, in lines.
const LEVEL: f32 = 2.4;

pub(in crate::render) fn write(
    nodes: &[SyntaxNode<'_>],
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let size = &page::sizes(options, page::drawn, other_letters)[0];
    let (spans, line) = (label_spans(nodes, size, size.height(&[])), size.height(&[]));
    let (mut drawing, mut composer) = (Drawing::default(), Composer::new(0.0));
    let middle = |index: usize| (spans[index].0 + spans[index].1) / 2.0;
    for (index, (node, parent)) in nodes.iter().zip(parents(nodes)).enumerate() {
        let top = node.depth as f32 * LEVEL * line;
        drawing.place(composer.formula(&node.label, size, Showing::ALWAYS), spans[index].0, top);
        if let Some(parent) = parent {
            let (x, y) = (middle(parent), top - (LEVEL - 1.15) * line);
            let shape = Shape::Line { dx: middle(index) - x, dy: top - y };
            drawing.marks.push(Mark { x, y, shape, showing: Showing::ALWAYS });
        }
    }
    if drawing.width.max(drawing.height) > MAX_POINTS {
        return Err(Diagnostic::error("the syntax tree is too large for a picture")
            .help("write it as text, or give a part of the program")
            .into());
    }
    let (drawing, title) = (bordered(drawing), options.title.as_deref().unwrap_or("Syntax tree"));
    match options.format {
        Format::Png => png::write(&drawing, options.dpi, out)?,
        Format::Svg => svg::write(&drawing, title, out)?,
        _ => {
            let mut file = File::new();
            file.add_page(&drawing, |_| Some(Colour::Black));
            out.write_all(&file.finish(title)?)?;
        }
    }
    let text: String = nodes.iter().map(|own| Spelling::Unicode.spell(&own.label)).collect();
    Ok(Vec::from_iter(super::first_missing(text.chars())))
}
