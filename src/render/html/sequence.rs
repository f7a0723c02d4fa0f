//! Writes the rows of a derivation sequence. Each step appears on an overlay of its own.

use std::fmt::Write as _;

use super::attributes::em;
use super::markup::MarkupWriter;
use crate::course::RuleId;
use crate::derivation::Case;
use crate::layout::{Chain, ChainRow, Overlay};
use crate::notation::Token;

/// About how tall a row is, in points. A browser reserves this for rows that it has not yet drawn.
const ESTIMATED_ROW_HEIGHT: f32 = 15.0;

impl MarkupWriter {
    /// Writes the rows, and returns how many overlays they take.
    pub fn sequence(&mut self, chain: &Chain<'_>, case: &Case<'_>, out: &mut String) -> Overlay {
        let [formula_start, margin_start] = chain.columns;
        let columns = [formula_start, margin_start - formula_start].map(em).join(" ");
        let class = if chain.is_continued { "piece continued" } else { "piece" };
        let height = em(ESTIMATED_ROW_HEIGHT * chain.rows.len() as f32);
        _ = writeln!(
            out,
            r#"<section class="{class}" style="--columns:{columns};--height:{height}">"#
        );
        let mut overlay = 0;
        for row in &chain.rows {
            overlay += usize::from(!row.is_wrapped);
            let tip = rule_given_in_words(row, case)
                .map(|rule| format!(" {}", self.cite_rule(rule.index())))
                .unwrap_or_default();
            let [relation, formula, margin] =
                [&row.relation, &row.formula, &row.margin].map(|tokens| self.formula(tokens));
            _ = writeln!(
                out,
                r#"<div class="row" data-at="{overlay}" data-now="{overlay}"><span>{relation} </span><span style="padding-left:{}">{formula} </span><span{tip}>{margin}</span></div>"#,
                em(row.indent),
            );
        }
        *out += "</section>\n";
        overlay
    }
}

/// The axiom of a row's step, if the margin gives that rule's reason in words. A margin that has the
/// rule's label needs no more, because a label has its own tip.
fn rule_given_in_words(row: &ChainRow<'_>, case: &Case<'_>) -> Option<RuleId> {
    let has_label = row.margin.iter().any(|token| matches!(token, Token::Label(_)));
    let axiom = case.tree.rule(*case.path_to_axiom(row.step?).last()?)?;
    (!has_label && !case.course.rule(axiom).reason.is_empty()).then_some(axiom)
}
