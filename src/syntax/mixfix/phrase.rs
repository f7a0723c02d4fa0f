//! The algorithm of the mixfix parser: operator-precedence parsing on an explicit stack.
//!
//! The parser goes back and forth between two situations:
//!
//! - It has no operand in hand. It then reads a number or a name, or it begins a bracket or a form
//!   whose first part is a literal.
//! - It has an operand in hand. If the next lexeme is an operator that binds tightly enough, the
//!   operand begins a phrase of that operator. If not, it fills the innermost pending hole.
//!
//! Forms that begin alike, as `if b then S` and `if b then S else S` do, are followed together
//! until a literal or an operand's sort tells them apart. So nothing is read twice, and since
//! nothing recurses, a phrase may be nested to any depth.

use super::parser::{Expectation, Mode, Operand, Parser, Pending, produces_one_of};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;
use crate::syntax::lexeme::{LexemeKind, numeral};
use crate::term::{Form, FormId, Level, Literal, Precedence, Role, Sort, SortSet, Symbol, Term};

/// What one step of the parser leaves in hand: a complete operand, or `None` if the step stopped
/// at a hole or after a `(`, so that an operand must be read next.
type Step = Result<Option<Operand>, Diagnostic>;

impl<'a> Parser<'a> {
    /// Reads the longest phrase that `expectation` allows, and leaves the cursor after it.
    pub fn phrase(&mut self, expectation: Expectation) -> Result<Term, Diagnostic> {
        self.expectation = expectation;
        let mut in_hand = None;
        loop {
            let Some(operand) = in_hand else {
                in_hand = self.begin_operand()?;
                continue;
            };
            in_hand = if let Some(larger) = self.phrase_continuing(operand) {
                self.advance(larger)?
            } else if !self.is_expected(operand.sort) {
                return Err(self.wrong_sort_error(operand));
            } else {
                match self.pending.pop() {
                    Some(bracket) if bracket.is_bracket() => {
                        Some(self.close_bracket(&bracket, operand)?)
                    }
                    Some(phrase) => self.fill_hole(phrase, operand)?,
                    None => return Ok(operand.term),
                }
            };
        }
    }

    /// Fails unless every lexeme has been read.
    pub fn finish(&self) -> Result<(), Diagnostic> {
        if self.cursor.peek().is_none() { Ok(()) } else { Err(self.leftover_error()) }
    }

    /// Reads a number or a name, or begins a bracket or a form whose first part is a literal.
    fn begin_operand(&mut self) -> Step {
        let (start, outer) = (self.cursor.span(), self.expectation);
        let sorts = self.starting_sorts();
        if let Some(operand) = self.take_preread_term(sorts) {
            return Ok(Some(operand));
        }
        if let Some(number) = self.read_signed_numeral()? {
            return Ok(Some(number));
        }
        // A `(` always begins a plain bracket. Whether it makes a phrase is decided when it closes.
        let begins_here = |form: &Form| {
            produces_one_of(form, sorts) && !form.is_brackets() && self.is_at_literal(form, 0)
        };
        let forms = self.forms().filter(|(_, form)| begins_here(form)).map(|(id, _)| id).collect();
        let pending = Pending { forms, position: 0, operands: Vec::new(), start, outer };
        if !pending.forms.is_empty() {
            self.advance(pending)
        } else if let Some((id, form)) = self.expected_epsilon() {
            let term = self.terms.phrase(id, &[]);
            let span = Span::at(start.start);
            Ok(Some(Operand { term, sort: form.sort, level: Precedence::ATOM, span }))
        } else if self.cursor.take(Symbol::OpenRound) {
            self.pending.push(pending);
            self.expectation = Expectation { sorts, level: 0 };
            Ok(None)
        } else {
            let (term, sort) =
                self.term_of_next_word().ok_or_else(|| self.missing_operand_error())?;
            self.cursor.skip(1);
            Ok(Some(self.operand_since(start, term, sort, Precedence::ATOM)))
        }
    }

    /// Takes the term that the caller has read at the cursor, if there is one of a fitting sort.
    fn take_preread_term(&mut self, sorts: SortSet) -> Option<Operand> {
        let start = self.cursor.peek()?.span;
        let &(term, lexeme_count) = self.atoms.get(&start.start)?;
        let sort = self.sort_of(term);
        if !sorts.iter().any(|possible| self.signature.is_subsort(sort, possible)) {
            return None;
        }
        self.cursor.skip(lexeme_count);
        let term = self.terms.copy_occurrence(term);
        Some(self.operand_since(start, term, sort, Precedence::ATOM))
    }

