//! The printer. It takes spacing and precedence from the forms that the parser reads by.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Name, RuleLabel, Token};
use crate::course::{Course, JudgementId, RuleId};
use crate::engine::{Derivation, NodeId};
use crate::term::{Cell, Form, Level, Literal, Part, Role, Symbol, Term, Terms, View};

/// The terms that are printed as a name.
pub(crate) type Abbreviations = FxHashMap<Term, Name>;

#[derive(Clone, Debug)]
pub(crate) struct Formula<'a> {
    pub tokens: Vec<Token<'a>>,
    /// For a judgement, which one, and where its arguments are among the tokens.
    pub judgement: Option<(JudgementId, Vec<Range<usize>>)>,
}

impl<'a> From<Vec<Token<'a>>> for Formula<'a> {
    fn from(tokens: Vec<Token<'a>>) -> Self {
        Self { tokens, judgement: None }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Printer<'a, 'n> {
    course: &'a Course,
    terms: &'a Terms,
    names: &'n Abbreviations,
    /// The node whose values stand in for metavariables.
    instance: Option<(&'a Derivation<'a>, NodeId)>,
}

enum Work<'a> {
    Token(Token<'a>),
    /// A term, and the loosest level that needs no brackets there.
    Term(Term, Level),
}

impl<'a, 'n> Printer<'a, 'n> {
    pub fn new(course: &'a Course, terms: &'a Terms, names: &'n Abbreviations) -> Self {
        Self { course, terms, names, instance: None }
    }

    pub fn term(&self, term: Term) -> Vec<Token<'a>> {
        self.tokens(vec![Work::Term(term, 0)])
    }

    /// What a name stands for: the term, with only its parts abbreviated.
    pub fn definition(&self, term: Term) -> Vec<Token<'a>> {
        let mut work = Vec::new();
        self.unfold(term, &mut work);
        self.tokens(work)
    }

    /// `s₀[y ↦ 1]`, or the state in full where `base` has a variable that it lacks.
    pub fn update(&self, base: Term, state: Term) -> Vec<Token<'a>> {
        let changes = self.terms.changes(base, state);
        if base == Term::EMPTY_STATE || changes.iter().any(|cell| cell.value == Term::UNKNOWN) {
            return self.definition(state);
        }
        let mut work = vec![Work::Term(base, 0)];
        mappings(&changes, &mut work);
        self.tokens(work)
    }

    pub fn conclusion(&self, derivation: &Derivation<'_>, node: NodeId) -> Formula<'a> {
        self.judgement(derivation.tree.judgement(node), derivation.arguments(node))
    }

    pub fn judgement(&self, id: JudgementId, arguments: &[Term]) -> Formula<'a> {
        let mut parts = Vec::new();
        self.fill(
            self.course.signature.form(self.course.judgement(id).form),
            arguments,
            &mut parts,
        );
        let (mut tokens, mut ranges, mut stack) = (Vec::with_capacity(32), Vec::new(), Vec::new());
        for part in parts {
            let (start, is_argument) = (tokens.len(), matches!(part, Work::Term(..)));
            stack.push(part);
            self.run(&mut stack, &mut tokens);
            ranges.extend(is_argument.then_some(start..tokens.len()));
        }
        Formula { tokens, judgement: Some((id, ranges)) }
    }

    /// A judgement up to its arrow: `⟨S, s⟩`.
    pub fn configuration(&self, id: JudgementId, arguments: &[Term]) -> Vec<Token<'a>> {
        let mut tokens = self.judgement(id, arguments).tokens;
        let is_arrow = |token: &Token| {
            matches!(token, Token::Symbol(Symbol::Arrow | Symbol::DoubleArrow | Symbol::DownArrow))
        };
        tokens.truncate(tokens.iter().rposition(is_arrow).unwrap_or(tokens.len()));
        tokens.pop_if(|last| matches!(last, Token::Space));
        tokens
    }

    /// A node's side conditions, instantiated: `B⟦¬(x = 1)⟧s₁ = tt`.
    pub fn conditions(&self, derivation: &'a Derivation<'a>, node: NodeId) -> Vec<Vec<Token<'a>>> {
        let printer = Self { instance: Some((derivation, node)), ..*self };
        derivation.conditions(node).map(|formula| printer.term(formula)).collect()
    }

    pub fn label(&self, id: RuleId) -> Token<'a> {
        let rule = self.course.rule(id);
        Token::Label(Box::new(RuleLabel {
            identifier: &rule.name,
            base: rule.label.as_ref().map_or(&rule.name, |label| &label.base),
            superscript: rule.label.as_ref().map_or("", |label| &label.superscript),
            subscript: &self.course.judgement(rule.judgement).tag,
            brackets: self.course.label_brackets,
        }))
    }

    fn tokens(&self, mut work: Vec<Work<'a>>) -> Vec<Token<'a>> {
        let mut tokens = Vec::new();
        work.reverse();
        self.run(&mut work, &mut tokens);
        tokens
    }

    fn run(&self, stack: &mut Vec<Work<'a>>, tokens: &mut Vec<Token<'a>>) {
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
                Work::Term(term, level) => {
                    let term = self.resolve(term);
                    if let Some(name) = self.names.get(&term) {
                        tokens.push(Token::Name(name.clone()));
                        continue;
                    }
                    let start = stack.len();
                    let is_loose = self.form(term).is_some_and(|form| form.level() < level);
                    bracket(is_loose, stack, |stack| self.unfold(term, stack));
                    stack[start..].reverse();
                }
            }
        }
    }

    fn resolve(&self, term: Term) -> Term {
        self.instance.and_then(|(derivation, node)| derivation.instance(node, term)).unwrap_or(term)
    }

    fn form(&self, term: Term) -> Option<&'a Form> {
        self.terms.form(term).map(|form| self.course.signature.form(form))
    }

    /// Appends one level of a term, from left to right.
    fn unfold(&self, term: Term, work: &mut Vec<Work<'a>>) {
        let token = match self.terms.view(term) {
            View::Phrase(form, children) => {
                return self.fill(self.course.signature.form(form), children, work);
            }
            View::State => return mappings(&self.terms.bindings(term), work),
            View::Unknown => Token::Symbol(Symbol::Question),
            View::Truth(value) => {
                Token::Constant(self.course.signature.truth[usize::from(!value)].as_str().into())
            }
            View::Variable(name) | View::Metavariable(name, _) => Token::Variable(name.into()),
            View::Integer(value) => {
                let mut digits = value.to_string();
                if value.is_negative() {
                    work.push(symbol(Symbol::Negative));
                    digits.remove(0);
                }
                Token::Number(digits.into())
            }
        };
        work.push(Work::Token(token));
    }

    fn fill(&self, form: &'a Form, operands: &[Term], work: &mut Vec<Work<'a>>) {
        let mut operands = operands.iter();
        for (position, item) in form.items.iter().enumerate() {
            if item.spaced {
                work.push(Work::Token(Token::Space));
            }
            match &item.part {
                Part::Literal(Literal::Symbol(own)) => work.push(symbol(*own)),
                Part::Literal(Literal::Word(word))
                    if position == 0 && form.role != Role::Syntax && !form.is_spaced_at(1) =>
                {
                    work.push(Work::Token(Token::Function(word.as_str().into())));
                }
                Part::Literal(Literal::Word(word)) => {
                    work.push(Work::Token(Token::Keyword(word.as_str().into())))
                }
                Part::Hole(_) => {
                    let operand = self.resolve(operands.next().copied().unwrap_or(Term::UNKNOWN));
                    let is_forced = self.has_forced_brackets(form, operand);
                    let level = if is_forced { 0 } else { form.operand_level(position) };
                    bracket(is_forced, work, |work| work.push(Work::Term(operand, level)));
                }
            }
        }
    }

    /// The brackets that precedence does not decide: `¬(x = 1)`, and `-(5)` as against `-5`.
    fn has_forced_brackets(&self, form: &Form, operand: Term) -> bool {
        let negates = form.literal(0) == Some(&Literal::Symbol(Symbol::Negative));
        let is_forced = match self.terms.view(operand) {
            View::Integer(value) => negates && !value.is_negative(),
            _ => form.binding.bracketed && self.form(operand).is_some_and(Form::is_infix),
        };
        is_forced && !self.names.contains_key(&operand)
    }
}

fn symbol<'a>(symbol: Symbol) -> Work<'a> {
    Work::Token(Token::Symbol(symbol))
}

fn bracket<'a>(is_needed: bool, work: &mut Vec<Work<'a>>, inside: impl FnOnce(&mut Vec<Work<'a>>)) {
    work.extend(is_needed.then(|| symbol(Symbol::OpenRound)));
    inside(work);
    work.extend(is_needed.then(|| symbol(Symbol::CloseRound)));
}

/// `[x ↦ 1, y ↦ 2]`
fn mappings<'a>(cells: &[Cell<'_>], work: &mut Vec<Work<'a>>) {
    let space = || Work::Token(Token::Space);
    work.push(symbol(Symbol::OpenSquare));
    for (index, cell) in cells.iter().enumerate() {
        if index > 0 {
            work.extend([symbol(Symbol::Comma), space()]);
        }
        work.extend([
            Work::Term(cell.variable, 0),
            space(),
            symbol(Symbol::MapsTo),
            space(),
            Work::Term(cell.value, 0),
        ]);
    }
    work.push(symbol(Symbol::CloseSquare));
}
