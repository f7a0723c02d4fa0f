//! Gives each lexeme its course's spelling, and its role.

use rustc_hash::{FxHashMap, FxHashSet};

use super::language::Language;
use super::token::{Bracket, Closes, Role, Token};
use crate::base::source::{Source, Span};
use crate::syntax::{LexemeKind, lexemes};
use crate::term::Symbol;

const TAB_WIDTH: u32 = 8;

/// Spellings of one lexeme, or of two with nothing between them.
const OPERATORS: &[(&str, &str)] = &[
    ("==", "=="),
    // It may be C's decrement, so it stays one lexeme, which means nothing.
    ("--", "--"),
    ("<>", "≠"),
    ("~=", "≠"),
    ("/\\", "∧"),
    ("\\/", "∨"),
    ("←", ":="),
    ("⟵", ":="),
    ("%", "mod"),
    ("—", "-"),
    ("‐", "-"),
    ("‑", "-"),
    ("‒", "-"),
];

const CLOSERS: &[(&str, Closes)] = &[
    ("fi", Closes::Conditional),
    ("endif", Closes::Conditional),
    ("od", Closes::Loop),
    ("done", Closes::Loop),
    ("endwhile", Closes::Loop),
    ("endfor", Closes::Loop),
    ("end", Closes::Anything),
];

/// `bare` is the source without its comments.
pub(super) fn tokens<'a>(
    source: &'a Source,
    bare: &Source,
    language: &Language<'a>,
) -> Vec<Token<'a>> {
    let mut tokens = with_operators(placed(source, bare), source, language);
    fold_case(&mut tokens, language);
    for (symbol, word) in [(Symbol::And, "and"), (Symbol::Or, "or"), (Symbol::Not, "not")] {
        if language.keywords.contains(word) && !language.has_symbol(symbol) {
            let signs = tokens.iter_mut().filter(|own| own.lexeme.symbols.contains(symbol));
            signs.for_each(|own| *own = own.spelled(word));
        }
    }
    with_roles(without_header(&tokens), language)
}

fn placed<'a>(source: &'a Source, bare: &Source) -> Vec<Token<'a>> {
    let (mut offset, mut line, mut column, mut indent) = (0, 0, 0_u32, None);
    let mut previous_line = None;
    let place = |lexeme: crate::syntax::Lexeme| {
        for character in source.slice(Span { start: offset, end: lexeme.span.start }).chars() {
            match character {
                '\n' => (line, column, indent) = (line + 1, 0, None),
                '\t' => column = (column / TAB_WIDTH + 1).saturating_mul(TAB_WIDTH),
                _ => {
                    indent = indent.or((!character.is_whitespace()).then_some(column));
                    column = column.saturating_add(1);
                }
            }
        }
        offset = lexeme.span.start;
        let (text, indent) = (source.slice(lexeme.span), *indent.get_or_insert(column));
        // A comment at the start of a line does not indent it.
        let column = if previous_line.replace(line) == Some(line) { column } else { indent };
        Token { lexeme, text, role: Role::Other, line, column, indent }
    };
    lexemes(bare).into_iter().map(place).collect()
}

fn with_operators<'a>(
    typed: Vec<Token<'a>>,
    source: &Source,
    language: &Language<'a>,
) -> Vec<Token<'a>> {
    let spare = [("#", Symbol::Hash, "≠"), ("|", Symbol::Bar, "∨")];
    let spare = spare.into_iter().filter(|&(_, own, _)| !language.has_symbol(own));
    let spellings: Vec<_> =
        spare.map(|(text, _, meant)| (text, meant)).chain(OPERATORS.iter().copied()).collect();
    let meaning =
        |text: &str| spellings.iter().find(|(own, _)| *own == text).map(|&(_, meant)| meant);
    let mut tokens = Vec::<Token<'a>>::with_capacity(typed.len());
    for token in typed {
        if token.lexeme.kind != LexemeKind::Symbol {
            tokens.push(token);
        } else if let Some(last) = tokens.last_mut()
            && let span = last.lexeme.span.to(token.lexeme.span)
            && let Some(meant) = meaning(source.slice(span))
        {
            *last = last.spelled(meant);
            last.lexeme.span = span;
        } else {
            tokens.push(meaning(token.text).map_or(token, |own| token.spelled(own)));
        }
    }
    tokens
}

fn assigns(token: &Token<'_>) -> bool {
    token.text == "=" || token.lexeme.symbols.contains(Symbol::Assign)
}

/// A word that is assigned to is a variable, in whatever case it is written.
fn fold_case<'a>(tokens: &mut [Token<'a>], language: &Language<'a>) {
    let variables: FxHashSet<_> =
        tokens.windows(2).filter(|own| assigns(&own[1])).map(|own| own[0].text).collect();
    let mut meanings: FxHashMap<_, _> = language.keywords.iter().map(|&own| (own, own)).collect();
    meanings.extend(["and", "or", "not"].map(|own| (own, own)));
    for (word, letter) in [("true", "T"), ("false", "F")] {
        meanings.extend(
            (!meanings.contains_key(word) && meanings.contains_key(letter))
                .then_some((word, letter)),
        );
    }
    for token in tokens.iter_mut().filter(|own| own.lexeme.kind == LexemeKind::Word) {
        if !variables.contains(token.text) && !language.keywords.contains(token.text) {
            *token =
                meanings.get(&*token.text.to_lowercase()).map_or(*token, |own| token.spelled(own));
        }
    }
}

