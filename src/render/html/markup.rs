//! Tokens as HTML text, with the names and labels that can be pointed at.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write as _;
use std::ops::Range;

use crate::layout::Glossary;
use crate::notation::Token;
use crate::notation::tex::{Atom, Face, Letter, Math, atoms};
use crate::term::Symbol;

/// Any text for an element or a quoted attribute, in HTML or XML.
pub(in crate::render) fn escape(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '"' => out += "&quot;",
            _ if character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}') => {
                out.push(' ')
            }
            _ => out.push(character),
        }
    }
    out
}

/// The element that view.css gives each face's font.
fn element(face: Face) -> Option<&'static str> {
    match face {
        Face::Roman => None,
        Face::MathItalic => Some("i"),
        Face::Italic | Face::Cyrillic => Some("var"),
        Face::Bold => Some("b"),
        Face::Typewriter => Some("code"),
        Face::MathSymbols => Some("em"),
    }
}

pub(super) struct Writer {
    /// The case being written, and its names.
    pub case: usize,
    pub glossary: Glossary,
    /// The indices of the rules that can be pointed at.
    pub rules: BTreeSet<usize>,
    pub characters: BTreeMap<Face, BTreeSet<char>>,
}

impl Writer {
    pub fn new() -> Self {
        // view.css writes these two.
        let characters = BTreeMap::from([(Face::Roman, BTreeSet::from([' ', '?', '⋮']))]);
        Self { case: 0, glossary: Glossary::default(), rules: BTreeSet::new(), characters }
    }

    pub fn name_key(&self, entry: usize) -> String {
        format!("n{}-{entry}", self.case)
    }

    /// The attribute that shows a rule.
    pub fn cite_rule(&mut self, index: usize) -> String {
        self.rules.insert(index);
        format!(r#"data-tip="r{index}""#)
    }

    pub fn formula(&mut self, tokens: &[Token<'_>]) -> String {
        self.with_spans(tokens, &[])
    }

    /// Each of `spans` is some tokens, and the attributes of an element round them.
    pub fn with_spans(&mut self, tokens: &[Token<'_>], spans: &[(Range<usize>, String)]) -> String {
        let mention = |(range, entry)| (range, format!(r#"data-tip="{}""#, self.name_key(entry)));
        let names: Vec<_> = self.glossary.mentions(tokens).map(mention).collect();
        let (mut out, mut names) = (String::new(), names.iter().peekable());
        for (index, atom) in atoms(tokens).enumerate() {
            let around = || spans.iter().chain(names.clone().next());
            for (_, attributes) in
                around().filter(|(range, _)| range.start == index && !range.is_empty())
            {
                _ = write!(out, "<span {attributes}>");
            }
            self.atom(&atom, &mut out);
            around()
                .filter(|(range, _)| range.end == index + 1 && !range.is_empty())
                .for_each(|_| out += "</span>");
            names.next_if(|(range, _)| range.end == index + 1);
        }
        out
    }

    fn text(&mut self, face: Face, text: &str, out: &mut String) {
        self.characters.entry(face).or_default().extend(text.chars());
        // A name in a script that runs from right to left must not turn its formula round.
        let is_foreign = text.chars().any(|own| own.is_alphabetic() && own >= '\u{590}');
        let text = if is_foreign { format!("<bdi>{}</bdi>", escape(text)) } else { escape(text) };
        match element(face) {
            Some(name) => _ = write!(out, "<{name}>{text}</{name}>"),
            None => *out += &text,
        }
    }

    fn script(&mut self, name: &str, face: Face, text: &str, out: &mut String) {
        if !text.is_empty() {
            out.extend(["<", name, ">"]);
            self.text(face, text, out);
            out.extend(["</", name, ">"]);
        }
    }

    fn atom(&mut self, atom: &Atom<'_>, out: &mut String) {
        match atom {
            Atom::Symbol(Math { symbol: Symbol::Blank, .. }) => {
                *out += r#"<span class="blank"></span>"#
            }
            Atom::Symbol(math) => {
                self.text(Face::Roman, math.characters(), out);
                self.text(Face::Roman, if math.overlap < 0.0 { "\u{2009}" } else { "" }, out);
            }
            Atom::Digits(digits) => self.text(Face::Roman, digits, out),
            Atom::Calligraphic(capital) => self.text(Face::MathSymbols, &capital.to_string(), out),
            Atom::Letter { letter: Letter::Math { character, glyph, .. }, primes, subscript } => {
                self.text(glyph.0, &character.to_string(), out);
                self.text(Face::Roman, &"′".repeat(*primes), out);
                self.script("sub", Face::Roman, subscript, out);
            }
            Atom::Word { face, text, subscript, .. } => {
                self.text(*face, text, out);
                self.script("sub", Face::Roman, subscript, out);
            }
            Atom::Script(marker, text) => {
                let face = if text.bytes().all(|own| own.is_ascii_alphabetic()) {
                    Face::MathItalic
                } else {
                    Face::Roman
                };
                self.script(if *marker == '^' { "sup" } else { "sub" }, face, text, out)
            }
            Atom::Label(label) => {
                let cited = self.cite_rule(label.rule);
                let bracket = |side: usize| {
                    label.brackets.map_or("", |pair| Math::of(pair[side]).characters())
                };
                _ = write!(out, "<span {cited}>");
                self.text(Face::Roman, &[bracket(0), label.base].concat(), out);
                let is_stacked = !label.superscript.is_empty() && !label.subscript.is_empty();
                *out += if is_stacked { r#"<span class="scripts">"# } else { "" };
                self.script("sup", Face::Roman, label.superscript, out);
                self.script("sub", Face::Roman, label.subscript, out);
                *out += if is_stacked { "</span>" } else { "" };
                self.text(Face::Roman, bracket(1), out);
                *out += "</span>";
            }
            Atom::Space | Atom::Blank => out.push(' '),
            Atom::Letter { .. } => {}
        }
    }
}
