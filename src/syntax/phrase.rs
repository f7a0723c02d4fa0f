//! Groups lexemes into a phrase by a course's forms.
//!
//! This is operator-precedence parsing on an explicit stack. Forms that begin alike are followed
//! together until a literal or an operand's sort tells them apart, so nothing is read twice.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexeme::numeral;
use super::{Cursor, LexemeKind};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::term::{
    Binding, Form, FormId, Level, Literal, Role, Signature, Sort, SortSet, Symbol, Term, Terms,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Words are variables, and only the programming language's forms apply.
    Program,
    /// Words are metavariables, and every form applies.
    Rule,
}

/// What may stand at a place.
#[derive(Clone, Copy)]
pub(crate) struct Want {
    pub sorts: SortSet,
    pub level: Level,
}

impl Want {
    pub fn any(sort: Sort) -> Self {
        Self { sorts: SortSet::of(sort), level: 0 }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub term: Term,
    pub sort: Sort,
    pub level: Level,
    pub span: Span,
}

/// A phrase that has been begun.
pub(super) struct Open {
    /// The forms that it may still be; none for a bracket.
    pub forms: Vec<FormId>,
    /// The index of the next item in each of those forms.
    pub position: usize,
    pub children: Vec<Term>,
    pub start: Span,
    pub outer: Want,
}

pub(crate) struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub(super) signature: &'a Signature,
    pub(super) mode: Mode,
    pub(super) open: Vec<Open>,
    pub(super) want: Want,
    /// Whether `σ(x)` calls a function of that shape, rather than looks `x` up.
    pub prefers_functions: bool,
    /// Terms to take as they are, by the offset of their first lexeme, with their number of lexemes.
    pub atoms: FxHashMap<usize, (Term, usize)>,
    /// The phrases that were read in brackets.
    pub bracketed: Vec<Term>,
    terms: &'a mut Terms,
    keywords: FxHashSet<&'a str>,
    /// The results of `beginnings` so far.
    beginnings: Vec<(SortSet, SortSet)>,
}

impl<'a> Parser<'a> {
    pub fn new(
        cursor: Cursor<'a>,
        signature: &'a Signature,
        terms: &'a mut Terms,
        mode: Mode,
    ) -> Self {
        Self {
            cursor,
            signature,
            mode,
            open: Vec::new(),
            want: Want::any(Sort::VALUE),
            prefers_functions: false,
            atoms: FxHashMap::default(),
            bracketed: Vec::new(),
            terms,
            keywords: signature.keywords().collect(),
            beginnings: Vec::new(),
        }
    }

    /// Reads the longest phrase that `want` allows.
    pub fn phrase(&mut self, want: Want) -> Result<Term, Diagnostic> {
        self.want = want;
        let mut operand = None;
        loop {
            let Some(left) = operand else {
                operand = self.begin()?;
                continue;
            };
            let (forms, position) = self.continuing(left);
            operand = if !forms.is_empty() {
                let (children, start) = (vec![left.term], left.span);
                self.advance(Open { forms, position, children, start, outer: self.want })?
            } else if !self.want.sorts.iter().any(|sort| self.signature.fits(left.sort, sort)) {
                return Err(self.wrong_sort(left));
            } else if let Some(open) = self.open.pop() {
                self.fill(open, left)?
            } else {
                return Ok(left.term);
            };
        }
    }

    pub fn sort_of(&self, term: Term) -> Sort {
        self.signature.sort_of(self.terms, term)
    }

