//! Markdown with display mathematics for MathJax.

mod markup;

use std::io::{self, Write};

use self::markup::markup;
use super::latex::INFERENCES;
use super::page::{self, Sheet};
use super::{Options, Package, Topic, Warnings, WriteError, check_size};
use crate::layout::{Block, Chain, Figure, FigureNode, Line, Part, Walk};
use crate::notation::{Spelling, Token};

/// MathJax gives up on a formula of over 5 kB as soon as it holds a macro.
const MAX_DISPLAY_BYTES: usize = 4_500;

/// Marks a break inside a word, so that the word can be read back.
const SPLIT: &str = r"\wtsplit";

const MAX_POINTS: f32 = 16_000.0;

pub(super) fn write(
    topic: Topic<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    let has_fractions = options.package == Package::Mathpartir;
    let package = if has_fractions { Package::Mathpartir } else { Package::Bussproofs };
    let geometry = |size, label_size| page::geometry(package, size, label_size);
    // The page around it decides the size.
    let sizes = page::sizes(options, geometry, |_, _| Some(1.0));
    writeln!(out, "<!-- Written by whiletree. -->")?;
    topic.each_part(&Sheet::paper(options)?.page(&sizes[..1]), options, |part| {
        match part {
            Part::Size(_) => {}
            Part::NewPage => writeln!(out, "\n---")?,
            Part::Prose(blocks) => prose(&blocks, out)?,
            Part::Chain(chain) => sequence(&chain, out)?,
            Part::Figure(figure) => {
                check_size(&figure, MAX_POINTS, MAX_POINTS)?;
                if !figure.name.is_empty() {
                    writeln!(out, "\n${}$:", markup(&figure.name))?;
                }
                let tree = if has_fractions { fractions(&figure) } else { prooftree(&figure) };
                writeln!(out, "\n$$\n{tree}$$")?;
                display(("array", "c"), figure.notes.iter().map(|own| line(own, r" \quad ")), out)?;
            }
        }
        Ok(())
    })
}

/// One display, or several for many rows.
fn display(
    (environment, columns): (&str, &str),
    rows: impl Iterator<Item = String>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut rows = rows.peekable();
    while let Some(mut body) = rows.next() {
        while let Some(row) = rows.next_if(|own| body.len() + own.len() < MAX_DISPLAY_BYTES) {
            body.extend([" \\\\\n", &row]);
        }
        let definition =
            if body.contains(SPLIT) { format!("\\def{SPLIT}{{}}\n") } else { String::new() };
        writeln!(
            out,
            "\n$$\n{definition}\\begin{{{environment}}}{{{columns}}}\n{body}\n\\end{{{environment}}}\n$$"
        )?;
    }
    Ok(())
}

