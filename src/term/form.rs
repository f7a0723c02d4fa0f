//! A form: one way to write a phrase, with its precedence.

use super::{Builtin, Sort, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FormId(pub(super) u32);

impl FormId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How tightly a form holds its operands; higher is tighter.
pub(crate) type Level = u16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
    None,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Binding {
    pub side: Side,
    pub level: Level,
    /// Print `¬(x = 1)`, though `¬x = 1` reads the same.
    pub bracketed: bool,
    /// A rule that builds `(S1; S2); S3` gets `S1; (S2; S3)`.
    pub regrouped: bool,
}

impl Binding {
    pub const ATOM: Level = 1000;
    pub const COMPARISON: Level = 50;
    pub const PRODUCT: Level = 70;
    pub const STATEMENT: Self = Self::new(Side::Right, 20);
    /// Between statements, such as `S or S`: looser than they are, and tighter than `;`.
    pub const BETWEEN_STATEMENTS: Self = Self::new(Side::Right, 15);
    pub const APPLICATION: Self = Self::new(Side::Right, 90);

    pub const fn new(side: Side, level: Level) -> Self {
        Self { side, level, bracketed: false, regrouped: false }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Literal {
    Word(String),
    Symbol(Symbol),
}

impl Literal {
    pub fn text(&self) -> &str {
        match self {
            Self::Word(word) => word,
            Self::Symbol(symbol) => symbol.unicode(),
        }
    }

    pub fn ascii(&self) -> &str {
        match self {
            Self::Word(word) => word,
            Self::Symbol(symbol) => symbol.ascii(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Literal(Literal),
    Hole(Sort),
}

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub part: Part,
    /// Whether the declaration has a space before it.
    pub spaced: bool,
    /// For a hole, which of its sort's letters the declaration has.
    pub letter: Option<Box<str>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// `while b do S`
    Syntax,
    /// `⟨S, s⟩ → s'`
    Judgement,
    /// `A⟦a⟧s`
    Function,
    /// `ref x`, which reads as the other form
    Spelling(FormId),
    /// `s[x ↦ v]`
    Builtin(Builtin),
    /// A dropped judgement, which is no longer read
    Retired,
}

/// One way to write a phrase: literals around holes.
#[derive(Clone, Debug)]
pub(crate) struct Form {
    pub sort: Sort,
    pub role: Role,
    pub items: Vec<Item>,
    pub binding: Binding,
}

impl Form {
    pub fn part(&self, position: usize) -> Option<&Part> {
        self.items.get(position).map(|item| &item.part)
    }

    pub fn hole(&self, position: usize) -> Option<Sort> {
        match self.part(position) {
            Some(Part::Hole(sort)) => Some(*sort),
            _ => None,
        }
    }

    pub fn literal(&self, position: usize) -> Option<&Literal> {
        match self.part(position) {
            Some(Part::Literal(literal)) => Some(literal),
            _ => None,
        }
    }

    pub fn holes(&self) -> impl Iterator<Item = Sort> {
        (0..self.items.len()).filter_map(|position| self.hole(position))
    }

    pub fn literals(&self) -> impl Iterator<Item = &Literal> {
        (0..self.items.len()).filter_map(|position| self.literal(position))
    }

    pub fn is_spaced_at(&self, position: usize) -> bool {
        self.items.get(position).is_some_and(|item| item.spaced)
    }

    pub fn is_infix(&self) -> bool {
        self.hole(0).is_some()
    }

    pub fn is_in_programs(&self) -> bool {
        matches!(self.role, Role::Syntax | Role::Spelling(_))
    }

    /// `(a)`, in a course whose brackets have a rule.
    pub fn is_brackets(&self) -> bool {
        self.literal(0) == Some(&Literal::Symbol(Symbol::OpenRound))
    }

    /// `ε`, which a program leaves out.
    pub fn is_empty(&self) -> bool {
        self.role == Role::Syntax
            && self.items.len() == 1
            && self.literal(0).is_some_and(|own| own.text() == "ε")
    }

    /// Its literals in ASCII with `_` for each operand, which is the same in every course: `while _ do _`.
    pub fn shape(&self) -> String {
        let parts: Vec<_> = (0..self.items.len())
            .map(|own| self.literal(own).map_or("_", Literal::ascii))
            .collect();
        parts.join(" ")
    }

    /// `S; S`
    pub fn is_sequence(&self) -> bool {
        self.items.len() == 3
            && self.literal(1) == Some(&Literal::Symbol(Symbol::Semicolon))
            && self.holes().all(|own| own == self.sort)
    }

    /// `while e do e od`, but not `skip`.
    pub fn is_between_words(&self) -> bool {
        self.items.len() > 2
            && [0, self.items.len() - 1]
                .iter()
                .all(|&position| matches!(self.literal(position), Some(Literal::Word(_))))
    }

    pub fn has_parts(&self, items: &[Item]) -> bool {
        self.items.iter().map(|item| &item.part).eq(items.iter().map(|item| &item.part))
    }

    pub fn level(&self) -> Level {
        let is_open = self.is_infix() || self.hole(self.items.len() - 1).is_some();
        if is_open { self.binding.level } else { Binding::ATOM }
    }

    /// The loosest phrase that stands in the hole at `position` without brackets.
    pub fn operand_level(&self, position: usize) -> Level {
        let Binding { side, level, .. } = self.binding;
        let by_position = match position {
            0 => level + Level::from(side != Side::Left),
            last if last + 1 == self.items.len() => level + Level::from(side != Side::Right),
            // `σ[m/X]` is no division.
            _ if self.literal(position + 1) == Some(&Literal::Symbol(Symbol::Over)) => {
                Binding::PRODUCT + 1
            }
            // In `proc p is S; P`, the body is one statement.
            _ if self.literal(position + 1) == Some(&Literal::Symbol(Symbol::Semicolon)) => {
                Binding::BETWEEN_STATEMENTS.level
            }
            _ => 0,
        };
        // Keeps the `>` of `<S, s>` from being read as a comparison.
        let holds_value = self.hole(position).is_some_and(Sort::is_value);
        if holds_value && !matches!(self.role, Role::Builtin(_)) {
            by_position.max(Binding::COMPARISON + 1)
        } else {
            by_position
        }
    }
}
