//! Recognises one inference, in whichever package's commands.

use std::ops::Range;

use super::commands::{Meaning, meaning};
use super::plain::skip_environment_arguments;
use super::stream::{Reader, Stream};
use super::token::{Kind, spelled};

/// What the answer's packages say about commands that two of them define.
#[derive(Clone, Copy, Default)]
pub(super) struct Dialect {
    /// Whether `\infer` takes its premises first, as in mathpartir, or last, as in proof.sty.
    pub infers_premises_first: Option<bool>,
}

pub(super) enum Shape {
    /// The premises are inside the command.
    Nested { premises: Range<usize>, conclusion: Range<usize>, label: Range<usize>, bar: Bar },
    /// Commands that push premises and pop them, as in bussproofs and ebproof.
    Stacked(Range<usize>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bar {
    Line,
    None,
    Dots,
}

pub(super) const STACK_COMMANDS: [&str; 5] = ["AxiomC", "AXC", "Axiom", "hypo", "Hypo"];

fn has_arrow(stream: &Stream, range: Range<usize>) -> bool {
    let is_arrow = |text: &str| text.contains(['→', '⟶', '⇒', '⟹', '⇓', '⊢']);
    stream.tokens[range.clone()].iter().any(|token| match &token.kind {
        Kind::Command(name) => {
            name.ends_with("ightarrow")
                || matches!(meaning(name), Some(Meaning::Text(text)) if is_arrow(&text))
        }
        _ => false,
    }) || Some(spelled(&stream.tokens[range]))
        .is_some_and(|text| is_arrow(&text) || text.contains("->") || text.contains("=>"))
}

impl Shape {
    /// The inference that begins at the reader, which is then past it.
    pub fn read(reader: &mut Reader<'_>, dialect: Dialect) -> Option<Self> {
        let mut ahead = *reader;
        let token = ahead.next()?;
        let nested = |premises, conclusion, label: Option<Range<usize>>, bar| Self::Nested {
            premises,
            conclusion,
            label: label.unwrap_or_default(),
            bar,
        };
        let shape = match (token.command(), &token.kind) {
            ("frac" | "dfrac" | "cfrac" | "tfrac", _) => {
                let (premises, conclusion) = (ahead.argument(), ahead.argument());
                has_arrow(ahead.stream, conclusion.clone())
                    .then(|| nested(premises, conclusion, None, Bar::Line))?
            }
            ("genfrac", _) => {
                let [_, _, thickness, _, premises, conclusion] = [(); 6].map(|()| ahead.argument());
                let is_barless = spelled(&ahead.stream.tokens[thickness]).trim() == "0pt";
                nested(premises, conclusion, None, if is_barless { Bar::None } else { Bar::Line })
            }
            ("wtabove", _) => nested(ahead.argument(), ahead.argument(), None, Bar::None),
            ("inferrule" | "inference", _) => {
                ahead.take('*');
                let label = ahead.optional();
                nested(ahead.argument(), ahead.argument(), label, Bar::Line)
            }
            (name @ ("infer" | "deduce"), _) => {
                let is_starred = ahead.take('*');
                ahead.take('=');
                let (label, first, second) = (ahead.optional(), ahead.argument(), ahead.argument());
                let looks_like_premises = || {
                    let tokens = &ahead.stream.tokens[first.clone()];
                    spelled(tokens).trim().is_empty()
                        || tokens.iter().any(|own| matches!(own.command(), "infer" | "\\"))
                };
                match name {
                    "deduce" => nested(second, first, label, Bar::None),
                    _ if dialect.infers_premises_first.unwrap_or_else(looks_like_premises) => {
                        nested(first, second, label, Bar::Line)
                    }
                    _ => {
                        nested(second, first, label, if is_starred { Bar::Dots } else { Bar::Line })
                    }
                }
            }
            ("[", _) => justified(ahead.stream, ahead.inside()?)?,
            ("prooftree", _) => justified(ahead.stream, ahead.inside()?)?,
            (_, Kind::Begin(name)) if &**name == "prooftree" => {
                let inside = ahead.inside()?;
                justified(ahead.stream, inside.clone()).unwrap_or(Self::Stacked(inside))
            }
            (_, Kind::Begin(name)) if &**name == "array" => {
                let inside = ahead.inside()?;
                ruled(ahead.stream, inside)?
            }
            (name, _) if STACK_COMMANDS[..3].contains(&name) => {
                let is_end = |&index: &usize| {
                    matches!(ahead.stream.tokens[index].command(), "DisplayProof" | "DP")
                };
                let end = (ahead.position..ahead.end).find(is_end).unwrap_or(ahead.end);
                ahead.position = (end + 1).min(ahead.end);
                Self::Stacked(reader.position..end)
            }
            _ => return None,
        };
        *reader = ahead;
        Some(shape)
    }
}

/// An array whose one `\hline` has a single judgement beneath it.
fn ruled(stream: &Stream, inside: Range<usize>) -> Option<Shape> {
    let mut reader = stream.reader(inside.clone());
    skip_environment_arguments("array", &mut reader);
    let is = |name: &'static str| move |&index: &usize| stream.tokens[index].command() == name;
    let bar = stream.outermost(inside.clone()).find(is("hline"))?;
    let mut below = stream.outermost(bar + 1..inside.end);
    let end = below.find(is("\\")).unwrap_or(inside.end);
    let is_last = below.all(|index| stream.tokens[index].kind == Kind::Space);
    (is_last && has_arrow(stream, bar + 1..end)).then(|| Shape::Nested {
        premises: reader.position.min(bar)..bar,
        conclusion: bar + 1..end,
        label: 0..0,
        bar: Bar::Line,
    })
}

/// `premises \justifies conclusion \using label`, of prooftree.sty.
fn justified(stream: &Stream, inside: Range<usize>) -> Option<Shape> {
    let find = |names: &[&str]| {
        stream
            .outermost(inside.clone())
            .find(|&index| names.contains(&stream.tokens[index].command()))
    };
    let (bar, using) = (find(&["justifies", "Justifies"])?, find(&["using"]));
    let after = |start: usize, other: Option<usize>| {
        start + 1..other.filter(|&own| own > start).unwrap_or(inside.end)
    };
    Some(Shape::Nested {
        premises: inside.start..using.map_or(bar, |using| using.min(bar)),
        conclusion: after(bar, using),
        label: using.map(|using| after(using, Some(bar))).unwrap_or_default(),
        bar: Bar::Line,
    })
}
