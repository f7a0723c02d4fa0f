//! The third pass: gives each token its [`Role`] in the structure of the program.
//!
//! The course's own keywords and brackets always have the same role. Words from other languages,
//! such as `begin`, `fi` or `done`, have one only where they cannot be a variable: in `done := 1`,
//! `done` closes nothing. This pass also joins `end if` into one token, and respells as `(` a `{`
//! or `begin` that the course does not have.

use rustc_hash::FxHashMap;

use super::language::Language;
use super::token::{Bracket, Closes, Role, Token};
use crate::syntax::lexeme::LexemeKind;
use crate::term::Symbol;

/// The closing words that are understood in every course.
const CLOSING_WORDS: &[(&str, Closes)] = &[
    ("fi", Closes::Conditional),
    ("endif", Closes::Conditional),
    ("od", Closes::Loop),
    ("done", Closes::Loop),
    ("endwhile", Closes::Loop),
    ("endfor", Closes::Loop),
    ("end", Closes::Anything),
];

/// Gives the tokens with their roles. Only `Role::BodyKeyword` is left for the next pass to find.
pub(super) fn assign<'a>(input: Vec<Token<'a>>, language: &Language<'a>) -> Vec<Token<'a>> {
    let fixed_roles = fixed_roles(language);
    let has_braces = language.has_symbol(Symbol::OpenCurly);
    let mut output = Vec::<Token<'a>>::with_capacity(input.len());
    for (index, &token) in input.iter().enumerate() {
        let role = match fixed_roles.get(token.text) {
            Some(&role) => role,
            None => role_in_context(token, output.last(), input.get(index + 1)),
        };
        let token = Token { role, ..token };
        match (role, output.last_mut()) {
            // `end if` and `end while` are one closing word.
            (Role::ConstructStart(construct), Some(end))
                if end.role == Role::ClosingWord(Closes::Anything) && end.line == token.line =>
            {
                end.role = Role::ClosingWord(language.constructs[construct].closed_by());
                end.lexeme.span = end.lexeme.span.to(token.lexeme.span);
            }
            (Role::Open(Bracket::Begin), _) if !fixed_roles.contains_key(token.text) => {
                output.push(token.respelled("("));
            }
            (Role::Open(Bracket::Curly), _) if !has_braces => output.push(token.respelled("(")),
            _ => output.push(token),
        }
    }
    output
}

/// The roles that do not depend on what stands round a token, by its text. Where a word has two,
/// the one that is inserted later counts.
fn fixed_roles<'a>(language: &Language<'a>) -> FxHashMap<&'a str, Role> {
    let mut roles: FxHashMap<_, _> =
        language.keywords.iter().map(|&keyword| (keyword, Role::Other)).collect();
    roles.extend(["and", "or", "not"].map(|connective| (connective, Role::Other)));
    for (keyword, form) in language.forms_by_first_word() {
        let is_whole_phrase = form.items.len() == 1;
        roles.insert(keyword, if is_whole_phrase { Role::Operand } else { Role::PhraseStart });
    }
    roles.extend([(";", Role::Semicolon), ("else", Role::Else)]);
    for (opening, closing, bracket) in
        [("(", ")", Bracket::Round), ("[", "]", Bracket::Square), ("{", "}", Bracket::Curly)]
    {
        roles.extend([(opening, Role::Open(bracket)), (closing, Role::Close(bracket))]);
    }
    for (index, construct) in language.constructs.iter().enumerate() {
        roles.insert(construct.first_word, Role::ConstructStart(index));
        if let Some(closing_word) = construct.closing_word {
            roles.insert(closing_word, Role::ClosingWord(construct.closed_by()));
        }
    }
    for enclosure in &language.enclosures {
        let bracket = if enclosure.closing == "end" {
            Bracket::Begin
        } else {
            let first_alike =
                language.enclosures.iter().position(|alike| alike.closing == enclosure.closing);
            Bracket::Enclosure(first_alike.unwrap_or(0))
        };
        roles.insert(enclosure.opening, Role::Open(bracket));
        roles.insert(enclosure.closing, Role::Close(bracket));
    }
    // Whatever the course closes with `end`, people close everything else with it too.
    roles.entry("end").and_modify(|role| *role = Role::ClosingWord(Closes::Anything));
    roles
}

/// The role of a token that is no keyword or bracket of the course. `previous` has its role already.
fn role_in_context(
    token: Token<'_>,
    previous: Option<&Token<'_>>,
    next: Option<&Token<'_>>,
) -> Role {
    let is_variable = next.is_some_and(|next| next.may_assign() || next.text == "[");
    let is_word = |word: &str| !is_variable && token.text.eq_ignore_ascii_case(word);
    let body_can_end_here = previous.is_some_and(|previous| {
        previous.can_end_phrase()
            || matches!(previous.role, Role::Semicolon | Role::Open(Bracket::Begin))
    });
    let follows_operator = previous.is_some_and(|previous| {
        previous.role == Role::Other && previous.lexeme.kind != LexemeKind::Word
    });
    if body_can_end_here
        && let Some(&(_, closes)) = CLOSING_WORDS.iter().find(|(word, _)| is_word(word))
    {
        Role::ClosingWord(closes)
    } else if !follows_operator && is_word("begin") {
        Role::Open(Bracket::Begin)
    } else if token.lexeme.kind == LexemeKind::Symbol {
        Role::Other
    } else {
        Role::Operand
    }
}