/// Leaves out `program Name(x, y);` and the full stop after a last `end`.
fn without_header<'t, 'a>(mut tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    if let [.., end, stop] = tokens
        && end.text.eq_ignore_ascii_case("end")
        && stop.text == "."
    {
        tokens = &tokens[..tokens.len() - 1];
    }
    let [first, name, rest @ ..] = tokens else { return tokens };
    if !first.text.eq_ignore_ascii_case("program") || name.lexeme.kind != LexemeKind::Word {
        return tokens;
    }
    let has_parameters = rest.first().is_some_and(|own| own.text == "(" && own.line == name.line);
    let end = rest.iter().take_while(|own| !assigns(own)).position(|own| own.text == ")");
    &rest[end.filter(|_| has_parameters).map_or(0, |own| own + 1)..]
}

/// The roles that do not depend on what stands round a word.
fn roles<'a>(language: &Language<'a>) -> FxHashMap<&'a str, Role> {
    let mut roles: FxHashMap<_, _> =
        language.keywords.iter().map(|&own| (own, Role::Other)).collect();
    roles.extend(["and", "or", "not"].map(|own| (own, Role::Other)));
    roles.extend(
        language
            .first_words()
            .map(|(own, is_whole)| (own, if is_whole { Role::Operand } else { Role::Starter })),
    );
    roles.extend([(";", Role::Separator), ("else", Role::Else)]);
    for (open, close, bracket) in
        [("(", ")", Bracket::Round), ("[", "]", Bracket::Square), ("{", "}", Bracket::Curly)]
    {
        roles.extend([(open, Role::Open(bracket)), (close, Role::Close(bracket))]);
    }
    for (index, construct) in language.constructs.iter().enumerate() {
        let closes = if construct.is_conditional { Closes::Conditional } else { Closes::Loop };
        roles.insert(construct.word, Role::Opener(index));
        roles.extend(construct.closer.map(|own| (own, Role::Closer(closes))));
    }
    for &[first, last] in &language.enclosures {
        let index = language.enclosures.iter().position(|own| own[1] == last).unwrap_or(0);
        let bracket = if last == "end" { Bracket::Begin } else { Bracket::Words(index) };
        roles.extend([(first, Role::Open(bracket)), (last, Role::Close(bracket))]);
    }
    roles.entry("end").and_modify(|own| *own = Role::Closer(Closes::Anything));
    roles
}

fn with_roles<'a>(typed: &[Token<'a>], language: &Language<'a>) -> Vec<Token<'a>> {
    let (roles, has_braces) = (roles(language), language.has_symbol(Symbol::OpenCurly));
    let mut tokens = Vec::<Token<'a>>::with_capacity(typed.len());
    for (index, &token) in typed.iter().enumerate() {
        let (previous, next) = (tokens.last().copied(), typed.get(index + 1));
        let is_target = next.is_some_and(|own| assigns(own) || own.text == "[");
        let is_word = |word: &str| !is_target && token.text.eq_ignore_ascii_case(word);
        let can_close = previous.is_some_and(|own| {
            own.ends_operand() || matches!(own.role, Role::Separator | Role::Open(Bracket::Begin))
        });
        let can_begin = previous
            .is_none_or(|own| own.role != Role::Other || own.lexeme.kind == LexemeKind::Word);
        let closes = CLOSERS.iter().find(|(word, _)| can_close && is_word(word));
        let role = match (roles.get(token.text), closes) {
            (Some(&role), _) => role,
            (None, Some(&(_, closes))) => Role::Closer(closes),
            _ if can_begin && is_word("begin") => Role::Open(Bracket::Begin),
            _ if token.lexeme.kind == LexemeKind::Symbol => Role::Other,
            _ => Role::Operand,
        };
        let token = Token { role, ..token };
        match (role, tokens.last_mut()) {
            (Role::Opener(own), Some(last))
                if last.role == Role::Closer(Closes::Anything) && last.line == token.line =>
            {
                let is_conditional = language.constructs[own].is_conditional;
                last.role =
                    Role::Closer(if is_conditional { Closes::Conditional } else { Closes::Loop });
                last.lexeme.span = last.lexeme.span.to(token.lexeme.span);
            }
            (Role::Open(Bracket::Begin), _) if !roles.contains_key(token.text) => {
                tokens.push(token.spelled("("))
            }
            (Role::Open(Bracket::Curly), _) if !has_braces => tokens.push(token.spelled("(")),
            _ => tokens.push(token),
        }
    }
    tokens
}
