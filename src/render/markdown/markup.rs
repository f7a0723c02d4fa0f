//! Tokens as TeX that needs no macros, and that MathJax reads with or without its text extension.

use std::fmt::Write as _;

use crate::notation::tex::{Atom, Face, Math, atoms, command, lower, with_scripts};
use crate::notation::{Token, with_whole_sentences};
use crate::term::Symbol;

pub(super) fn markup(tokens: &[Token<'_>]) -> String {
    let mut out = String::new();
    for atom in atoms(&with_whole_sentences(tokens)) {
        match atom {
            Atom::Symbol(math) => command(symbol(&math), &mut out),
            Atom::Digits(digits) => out += digits,
            Atom::Letter { letter, primes, subscript } => {
                with_scripts(letter, primes, &subscript, &mut out)
            }
            Atom::Calligraphic(capital) => _ = write!(out, r"\mathcal{{{capital}}}"),
            Atom::Word { face, text, subscript, .. } => {
                out += &word(face, text);
                lower(&subscript, &mut out);
            }
            Atom::Script(marker, "*") => _ = write!(out, r"{marker}{{\ast}}"),
            Atom::Script(marker, text) if text.bytes().all(|own| own.is_ascii_alphanumeric()) => {
                _ = write!(out, "{marker}{{{text}}}")
            }
            Atom::Script(marker, text) => {
                _ = write!(out, "{marker}{{{}}}", word(Face::Roman, text))
            }
            Atom::Label(label) => {
                let bracket =
                    |side: usize| label.brackets.map_or("", |pair| symbol(&Math::of(pair[side])));
                out.extend([bracket(0), &word(Face::Roman, label.base)]);
                for (marker, text) in [('^', label.superscript), ('_', label.subscript)] {
                    if !text.is_empty() {
                        _ = write!(out, "{marker}{{{}}}", word(Face::Roman, text));
                    }
                }
                out += bracket(1);
            }
            Atom::Space => out += r"\ ",
            Atom::Blank => out.push(' '),
        }
    }
    out
}

/// Without the characters that Markdown or HTML would take for their own.
fn symbol(math: &Math) -> &'static str {
    match math.symbol {
        Symbol::Times => r"\ast",
        Symbol::Blank => r"\underline{\hspace{3.75em}}",
        Symbol::Dot => "{.}",
        Symbol::Less => r"\lt",
        Symbol::Greater => r"\gt",
        Symbol::OpenCurly => r"\lbrace",
        Symbol::CloseCurly => r"\rbrace",
        Symbol::OpenDouble => r"\mathopen{[\![}",
        Symbol::CloseDouble => r"\mathclose{]\!]}",
        _ => math.markup,
    }
}

/// Whatever is special in some setting of MathJax, or in Markdown, stands outside the text.
fn word(face: Face, text: &str) -> String {
    let name = match face {
        Face::Roman => "text",
        Face::Bold => "textbf",
        Face::Typewriter => "texttt",
        _ => "textit",
    };
    let is_plain =
        |own: char| own.is_alphanumeric() || !own.is_ascii() || "()[]+-=:;,.!?/@ ".contains(own);
    let mut out = String::new();
    for run in text.split_inclusive(|own| !is_plain(own)) {
        let plain = run.trim_end_matches(|own| !is_plain(own));
        if !plain.is_empty() {
            _ = write!(out, r"\{name}{{{plain}}}");
        }
        for special in run[plain.len()..].chars() {
            _ = match special {
                '_' | '#' | '%' | '&' => write!(out, r"\{special}"),
                '\'' => write!(out, r"{{}}'"),
                '<' => write!(out, r"{{\lt}}"),
                '>' => write!(out, r"{{\gt}}"),
                '*' => write!(out, r"{{\ast}}"),
                _ if special.is_control() => Ok(()),
                _ => write!(out, r"\unicode{{x{:X}}}", u32::from(special)),
            };
        }
    }
    // A prime would collide with a superscript that follows.
    if out.ends_with('\'') { format!("{{{out}}}") } else { out }
}
