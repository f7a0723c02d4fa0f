//! How pdflatex can set each character of a name without any package.

use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;

use super::{Face, Glyph, Math};
use crate::term::Symbol;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Letter {
    /// In the text font, as wide as the glyph at this T1 position.
    Text { character: char, slot: u8, needs_t1: bool },
    /// Only in math mode.
    Math { character: char, glyph: Glyph, is_script: bool },
    /// An operator, in a rule's name.
    Symbol(Math),
    /// At this position of the AMS's Cyrillic font.
    Cyrillic(u8),
    /// In none of the fonts: shown by its code point.
    Missing(char),
}

/// In the order of the math italic font, from position 0.
const GREEK: &str = "ΓΔΘΛΞΠΣΥΦΨΩαβγδϵζηθικλμνξπρστυϕχψωεϑϖϱςφ";
const GREEK_COMMANDS: &str = "varGamma varDelta varTheta varLambda varXi varPi varSigma varUpsilon \
    varPhi varPsi varOmega alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
    pi rho sigma tau upsilon phi chi psi omega varepsilon vartheta varpi varrho varsigma varphi";

static GREEK_LIST: LazyLock<Vec<&str>> = LazyLock::new(|| GREEK_COMMANDS.split(' ').collect());

/// Greek letters that TeX has no command for, and their Latin twins, which are set upright.
const GREEK_TWINS: (&str, &[u8]) = ("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", b"ABEZHIKMNOPTXo");

const CYRILLIC_CAPITALS: (&str, &[u8]) = (
    "АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯІЄ",
    b"ABVGDE\x13\x11ZI\x12KLMNOPRSTUFHCQXW_Y^\x03\x10\x17\x04\x05",
);

/// Letters that are not a base with an accent, and their T1 positions.
const SPECIAL_LATIN: (&str, &[u8]) = (
    "ÆæØøßŒœŁłıÐðÞþĐđŊŋ",
    &[198, 230, 216, 248, 255, 215, 247, 138, 170, 25, 208, 240, 222, 254, 208, 158, 141, 173],
);
const PUNCTUATION: (&str, &[u8]) =
    ("“”„«»–—‘’¡¿§", &[16, 17, 18, 19, 20, 21, 22, 96, 39, 189, 190, 159]);
const NOT_IN_OT1: &str = "ÐðÞþĐđŊŋĄąĘęĮįŲų„«»\"";

fn look_up((characters, slots): (&str, &[u8]), wanted: char) -> Option<u8> {
    characters.chars().zip(slots).find(|&(own, _)| own == wanted).map(|(_, &slot)| slot)
}

/// The letter under an accent, and whether that accent is a single acute.
fn base(character: char) -> (char, bool) {
    if ('Α'..='Ω').contains(&character) || ('α'..='ω').contains(&character) {
        return (character, false);
    }
    let parts: Vec<char> = std::iter::once(character).nfd().collect();
    (parts[0], parts[1..] == ['\u{301}'])
}

fn greek(character: char) -> Option<Glyph> {
    // The micro sign of keyboards is a mu.
    let character = if character == 'µ' { 'μ' } else { character };
    let (base, has_acute) = base(character);
    let letter = if has_acute { base } else { character };
    // Each of them takes two bytes.
    let own = GREEK.find(letter).map(|offset| (Face::MathItalic, (offset / 2) as u8));
    own.or_else(|| look_up(GREEK_TWINS, letter).map(|slot| (Face::Roman, slot)))
}

fn cyrillic(character: char) -> Option<u8> {
    // Some historic letters share a capital with a modern one.
    let capital = character.to_uppercase().next().filter(|_| character <= 'џ')?;
    let slot = look_up(CYRILLIC_CAPITALS, capital)?;
    Some(match slot {
        _ if character.is_uppercase() => slot,
        ..32 => slot + 8,
        _ => slot + 32,
    })
}

