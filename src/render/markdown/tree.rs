//! Writes a tree as TeX for MathJax: in the commands of bussproofs, or as nested fractions.

use super::markup::markup;
use crate::layout::{Figure, FigureNode, Walk};
use crate::render::latex::BUSSPROOFS_ARITIES;

/// A `prooftree` environment, with one line for each node. A node follows its premises.
pub(super) fn as_bussproofs(figure: &Figure<'_>) -> String {
    let mut out = String::from("\\begin{prooftree}\n");
    for event in figure.walk() {
        let Walk::Leave { index, .. } = event else { continue };
        let node = &figure.nodes[index];
        let formula = markup(&node.formula.tokens);
        if node.is_bare() {
            out += &format!("\\AxiomC{{${formula}$}}\n");
            continue;
        }
        if node.premises == 0 {
            out += r"\AxiomC{}";
        }
        if !node.extent.has_bar {
            out += r"\noLine";
        }
        if let Some(label) = label_markup(node) {
            out += &format!(r"\RightLabel{{${label}$}}");
        }
        out += &format!("\\{}InfC{{${formula}$}}\n", BUSSPROOFS_ARITIES[node.premises]);
    }
    out + "\\end{prooftree}\n"
}

/// Each inference as a fraction of its premises over its conclusion. This is for a renderer that
/// lacks bussproofs, as KaTeX does.
pub(super) fn as_fractions(figure: &Figure<'_>) -> String {
    let mut out = String::new();
    for event in figure.walk() {
        match event {
            Walk::Enter(index) => match &figure.nodes[index] {
                node if node.is_bare() => {}
                node if node.extent.has_bar => out += r"\dfrac{",
                // A fraction whose bar has no thickness.
                _ => out += r"\genfrac{}{}{0pt}{0}{",
            },
            Walk::Leave { index, has_sibling } => {
                let node = &figure.nodes[index];
                if !node.is_bare() {
                    // This closes the numerator.
                    out.push('}');
                }
                out.extend(["{", &markup(&node.formula.tokens), "}"]);
                if let Some(label) = label_markup(node) {
                    out.extend(["{", &label, "}"]);
                }
                out += if has_sibling { " \\quad\n" } else { "\n" };
            }
        }
    }
    out
}

/// What stands beside a node's bar, in smaller type.
fn label_markup(node: &FigureNode<'_>) -> Option<String> {
    (!node.label.is_empty()).then(|| format!(r"\,\small {}", markup(&node.label)))
}
