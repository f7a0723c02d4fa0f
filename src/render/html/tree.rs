//! Legends, sequences and trees as elements. `data-at` is the overlay on which one appears.

use std::fmt::Write as _;

use super::markup::Writer;
use crate::derivation::Case;
use crate::layout::{
    Block, Chain, Cue, Figure, FigureNode, Line, Measure, Origin, Overlay, Typeset, timed,
};
use crate::notation::Token;

/// The size that all is measured at, so that view.css can zoom by the em.
pub(super) const EM: f32 = 10.0;

/// A legend of more lines is folded away at first.
const LONG_LEGEND: f32 = 24.0;

fn em(length: f32) -> String {
    format!("{}em", (length * 10.0).round() / (10.0 * EM))
}

/// Nothing for what shows from the start.
fn at(overlay: Overlay) -> String {
    if overlay > 0 { format!(r#" data-at="{overlay}""#) } else { String::new() }
}

impl Writer {
    /// The attribute that hides the definition of the state that `tokens` begin with, until its step.
    fn defines(&self, tokens: &[Token<'_>]) -> String {
        let first = self.glossary.mentions(tokens).next();
        let state =
            first.filter(|(range, entry)| range.start == 0 && *entry >= self.glossary.first_state);
        state
            .map(|(_, own)| format!(r#" data-defines="{}""#, self.name_key(own)))
            .unwrap_or_default()
    }

    /// In a legend, `defined` is the attribute of the formula that a further line continues.
    pub fn line(
        &mut self,
        line: &Line<'_>,
        width: f32,
        defined: &mut Option<String>,
        out: &mut String,
    ) {
        _ = write!(out, r#"<div class="line" style="padding-left:{}">"#, em(line.indent));
        for (index, cell) in line.cells.iter().enumerate() {
            if line.indent == 0.0 && defined.is_some() {
                *defined = Some(self.defines(cell));
            }
            let room = if index + 1 < line.cells.len() { width / line.columns as f32 } else { 0.0 };
            let (attribute, room) = (defined.as_deref().unwrap_or_default(), em(room));
            _ = write!(
                out,
                r#"<span class="cell"{attribute} style="min-width:{room}">{} </span>"#,
                self.formula(cell)
            );
        }
        *out += "</div>\n";
    }

    pub fn prose(&mut self, blocks: &[Block<'_>], width: f32, out: &mut String) {
        let is_long = blocks.iter().map(Block::height).sum::<f32>() > LONG_LEGEND
            && !self.glossary.terms.is_empty();
        *out += if is_long {
            "<details class=\"prose\"><summary>What the names stand for</summary>\n"
        } else {
            "<div class=\"prose\">\n"
        };
        let mut defined = Some(String::new());
        for block in blocks {
            let rows = match block {
                Block::Table(rows) => rows,
                Block::Line(line) => {
                    self.line(line, width, &mut defined, out);
                    continue;
                }
            };
            *out += "<table>\n";
            for (index, row) in rows.iter().enumerate() {
                *out += "<tr>";
                for (column, cell) in row.iter().enumerate() {
                    let name = if index == 0 || column == 0 { "th" } else { "td" };
                    let attribute = self.defines(&rows[0][column].tokens);
                    _ = write!(out, "<{name}{attribute}>{}</{name}>", self.formula(&cell.marked()));
                }
                *out += "</tr>\n";
            }
            *out += "</table>\n";
        }
        *out += if is_long { "</details>\n" } else { "</div>\n" };
    }

    /// Returns its number of overlays.
    pub fn sequence(&mut self, chain: &Chain<'_>, case: &Case<'_>, out: &mut String) -> Overlay {
        let [formulas, margin] = chain.columns;
        let (columns, mut overlay) = ([formulas, margin - formulas].map(em).join(" "), 0);
        let class = if chain.is_continued { "piece continued" } else { "piece" };
        _ = writeln!(
            out,
            r#"<section class="{class}" style="--columns:{columns};--height:{}">"#,
            em(15.0 * chain.rows.len() as f32)
        );
        for row in &chain.rows {
            overlay += usize::from(!row.is_wrapped);
            // A margin that gives a reason shows its axiom's rule.
            let has_label = row.margin.iter().any(|own| matches!(own, Token::Label(_)));
            let axiom = row.step.and_then(|root| case.tree.rule(*case.spine(root).last()?));
            let is_reason = |own: &crate::course::RuleId| {
                !has_label && !case.course.rule(*own).reason.is_empty()
            };
            let cited =
                axiom.filter(is_reason).map(|own| format!(" {}", self.cite_rule(own.index())));
            let [relation, formula, margin] =
                [&row.relation, &row.formula, &row.margin].map(|own| self.formula(own));
            _ = writeln!(
                out,
                r#"<div class="row" data-at="{overlay}" data-now="{overlay}"><span>{relation} </span><span style="padding-left:{}">{formula} </span><span{}>{margin}</span></div>"#,
                em(row.indent),
                cited.unwrap_or_default(),
            );
        }
        *out += "</section>\n";
        overlay
    }

    /// `first_piece` is the number on the page of its case's first piece; `None` for a rule.
    pub fn figure(
        &mut self,
        mut figure: Figure<'_>,
        (cues, first_piece): (&[Cue], Option<usize>),
        size: &Typeset,
        out: &mut String,
    ) {
        if !figure.name.is_empty() {
            _ = writeln!(out, "<h2>{}:</h2>", self.formula(&figure.name));
        }
        let geometry = size.geometry();
        let (placements, elevations) = (figure.placements(geometry), figure.elevations(geometry));
        let [width, height] = [figure.shape.width, figure.shape.height].map(em);
        _ = writeln!(out, r#"<div class="tree" style="width:{width};height:{height}">"#);
        let still = Cue::default();
        for (index, node) in figure.nodes.iter().enumerate() {
            let (cue, placement) = (cues.get(index).unwrap_or(&still), &placements[index]);
            let (start, end) = (placement.shape.start, placement.shape.end);
            let [left, bottom, width, height] =
                [start, elevations[index], end - start, node.extent.height].map(em);
            let current: Vec<_> = cue.current.iter().map(Overlay::to_string).collect();
            let current = if current.is_empty() {
                String::new()
            } else {
                format!(r#" data-now="{}""#, current.join(" "))
            };
            _ = write!(
                out,
                r#"<div class="node" data-depth="{}"{}{current} style="left:{left};bottom:{bottom};width:{width};height:{height}">"#,
                node.depth,
                at(cue.formula),
            );
            self.judgement(node, cue, first_piece, out);
            if node.extent.has_bar {
                let [left, width] =
                    [placement.bar.0 - start, placement.bar.1 - placement.bar.0].map(em);
                _ = write!(
                    out,
                    r#"<div class="bar"{} style="left:{left};width:{width}">"#,
                    at(cue.bar)
                );
                let parts = [
                    (0..node.rule_tokens, cue.label),
                    (node.rule_tokens..node.label.len(), cue.remark),
                ];
                let spans: Vec<_> = parts
                    .into_iter()
                    .filter(|(_, own)| *own > cue.bar)
                    .map(|(range, own)| (range, at(own).trim().to_owned()))
                    .collect();
                if !node.label.is_empty() {
                    _ = write!(
                        out,
                        r#"<span class="label">{}</span>"#,
                        self.with_spans(&node.label, &spans)
                    );
                }
                *out += "</div>";
            }
            *out += "</div>\n";
        }
        *out += "</div>\n";

        let mut noted = figure
            .nodes
            .iter()
            .enumerate()
            .filter(|(_, node)| node.has_note)
            .map(|(index, _)| index);
        for (line, nodes) in timed(std::mem::take(&mut figure.notes), &mut noted) {
            *out += r#"<div class="notes">"#;
            for (cell, node) in line.cells.iter().zip(nodes) {
                let owner =
                    cues.get(node).map(|own| format!(r#" data-node="{node}"{}"#, at(own.remark)));
                _ = write!(
                    out,
                    "<span{}>{} </span>",
                    owner.unwrap_or_default(),
                    self.formula(cell)
                );
            }
            *out += "</div>\n";
        }
    }

    fn judgement(
        &mut self,
        node: &FigureNode<'_>,
        cue: &Cue,
        first_piece: Option<usize>,
        out: &mut String,
    ) {
        if let (Origin::Reference(piece), Some(first)) = (node.origin, first_piece) {
            // The name of a piece may look like that of a phrase, and mean another.
            let names = std::mem::take(&mut self.glossary);
            _ = write!(
                out,
                r##"<a href="#p{}">{}</a>"##,
                first + piece,
                self.formula(&node.formula.tokens)
            );
            self.glossary = names;
            return;
        }
        let result = |range: &std::ops::Range<usize>| {
            (range.clone(), format!(r#"class="result"{}"#, at(cue.result)))
        };
        *out += &self
            .with_spans(&node.formula.tokens, &cue.results.iter().map(result).collect::<Vec<_>>());
        if node.premises > 0 && first_piece.is_some() {
            *out += r#"<button class="fold" aria-label="Premises" aria-expanded="true"></button>"#;
        }
    }
}