    /// Reads a number, if one comes next. `-5` is a number; the negation of 5 is written `-(5)`.
    fn read_signed_numeral(&mut self) -> Result<Option<Operand>, Diagnostic> {
        let start = self.cursor.span();
        let sign_length = self.cursor.spells_symbol(Symbol::Negative).unwrap_or(0);
        let after_sign = self.cursor.ahead(sign_length);
        let Some(digits) = after_sign.filter(|lexeme| lexeme.kind == LexemeKind::Number) else {
            return Ok(None);
        };
        let magnitude = numeral(self.cursor.source, digits.span)?;
        let term = self.terms.big_integer(if sign_length == 0 { magnitude } else { -magnitude });
        self.cursor.skip(sign_length + 1);
        Ok(Some(self.operand_since(start, term, Sort::NUMBER, Precedence::ATOM)))
    }

    /// The form `ε` of an expected sort. A program writes nothing for it, so it stands wherever no
    /// other form begins, though never for the whole program.
    fn expected_epsilon(&self) -> Option<(FormId, &'a Form)> {
        if self.mode != Mode::Program || self.pending.is_empty() {
            return None;
        }
        self.forms().find(|(_, form)| self.expectation.sorts.contains(form.sort) && form.is_empty())
    }

    /// The variable that the next lexeme names, or in a rule the metavariable or truth value.
    fn term_of_next_word(&mut self) -> Option<(Term, Sort)> {
        let word = self.cursor.text();
        match (self.mode, self.signature.truth_value(word)) {
            (Mode::Rule, Some(value)) => Some((Term::truth(value), Sort::TRUTH)),
            _ if !self.is_at_name() => None,
            (Mode::Program, _) => Some((self.terms.variable(word), Sort::VARIABLE)),
            (Mode::Rule, None) => {
                let sort = self.signature.metavariable_sort(word)?;
                Some((self.terms.metavariable(word, sort), sort))
            }
        }
    }

    /// The larger phrase of which `left` is the first operand, if what comes next continues one.
    fn phrase_continuing(&mut self, left: Operand) -> Option<Pending> {
        let candidates = self.forms_starting_with(left);
        let (forms, position): (Vec<_>, _) = if self.is_at_implied_semicolon() {
            let semicolon = Literal::Symbol(Symbol::Semicolon);
            let forms = candidates.filter(|(_, form)| form.literal(1) == Some(&semicolon));
            // The `;` at position 1 has no lexeme, so reading goes on after it.
            (forms.map(|(id, _)| id).collect(), 2)
        } else {
            let forms = candidates.filter(|(_, form)| self.is_at_literal(form, 1));
            (forms.map(|(id, _)| id).collect(), 1)
        };
        if forms.is_empty() {
            return None;
        }
        let operands = vec![left.term];
        Some(Pending { forms, position, operands, start: left.span, outer: self.expectation })
    }

    /// Whether a line break stands for `;` here. In a course that allows this, it does if what
    /// follows can begin a phrase.
    fn is_at_implied_semicolon(&self) -> bool {
        self.mode == Mode::Program
            && self.signature.lines_separate
            && self.cursor.starts_a_line()
            && (self.is_at_name() || self.cursor.text() == "(" || self.is_at_start_of_form())
    }

    /// Reads the `)` after `inner`. The brackets make a phrase of their own only in a course that
    /// has a form such as `(a)`.
    fn close_bracket(&mut self, bracket: &Pending, inner: Operand) -> Result<Operand, Diagnostic> {
        if !self.cursor.take(Symbol::CloseRound) {
            return Err(self.unclosed_bracket_error(bracket.start));
        }
        self.expectation = bracket.outer;
        let (sorts, signature) = (self.starting_sorts(), self.signature);
        let encloses_inner = |form: &Form| {
            form.is_brackets()
                && sorts.contains(form.sort)
                && signature.is_subsort(inner.sort, form.sort)
        };
        if let Some((id, form)) = self.forms().find(|(_, form)| encloses_inner(form)) {
            let term = self.terms.phrase(id, &[inner.term]);
            return Ok(self.operand_since(bracket.start, term, form.sort, Precedence::ATOM));
        }
        self.bracketed.push(inner.term);
        let span = bracket.start.to(self.cursor.previous());
        Ok(Operand { level: Precedence::ATOM, span, ..inner })
    }

    /// Puts `operand` into the hole at which `pending` has stopped, and reads on.
    fn fill_hole(&mut self, mut pending: Pending, operand: Operand) -> Step {
        let signature = self.signature;
        pending.forms.retain(|&id| {
            let hole = signature.form(id).hole(pending.position);
            hole.is_some_and(|hole| signature.is_subsort(operand.sort, hole))
        });
        pending.operands.push(operand.term);
        pending.position += 1;
        let finished = self.advance(pending)?;
        Ok(finished.map(|phrase| self.lift_loose_operators(phrase, operand)))
    }