fn cell(indent: f32, tokens: &[Token<'_>], is_split: bool) -> String {
    // A line that began with a bracket would be read as the option of `\\`, one with a sign as a list.
    let text = markup(tokens);
    let lead = match text.starts_with(['[', '+', '-', '=']) {
        _ if indent > 0.0 => r"\quad ",
        true => "{}",
        false => "",
    };
    format!("{lead}{text}{}", if is_split { SPLIT } else { "" })
}

fn line(line: &Line<'_>, separator: &str) -> String {
    let cells: Vec<_> =
        line.cells.iter().map(|own| cell(line.indent, own, line.is_split)).collect();
    cells.join(separator)
}

fn prose(blocks: &[Block<'_>], out: &mut dyn Write) -> io::Result<()> {
    let is_words = |own: &Line<'_>| {
        own.cells.concat().iter().all(|own| matches!(own, Token::Text(_) | Token::Space))
    };
    let kind = |block: &Block<'_>| block.as_line().map(is_words);
    for together in blocks.chunk_by(|one, other| kind(one).is_some() && kind(one) == kind(other)) {
        let lines = together.iter().filter_map(Block::as_line);
        match &together[0] {
            Block::Line(first) if is_words(first) => {
                let words: Vec<_> =
                    lines.map(|own| Spelling::Unicode.spell(&own.cells.concat())).collect();
                writeln!(out, "\n{}", text(&words.join(" ")))?
            }
            Block::Line(_) => {
                display(("array", "l"), lines.map(|own| line(own, r" \qquad ")), out)?
            }
            Block::Table(rows) => {
                let columns = format!("r|{}", "r".repeat(rows[0].len() - 1));
                let rows = rows.iter().enumerate().map(|(index, row)| {
                    let cells: Vec<_> = row.iter().map(|own| markup(&own.marked())).collect();
                    format!("{}{}", if index == 1 { r"\hline " } else { "" }, cells.join(" & "))
                });
                display(("array", &columns), rows, out)?
            }
        }
    }
    Ok(())
}

/// Any words as Markdown text.
fn text(words: &str) -> String {
    let escaped = |(index, own): (usize, char)| match own {
        // MathJax would still see an escaped dollar or backslash, but looks across no tag.
        '$' | '\\' => format!("<span>&#{};</span>", u32::from(own)),
        ',' | ';' | '\'' | '?' | ':' => own.to_string(),
        '.' | '-' | ')' if words[..index].contains(char::is_alphabetic) => own.to_string(),
        _ if own.is_ascii_punctuation() => format!("&#{};", u32::from(own)),
        _ => own.to_string(),
    };
    words.char_indices().map(escaped).collect()
}

fn sequence(chain: &Chain<'_>, out: &mut dyn Write) -> io::Result<()> {
    let rows = chain.rows.iter().map(|row| {
        let margin = if row.margin.is_empty() {
            String::new()
        } else {
            format!(r" &\quad& {}", cell(0.0, &row.margin, row.is_split[1]))
        };
        let relation = if row.relation.is_empty() {
            String::new()
        } else {
            format!(r"{{{}}}\ ", markup(&row.relation))
        };
        format!("{relation}& {}{margin}", cell(row.indent, &row.formula, row.is_split[0]))
    });
    display(("alignedat", "2"), rows, out)
}

fn label(node: &FigureNode<'_>) -> Option<String> {
    (!node.label.is_empty()).then(|| format!(r"\,\small {}", markup(&node.label)))
}

fn prooftree(figure: &Figure<'_>) -> String {
    let mut out = String::from("\\begin{prooftree}\n");
    for event in figure.walk() {
        let Walk::Leave { index, .. } = event else { continue };
        let node = &figure.nodes[index];
        let formula = markup(&node.formula.tokens);
        if node.is_bare() {
            out += &format!("\\AxiomC{{${formula}$}}\n");
            continue;
        }
        out += if node.premises == 0 { r"\AxiomC{}" } else { "" };
        out += if node.extent.has_bar { "" } else { r"\noLine" };
        out.extend(label(node).map(|own| format!(r"\RightLabel{{${own}$}}")));
        out += &format!("\\{}InfC{{${formula}$}}\n", INFERENCES[node.premises]);
    }
    out + "\\end{prooftree}\n"
}

/// For a renderer that lacks bussproofs, as KaTeX does.
fn fractions(figure: &Figure<'_>) -> String {
    let mut out = String::new();
    for event in figure.walk() {
        match event {
            Walk::Enter(index) => match &figure.nodes[index] {
                node if node.is_bare() => {}
                node if node.extent.has_bar => out += r"\dfrac{",
                _ => out += r"\genfrac{}{}{0pt}{0}{",
            },
            Walk::Leave { index, has_sibling } => {
                let (node, formula) =
                    (&figure.nodes[index], markup(&figure.nodes[index].formula.tokens));
                out += &if node.is_bare() {
                    format!("{{{formula}}}")
                } else {
                    format!("}}{{{formula}}}")
                };
                out.extend(label(node).map(|own| format!("{{{own}}}")));
                out += if has_sibling { " \\quad\n" } else { "\n" };
            }
        }
    }
    out
}
