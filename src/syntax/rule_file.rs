//! A rule file as a list of declarations. Their phrases stay lexemes until all forms are known.

use pest::iterators::Pair;

use super::{Lexeme, Mismatch, Rule, Stretch};
use crate::base::diagnostic::{Diagnostic, closest};
use crate::base::source::{Source, Span};
use crate::term::{Binding, Level, Side};

pub(crate) enum Declaration {
    /// `extends COURSE`
    Extends(Span),
    /// `title …`
    Title(Span),
    /// `uses lists`
    Uses(Span),
    /// `sort S : statement`
    Sort { letter: Span, description: Span },
    /// `syntax a ::= a + a | a - a binds left 60`
    Syntax { letter: Span, forms: Vec<Vec<Lexeme>>, binding: Option<Binding> },
    /// `spelling ref x means #x`
    Spelling { form: Vec<Lexeme>, means: Vec<Lexeme> },
    /// `judgement ⟨S, s⟩ → s' gives s' tagged ns`, or the same with `transition`
    Judgement { form: Vec<Lexeme>, gives: Vec<Lexeme>, tag: Option<Span>, is_transition: bool },
    /// `final E`
    Final(Vec<Lexeme>),
    /// `initially ∅`
    Initially(Vec<Lexeme>),
    /// `binder let x := a in S end`
    Binder(Vec<Lexeme>),
    /// `drop judgement ⟨S, s⟩ → s'`
    DropJudgement(Vec<Lexeme>),
    /// `function A⟦a⟧s gives n`
    Function { form: Vec<Lexeme>, gives: Vec<Lexeme> },
    /// `notation truth tt ff`
    Notation { setting: Span, values: Vec<Lexeme> },
    /// `define A⟦n⟧s = n`
    Define(Vec<Lexeme>),
    /// `drop skip`
    Drop(Span),
    /// `rename if-true if-sand`
    Rename(Span, Span),
    /// `[if-tt] label if^tt`, then the rule
    Rule { name: Span, label: Vec<Span>, reason: Option<Span>, is_literal: bool, body: Vec<Lexeme> },
}

/// Each declaration's first word, and an example of it.
const EXAMPLES: [(&str, &str); 16] = [
    ("extends", "extends COURSE"),
    ("sort", "sort S : statement"),
    ("syntax", "syntax a ::= a + a | a - a binds left 60"),
    ("judgement", "judgement <S, s> -> s' gives s'"),
    ("function", "function A[[a]]s gives n"),
    ("notation", "notation truth tt ff"),
    ("define", "define A[[n]]s = n"),
    ("drop", "drop skip"),
    ("rename", "rename if-true if-sand"),
    ("title", "title My course"),
    ("uses", "uses lists"),
    ("spelling", "spelling ref x means #x"),
    ("transition", "transition <S, s> => γ gives γ"),
    ("final", "final E"),
    ("initially", "initially []"),
    ("binder", "binder let x := a in S end"),
];

pub(crate) fn declarations(source: &Source) -> Result<Vec<Declaration>, Diagnostic> {
    let stretch = Stretch::all(source);
    let pairs = stretch.parse(Rule::rule_file).map_err(|mismatch| unreadable(source, &mismatch))?;
    pairs.filter_map(|pair| declaration(stretch, &pair).transpose()).collect()
}