    pub(super) fn forms(&self) -> impl Iterator<Item = (FormId, &'a Form)> + use<'a> {
        let mode = self.mode;
        self.signature.forms().filter(move |(_, form)| {
            mode == Mode::Rule && form.role != Role::Retired || form.is_in_programs()
        })
    }

    /// The sorts of the phrases that a wanted one can begin with: `x + 1` begins `x + 1 < y`.
    pub(super) fn beginnings(&mut self) -> SortSet {
        let wanted = self.want.sorts;
        if let Some(&(_, known)) = self.beginnings.iter().find(|(key, _)| *key == wanted) {
            return known;
        }
        let (mut sorts, mut before) = (wanted, SortSet::default());
        while sorts != before {
            before = sorts;
            for (_, form) in self.forms().filter(|(_, form)| yields(form, before)) {
                sorts = form.hole(0).map_or(sorts, |first| sorts.union(SortSet::of(first)));
            }
            // Included numbers and values are only atoms, or `n1 + n2` could be syntax or a sum.
            let included = before.iter().flat_map(|sort| self.signature.includes(sort).iter());
            let included = included.filter(|&sort| sort.is_syntactic() || sort == Sort::STATE);
            sorts = included.map(SortSet::of).fold(sorts, SortSet::union);
        }
        self.beginnings.push((wanted, sorts));
        sorts
    }

    pub(super) fn comes_next(&self, form: &Form, position: usize) -> Option<usize> {
        self.cursor.spells(form.literal(position)?)
    }

    /// Reads an atom, or opens a bracket or a form that begins with a literal.
    fn begin(&mut self) -> Result<Option<Operand>, Diagnostic> {
        let (start, outer, sorts) = (self.cursor.span(), self.want, self.beginnings());
        if let Some(&(term, count)) =
            self.atoms.get(&start.start).filter(|_| self.cursor.peek().is_some())
        {
            let sort = self.signature.sort_of(self.terms, term);
            if sorts.iter().any(|own| self.signature.fits(sort, own)) {
                self.cursor.skip(count);
                let term = self.terms.copy_occurrence(term);
                return Ok(Some(self.operand(term, sort, Binding::ATOM, start)));
            }
        }
        if let Some(number) = self.signed_numeral()? {
            return Ok(Some(number));
        }
        let begins = |form: &Form| !form.is_brackets() && self.comes_next(form, 0).is_some();
        let forms = self.forms().filter(|(_, form)| yields(form, sorts) && begins(form));
        let forms: Vec<_> = forms.map(|(id, _)| id).collect();
        let open = Open { forms, position: 0, children: Vec::new(), start, outer };
        if !open.forms.is_empty() {
            self.advance(open)
        } else if let Some((id, form)) = self.omitted_form() {
            let term = self.terms.phrase(id, &[]);
            Ok(Some(Operand {
                term,
                sort: form.sort,
                level: Binding::ATOM,
                span: Span::at(start.start),
            }))
        } else if self.cursor.take(Symbol::OpenRound) {
            self.open.push(open);
            self.want = Want { sorts, level: 0 };
            Ok(None)
        } else {
            let (term, sort) = self.word().ok_or_else(|| self.no_operand())?;
            self.cursor.skip(1);
            Ok(Some(self.operand(term, sort, Binding::ATOM, start)))
        }
    }

    /// The `ε` of the wanted sort, which a program does not write.
    fn omitted_form(&self) -> Option<(FormId, &'a Form)> {
        let is_in_phrase = self.mode == Mode::Program && !self.open.is_empty();
        self.forms().find(|(_, form)| {
            is_in_phrase && self.want.sorts.contains(form.sort) && form.is_empty()
        })
    }

    /// `-5` is a numeral; the negation of 5 is written `-(5)`.
    fn signed_numeral(&mut self) -> Result<Option<Operand>, Diagnostic> {
        let start = self.cursor.span();
        let signs = self.cursor.spells_symbol(Symbol::Negative).unwrap_or(0);
        let Some(digits) = self.cursor.ahead(signs).filter(|next| next.kind == LexemeKind::Number)
        else {
            return Ok(None);
        };
        let magnitude = numeral(self.cursor.source, digits.span)?;
        let term = self.terms.big_integer(if signs == 0 { magnitude } else { -magnitude });
        self.cursor.skip(signs + 1);
        Ok(Some(self.operand(term, Sort::NUMBER, Binding::ATOM, start)))
    }

    pub(super) fn at_name(&self) -> bool {
        self.cursor.peek().is_some_and(|next| next.kind == LexemeKind::Word)
            && !self.keywords.contains(self.cursor.text())
    }

    fn word(&mut self) -> Option<(Term, Sort)> {
        let word = self.cursor.text();
        match (self.mode, self.signature.truth_value(word)) {
            (Mode::Rule, Some(value)) => Some((Term::truth(value), Sort::TRUTH)),
            _ if !self.at_name() => None,
            (Mode::Program, _) => Some((self.terms.variable(word), Sort::VARIABLE)),
            (Mode::Rule, None) => {
                let sort = self.signature.metavariable_sort(word)?;
                Some((self.terms.metavariable(word, sort), sort))
            }
        }
    }

    /// The forms that could take `left` as their first operand here, whatever comes next.
    pub(super) fn taking(
        &mut self,
        left: Operand,
    ) -> impl Iterator<Item = (FormId, &'a Form)> + use<'a> {
        let (sorts, level, signature) = (self.beginnings(), self.want.level, self.signature);
        self.forms().filter(move |(_, form)| {
            form.hole(0).is_some_and(|first| signature.fits(left.sort, first))
                && yields(form, sorts)
                && form.level() >= level
                && left.level >= form.operand_level(0)
        })
    }

    /// The forms that go on from `left`, and the position of their next item.
    fn continuing(&mut self, left: Operand) -> (Vec<FormId>, usize) {
        let forms = self.taking(left);
        if self.at_new_statement() {
            let separator = Literal::Symbol(Symbol::Semicolon);
            return (
                forms
                    .filter(|(_, form)| form.literal(1) == Some(&separator))
                    .map(|(id, _)| id)
                    .collect(),
                2,
            );
        }
        (
            forms
                .filter(|(_, form)| self.comes_next(form, 1).is_some())
                .map(|(id, _)| id)
                .collect(),
            1,
        )
    }

    /// Whether a new line stands for `;` here: it does if what follows can begin a phrase.
    fn at_new_statement(&self) -> bool {
        let begins_form = || self.forms().any(|(_, form)| self.comes_next(form, 0).is_some());
        self.mode == Mode::Program
            && self.signature.lines_separate
            && self.cursor.starts_a_line()
            && (self.at_name() || self.cursor.text() == "(" || begins_form())
    }

    /// Puts a finished operand into the hole or bracket that waits for it.
    fn fill(&mut self, mut open: Open, inner: Operand) -> Result<Option<Operand>, Diagnostic> {
        if open.forms.is_empty() {
            if !self.cursor.take(Symbol::CloseRound) {
                return Err(self.unclosed(open.start));
            }
            self.want = open.outer;
            let (sorts, signature) = (self.beginnings(), self.signature);
            let encloses = |form: &Form| {
                form.is_brackets()
                    && sorts.contains(form.sort)
                    && signature.fits(inner.sort, form.sort)
            };
            if let Some((id, form)) = self.forms().find(|(_, form)| encloses(form)) {
                let term = self.terms.phrase(id, &[inner.term]);
                return Ok(Some(self.operand(term, form.sort, Binding::ATOM, open.start)));
            }
            self.bracketed.push(inner.term);
            let span = open.start.to(self.cursor.previous());
            return Ok(Some(Operand { level: Binding::ATOM, span, ..inner }));
        }
        let signature = self.signature;
        open.forms.retain(|&id| {
            signature
                .form(id)
                .hole(open.position)
                .is_some_and(|hole| signature.fits(inner.sort, hole))
        });
        open.children.push(inner.term);
        open.position += 1;
        let phrase = self.advance(open)?;
        Ok(phrase.map(|phrase| self.limit_last_operand(phrase, inner)))
    }

    /// `if b then S1; S2` was read in the hope of an `else`. Without one it is `(if b then S1); S2`.
    fn limit_last_operand(&mut self, phrase: Operand, last: Operand) -> Operand {
        let signature = self.signature;
        let Some(id) = self.terms.form(phrase.term) else { return phrase };
        let (form, end) = (signature.form(id), signature.form(id).items.len() - 1);
        let is_too_loose = |own: FormId| {
            signature.form(own).is_infix() && signature.form(own).level() < form.operand_level(end)
        };
        // The operators down the left edge that belong outside, as far as no bracket intervenes.
        let (mut outer, mut first) = (Vec::new(), last.term);
        while let Some(own) =
            self.terms.form(first).filter(|&own| is_too_loose(own) && form.hole(end).is_some())
            && self.terms.span(first).is_some_and(|span| span.start == last.span.start)
            && self.atoms.get(&last.span.start).is_none_or(|&(atom, _)| atom != first)
        {
            outer.push((own, self.terms.children(first).to_vec()));
            first = self.terms.children(first)[0];
        }
        let mut children = self.terms.children(phrase.term).to_vec();
        let Some(operand) = children.last_mut().filter(|_| !outer.is_empty()) else {
            return phrase;
        };
        *operand = first;
        let term = self.terms.phrase(id, &children);
        let mut term = self.terms.placed(term, phrase.span);
        for (own, mut children) in outer.into_iter().rev() {
            children[0] = term;
            term = self.terms.phrase(own, &children);
            term = self.terms.placed(term, phrase.span);
        }
        Operand { term, level: last.level, ..phrase }
    }

    /// Reads literals up to the next hole or to the end of the form.
    fn advance(&mut self, mut open: Open) -> Result<Option<Operand>, Diagnostic> {
        let signature = self.signature;
        loop {
            // The longest match wins, then a symbol's own spelling: `!` is `¬` only if nothing else.
            let rank = |&id: &FormId| {
                let literal = signature.form(id).literal(open.position)?;
                Some((self.cursor.spells(literal)?, literal.text() == self.cursor.text()))
            };
            let Some(best @ (length, _)) = open.forms.iter().filter_map(rank).max() else { break };
            open.forms.retain(|id| rank(id) == Some(best));
            self.cursor.skip(length);
            open.position += 1;
        }
        let wants = open.forms.iter().map(|&id| signature.form(id)).filter_map(|form| {
            let sort = form.hole(open.position)?;
            // A variable has no operators, so it must not loosen what another form wants here.
            let level = if sort == Sort::VARIABLE {
                Binding::APPLICATION.level
            } else {
                form.operand_level(open.position)
            };
            Some(Want { sorts: SortSet::of(sort), level })
        });
        let merge =
            |a: Want, b: Want| Want { sorts: a.sorts.union(b.sorts), level: a.level.min(b.level) };
        if let Some(want) = wants.reduce(merge) {
            self.want = want;
            self.open.push(open);
            return Ok(None);
        }
        let complete =
            open.forms.iter().filter(|&&id| signature.form(id).items.len() == open.position);
        let complete = complete.min_by_key(|&&id| {
            (signature.form(id).role == Role::Function) != self.prefers_functions
        });
        let &id = complete.ok_or_else(|| self.unfinished(&open))?;
        self.want = open.outer;
        let id = if let Role::Spelling(meant) = signature.form(id).role { meant } else { id };
        let (term, form) = (self.terms.phrase(id, &open.children), signature.form(id));
        Ok(Some(self.operand(term, form.sort, form.level(), open.start)))
    }

    fn operand(&mut self, term: Term, sort: Sort, level: Level, start: Span) -> Operand {
        let span = start.to(self.cursor.previous());
        Operand { term: self.terms.placed(term, span), sort, level, span }
    }
}

/// Whether the form makes one of `sorts`. Values count as one sort until an operand is complete.
fn yields(form: &Form, sorts: SortSet) -> bool {
    sorts.contains(form.sort) || form.sort.is_value() && sorts.iter().any(Sort::is_value)
}
