//! A course's sorts and forms: the one table behind both the parser and the printer.

use super::{Binding, Builtin, Form, FormId, Literal, Part, Role, Term, Terms, View};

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

#[derive(Clone, Debug)]
struct SortEntry {
    description: String,
    letters: Vec<String>,
    /// The sorts whose phrases are also of this one: numerals among arithmetic expressions.
    includes: SortSet,
}

#[derive(Clone, Debug)]
pub(crate) struct Signature {
    sorts: Vec<SortEntry>,
    forms: Vec<Form>,
    /// For each form, the ASCII of the literals that the parser would read as more of it.
    continuations: Vec<Vec<String>>,
    /// The words for true and false as values.
    pub truth: [String; 2],
    /// Every word for either that the course or one that it extends has used.
    pub truth_words: Vec<(String, bool)>,
    /// Whether a new line may stand for `;`.
    pub lines_separate: bool,
    /// The forms whose variable is local to their last operand.
    pub binders: Vec<FormId>,
    /// What each sort of environment is when a program starts.
    pub initial_forms: Vec<FormId>,
}

impl Default for Signature {
    fn default() -> Self {
        let mut signature = Self {
            sorts: Vec::new(),
            forms: Vec::new(),
            continuations: Vec::new(),
            truth: Default::default(),
            truth_words: Vec::new(),
            lines_separate: false,
            binders: Vec::new(),
            initial_forms: Vec::new(),
        };
        signature.set_truth("tt", "ff");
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

    pub fn set_truth(&mut self, yes: &str, no: &str) {
        self.truth = [yes.to_owned(), no.to_owned()];
        self.truth_words.extend([(yes.to_owned(), true), (no.to_owned(), false)]);
    }

    pub fn truth_value(&self, word: &str) -> Option<bool> {
        self.truth_words.iter().rfind(|(own, _)| own == word).map(|&(_, value)| value)
    }

    pub fn add_letter(&mut self, sort: Sort, letter: &str) {
        self.sorts[sort.0 as usize].letters.push(letter.to_owned());
    }

    pub fn include(&mut self, outer: Sort, inner: Sort) {
        let mut added = SortSet::of(inner).union(self.includes(inner));
        if inner == Sort::VALUE {
            added = added.union(SortSet::of(Sort::NUMBER)).union(SortSet::of(Sort::TRUTH));
        }
        for (index, entry) in self.sorts.iter_mut().enumerate() {
            if index == usize::from(outer.0) || entry.includes.contains(outer) {
                entry.includes = entry.includes.union(added);
            }
        }
    }

    pub fn includes(&self, outer: Sort) -> SortSet {
        self.sorts[outer.0 as usize].includes
    }

    /// The newest way to write an operation, if the course has it.
    pub fn builtin(&self, builtin: Builtin) -> Option<FormId> {
        self.forms
            .iter()
            .rposition(|form| form.role == Role::Builtin(builtin))
            .map(|index| FormId(index as u32))
    }

    pub fn empty_form(&self, sort: Sort) -> Option<FormId> {
        self.forms().find(|(_, form)| form.sort == sort && form.is_empty()).map(|(id, _)| id)
    }

    /// Nothing unless the sort is that of an environment.
    pub fn initial_form(&self, sort: Sort) -> Option<FormId> {
        self.initial_forms.iter().copied().rfind(|&own| self.form(own).sort == sort)
    }

    /// Whether variables may hold something other than numbers.
    pub fn has_structured_values(&self) -> bool {
        [Builtin::Nil, Builtin::Record, Builtin::Reference]
            .iter()
            .any(|&own| self.builtin(own).is_some())
    }

    /// The operation that a term applies, or that made it.
    pub fn operation(&self, terms: &Terms, term: Term) -> Option<Builtin> {
        match self.form(terms.form(term)?).role {
            Role::Builtin(builtin) => Some(builtin),
            _ => None,
        }
    }

    /// Adds a form. One that is declared again takes the new binding and spacing.
    pub fn add_form(&mut self, form: Form) -> FormId {
        let same = |old: &Form| {
            (old.sort, old.role) == (form.sort, form.role) && old.has_parts(&form.items)
        };
        let index = self.forms.iter().position(same).unwrap_or(self.forms.len());
        match self.forms.get_mut(index) {
            Some(old) => *old = form,
            None => self.forms.push(form),
        }
        FormId(index as u32)
    }

    pub fn retire(&mut self, form: FormId) {
        self.forms[form.index()].role = Role::Retired;
    }

    /// Works out, once all forms are known, which would take in a literal that follows them: `else`
    /// or `;` after `if b then S`, or an `or` between statements after `repeat S until b`.
    pub fn seal(&mut self) {
        let forms = || self.forms.iter().filter(|other| other.is_in_programs());
        let continuations = |form: &Form| {
            let end = form.items.len() - 1;
            let Some(last) = form.hole(end) else { return Vec::new() };
            let begins_alike = |other: &&Form| {
                other.sort == form.sort
                    && other.items.get(..=end).is_some_and(|own| form.has_parts(own))
            };
            let mut literals: Vec<_> =
                forms().filter(begins_alike).filter_map(|longer| longer.literal(end + 1)).collect();
            // While a longer form is possible, the last operand is read as far as it goes.
            let level = match (literals.is_empty(), last == form.sort) {
                (false, _) => 0,
                (true, false) => form.operand_level(end),
                (true, true) => Binding::ATOM,
            };
            let operators = forms().filter(|other| {
                other.sort == last && other.hole(0) == Some(last) && other.level() >= level
            });
            literals.extend(operators.filter_map(|operator| operator.literal(1)));
            literals.into_iter().map(|literal| literal.ascii().to_owned()).collect()
        };
        self.continuations = self.forms.iter().map(continuations).collect();
    }

    pub fn continues_with(&self, form: FormId, literal: &Literal) -> bool {
        self.continuations[form.index()].iter().any(|own| own == literal.ascii())
    }

    pub fn sorts(&self) -> impl Iterator<Item = Sort> {
        (0..self.sorts.len() as u8).map(Sort)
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
            || self.includes(outer).contains(inner)
            // A symbolic number is a lookup, whose sort says no more than that it is a value.
            || inner == Sort::VALUE && self.includes(outer).contains(Sort::NUMBER)
    }

    pub fn sort_of(&self, terms: &Terms, term: Term) -> Sort {
        match terms.view(term) {
            View::Unknown => Sort::VALUE,
            View::Integer(_) => Sort::NUMBER,
            View::Truth(_) => Sort::TRUTH,
            View::State => Sort::STATE,
            View::Variable(_) | View::Element(..) => Sort::VARIABLE,
            View::Metavariable(_, sort) => sort,
            View::Phrase(form, _) => self.form(form).sort,
        }
    }

    /// The literals of the programming language, which no variable may be called.
    pub fn program_literals(&self) -> impl Iterator<Item = &Literal> {
        self.forms.iter().filter(|form| form.is_in_programs()).flat_map(Form::literals)
    }

    pub fn keywords(&self) -> impl Iterator<Item = &str> {
        self.program_literals()
            .map(Literal::ascii)
            .filter(|spelling| spelling.starts_with(char::is_alphabetic))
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