fn declaration(
    stretch: Stretch<'_>,
    pair: &Pair<'_, Rule>,
) -> Result<Option<Declaration>, Diagnostic> {
    let parts = |rule| pair.clone().into_inner().filter(move |part| part.as_rule() == rule);
    let span = |rule| parts(rule).next().map(|part| stretch.span_of(&part));
    let required = |rule| span(rule).unwrap_or_default();
    let lexemes_of = |part: Pair<'_, Rule>| -> Vec<Lexeme> {
        part.into_inner().filter_map(|inner| Lexeme::from_pair(stretch, &inner)).collect()
    };
    let lexemes = |rule| parts(rule).next().map(lexemes_of).unwrap_or_default();
    Ok(Some(match pair.as_rule() {
        Rule::extends => Declaration::Extends(required(Rule::rest_of_line)),
        Rule::title => Declaration::Title(required(Rule::rest_of_line)),
        Rule::uses => Declaration::Uses(required(Rule::word)),
        Rule::final_phrase => Declaration::Final(lexemes(Rule::form)),
        Rule::initially => Declaration::Initially(lexemes(Rule::form)),
        Rule::binder => Declaration::Binder(lexemes(Rule::form)),
        Rule::drop_judgement => Declaration::DropJudgement(lexemes(Rule::form)),
        Rule::spelling => Declaration::Spelling {
            form: lexemes(Rule::form),
            means: parts(Rule::form).next_back().map(lexemes_of).unwrap_or_default(),
        },
        Rule::rename => {
            let new = parts(Rule::rule_name).next_back().map(|part| stretch.span_of(&part));
            Declaration::Rename(required(Rule::rule_name), new.unwrap_or_default())
        }
        Rule::drop => Declaration::Drop(required(Rule::rule_name)),
        Rule::define => Declaration::Define(lexemes(Rule::body)),
        Rule::sort => Declaration::Sort {
            letter: required(Rule::word),
            description: required(Rule::rest_of_line),
        },
        Rule::syntax => Declaration::Syntax {
            letter: required(Rule::word),
            forms: parts(Rule::form).map(lexemes_of).collect(),
            binding: parts(Rule::binds).next().map(|binds| binding(stretch, binds)).transpose()?,
        },
        Rule::judgement | Rule::transition => Declaration::Judgement {
            form: lexemes(Rule::form),
            gives: lexemes(Rule::gives),
            tag: span(Rule::tag),
            is_transition: pair.as_rule() == Rule::transition,
        },
        Rule::function => {
            Declaration::Function { form: lexemes(Rule::form), gives: lexemes(Rule::gives) }
        }
        Rule::notation => Declaration::Notation {
            setting: required(Rule::word),
            values: lexemes_of(pair.clone()).into_iter().skip(1).collect(),
        },
        Rule::inference => Declaration::Rule {
            name: required(Rule::rule_name),
            label: parts(Rule::label)
                .flat_map(Pair::into_inner)
                .map(|p| stretch.span_of(&p))
                .collect(),
            reason: span(Rule::reason),
            is_literal: span(Rule::literal).is_some(),
            body: lexemes(Rule::body),
        },
        _ => return Ok(None),
    }))
}

fn binding(stretch: Stretch<'_>, binds: Pair<'_, Rule>) -> Result<Binding, Diagnostic> {
    let mut binding = Binding::STATEMENT;
    for part in binds.into_inner() {
        match (part.as_rule(), part.as_str()) {
            (Rule::side, "left") => binding.side = Side::Left,
            (Rule::side, "right") => binding.side = Side::Right,
            (Rule::side, _) => binding.side = Side::None,
            (Rule::manner, "bracketed") => binding.bracketed = true,
            (Rule::manner, _) => binding.regrouped = true,
            (_, digits) => {
                let level = digits.parse::<Level>().ok().filter(|level| (1..100).contains(level));
                binding.level = level.ok_or_else(|| {
                    Diagnostic::error("this level is out of range")
                        .at(stretch.source, stretch.span_of(&part))
                        .help("levels run from 1, the loosest, to 99")
                })?;
            }
        }
    }
    Ok(binding)
}

fn unreadable(source: &Source, mismatch: &Mismatch) -> Diagnostic {
    let text = source.text();
    let line_start = text[..mismatch.place.start].rfind('\n').map_or(0, |newline| newline + 1);
    let first_word = text[line_start..].split_whitespace().next().unwrap_or_default();
    let meant = closest(first_word, EXAMPLES.iter().map(|(word, _)| *word));
    let help = match EXAMPLES.iter().find(|(word, _)| Some(*word) == meant) {
        Some((_, example)) => format!("it is written like `{example}`"),
        None => {
            "a rule is its name in square brackets, then its premises, a bar and its conclusion"
                .to_owned()
        }
    };
    Diagnostic::error("this declaration cannot be read").at(source, mismatch.place).help(help)
}
