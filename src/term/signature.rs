//! A course's sorts and forms: the one table behind both the parser and the printer.

use super::{Builtin, Symbol, Term, Terms, View};

/// A syntactic category, or a kind of value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Sort(u8);

impl Sort {
    pub const VALUE: Self = Self(0);
    pub const NUMBER: Self = Self(1);
    pub const TRUTH: Self = Self(2);
    pub const STATE: Self = Self(3);
    pub const VARIABLE: Self = Self(4);
    pub const JUDGEMENT: Self = Self(5);
    const BUILT_IN: [&str; 6] =
        ["value", "number", "truth value", "state", "variable", "judgement"];

    pub fn is_value(self) -> bool {
        self.0 <= Self::STATE.0
    }

    /// Whether a rule file declared it, as it does statements and expressions.
    pub fn is_syntactic(self) -> bool {
        self.0 > Self::JUDGEMENT.0
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct SortSet(u64);

impl SortSet {
    pub fn of(sort: Sort) -> Self {
        Self(1 << sort.0)
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn contains(self, sort: Sort) -> bool {
        self.0 >> sort.0 & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = Sort> {
        (0..64 - self.0.leading_zeros() as u8).map(Sort).filter(move |&sort| self.contains(sort))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FormId(u32);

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
}

impl Binding {
    pub const ATOM: Level = 1000;
    pub const COMPARISON: Level = 50;
    pub const STATEMENT: Self = Self::new(Side::Right, 20);
    pub const APPLICATION: Self = Self::new(Side::Right, 90);

    pub const fn new(side: Side, level: Level) -> Self {
        Self { side, level, bracketed: false }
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// `while b do S`
    Syntax,
    /// `⟨S, s⟩ → s'`
    Judgement,
    /// `A⟦a⟧s`
    Function,
    /// `s[x ↦ v]`
    Builtin(Builtin),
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

#[derive(Clone, Debug)]
struct SortEntry {
    description: String,
    letters: Vec<String>,
    /// The sorts whose atoms are phrases of this one: numerals among arithmetic expressions.
    includes: SortSet,
}

#[derive(Clone, Debug)]
pub(crate) struct Signature {
    sorts: Vec<SortEntry>,
    forms: Vec<Form>,
    /// The words for true and false as values.
    pub truth: [String; 2],
}

impl Default for Signature {
    fn default() -> Self {
        let mut signature =
            Self { sorts: Vec::new(), forms: Vec::new(), truth: ["tt".into(), "ff".into()] };
        for description in Sort::BUILT_IN {
            signature.sort_described(description);
        }
        signature
    }
}

impl Signature {
    /// Finds or adds a sort; `None` when there is no room for another.
    pub fn sort_described(&mut self, description: &str) -> Option<Sort> {
        let known = self.sorts.iter().position(|sort| sort.description == description);
        let index = known.unwrap_or(self.sorts.len());
        if index >= u64::BITS as usize {
            return None;
        }
        if known.is_none() {
            let description = description.to_owned();
            self.sorts.push(SortEntry { description, letters: Vec::new(), includes: SortSet(0) });
        }
        Some(Sort(index as u8))
    }

    pub fn add_letter(&mut self, sort: Sort, letter: &str) {
        self.sorts[sort.0 as usize].letters.push(letter.to_owned());
    }

    pub fn include(&mut self, outer: Sort, inner: Sort) {
        let includes = &mut self.sorts[outer.0 as usize].includes;
        *includes = includes.union(SortSet::of(inner));
    }

    /// Adds a form. One that is declared again takes the new binding and spacing.
    pub fn add_form(&mut self, form: Form) -> FormId {
        let same = |old: &Form| {
            (old.sort, old.role) == (form.sort, form.role)
                && old
                    .items
                    .iter()
                    .map(|item| &item.part)
                    .eq(form.items.iter().map(|item| &item.part))
        };
        let index = self.forms.iter().position(same).unwrap_or(self.forms.len());
        match self.forms.get_mut(index) {
            Some(old) => *old = form,
            None => self.forms.push(form),
        }
        FormId(index as u32)
    }

    pub fn form(&self, id: FormId) -> &Form {
        &self.forms[id.index()]
    }

    pub fn forms(&self) -> impl ExactSizeIterator<Item = (FormId, &Form)> {
        self.forms.iter().enumerate().map(|(index, form)| (FormId(index as u32), form))
    }

    /// The sort with its article: "an arithmetic expression".
    pub fn describe(&self, sort: Sort) -> String {
        let description = &self.sorts[sort.0 as usize].description;
        let article = if description.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
        format!("{article} {description}")
    }

    /// The sort's first metavariable letter.
    pub fn letter(&self, sort: Sort) -> Option<&str> {
        self.sorts[sort.0 as usize].letters.first().map(String::as_str)
    }

    pub fn letters(&self) -> impl Iterator<Item = &str> {
        self.sorts.iter().flat_map(|sort| &sort.letters).map(String::as_str)
    }

    /// `s1'` is `s`.
    pub fn stem(word: &str) -> &str {
        word.trim_end_matches(|c: char| c.is_numeric() || c == '\'' || c == '_')
    }

    /// The sort that a metavariable's letter gives it.
    pub fn metavariable_sort(&self, word: &str) -> Option<Sort> {
        let stem = Self::stem(word);
        let index =
            self.sorts.iter().position(|sort| sort.letters.iter().any(|own| own == stem))?;
        Some(Sort(index as u8))
    }

    /// Whether a phrase of sort `inner` may stand where `outer` is wanted.
    pub fn fits(&self, inner: Sort, outer: Sort) -> bool {
        let is_any_value = |one: Sort, other: Sort| one == Sort::VALUE && other.is_value();
        inner == outer
            || is_any_value(inner, outer)
            || is_any_value(outer, inner)
            || self.sorts[outer.0 as usize].includes.contains(inner)
    }

    pub fn sort_of(&self, terms: &Terms, term: Term) -> Sort {
        match terms.view(term) {
            View::Unknown => Sort::VALUE,
            View::Integer(_) => Sort::NUMBER,
            View::Truth(_) => Sort::TRUTH,
            View::State => Sort::STATE,
            View::Variable(_) => Sort::VARIABLE,
            View::Metavariable(_, sort) => sort,
            View::Phrase(form, _) => self.form(form).sort,
        }
    }

    /// The literals of the programming language, which no variable may be called.
    pub fn program_literals(&self) -> impl Iterator<Item = &Literal> {
        self.forms.iter().filter(|form| form.role == Role::Syntax).flat_map(Form::literals)
    }

    pub fn keywords(&self) -> impl Iterator<Item = &str> {
        let spellings = self.program_literals().map(|literal| match literal {
            Literal::Word(word) => word,
            Literal::Symbol(symbol) => symbol.ascii(),
        });
        spellings.filter(|spelling| spelling.starts_with(char::is_alphabetic))
    }

    /// A form as its declaration reads: `while b do S`.
    pub fn show(&self, form: &Form) -> String {
        let mut text = String::new();
        for item in &form.items {
            text += if item.spaced { " " } else { "" };
            text += match &item.part {
                Part::Literal(literal) => literal.text(),
                Part::Hole(sort) => self.letter(*sort).unwrap_or("_"),
            };
        }
        text
    }
}
