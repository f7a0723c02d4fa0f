//! The values for the templates that open and close a document: its page, sizes and macros.

use std::collections::BTreeSet;

use serde::Serialize;

use super::page::{LEADING, Sheet};
use super::{points, tree};
use crate::course::{Course, JudgementId};
use crate::diagnostic::{Diagnostic, quote};
use crate::layout::{Measure, Typeset};
use crate::notation::tex::{Letter, code_point, markup};
use crate::notation::{Abbreviations, Printer, Token};
use crate::render::{Options, Topic};
use crate::term::Term;

#[derive(Serialize)]
pub(super) struct Frame<'a> {
    is_fragment: bool,
    package: &'static str,
    sheet: &'a Sheet,
    legend_size: Size,
    tree_size: Size,
    label_size: Size,
    separation: String,
    overhang: String,
    label_brackets: [String; 2],
    judgements: Vec<JudgementMacro>,
    has_bold_keywords: bool,
    has_typewriter_variables: bool,
    has_cyrillic: bool,
}

#[derive(Serialize)]
struct Size {
    points: String,
    leading: String,
}

#[derive(Serialize)]
struct JudgementMacro {
    name: String,
    parameters: usize,
    body: String,
}

impl<'a> Frame<'a> {
    pub fn new(
        topic: Topic<'_>,
        options: &Options,
        sheet: &'a Sheet,
        legend: &Typeset,
        trees: &Typeset,
    ) -> Self {
        let course = topic.course();
        let size = |size: f32| Size { points: points(size), leading: points(LEADING * size) };
        let bracket = |side: usize| {
            course
                .notation
                .label_brackets
                .map(|pair| markup(&[Token::Symbol(pair[side])]))
                .unwrap_or_default()
        };
        let judgements = course.all_judgements().filter(|(_, own)| !own.is_function);
        Self {
            is_fragment: options.fragment,
            package: tree::package_name(options.package),
            sheet,
            legend_size: size(legend.size),
            tree_size: size(trees.size),
            label_size: size(trees.label_size),
            separation: points(trees.geometry().separation),
            overhang: points(trees.geometry().padding),
            label_brackets: [bracket(0), bracket(1)],
            judgements: judgements
                .map(|(id, own)| judgement_macro(course, id, own.sorts.len()))
                .collect(),
            has_bold_keywords: course.notation.bold_keywords,
            has_typewriter_variables: course.notation.typewriter_variables,
            has_cyrillic: letters(topic)
                .iter()
                .any(|&own| matches!(Letter::of(own), Letter::Cyrillic(_))),
        }
    }
}

/// `wtjudge` for the judgement that runs programs, then `wtjudgeB` and so on for the others.
pub(super) fn macro_name(course: &Course, id: JudgementId) -> String {
    let main = course.entry(false).or(course.entry(true));
    let others = course
        .all_judgements()
        .filter(|&(own, judgement)| !judgement.is_function && Some(own) != main);
    let number =
        others.map(|(own, _)| own).position(|own| own == id).map(|index| (index + 1).to_string());
    let suffix: String =
        number.unwrap_or_default().bytes().map(|digit| char::from(b'A' + digit - b'0')).collect();
    format!("wtjudge{suffix}")
}

fn judgement_macro(course: &Course, id: JudgementId, parameters: usize) -> JudgementMacro {
    let mut formula = Printer::new(course, &course.terms, &Abbreviations::default())
        .judgement(id, &vec![Term::UNKNOWN; parameters]);
    // Digits are written as they are, so they can carry the parameters.
    for (index, range) in formula.judgement.iter().flat_map(|(_, ranges)| ranges).enumerate() {
        formula.tokens[range.start] = Token::Number(format!("#{}", index + 1).into());
    }
    JudgementMacro { name: macro_name(course, id), parameters, body: markup(&formula.tokens) }
}

/// The characters beyond ASCII in the users' own words.
fn letters(topic: Topic<'_>) -> BTreeSet<char> {
    let words: Vec<&str> = match topic {
        Topic::Derivation(derivation) => {
            derivation.cases[0].terms.variables().map(|(name, _)| name).collect()
        }
        Topic::Rules(course) => vec![course.title(), course.name()],
    };
    words
        .into_iter()
        .chain(topic.course().words())
        .flat_map(str::chars)
        .filter(|own| !own.is_ascii())
        .collect()
}

pub(super) fn missing_letters(topic: Topic<'_>) -> Option<Diagnostic> {
    let first =
        letters(topic).into_iter().find(|&own| matches!(Letter::of(own), Letter::Missing(_)))?;
    let message = format!(
        "pdflatex has no letter {}, so it is shown as {}",
        quote(&first.to_string()),
        code_point(first)
    );
    Some(
        Diagnostic::warning(message)
            .help("it has the letters of most European alphabets, Greek and Russian among them"),
    )
}
