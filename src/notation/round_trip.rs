//! Printing a term and reading it back gives the same term, with no bracket to spare.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{Abbreviations, Printer, Spelling, Token};
use crate::course::Course;
use crate::source::Source;
use crate::syntax;
use crate::term::{Role, Sort, SortSet, Symbol, Term, Terms};

const VARIABLES: [&str; 7] = ["x", "fac_x", "x'", "blå", "iffy", "A", "tt"];

/// Builds a term of `sort` from the course's own forms, taking each decision from `dice`.
fn grow(
    course: &Course,
    terms: &mut Terms,
    sort: Sort,
    depth: usize,
    dice: &mut impl Iterator<Item = usize>,
) -> Term {
    let signature = &course.signature;
    let roll = dice.next().unwrap_or(0);
    let atoms: Vec<_> = [Sort::NUMBER, Sort::VARIABLE]
        .into_iter()
        .filter(|&own| signature.fits(own, sort))
        .collect();
    let forms =
        || signature.forms().filter(|(_, form)| form.role == Role::Syntax && form.sort == sort);
    let mut choices: Vec<_> =
        forms().filter(|(_, form)| depth > 0 || form.holes().all(|hole| hole != sort)).collect();
    if depth == 0 && !atoms.is_empty() {
        choices.clear();
    }
    match choices.get(roll % (choices.len() + atoms.len())) {
        Some((id, form)) => {
            let children =
                form.holes().map(|hole| grow(course, terms, hole, depth.saturating_sub(1), dice));
            let children: Vec<_> = children.collect();
            terms.phrase(*id, &children)
        }
        None if atoms[roll / 7 % atoms.len()] == Sort::NUMBER => {
            terms.integer(roll as i64 / 100 % 12 - 3)
        }
        None => terms.variable(VARIABLES[roll / 100 % VARIABLES.len()]),
    }
}

/// The tokens without each pair of round brackets in turn, except those that follow `¬`.
fn without_each_pair<'a>(tokens: &[Token<'a>]) -> Vec<Vec<Token<'a>>> {
    let (mut open, mut variants) = (Vec::new(), Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        match token {
            Token::Symbol(Symbol::OpenRound) => open.push(index),
            Token::Symbol(Symbol::CloseRound) => {
                let start = open.pop().unwrap();
                if !matches!(tokens[..start].last(), Some(Token::Symbol(Symbol::Not))) {
                    variants.push(
                        [&tokens[..start], &tokens[start + 1..index], &tokens[index + 1..]]
                            .concat(),
                    );
                }
            }
            _ => {}
        }
    }
    variants
}

#[test]
fn printed_terms_read_back_and_need_every_bracket() {
    for name in Course::built_in_names() {
        let course = Course::built_in(name).unwrap();
        let (_, program) =
            course.all_judgements().filter(|(_, own)| !own.is_function).last().unwrap();
        let sort = program.sorts[program.subject];
        let config = Config {
            cases: 500,
            rng_seed: RngSeed::Fixed(2),
            failure_persistence: None,
            ..Config::default()
        };
        proptest!(config, |(dice in prop::collection::vec(0..100_000_usize, 200))| {
            let mut terms = course.terms.clone();
            let term = grow(&course, &mut terms, sort, 5, &mut dice.into_iter());
            let names = Abbreviations::default();
            let tokens = Printer::new(&course, &terms, &names).term(term);
            let read = |text: &str| {
                syntax::program(&Source::new("", text), SortSet::of(sort), &course.signature, &mut terms.clone()).ok()
            };
            for text in [Spelling::Unicode, Spelling::Ascii].map(|spelling| spelling.spell(&tokens)) {
                prop_assert_eq!(read(&text), Some(term), "{}: {}", name, text);
            }
            for text in without_each_pair(&tokens).iter().map(|fewer| Spelling::Unicode.spell(fewer)) {
                prop_assert_ne!(read(&text), Some(term), "{}: a bracket was not needed in {}", name, text);
            }
        });
    }
}
