//! What a course's forms say about its statements.

use rustc_hash::FxHashSet;

use crate::term::{Form, Literal, Signature, Sort, Symbol};

/// A conditional, or a statement that ends in its body, as a loop does.
#[derive(Clone, Copy)]
pub(super) struct Construct<'a> {
    pub word: &'a str,
    /// The word before the body, unless that is the first.
    pub intro: Option<&'a str>,
    pub closer: Option<&'a str>,
    pub is_conditional: bool,
}

pub(super) struct Language<'a> {
    signature: &'a Signature,
    statements: Option<Sort>,
    pub keywords: FxHashSet<&'a str>,
    pub constructs: Vec<Construct<'a>>,
    /// The words before and after statements that are enclosed, as by `repeat` and `until`.
    pub enclosures: Vec<[&'a str; 2]>,
}

fn word(form: &Form, position: usize) -> Option<&str> {
    match form.literal(position)? {
        Literal::Word(word) => Some(word),
        Literal::Symbol(_) => None,
    }
}

fn construct(form: &Form) -> Option<Construct<'_>> {
    let (first, last) = (word(form, 0)?, form.items.len() - 1);
    let closer = word(form, last);
    let body = last.checked_sub(usize::from(closer.is_some()))?;
    let before = word(form, body.checked_sub(1)?).filter(|_| form.hole(body) == Some(form.sort))?;
    let is_conditional = first == "if" && word(form, 2) == Some("then");
    let is_loop = before == "do" || form.holes().filter(|&own| own == form.sort).count() == 1;
    let intro = if is_conditional { Some("then") } else { (body > 1).then_some(before) };
    (is_conditional || is_loop).then_some(Construct { word: first, intro, closer, is_conditional })
}

impl<'a> Language<'a> {
    pub fn of(signature: &'a Signature) -> Self {
        let sequence = signature.forms().find(|(_, own)| own.is_in_programs() && own.is_sequence());
        let mut language = Self {
            signature,
            statements: sequence.map(|(_, own)| own.sort),
            keywords: signature.keywords().collect(),
            constructs: Vec::new(),
            enclosures: Vec::new(),
        };
        for form in language.statement_forms() {
            let enclosed = (1..form.items.len()).find(|&own| form.hole(own) == Some(form.sort));
            match (construct(form), word(form, 0).zip(enclosed.and_then(|own| word(form, own + 1))))
            {
                (Some(own), _) => language.constructs.push(own),
                // The words of `do S while b` are those of the loop.
                (None, Some(("do", _) | (_, "while" | "else"))) | (None, None) => {}
                (None, Some((first, last))) => language.enclosures.push([first, last]),
            }
        }
        language
    }

    fn forms(&self) -> impl Iterator<Item = &'a Form> + use<'a> {
        self.signature.forms().map(|(_, own)| own).filter(|own| own.is_in_programs())
    }

    fn statement_forms(&self) -> impl Iterator<Item = &'a Form> + use<'a> {
        let sort = self.statements;
        self.forms().filter(move |own| Some(own.sort) == sort)
    }

    pub fn has_symbol(&self, symbol: Symbol) -> bool {
        self.signature.program_literals().any(|own| *own == Literal::Symbol(symbol))
    }

    /// The keywords that begin a phrase, each with whether it is a whole one.
    pub fn first_words(&self) -> impl Iterator<Item = (&'a str, bool)> + use<'a> {
        self.forms().filter_map(|own| Some((word(own, 0)?, own.items.len() == 1)))
    }

    /// Whether `x = 1` can stand where a statement does, so that it need not be an assignment.
    pub fn compares_as_statement(&self) -> bool {
        self.statement_forms().any(|own| own.literal(1) == Some(&Literal::Symbol(Symbol::Equal)))
    }

    /// Whether brackets round a statement are a phrase, with a node of their own.
    pub fn keeps_brackets(&self) -> bool {
        self.statement_forms().any(Form::is_brackets)
    }

    /// Whether an `if` without `else` must be given `else skip`.
    pub fn needs_else(&self) -> bool {
        let is_short = |own: &Form| word(own, 0) == Some("if") && own.holes().count() == 2;
        self.keywords.contains("skip") && !self.statement_forms().any(is_short)
    }
}
