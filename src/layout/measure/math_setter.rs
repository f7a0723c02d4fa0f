//! Sets a formula character by character, by the rules of The TeXbook's appendix G.

use crate::layout::measure::fonts::Font;
use crate::notation::tex::{Atom, Class, Face, Glyph, Letter, Math, atoms, code_point};
use crate::notation::{RuleLabel, Token};

/// `\scriptspace`
const SCRIPT_SPACE: f32 = 0.5;

// How far scripts stand above the baseline, in ems.
const RAISED: f32 = 0.38;
const LOWERED: f32 = -0.15;
const LOWERED_UNDER_RAISED: f32 = -0.25;

const PRIME: Glyph = (Face::MathSymbols, 48);

/// The ligatures from T1's position 27 on.
const LIGATURES: [char; 5] = ['ﬀ', 'ﬁ', 'ﬂ', 'ﬃ', 'ﬄ'];

/// The width in ems of a letter that pdflatex's text fonts lack, if the medium has it.
pub(crate) type OtherLetters = fn(Face, char) -> Option<f32>;

/// A character, placed relative to the start of its formula's baseline.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed {
    pub face: Face,
    pub character: char,
    pub x: f32,
    pub rise: f32,
    pub width: f32,
    pub size: f32,
    /// How much wider than the 10 pt design its font is.
    pub stretch: f32,
    /// The index of the token that it belongs to.
    pub token: usize,
}

struct Fonts([Font; Face::ALL.len()]);

impl Fonts {
    fn new(size: f32) -> Self {
        Self(Face::ALL.map(|face| Font::new(face, size)))
    }

    fn of(&self, face: Face) -> Font {
        self.0[face as usize]
    }
}

/// The fonts of one size and of its scripts.
pub(crate) struct Style {
    text: Fonts,
    script: Fonts,
    others: OtherLetters,
}

impl Style {
    pub fn new(size: f32, others: OtherLetters) -> Self {
        let script = [(10.5, 8.0), (9.5, 7.0)]
            .iter()
            .find(|(from, _)| size > *from)
            .map_or(6.0, |(_, own)| *own);
        Self { text: Fonts::new(size), script: Fonts::new(script), others }
    }

    /// Hands each character to `place`, and returns the formula's width.
    pub fn set(&self, tokens: &[Token<'_>], place: impl FnMut(Placed)) -> f32 {
        let mut pen = Pen { style: self, fonts: &self.text, place, x: 0.0, rise: 0.0, token: 0 };
        pen.formula(tokens);
        pen.x
    }

    fn mu(&self) -> f32 {
        self.text.of(Face::MathSymbols).quad() / 18.0
    }
}

struct Pen<'s, F> {
    style: &'s Style,
    fonts: &'s Fonts,
    place: F,
    x: f32,
    rise: f32,
    token: usize,
}

/// Nothing for a token that takes no part in spacing.
fn class(token: &Token<'_>) -> Option<Class> {
    match token {
        Token::Symbol(symbol) => Some(Math::of(*symbol).class),
        Token::Space | Token::Raised(_) | Token::Lowered(_) => None,
        _ => Some(Class::Ordinary),
    }
}

/// The characters of an atom that may kern against the atom before, and against the next.
fn edges(atom: &Atom<'_>) -> [Option<Glyph>; 2] {
    match atom {
        Atom::Symbol(math) => [math.glyphs.first().copied().filter(|_| math.overlap == 0.0), None],
        Atom::Digits(digits) => [digits.bytes().next(), digits.bytes().last()]
            .map(|digit| digit.map(|own| (Face::Roman, own))),
        Atom::Letter { letter: Letter::Math { glyph, .. }, primes, subscript } => {
            [Some(*glyph), (*primes == 0 && subscript.is_empty()).then_some(*glyph)]
        }
        _ => [None, None],
    }
}

