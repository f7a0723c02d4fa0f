//! One piece in each package's commands, indented by depth.

use std::fmt::Write as _;

use super::overlay::{from, list, now};
use crate::course::Formula;
use crate::layout::{Cue, Figure, FigureNode, Walk};
use crate::notation::Token;
use crate::notation::tex::markup;
use crate::render::Package;

const MAX_INDENT: usize = 40;
const SPACES: &str = match str::from_utf8(&[b' '; 2 * (1 + MAX_INDENT)]) {
    Ok(own) => own,
    Err(_) => "",
};

/// bussproofs' commands, by the number of premises.
pub(in crate::render) const INFERENCES: [&str; 6] =
    ["Unary", "Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

pub(super) fn package_name(package: Package) -> &'static str {
    match package {
        Package::Bussproofs => "bussproofs",
        Package::Ebproof => "ebproof",
        Package::Mathpartir => "mathpartir",
    }
}

/// With a cue for each node, for a slide; or else with none. `macros` names each judgement's.
pub(super) fn write(
    figure: &Figure<'_>,
    cues: &[Cue],
    macros: &[String],
    package: Package,
) -> String {
    let mut out = String::with_capacity(128 * figure.nodes.len());
    let mut line = |node: &FigureNode<'_>, text: String| {
        let indent = 2 * (1 + node.depth.min(MAX_INDENT));
        text.lines().for_each(|own| out.extend([&SPACES[..indent], own, "\n"]));
    };
    let still = Cue::default();
    for event in figure.walk() {
        let (Walk::Enter(index) | Walk::Leave { index, .. }) = event;
        let (node, cue) = (&figure.nodes[index], cues.get(index).unwrap_or(&still));
        match event {
            Walk::Enter(_) if package == Package::Mathpartir && node.premises > 0 => {
                line(node, opening(node, cue) + "{%")
            }
            Walk::Enter(_) => {}
            Walk::Leave { has_sibling, .. } => {
                let formula =
                    from(cue.formula, 1, now(&cue.current, formula(&node.formula, cue, macros)));
                let text = match package {
                    Package::Bussproofs => bussproofs(node, cue, &formula),
                    Package::Ebproof => ebproof(node, cue, &formula),
                    Package::Mathpartir => {
                        mathpartir(node, cue, &formula) + if has_sibling { r" \\" } else { "" }
                    }
                };
                line(node, text);
            }
        }
    }
    out
}

fn formula(formula: &Formula<'_>, cue: &Cue, macros: &[String]) -> String {
    let Some((id, ranges)) = &formula.judgement else { return markup(&formula.tokens) };
    let mut text = String::with_capacity(80);
    text.extend(["\\", &macros[id.0 as usize]]);
    for range in ranges {
        let argument = markup(&formula.tokens[range.clone()]);
        match cue.results.contains(range) {
            true => _ = write!(text, r"{{\wtresult{{{}}}{{{argument}}}}}", cue.result),
            false => text.extend(["{", &argument, "}"]),
        }
    }
    text
}

fn label(node: &FigureNode<'_>, cue: &Cue) -> Option<String> {
    let (rule, remark) = node.label.split_at(node.rule_tokens);
    let text = match (rule, remark) {
        ([], []) => return None,
        ([_, ..], [Token::Space, remark @ ..]) if cue.label != cue.remark => {
            let [rule, remark] = [(cue.label, rule), (cue.remark, remark)]
                .map(|(overlay, tokens)| from(overlay, 1, now(&cue.current, markup(tokens))));
            format!(r"{rule}\ {remark}")
        }
        _ => {
            let overlay = if rule.is_empty() { cue.remark } else { cue.label };
            from(overlay, 1, now(&cue.current, markup(&node.label)))
        }
    };
    Some([r"\wtlabel{", &text, "}"].concat())
}

/// The command for a bar that appears on a later overlay.
fn timed_bar(node: &FigureNode<'_>, cue: &Cue) -> Option<String> {
    let is_timed = node.extent.has_bar && cue.bar > 0;
    is_timed.then(|| format!(r"\wtbar{{{}}}{{{}}}", cue.bar, list(&cue.current)))
}

fn bussproofs(node: &FigureNode<'_>, cue: &Cue, formula: &str) -> String {
    if node.is_bare() {
        return format!(r"\AxiomC{{${formula}$}}");
    }
    let above = if node.premises == 0 { r"\AxiomC{}" } else { "" };
    let bar = if node.extent.has_bar {
        timed_bar(node, cue).unwrap_or_default()
    } else {
        r"\noLine".into()
    };
    let label =
        label(node, cue).map(|label| [r"\RightLabel{", &label, "}\n"].concat()).unwrap_or_default();
    [above, &bar, &label, "\\", INFERENCES[node.premises], "InfC{$", formula, "$}"].concat()
}

fn ebproof(node: &FigureNode<'_>, cue: &Cue, formula: &str) -> String {
    if node.is_bare() {
        return format!(r"\hypo{{{formula}}}");
    }
    let timed = timed_bar(node, cue).map(|own| format!("[rule code={{{own}}}]"));
    let bar = if node.extent.has_bar { timed.unwrap_or_default() } else { "[no rule]".into() };
    let label = label(node, cue).map(|label| format!("[{{{label}}}]\n  ")).unwrap_or_default();
    format!(r"\infer{bar}{}{label}{{{formula}}}", node.premises)
}

/// The command before a node's premises in mathpartir.
fn opening(node: &FigureNode<'_>, cue: &Cue) -> String {
    let label = label(node, cue).map(|own| format!("right={{{own}}}"));
    let bar = timed_bar(node, cue).map(|own| format!("before={{{own}}}"));
    match label.into_iter().chain(bar).collect::<Vec<_>>().join(", ") {
        keys if !keys.is_empty() => format!(r"\inferrule*[{keys}]"),
        _ if node.extent.has_bar => r"\inferrule*".to_owned(),
        _ => r"\wtabove".to_owned(),
    }
}

fn mathpartir(node: &FigureNode<'_>, cue: &Cue, formula: &str) -> String {
    match node.premises {
        _ if node.is_bare() => formula.to_owned(),
        0 => format!("{}{{ }}\n  {{{formula}}}", opening(node, cue)),
        _ => format!("}}{{{formula}}}"),
    }
}
