//! The values for the templates that open and close a document: its page, sizes and macros.

use serde::Serialize;

use super::{points, tree};
use crate::base::diagnostic::Diagnostic;
use crate::course::Printer;
use crate::course::{Course, JudgementId};
use crate::layout::{Measure, Typeset};
use crate::notation::tex::{Letter, markup};
use crate::notation::{Abbreviations, Token};
use crate::render::page::{LEADING, Sheet, class_size};
use crate::render::{Options, Topic, missing_letter};
use crate::term::Term;

#[derive(Serialize)]
pub(super) struct Frame {
    is_fragment: bool,
    package: &'static str,
    sheet: SheetValues,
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
    has_blanks: bool,
}

#[derive(Serialize)]
struct SheetValues {
    class_size: usize,
    text_width: String,
    text_height: String,
    paper_width: String,
    paper_height: String,
}

#[derive(Serialize)]
pub(super) struct Size {
    points: String,
    leading: String,
}

impl Size {
    pub fn new(size: f32) -> Self {
        Self { points: points(size), leading: points(LEADING * size) }
    }
}

#[derive(Serialize)]
struct JudgementMacro {
    name: String,
    parameters: usize,
    body: String,
}

impl Frame {
    pub fn new(
        topic: Topic<'_>,
        options: &Options,
        sheet: &Sheet,
        legend: &Typeset,
        trees: &Typeset,
    ) -> Self {
        let course = topic.course();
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
            sheet: SheetValues {
                class_size: class_size(options.font_size),
                text_width: points(sheet.width),
                text_height: points(sheet.height),
                paper_width: points(sheet.paper_width),
                paper_height: points(sheet.paper_height),
            },
            legend_size: Size::new(legend.size),
            tree_size: Size::new(trees.size),
            label_size: Size::new(trees.label_size),
            separation: points(trees.geometry().separation),
            overhang: points(trees.geometry().padding),
            label_brackets: [bracket(0), bracket(1)],
            judgements: judgements
                .map(|(id, own)| judgement_macro(course, id, own.sorts.len()))
                .collect(),
            has_bold_keywords: course.notation.bold_keywords,
            has_typewriter_variables: course.notation.typewriter_variables,
            has_blanks: topic.has_blanks(),
            has_cyrillic: topic
                .letters(options)
                .iter()
                .any(|&own| matches!(Letter::of(own), Letter::Cyrillic(_))),
        }
    }
}

/// By each judgement's index.
pub(super) fn macro_names(course: &Course) -> Vec<String> {
    let mut names = Vec::new();
    for (id, _) in course.all_judgements() {
        names.resize(id.0 as usize, String::new());
        names.push(macro_name(course, id));
    }
    names
}

/// `wtjudge` for the judgement that runs programs, then `wtjudgeB` and so on for the others.
fn macro_name(course: &Course, id: JudgementId) -> String {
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

pub(super) fn missing_letters(topic: Topic<'_>, options: &Options) -> Option<Diagnostic> {
    let is_missing = |&own: &char| matches!(Letter::of(own), Letter::Missing(_));
    let first = topic.letters(options).into_iter().find(is_missing)?;
    let help = "it has the letters of most European alphabets, Greek and Russian among them";
    Some(missing_letter("pdflatex has no letter", first).help(help))
}