impl<F: FnMut(Placed)> Pen<'_, F> {
    fn formula(&mut self, tokens: &[Token<'_>]) {
        use Class::{Binary, Close, Open, Ordinary, Punctuation, Relation};
        let (mut before, mut previous) = (None, None);
        for (index, atom) in atoms(tokens).enumerate() {
            if matches!(atom, Atom::Blank) {
                continue;
            }
            self.token = index;
            if let Some(mut own) = class(&tokens[index]) {
                let next = || tokens[index + 1..].iter().find_map(class);
                // An operator that lacks an operand is ordinary.
                if own == Binary
                    && !(matches!(before, Some(Ordinary | Close))
                        && matches!(next(), Some(Ordinary | Open | Binary)))
                {
                    own = Ordinary;
                }
                let space = match (before.replace(own), own) {
                    (Some(Punctuation), _) => 3.0,
                    (Some(Binary), _) | (_, Binary) => 4.0,
                    (Some(Relation), Ordinary | Open) | (Some(Ordinary | Close), Relation) => 5.0,
                    _ => 0.0,
                };
                self.x += space * self.style.mu();
            }
            let [first, last] = edges(&atom);
            if let (Some((face, left)), Some((next_face, right))) = (previous, first)
                && face == next_face
            {
                let font = self.fonts.of(face);
                self.x += match face {
                    Face::Roman => -font.italic_correction(left),
                    _ => font.kern(left, right),
                };
            }
            previous = last;
            self.atom(&atom);
        }
    }

    fn atom(&mut self, atom: &Atom<'_>) {
        match atom {
            Atom::Symbol(math) => self.symbol(math),
            Atom::Digits(digits) => self.digits(digits),
            Atom::Calligraphic(capital) => self.math(*capital, (Face::MathSymbols, *capital as u8)),
            Atom::Letter { letter: Letter::Math { character, glyph, .. }, primes, subscript } => {
                let font = self.fonts.of(glyph.0);
                self.put(glyph.0, *character, font.width(glyph.1));
                let start = self.x;
                if *primes > 0 || subscript.is_empty() {
                    self.x += font.italic_correction(glyph.1);
                }
                self.primes(*primes);
                let end = std::mem::replace(&mut self.x, start);
                self.subscript(if *primes > 0 { LOWERED_UNDER_RAISED } else { LOWERED }, subscript);
                self.x = self.x.max(end);
            }
            Atom::Word { face, text, subscript, .. } => {
                self.word(*face, text);
                self.subscript(LOWERED, subscript);
            }
            Atom::Label(label) => self.label(label),
            Atom::Script(marker, text) => self
                .script(if *marker == '^' { RAISED } else { LOWERED }, |pen| pen.script_text(text)),
            Atom::Space => self.x += self.fonts.of(Face::Roman).space(),
            Atom::Letter { .. } | Atom::Blank => {}
        }
    }

    fn put(&mut self, face: Face, character: char, width: f32) {
        let (font, Self { x, rise, token, .. }) = (self.fonts.of(face), &*self);
        let (size, stretch) = (font.size, font.stretch);
        let placed =
            Placed { face, character, x: *x, rise: *rise, width, size, stretch, token: *token };
        (self.place)(placed);
        self.x += width;
    }

    /// A math character with its italic correction.
    fn math(&mut self, character: char, (face, slot): Glyph) {
        let font = self.fonts.of(face);
        self.put(face, character, font.width(slot));
        self.x += font.italic_correction(slot);
    }

    fn script(&mut self, rise: f32, set: impl FnOnce(&mut Self)) {
        let outer = (self.fonts, self.rise);
        self.rise += rise * self.fonts.of(Face::Roman).size;
        self.fonts = &self.style.script;
        set(self);
        (self.fonts, self.rise) = outer;
        self.x += SCRIPT_SPACE;
    }

    fn subscript(&mut self, rise: f32, digits: &str) {
        if !digits.is_empty() {
            self.script(rise, |pen| pen.digits(digits));
        }
    }

    /// Unicode's prime is small and raised by itself, unlike TeX's.
    fn primes(&mut self, count: usize) {
        let font = self.style.script.of(PRIME.0);
        for _ in 0..count {
            self.put(PRIME.0, '′', font.width(PRIME.1) + font.italic_correction(PRIME.1));
        }
        self.x += if count > 0 { SCRIPT_SPACE } else { 0.0 };
    }

    fn digits(&mut self, text: &str) {
        let glyph = |character| match character {
            ',' => (',', (Face::MathItalic, 59)),
            '-' => ('−', (Face::MathSymbols, 0)),
            '⊥' => ('⊥', (Face::MathSymbols, 63)),
            digit => (digit, (Face::Roman, digit as u8)),
        };
        let mut glyphs = text.chars().map(glyph).peekable();
        while let Some((character, own @ (face, slot))) = glyphs.next() {
            // Within a run of one text font there is no italic correction.
            if face == Face::Roman && glyphs.peek().is_some_and(|(_, next)| next.0 == face) {
                self.put(face, character, self.fonts.of(face).width(slot));
            } else {
                self.math(character, own);
            }
        }
    }

    fn script_text(&mut self, text: &str) {
        if text == "*" {
            return self.math('∗', (Face::MathSymbols, 3));
        }
        if !text.bytes().all(|own| own.is_ascii_alphanumeric()) {
            return self.word(Face::Roman, text);
        }
        for own in text.bytes() {
            let face = if own.is_ascii_digit() { Face::Roman } else { Face::MathItalic };
            self.math(own.into(), (face, own));
        }
    }

    fn symbol(&mut self, math: &Math) {
        let overlap = math.overlap * self.style.mu();
        let mut characters = math.characters().chars();
        if let (Some(only), None, [first, _, ..]) =
            (characters.clone().next(), characters.clone().nth(1), math.glyphs)
        {
            // TeX builds ⟦ from two brackets.
            let width = math.glyphs.iter().map(|&(face, slot)| {
                self.fonts.of(face).width(slot) + self.fonts.of(face).italic_correction(slot)
            });
            return self.put(first.0, only, width.sum::<f32>() - overlap);
        }
        for (index, (&glyph, character)) in math.glyphs.iter().zip(&mut characters).enumerate() {
            self.math(character, glyph);
            self.x -= if index == 0 { overlap } else { 0.0 };
        }
    }

    fn label(&mut self, label: &RuleLabel<'_>) {
        let [open, close] = [0, 1].map(|side| label.brackets.map(|pair| Math::of(pair[side])));
        open.iter().for_each(|own| self.symbol(own));
        self.word(Face::Roman, label.base);
        let start = self.x;
        self.script(RAISED, |pen| pen.word(Face::Roman, label.superscript));
        let end = std::mem::replace(&mut self.x, start);
        self.script(LOWERED_UNDER_RAISED, |pen| pen.word(Face::Roman, label.subscript));
        self.x = self.x.max(end);
        close.iter().for_each(|own| self.symbol(own));
    }

    /// Text, with its kerns and ligatures. Italic text ends with its correction.
    fn word(&mut self, face: Face, text: &str) {
        let font = self.fonts.of(face);
        let (mut characters, mut last) = (text.chars().peekable(), None);
        while let Some(mut character) = characters.next() {
            let letter = Letter::of(character);
            let Letter::Text { mut slot, .. } = letter else {
                last = None;
                self.foreign(face, character, letter);
                continue;
            };
            while let Some(joined) = characters
                .peek()
                .filter(|next| next.is_ascii_alphabetic())
                .and_then(|&next| font.ligature(slot, next as u8))
                && let Some(&ligature) = LIGATURES.get(usize::from(joined).wrapping_sub(27))
            {
                (slot, character) = (joined, ligature);
                characters.next();
            }
            self.x += last.replace(slot).map_or(0.0, |left| font.kern(left, slot));
            self.put(face, character, font.width(slot));
        }
        self.x +=
            last.filter(|_| face == Face::Italic).map_or(0.0, |slot| font.italic_correction(slot));
    }

    /// A character of a word that TeX's text font lacks.
    fn foreign(&mut self, face: Face, character: char, letter: Letter) {
        match letter {
            Letter::Math { character: '\'', .. } => self.primes(1),
            Letter::Math { glyph, is_script: true, .. } => {
                self.script(LOWERED, |pen| pen.math(glyph.1.into(), glyph))
            }
            Letter::Math { glyph, .. } => self.math(character, glyph),
            Letter::Symbol(math) => self.symbol(&math),
            _ => match ((self.style.others)(face, character), letter) {
                (Some(ems), _) => {
                    let font = self.fonts.of(face);
                    self.put(face, character, ems * font.size * font.stretch)
                }
                (None, Letter::Cyrillic(slot)) => {
                    self.put(face, character, self.fonts.of(Face::Cyrillic).width(slot))
                }
                (None, _) => self.word(face, &code_point(character)),
            },
        }
    }
}
