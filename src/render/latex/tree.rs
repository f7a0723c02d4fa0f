//! One piece in each package's commands, indented by depth.

use std::fmt::Write as _;

use super::frame::macro_name;
use crate::course::Course;
use crate::layout::{Figure, FigureNode};
use crate::notation::Formula;
use crate::notation::tex::markup;
use crate::render::Package;

const MAX_INDENT: usize = 40;

pub(super) fn package_name(package: Package) -> &'static str {
    match package {
        Package::Bussproofs => "bussproofs",
        Package::Ebproof => "ebproof",
        Package::Mathpartir => "mathpartir",
    }
}

pub(super) fn write(figure: &Figure<'_>, course: &Course, package: Package) -> String {
    let mut out = String::new();
    let mut line = |node: &FigureNode<'_>, text: String| {
        let indent = 2 * (1 + node.depth.min(MAX_INDENT));
        text.lines().for_each(|own| _ = writeln!(out, "{:indent$}{own}", ""));
    };
    // The nodes whose premises are being written, each with the number that it has got so far.
    let mut open: Vec<(&FigureNode<'_>, usize)> = Vec::new();
    for node in &figure.nodes {
        if package == Package::Mathpartir && node.premises > 0 {
            line(node, opening(node) + "{%");
        }
        open.push((node, 0));
        while let Some((done, _)) = open.pop_if(|(own, written)| *written == own.premises) {
            let formula = formula(&done.formula, course);
            let has_sibling = open.last_mut().is_some_and(|(below, written)| {
                *written += 1;
                *written < below.premises
            });
            let text = match package {
                Package::Bussproofs => bussproofs(done, &formula),
                Package::Ebproof => ebproof(done, &formula),
                Package::Mathpartir => {
                    mathpartir(done, &formula) + if has_sibling { r" \\" } else { "" }
                }
            };
            line(done, text);
        }
    }
    out
}

fn formula(formula: &Formula<'_>, course: &Course) -> String {
    let Some((id, ranges)) = &formula.judgement else { return markup(&formula.tokens) };
    let mut text = format!(r"\{}", macro_name(course, *id));
    ranges
        .iter()
        .for_each(|range| text.extend(["{", &markup(&formula.tokens[range.clone()]), "}"]));
    text
}

fn label(node: &FigureNode<'_>) -> Option<String> {
    (!node.label.is_empty()).then(|| format!(r"\wtlabel{{{}}}", markup(&node.label)))
}

fn is_bare(node: &FigureNode<'_>) -> bool {
    node.premises == 0 && !node.extent.has_bar
}

fn bussproofs(node: &FigureNode<'_>, formula: &str) -> String {
    const INFERENCES: [&str; 6] = ["Unary", "Unary", "Binary", "Trinary", "Quaternary", "Quinary"];
    if is_bare(node) {
        return format!(r"\AxiomC{{${formula}$}}");
    }
    let above = if node.premises == 0 { r"\AxiomC{}" } else { "" };
    let bar = if node.extent.has_bar { "" } else { r"\noLine" };
    let label = label(node).map(|label| format!("\\RightLabel{{{label}}}\n")).unwrap_or_default();
    format!(r"{above}{bar}{label}\{}InfC{{${formula}$}}", INFERENCES[node.premises])
}

fn ebproof(node: &FigureNode<'_>, formula: &str) -> String {
    if is_bare(node) {
        return format!(r"\hypo{{{formula}}}");
    }
    let bar = if node.extent.has_bar { "" } else { "[no rule]" };
    let label = label(node).map(|label| format!("[{{{label}}}]\n  ")).unwrap_or_default();
    format!(r"\infer{bar}{}{label}{{{formula}}}", node.premises)
}

/// The command before a node's premises in mathpartir.
fn opening(node: &FigureNode<'_>) -> String {
    match label(node) {
        Some(label) => format!(r"\inferrule*[right={{{label}}}]"),
        None if node.extent.has_bar => r"\inferrule*".to_owned(),
        None => r"\wtabove".to_owned(),
    }
}

fn mathpartir(node: &FigureNode<'_>, formula: &str) -> String {
    match node.premises {
        _ if is_bare(node) => formula.to_owned(),
        0 => format!("{}{{ }}\n  {{{formula}}}", opening(node)),
        _ => format!("}}{{{formula}}}"),
    }
}
