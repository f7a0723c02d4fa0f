//! Trees drawn with bars, for a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::{Options, Topic, Warnings, WriteError, check_size};
use crate::layout::{Arrangement, Block, Chain, Columns, Figure, Geometry, Line, Page, Part};
use crate::notation::Spelling;

const DEFAULT_COLUMNS: u16 = 80;
pub(super) const MAX_COLUMNS: f32 = 20_000.0;
const GEOMETRY: Geometry = Geometry::of_columns(Arrangement::Grid, 3.0, 1.0);

pub(super) fn write(
    topic: Topic<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let sizes = [Columns { spelling: Spelling::Unicode, geometry: GEOMETRY }];
    let page =
        Page { width: options.columns(DEFAULT_COLUMNS)?, height: f32::INFINITY, sizes: &sizes };
    let mut is_first = true;
    topic.each_part(&page, options, |part| {
        let is_paragraph = !matches!(
            part,
            Part::Size(_) | Part::NewPage | Part::Chain(Chain { is_continued: true, .. })
        );
        if is_paragraph && !std::mem::take(&mut is_first) {
            writeln!(out)?;
        }
        match part {
            Part::Size(_) | Part::NewPage => {}
            Part::Prose(blocks) => {
                write_lines(blocks.iter().filter_map(Block::as_line), page.width, out)?
            }
            Part::Chain(chain) => write_chain(&chain, out)?,
            Part::Figure(figure) => {
                check_size(&figure, MAX_COLUMNS, f32::INFINITY)?;
                if !figure.name.is_empty() {
                    writeln!(out, "{}:", Spelling::Unicode.spell(&figure.name))?;
                }
                draw(&figure, out)?;
                write_lines(&figure.notes, page.width, out)?;
            }
        }
        Ok(())
    })
}

fn write_chain(chain: &Chain<'_>, out: &mut dyn Write) -> io::Result<()> {
    chain.rows.iter().try_for_each(|row| {
        let mut strip = Strip::default();
        let cells = [
            (0.0, &row.relation),
            (chain.columns[0] + row.indent, &row.formula),
            (chain.columns[1], &row.margin),
        ];
        for (column, tokens) in cells.into_iter().filter(|(_, tokens)| !tokens.is_empty()) {
            strip.put(column, &Spelling::Unicode.spell(tokens));
        }
        writeln!(out, "{}", strip.text)
    })
}

/// A line of text under construction, from left to right.
#[derive(Clone, Default)]
struct Strip {
    text: String,
    columns: usize,
}

impl Strip {
    fn put(&mut self, column: f32, text: &str) {
        let padding = (column as usize).saturating_sub(self.columns);
        self.text.extend(std::iter::repeat_n(' ', padding));
        self.text += text;
        self.columns += padding + text.width();
    }
}

/// A line with its cells in their columns.
pub(super) fn spell_line(line: &Line<'_>, width: f32) -> String {
    let mut strip = Strip::default();
    for (index, cell) in line.cells.iter().enumerate() {
        strip.put(
            line.indent + index as f32 * (width / line.columns as f32).floor(),
            &Spelling::Unicode.spell(cell),
        );
    }
    strip.text
}

fn write_lines<'l>(
    lines: impl IntoIterator<Item = &'l Line<'l>>,
    width: f32,
    out: &mut dyn Write,
) -> io::Result<()> {
    lines.into_iter().try_for_each(|line| writeln!(out, "{}", spell_line(line, width)))
}

fn draw(figure: &Figure<'_>, out: &mut dyn Write) -> io::Result<()> {
    // From the bottom up; `levels[d]` is the strip of the judgements at depth d on the current path.
    let mut strips: Vec<Strip> = Vec::new();
    let mut levels = vec![0];
    for (node, placement) in figure.nodes.iter().zip(figure.placements(&GEOMETRY)) {
        levels.truncate(node.depth + 1);
        let level = levels[node.depth];
        let above = level + 1 + usize::from(node.extent.has_bar);
        levels.push(above);
        strips.resize(strips.len().max(above), Strip::default());
        strips[level].put(placement.shape.start, &Spelling::Unicode.spell(&node.formula.tokens));
        if node.extent.has_bar {
            let (from, to) = placement.bar;
            strips[level + 1].put(from, &"─".repeat((to - from) as usize));
            if !node.label.is_empty() {
                strips[level + 1]
                    .put(to + GEOMETRY.label_gap, &Spelling::Unicode.spell(&node.label));
            }
        }
    }
    strips.iter().rev().try_for_each(|strip| writeln!(out, "{}", strip.text))
}