fn latin(character: char) -> Option<u8> {
    let is_known_to_latex = matches!(character, 'À'..='ž' | 'Ș'..='ț');
    let accented = || {
        u8::try_from(base(character).0)
            .ok()
            .filter(|own| is_known_to_latex && own.is_ascii_alphabetic())
    };
    look_up(SPECIAL_LATIN, character).or_else(accented)
}

/// The letter that a command such as `sigma` sets.
pub(crate) fn greek_named(command: &str) -> Option<char> {
    let is_named = |own: &str| {
        own == command
            || own.strip_prefix("var") == Some(command) && command.starts_with(char::is_uppercase)
    };
    GREEK.chars().nth(GREEK_COMMANDS.split(' ').position(is_named)?)
}

pub(crate) fn cyrillic_at(slot: u8) -> Option<char> {
    ('Ѐ'..='џ').find(|&own| cyrillic(own) == Some(slot))
}

/// What stands in for a [`Letter::Missing`].
pub(crate) fn code_point(character: char) -> String {
    format!("[U+{:04X}]", u32::from(character))
}

impl Letter {
    pub fn of(character: char) -> Self {
        let math = |glyph, is_script| Self::Math { character, glyph, is_script };
        let text = |slot| Self::Text { character, slot, needs_t1: NOT_IN_OT1.contains(character) };
        match character {
            '\'' => math((Face::MathSymbols, 48), true),
            '₀'..='₉' => {
                math((Face::Roman, b'0' + (u32::from(character) - u32::from('₀')) as u8), true)
            }
            '`' => Self::Missing(character),
            '"' => text(34),
            ' '..='~' => Self::Text { character, slot: character as u8, needs_t1: false },
            _ => (latin(character).or_else(|| look_up(PUNCTUATION, character)).map(text))
                .or_else(|| greek(character).map(|glyph| math(glyph, false)))
                .or_else(|| cyrillic(character).map(Self::Cyrillic))
                .or_else(|| {
                    Symbol::declared(&character.to_string()).map(|own| Self::Symbol(Math::of(own)))
                })
                .unwrap_or(Self::Missing(character)),
        }
    }

    /// The character as a one-letter variable of mathematics, if it can be one.
    pub fn mathematical(character: char) -> Option<Self> {
        let glyph = if character.is_ascii_alphabetic() {
            (Face::MathItalic, character as u8)
        } else {
            greek(character)?
        };
        Some(Self::Math { character, glyph, is_script: false })
    }

    pub fn markup(self) -> String {
        match self {
            Self::Text { character, needs_t1: true, .. } => {
                format!(r"{{\fontencoding{{T1}}\selectfont {character}}}")
            }
            Self::Text { character, .. } => match character {
                '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!(r"\{character}"),
                '\\' => r"\textbackslash{}".into(),
                '^' => r"\textasciicircum{}".into(),
                '~' => r"\textasciitilde{}".into(),
                '<' => r"\textless{}".into(),
                '>' => r"\textgreater{}".into(),
                '|' => r"\textbar{}".into(),
                _ => character.into(),
            },
            Self::Math { character: '\'', .. } => "'".into(),
            Self::Math { glyph: (_, digit), is_script: true, .. } => {
                format!("_{}", char::from(digit))
            }
            Self::Math { character, .. } if character.is_ascii() => character.into(),
            Self::Math { character, glyph: (face, slot), .. } => {
                let letter = match GREEK_LIST.get(usize::from(slot)) {
                    Some(name) if face == Face::MathItalic => ["\\", name].concat(),
                    _ => format!(r"\mathrm{{{}}}", char::from(slot)),
                };
                if base(character).1 { format!(r"\acute{{{letter}}}") } else { letter }
            }
            Self::Symbol(math) => format!("{{{}}}", math.markup),
            Self::Cyrillic(slot) => format!(r"\wtcyrillic{{{slot}}}"),
            Self::Missing(character) => code_point(character),
        }
    }
}
