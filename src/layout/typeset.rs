//! The width that TeX will give a formula, by the rules of The TeXbook's appendix G.

use super::fonts::Font;
use super::{Geometry, Measure};
use crate::notation::tex::{Atom, Class, Face, Glyph, Letter, Math, atoms, code_point};
use crate::notation::{RuleLabel, Token};
use crate::term::Symbol;

/// `\scriptspace`
const SCRIPT_SPACE: f32 = 0.5;

/// The height of `\vdots` at any size, with room for a descender.
const DOTS_HEIGHT: f32 = 18.0;

const FACES: [Face; 7] = [
    Face::Roman,
    Face::Italic,
    Face::Bold,
    Face::Typewriter,
    Face::MathItalic,
    Face::MathSymbols,
    Face::Cyrillic,
];

/// Latin Modern at one size for judgements and one for labels.
pub(crate) struct Typeset {
    pub size: f32,
    pub label_size: f32,
    judgements: Style,
    labels: Style,
    geometry: Geometry,
}

impl Typeset {
    pub fn new(size: f32, label_size: f32, geometry: Geometry) -> Self {
        Self {
            size,
            label_size,
            judgements: Style::new(size),
            labels: Style::new(label_size),
            geometry,
        }
    }
}

impl Measure for Typeset {
    fn width(&self, tokens: &[Token<'_>]) -> f32 {
        self.judgements.formula(tokens)
    }

    fn label_width(&self, tokens: &[Token<'_>]) -> f32 {
        self.labels.formula(tokens)
    }

    fn height(&self, tokens: &[Token<'_>]) -> f32 {
        let has_dots = matches!(tokens.first(), Some(Token::Symbol(Symbol::Dots)));
        if has_dots { DOTS_HEIGHT } else { 1.2 * self.size }
    }

    fn geometry(&self) -> &Geometry {
        &self.geometry
    }
}

struct Fonts([Font; FACES.len()]);

impl Fonts {
    fn new(size: f32) -> Self {
        Self(FACES.map(|face| Font::new(face, size)))
    }

    fn of(&self, face: Face) -> Font {
        self.0[face as usize]
    }

    /// A math character with its italic correction.
    fn glyph(&self, (face, slot): Glyph) -> f32 {
        self.of(face).width(slot) + self.of(face).italic_correction(slot)
    }

    fn digits(&self, text: &str) -> f32 {
        let glyph = |character| match character {
            ',' => (Face::MathItalic, 59),
            '-' => (Face::MathSymbols, 0),
            '⊥' => (Face::MathSymbols, 63),
            digit => (Face::Roman, digit as u8),
        };
        let mut glyphs = text.chars().map(glyph).peekable();
        let mut width = 0.0;
        while let Some(own @ (face, slot)) = glyphs.next() {
            // Within a run of one text font there is no italic correction.
            let continues = face == Face::Roman && glyphs.peek().is_some_and(|next| next.0 == face);
            width += if continues { self.of(face).width(slot) } else { self.glyph(own) };
        }
        width
    }
}

struct Style {
    text: Fonts,
    script: Fonts,
}

/// A measured atom.
struct Set {
    class: Class,
    width: f32,
    /// The character that the atom before may kern against.
    first: Option<Glyph>,
    /// The character that may kern against the next atom.
    last: Option<Glyph>,
}

impl Set {
    fn boxed(width: f32) -> Self {
        Self { class: Class::Ordinary, width, first: None, last: None }
    }
}

impl Style {
    fn new(size: f32) -> Self {
        let script = [(10.5, 8.0), (9.5, 7.0)]
            .iter()
            .find(|(from, _)| size > *from)
            .map_or(6.0, |(_, own)| *own);
        Self { text: Fonts::new(size), script: Fonts::new(script) }
    }

    fn mu(&self) -> f32 {
        self.text.of(Face::MathSymbols).quad() / 18.0
    }

    fn formula(&self, tokens: &[Token<'_>]) -> f32 {
        use Class::{Binary, Close, Open, Ordinary, Punctuation, Relation};
        let (mut width, mut classes, mut previous) = (0.0, Vec::with_capacity(tokens.len()), None);
        for atom in atoms(tokens) {
            let set = match atom {
                Atom::Blank => continue,
                Atom::Space => {
                    width += self.text.of(Face::Roman).space();
                    previous = None;
                    continue;
                }
                Atom::Script(_, text) => {
                    width += self.script_width(text) + SCRIPT_SPACE;
                    previous = None;
                    continue;
                }
                atom => self.set(&atom),
            };
            if let (Some((face, left)), Some((next_face, right))) = (previous, set.first)
                && face == next_face
            {
                let font = self.text.of(face);
                width += if face == Face::Roman {
                    -font.italic_correction(left)
                } else {
                    font.kern(left, right)
                };
            }
            width += set.width;
            previous = set.last;
            classes.push(set.class);
        }
        // An operator that lacks an operand is ordinary.
        for index in 0..classes.len() {
            let has_left = matches!(classes[..index].last(), Some(Ordinary | Close));
            let has_right = matches!(classes.get(index + 1), Some(Ordinary | Open | Binary));
            if classes[index] == Binary && !(has_left && has_right) {
                classes[index] = Ordinary;
            }
        }
        let spaces = classes.windows(2).map(|pair| match (pair[0], pair[1]) {
            (Punctuation, _) => 3.0,
            (Binary, _) | (_, Binary) => 4.0,
            (Relation, Ordinary | Open) | (Ordinary | Close, Relation) => 5.0,
            _ => 0.0,
        });
        width + spaces.sum::<f32>() * self.mu()
    }

    fn set(&self, atom: &Atom<'_>) -> Set {
        let scripts = |width: f32| if width > 0.0 { width + SCRIPT_SPACE } else { 0.0 };
        match atom {
            Atom::Symbol(math) => self.symbol(math),
            Atom::Digits(digits) => {
                let glyph = |byte: Option<&u8>| byte.map(|&digit| (Face::Roman, digit));
                let (first, last) =
                    (glyph(digits.as_bytes().first()), glyph(digits.as_bytes().last()));
                Set { first, last, ..Set::boxed(self.text.digits(digits)) }
            }
            Atom::Calligraphic(capital) => {
                Set::boxed(self.text.glyph((Face::MathSymbols, *capital as u8)))
            }
            Atom::Letter { letter: Letter::Math { glyph, .. }, primes, subscript } => {
                let font = self.text.of(glyph.0);
                let above = scripts(*primes as f32 * self.script.glyph((Face::MathSymbols, 48)));
                let above = if *primes > 0 || subscript.is_empty() {
                    above + font.italic_correction(glyph.1)
                } else {
                    0.0
                };
                let width = font.width(glyph.1) + above.max(scripts(self.script.digits(subscript)));
                let is_bare = *primes == 0 && subscript.is_empty();
                Set { first: Some(*glyph), last: is_bare.then_some(*glyph), ..Set::boxed(width) }
            }
            Atom::Word { face, text, subscript, .. } => Set::boxed(
                self.word(&self.text, *face, text) + scripts(self.script.digits(subscript)),
            ),
            Atom::Label(label) => Set::boxed(self.label(label)),
            Atom::Letter { .. } | Atom::Script(..) | Atom::Space | Atom::Blank => Set::boxed(0.0),
        }
    }

    fn script_width(&self, text: &str) -> f32 {
        let glyph = |own: u8| {
            self.script
                .glyph((if own.is_ascii_digit() { Face::Roman } else { Face::MathItalic }, own))
        };
        if text.bytes().all(|own| own.is_ascii_alphanumeric()) {
            text.bytes().map(glyph).sum()
        } else {
            self.word(&self.script, Face::Roman, text)
        }
    }

    fn symbol(&self, math: &Math) -> Set {
        let width = math.glyphs.iter().map(|&glyph| self.text.glyph(glyph)).sum::<f32>()
            - math.overlap * self.mu();
        let first = math.glyphs.first().copied().filter(|_| math.overlap == 0.0);
        Set { class: math.class, width, first, last: None }
    }

    fn label(&self, label: &RuleLabel<'_>) -> f32 {
        let brackets =
            label.brackets.into_iter().flatten().map(|symbol| self.symbol(&Math::of(symbol)).width);
        let [above, below] = [label.superscript, label.subscript]
            .map(|text| self.word(&self.script, Face::Roman, text));
        brackets.sum::<f32>()
            + self.word(&self.text, Face::Roman, label.base)
            + above.max(below)
            + SCRIPT_SPACE
    }

    /// Text, with its kerns and ligatures. Italic text ends with its correction.
    fn word(&self, fonts: &Fonts, face: Face, text: &str) -> f32 {
        let font = fonts.of(face);
        let (mut width, mut last) = (0.0, None);
        for character in text.chars() {
            let letter = Letter::of(character);
            let Letter::Text { slot, .. } = letter else {
                last = None;
                width += match letter {
                    Letter::Math { glyph, is_script: true, .. } => {
                        self.script.glyph(glyph) + SCRIPT_SPACE
                    }
                    Letter::Math { glyph, .. } => fonts.glyph(glyph),
                    Letter::Symbol(math) => {
                        math.glyphs.iter().map(|&glyph| fonts.glyph(glyph)).sum()
                    }
                    Letter::Cyrillic(slot) => fonts.of(Face::Cyrillic).width(slot),
                    _ => self.word(fonts, face, &code_point(character)),
                };
                continue;
            };
            let ligature =
                last.and_then(|left| font.ligature(left, slot)).filter(|_| character.is_ascii());
            width += match (last, ligature) {
                (Some(left), Some(joined)) => font.width(joined) - font.width(left),
                (Some(left), None) => font.kern(left, slot) + font.width(slot),
                (None, _) => font.width(slot),
            };
            last = Some(ligature.unwrap_or(slot));
        }
        width
            + last.filter(|_| face == Face::Italic).map_or(0.0, |slot| font.italic_correction(slot))
    }
}
