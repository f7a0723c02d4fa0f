//! The printer. It takes spacing and precedence from the forms that the parser reads by.

use std::ops::Range;

use super::{Abbreviations, Name, Notation, Subscript, Token};
use crate::term::{
    Binding, Builtin, Form, FormId, Item, Level, Literal, Part, Role, Signature, Symbol, Term,
    Terms, View,
};

/// A trace brackets the operations that bind more loosely than this.
const TRACE_BRACKETS_BELOW: Level = 85;

#[derive(Clone, Copy)]
pub(crate) struct TermPrinter<'a, 'n> {
    pub(super) signature: &'a Signature,
    pub(super) notation: &'a Notation,
    pub(super) terms: &'a Terms,
    names: &'n Abbreviations,
    /// The metavariables of one rule, each with the index in `slots` of what it stands for.
    metavariables: &'a [(Term, usize)],
    slots: &'n [Term],
    brackets_operations: bool,
    /// What stands for a part that is not known.
    pub unknown: Symbol,
}

pub(super) enum Work<'a> {
    Token(Token<'a>),
    Term(Term, Place<'a>),
}

/// What surrounds a term.
#[derive(Clone, Copy, Default)]
pub(super) struct Place<'a> {
    /// The loosest level that needs no brackets here.
    level: Level,
    /// The literal that comes next, and its level if it is an operator.
    before: Option<(&'a Literal, Level)>,
    /// Whether it is inside a program, which leaves `ε` out.
    omits_empty: bool,
}

impl Work<'_> {
    pub fn free(term: Term) -> Self {
        Self::Term(term, Place::default())
    }

    /// In brackets unless it binds tighter than a product.
    pub fn tight(term: Term) -> Self {
        Self::Term(term, Place { level: Binding::PRODUCT + 1, ..Place::default() })
    }

    pub fn beside_comparison(term: Term) -> Self {
        Self::Term(term, Place { level: Binding::COMPARISON + 1, ..Place::default() })
    }

    pub fn symbol(symbol: Symbol) -> Self {
        Self::Token(Token::Symbol(symbol))
    }
}

impl<'a, 'n> TermPrinter<'a, 'n> {
    pub fn new(
        signature: &'a Signature,
        notation: &'a Notation,
        terms: &'a Terms,
        names: &'n Abbreviations,
    ) -> Self {
        Self {
            signature,
            notation,
            terms,
            names,
            metavariables: &[],
            slots: &[],
            brackets_operations: false,
            unknown: Symbol::Question,
        }
    }

    /// A printer that writes what is in `slots` in place of these metavariables.
    pub fn with_values(self, metavariables: &'a [(Term, usize)], slots: &'n [Term]) -> Self {
        Self { metavariables, slots, ..self }
    }

    /// A printer that leaves room to write in what is not known.
    pub fn with_blanks(self) -> Self {
        Self { unknown: Symbol::Blank, ..self }
    }

    pub fn for_trace(self) -> Self {
        Self { brackets_operations: self.notation.brackets_traces, ..self }
    }