    /// Regroups a finished phrase whose last operand, `last`, was read too far.
    ///
    /// In `if b then S1; S2`, all of `S1; S2` is read as one operand, in case an `else` follows. If
    /// none does, the `;` binds too loosely for that hole, and the result is `(if b then S1); S2`.
    fn lift_loose_operators(&mut self, phrase: Operand, last: Operand) -> Operand {
        let signature = self.signature;
        let Some(id) = self.terms.form(phrase.term) else { return phrase };
        let form = signature.form(id);
        let last_position = form.items.len() - 1;
        if form.hole(last_position).is_none() {
            return phrase;
        }
        let is_too_loose = |&operator: &FormId| {
            let operator = signature.form(operator);
            operator.is_infix() && operator.level() < form.operand_level(last_position)
        };
        // Go down the left edge of `last`, and collect the operators that belong outside. This stops at
        // a term in brackets, which starts later than `last` does, and at one that the caller has read.
        let mut lifted = Vec::new();
        let mut leftmost = last.term;
        while let Some(operator) = self.terms.form(leftmost).filter(is_too_loose)
            && self.terms.span(leftmost).is_some_and(|span| span.start == last.span.start)
            && self.atoms.get(&last.span.start).is_none_or(|&(preread, _)| preread != leftmost)
        {
            lifted.push((operator, self.terms.children(leftmost).to_vec()));
            leftmost = self.terms.children(leftmost)[0];
        }
        if lifted.is_empty() {
            return phrase;
        }
        // The phrase keeps only `leftmost`, and then takes its place under those operators.
        let mut operands = self.terms.children(phrase.term).to_vec();
        let Some(last_operand) = operands.last_mut() else { return phrase };
        *last_operand = leftmost;
        let mut term = self.terms.phrase(id, &operands);
        term = self.terms.with_span(term, phrase.span);
        for (operator, mut operands) in lifted.into_iter().rev() {
            operands[0] = term;
            term = self.terms.phrase(operator, &operands);
            term = self.terms.with_span(term, phrase.span);
        }
        Operand { term, level: last.level, ..phrase }
    }

    /// Reads the next literals of `pending`. If a hole follows them, the phrase goes on the stack to
    /// wait for its operand. Otherwise it is finished.
    fn advance(&mut self, mut pending: Pending) -> Step {
        self.read_literals(&mut pending);
        if let Some(expectation) = self.expectation_in_next_hole(&pending) {
            self.expectation = expectation;
            self.pending.push(pending);
            return Ok(None);
        }
        self.build_phrase(&pending).map(Some)
    }

    /// Reads literals for as long as some form of `pending` has one that comes next, and drops the
    /// forms that have not.
    fn read_literals(&mut self, pending: &mut Pending) {
        let signature = self.signature;
        loop {
            // The match with the most lexemes wins, and then a literal that is written just as it is
            // printed. So `!` is read as `¬` only if no form has a `!` here.
            let rank = |&id: &FormId| {
                let literal = signature.form(id).literal(pending.position)?;
                Some((self.cursor.spells(literal)?, literal.text() == self.cursor.text()))
            };
            let Some(best @ (lexeme_count, _)) = pending.forms.iter().filter_map(rank).max() else {
                return;
            };
            pending.forms.retain(|id| rank(id) == Some(best));
            self.cursor.skip(lexeme_count);
            pending.position += 1;
        }
    }

    /// All that the forms of `pending` allow in their next part; `None` if none has a hole there.
    fn expectation_in_next_hole(&self, pending: &Pending) -> Option<Expectation> {
        let expectation_of = |&id: &FormId| {
            let form = self.signature.form(id);
            let sort = form.hole(pending.position)?;
            // A variable has no operators, so its hole must not lower the level that another form needs.
            let level = if sort == Sort::VARIABLE {
                Precedence::APPLICATION.level
            } else {
                form.operand_level(pending.position)
            };
            Some(Expectation { sorts: SortSet::of(sort), level })
        };
        pending.forms.iter().filter_map(expectation_of).reduce(Expectation::union)
    }

    /// Builds the term of `pending`. This fails if each of its forms needs another literal.
    fn build_phrase(&mut self, pending: &Pending) -> Result<Operand, Diagnostic> {
        let signature = self.signature;
        let is_complete = |&id: &FormId| signature.form(id).items.len() == pending.position;
        let is_preferred =
            |&id: &FormId| (signature.form(id).role == Role::Function) == self.prefers_functions;
        let complete = || pending.forms.iter().copied().filter(is_complete);
        let chosen = complete().find(is_preferred).or_else(|| complete().next());
        let id = chosen.ok_or_else(|| self.missing_literal_error(pending))?;
        self.expectation = pending.outer;
        let id = if let Role::Spelling(meant) = signature.form(id).role { meant } else { id };
        let form = signature.form(id);
        let term = self.terms.phrase(id, &pending.operands);
        Ok(self.operand_since(pending.start, term, form.sort, form.level()))
    }

    /// Makes an operand of `term`, and records that it was written from `start` up to the cursor.
    fn operand_since(&mut self, start: Span, term: Term, sort: Sort, level: Level) -> Operand {
        let span = start.to(self.cursor.previous());
        Operand { term: self.terms.with_span(term, span), sort, level, span }
    }
}
