//! Writes a formula's tokens as TeX for MathJax.
//!
//! Unlike our LaTeX, this TeX uses no macros of ours. It reads the same with or without MathJax's
//! extension for macros in text, and avoids the characters that Markdown or HTML would act on.

use std::fmt::Write as _;

use crate::notation::tex::{Atom, Face, Math, atoms, command, push_subscript, with_scripts};
use crate::notation::{Token, with_whole_sentences};
use crate::term::Symbol;

/// The TeX of a formula, without dollar signs round it.
pub(super) fn markup(tokens: &[Token<'_>]) -> String {
    let mut out = String::new();
    for atom in atoms(&with_whole_sentences(tokens)) {
        match atom {
            Atom::Symbol(math) => command(symbol_markup(&math), &mut out),
            Atom::Digits(digits) => out += digits,
            Atom::Letter { letter, primes, subscript } => {
                with_scripts(letter, primes, &subscript, &mut out)
            }
            Atom::Calligraphic(capital) => _ = write!(out, r"\mathcal{{{capital}}}"),
            Atom::Word { face, text, subscript, .. } => {
                out += &text_markup(face, text);
                push_subscript(&subscript, &mut out);
            }
            // The marker of a script is `^` or `_`.
            Atom::Script(marker, "*") => _ = write!(out, r"{marker}{{\ast}}"),
            Atom::Script(marker, text) if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) => {
                _ = write!(out, "{marker}{{{text}}}")
            }
            Atom::Script(marker, text) => {
                _ = write!(out, "{marker}{{{}}}", text_markup(Face::Roman, text))
            }
            Atom::Label(label) => {
                let [open, close] = match label.brackets {
                    Some(brackets) => brackets.map(|bracket| symbol_markup(&Math::of(bracket))),
                    None => ["", ""],
                };
                out.extend([open, &text_markup(Face::Roman, label.base)]);
                for (marker, text) in [('^', label.superscript), ('_', label.subscript)] {
                    if !text.is_empty() {
                        _ = write!(out, "{marker}{{{}}}", text_markup(Face::Roman, text));
                    }
                }
                out += close;
            }
            Atom::Space => out += r"\ ",
            Atom::Blank => out.push(' '),
        }
    }
    out
}

/// A symbol as our LaTeX has it, unless that needs a macro or is special in Markdown or HTML.
fn symbol_markup(math: &Math) -> &'static str {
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

/// Sets text inside a formula. Characters that are special in Markdown, or in some configuration of
/// MathJax, stand outside the text command: `fac_x` becomes `\textit{fac}\_\textit{x}`.
fn text_markup(face: Face, text: &str) -> String {
    let text_command = match face {
        Face::Roman => "text",
        Face::Bold => "textbf",
        Face::Typewriter => "texttt",
        _ => "textit",
    };
    let mut out = String::new();
    // Each run is some ordinary characters, and then at most one special one.
    for run in text.split_inclusive(is_special) {
        let ordinary = run.trim_end_matches(is_special);
        if !ordinary.is_empty() {
            _ = write!(out, r"\{text_command}{{{ordinary}}}");
        }
        for special in run[ordinary.len()..].chars() {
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
    // A prime is a superscript, so without braces it would collide with one that follows.
    if out.ends_with('\'') { format!("{{{out}}}") } else { out }
}

/// Whether a character is unsafe inside a text command.
fn is_special(character: char) -> bool {
    character.is_ascii() && !character.is_alphanumeric() && !"()[]+-=:;,.!?/@ ".contains(character)
}