    pub fn term(&self, term: Term) -> Vec<Token<'a>> {
        let (mut stack, mut tokens) = (Vec::new(), Vec::with_capacity(1));
        self.expand(term, Place::default(), &mut stack, &mut tokens);
        self.run(&mut stack, &mut tokens);
        tokens
    }

    /// What a name stands for: the term, with only its parts abbreviated.
    pub fn definition(&self, term: Term) -> Vec<Token<'a>> {
        let mut work = Vec::new();
        self.unfold(term, Place::default(), &mut work);
        self.tokens(work)
    }

    /// A function's call and its result, which is the last argument: `A⟦x⟧s = 3`.
    pub fn equation(&self, function: &'a Form, arguments: &[Term]) -> Vec<Token<'a>> {
        let mut parts = Vec::new();
        self.fill(function, arguments, Place::default(), &mut parts);
        if let Some(&result) = arguments.last() {
            let equals = [Token::Space, Token::Symbol(Symbol::Equal), Token::Space];
            parts.extend(
                equals.map(Work::Token).into_iter().chain([Work::beside_comparison(result)]),
            );
        }
        self.tokens(parts)
    }

    /// A relation between its arguments, and where each argument is among the tokens.
    pub fn relation(
        &self,
        form: &'a Form,
        arguments: &[Term],
    ) -> (Vec<Token<'a>>, Vec<Range<usize>>) {
        let mut parts = Vec::new();
        self.fill(form, arguments, Place::default(), &mut parts);
        let (mut tokens, mut ranges, mut stack) = (Vec::with_capacity(32), Vec::new(), Vec::new());
        for part in parts {
            let (start, is_argument) = (tokens.len(), matches!(part, Work::Term(..)));
            stack.push(part);
            self.run(&mut stack, &mut tokens);
            ranges.extend(is_argument.then_some(start..tokens.len()));
        }
        (tokens, ranges)
    }

    /// A form with its sorts' letters in its holes: `while b do S`.
    pub fn form(&self, form: &'a Form) -> Vec<Token<'a>> {
        let mut work = Vec::new();
        self.items(form, &mut work, |position, work| {
            let usual = form.hole(position).and_then(|sort| self.signature.letter(sort));
            let letter = form.items[position]
                .letter
                .as_deref()
                .filter(|_| form.role == Role::Syntax)
                .or(usual);
            let earlier = (0..position).filter(|&own| {
                form.role == Role::Judgement && form.hole(own) == form.hole(position)
            });
            work.push(Work::Token(Token::Variable(
                (letter.unwrap_or("v").to_owned() + &"'".repeat(earlier.count())).into(),
            )));
        });
        self.tokens(work)
    }

    /// A form without its operands: `if then else`, `:=`.
    pub fn literals(&self, form: &'a Form) -> Vec<Token<'a>> {
        let literals: Vec<_> = form.literals().map(|own| vec![self.literal(own)]).collect();
        literals.join(&Token::Space)
    }

    pub(super) fn tokens(&self, mut work: Vec<Work<'a>>) -> Vec<Token<'a>> {
        let mut tokens = Vec::new();
        work.reverse();
        self.run(&mut work, &mut tokens);
        tokens
    }

    pub(super) fn run(&self, stack: &mut Vec<Work<'a>>, tokens: &mut Vec<Token<'a>>) {
        while let Some(work) = stack.pop() {
            match work {
                Work::Token(token) => {
                    // `--` would begin a comment in many dialects.
                    let is_sign = |token: &Token| matches!(token, Token::Symbol(Symbol::Negative));
                    if is_sign(&token) && tokens.last().is_some_and(is_sign) {
                        tokens.push(Token::Space);
                    }
                    tokens.push(token);
                }
                Work::Term(term, place) => self.expand(term, place, stack, tokens),
            }
        }
    }

    /// Writes a term's name, or else puts one level of it on the stack.
    fn expand(
        &self,
        term: Term,
        place: Place<'a>,
        stack: &mut Vec<Work<'a>>,
        tokens: &mut Vec<Token<'a>>,
    ) {
        let term = self.resolve(term);
        if let Some(name) = self.names.get(term) {
            return self.name(name, tokens);
        }
        let start = stack.len();
        let is_loose = self.needs_brackets(term, place);
        let place = if is_loose { Place::default() } else { place };
        bracket(is_loose, stack, |stack| self.unfold(term, place, stack));
        stack[start..].reverse();
    }

    fn name(&self, name: Name, tokens: &mut Vec<Token<'a>>) {
        let Some(form) = name.shortens else { return tokens.push(Token::Name(name)) };
        let form = self.signature.form(form);
        let [first, last] = [0, form.items.len() - 1]
            .map(|position| form.literal(position).map(|own| self.literal(own)));
        tokens.extend([first, Some(Token::Symbol(Symbol::Ellipsis)), last].into_iter().flatten());
        if let Subscript::Index(index) = name.subscript {
            tokens.push(Token::Lowered(index.to_string().into()));
        }
    }

    fn resolve(&self, term: Term) -> Term {
        let bound = self.metavariables.iter().find(|(metavariable, _)| *metavariable == term);
        bound.map_or(term, |&(_, slot)| self.slots[slot])
    }

    fn needs_brackets(&self, term: Term, place: Place<'_>) -> bool {
        let Some(id) = self.terms.form(term) else { return false };
        let form = self.signature.form(id);
        if form.role != Role::Syntax {
            let is_list = form.role == Role::Builtin(Builtin::Cons)
                && self.signature.elements(self.terms, term).is_some();
            return form.level() < place.level && !is_list;
        }
        let is_operation =
            (Binding::STATEMENT.level + 1..TRACE_BRACKETS_BELOW).contains(&form.level());
        let is_loose = match place.before {
            _ if form.is_infix() => form.level() < place.level,
            // A form that begins with a literal can stand anywhere, unless it would take in what follows.
            Some((_, level)) => {
                form.level() < Binding::ATOM && level >= form.operand_level(form.items.len() - 1)
            }
            None => false,
        };
        is_loose || self.would_swallow(id, place) || self.brackets_operations && is_operation
    }

    fn would_swallow(&self, id: FormId, place: Place<'_>) -> bool {
        place.before.is_some_and(|(literal, _)| self.signature.continues_with(id, literal))
    }

    /// Appends one level of a term, from left to right.
    pub(super) fn unfold(&self, term: Term, place: Place<'a>, work: &mut Vec<Work<'a>>) {
        let token = match self.terms.view(term) {
            View::Phrase(form, children) => {
                let form = self.signature.form(form);
                if !matches!(form.role, Role::Builtin(builtin) if self.value(builtin, term, work)) {
                    self.fill(form, children, place, work);
                }
                return;
            }
            View::State => return self.state(term, work),
            View::Element(array, index) => {
                let [open, close] = [Symbol::OpenSquare, Symbol::CloseSquare].map(Work::symbol);
                return work.extend([Work::free(array), open, Work::free(index), close]);
            }
            View::Unknown => Token::Symbol(self.unknown),
            View::Truth(value) => word(&self.signature.truth[usize::from(!value)], Token::Constant),
            View::Variable(name) if self.notation.typewriter_variables => {
                Token::TypewriterVariable(name.into())
            }
            View::Variable(name) => Token::Variable(name.into()),
            View::Metavariable(name, _) => metavariable(name),
            View::Integer(value) => {
                let mut digits = value.to_string();
                if value.is_negative() {
                    work.push(Work::symbol(Symbol::Negative));
                    digits.remove(0);
                }
                Token::Number(digits.into())
            }
        };
        work.push(Work::Token(token));
    }

    pub(super) fn literal(&self, literal: &'a Literal) -> Token<'a> {
        match literal {
            Literal::Symbol(symbol) => Token::Symbol(*symbol),
            Literal::Word(text) if self.notation.bold_keywords => word(text, Token::BoldKeyword),
            Literal::Word(text) => word(text, Token::Keyword),
        }
    }

    /// A form's literals, with `hole` called for each position between them.
    pub(super) fn items(
        &self,
        form: &'a Form,
        work: &mut Vec<Work<'a>>,
        mut hole: impl FnMut(usize, &mut Vec<Work<'a>>),
    ) {
        for (position, Item { part, spaced, .. }) in form.items.iter().enumerate() {
            work.extend(spaced.then_some(Work::Token(Token::Space)));
            let is_relation = form.role != Role::Syntax;
            let token = match part {
                Part::Hole(_) => {
                    hole(position, work);
                    continue;
                }
                Part::Literal(Literal::Word(text))
                    if is_relation && position == 0 && !form.is_spaced_at(1) =>
                {
                    Token::Function(text.into())
                }
                Part::Literal(Literal::Word(text))
                    if is_relation && !spaced && text.starts_with('_') =>
                {
                    Token::Lowered(text[1..].into())
                }
                Part::Literal(literal) => self.literal(literal),
            };
            work.push(Work::Token(token));
        }
    }

    pub(super) fn fill(
        &self,
        form: &'a Form,
        operands: &[Term],
        around: Place<'a>,
        work: &mut Vec<Work<'a>>,
    ) {
        let mut operands = operands.iter();
        self.items(form, work, |position, work| {
            let operand = self.resolve(operands.next().copied().unwrap_or(Term::UNKNOWN));
            let before = match form.literal(position + 1) {
                Some(next) => Some((next, if position == 0 { form.level() } else { 0 })),
                None => around.before.filter(|_| position + 1 == form.items.len()),
            };
            let omits_empty = form.role == Role::Syntax
                && (around.omits_empty || form.hole(position) != Some(form.sort));
            if omits_empty
                && self.terms.form(operand).is_some_and(|own| self.signature.form(own).is_empty())
            {
                work.pop_if(|last| matches!(last, Work::Token(Token::Space)));
                return;
            }
            let is_forced = self.has_forced_brackets(form, operand);
            let place = if is_forced {
                Place::default()
            } else {
                Place { level: form.operand_level(position), before, omits_empty }
            };
            bracket(is_forced, work, |work| work.push(Work::Term(operand, place)));
        });
    }

    /// The brackets that precedence does not decide: `¬(x = 1)`, and `-(5)` as against `-5`.
    fn has_forced_brackets(&self, form: &Form, operand: Term) -> bool {
        let is_forced = match self.terms.view(operand) {
            View::Integer(value) if form.role == Role::Builtin(Builtin::Power) => {
                value.is_negative()
            }
            View::Integer(value) => {
                form.literal(0) == Some(&Literal::Symbol(Symbol::Negative)) && !value.is_negative()
            }
            View::Phrase(own, _) => {
                let own = self.signature.form(own);
                form.binding.bracketed && own.is_infix() && own.level() < Binding::APPLICATION.level
            }
            _ => false,
        };
        is_forced && !self.names.contains(operand)
    }
}

/// A word of one capital, such as `E` or `T`, is set as a letter of mathematics.
fn word<'a>(text: &'a str, kind: fn(std::borrow::Cow<'a, str>) -> Token<'a>) -> Token<'a> {
    if matches!(text.as_bytes(), [b'A'..=b'Z']) || text == "ε" {
        Token::Variable(text.into())
    } else {
        kind(text.into())
    }
}

/// `S1'` is `S'` with the subscript 1.
fn metavariable(name: &str) -> Token<'_> {
    let stem = Signature::stem(name);
    let digits: String = name[stem.len()..].chars().filter(char::is_ascii_digit).collect();
    let Ok(index) = digits.parse() else { return Token::Variable(name.into()) };
    Token::Name(Name::new(
        format!("{stem}{}", "'".repeat(name.matches('\'').count())).into(),
        Subscript::Index(index),
    ))
}

fn bracket<'a>(is_needed: bool, work: &mut Vec<Work<'a>>, inside: impl FnOnce(&mut Vec<Work<'a>>)) {
    work.extend(is_needed.then(|| Work::symbol(Symbol::OpenRound)));
    inside(work);
    work.extend(is_needed.then(|| Work::symbol(Symbol::CloseRound)));
}
