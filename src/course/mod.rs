//! Rule files to a checked, compiled [`Course`].

mod body;
mod compile;
mod declare;
mod load;
mod rule;

pub(crate) use body::MAX_PREMISES;
pub(crate) use rule::{Expression, Label, Pattern, Rule, Slot, Step};

use crate::diagnostic::{Diagnostic, closest, quote};
use crate::source::Source;
use crate::term::{FormId, Literal, Signature, Sort, Symbol, Term, Terms};

/// The embedded rule files; the first is the default.
const BUILT_IN: &[(&str, &str)] = &[("nielson", include_str!("../../rules/nielson.rules"))];

/// A course's syntax, rules and notation.
#[derive(Debug)]
pub struct Course {
    name: String,
    pub(crate) signature: Signature,
    /// The terms in the rules. Each derivation adds to a copy.
    pub(crate) terms: Terms,
    pub(crate) judgements: Vec<Judgement>,
    pub(crate) rules: Vec<Rule>,
    /// The brackets round a rule's label, if it has any.
    pub(crate) label_brackets: Option<[Symbol; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct JudgementId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RuleId(u32);

/// A relation that rules derive. A semantic function is one too, with its result as last argument.
#[derive(Debug)]
pub(crate) struct Judgement {
    pub form: FormId,
    pub is_function: bool,
    pub sorts: Vec<Sort>,
    pub inputs: Vec<usize>,
    pub outputs: Vec<usize>,
    /// The input by whose leading construct rules are chosen.
    pub subject: usize,
    /// The subscript of its rules' labels.
    pub tag: String,
    /// By the subject's form, then one entry for atoms.
    candidates: Vec<Candidates>,
}

#[derive(Debug, Default)]
pub(crate) struct Candidates {
    pub rules: Vec<RuleId>,
    /// Whether one of them needs something other than a part of its subject.
    pub may_recur: bool,
}

impl Course {
    /// The names of the built-in courses, the default first.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// One of the built-in courses.
    pub fn built_in(name: &str) -> Result<Self, Diagnostic> {
        let source = built_in_source(name).ok_or_else(|| unknown_course(name))?;
        Self::from_source(source, |_, _| None)
    }

    /// Compiles a rule file. For `extends` with a name that is not built in, `find` gets that name
    /// and the extending file, and returns the file that is meant.
    pub fn from_source(
        source: Source,
        find: impl FnMut(&str, &Source) -> Option<Source>,
    ) -> Result<Self, Diagnostic> {
        load::load(source, find)
    }

    /// The name of its source.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn judgement(&self, id: JudgementId) -> &Judgement {
        &self.judgements[id.0 as usize]
    }

    pub(crate) fn all_judgements(&self) -> impl Iterator<Item = (JudgementId, &Judgement)> {
        self.judgements.iter().enumerate().map(|(index, own)| (JudgementId(index as u32), own))
    }

    pub(crate) fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.0 as usize]
    }

    /// The rules that may conclude a judgement with these arguments.
    pub(crate) fn candidates(
        &self,
        id: JudgementId,
        terms: &Terms,
        arguments: &[Term],
    ) -> &Candidates {
        let judgement = self.judgement(id);
        let form = terms.form(arguments[judgement.subject]);
        &judgement.candidates[form.map_or(judgement.candidates.len() - 1, FormId::index)]
    }

    /// The words of the rule file that may show in a tree.
    pub(crate) fn words(&self) -> impl Iterator<Item = &str> {
        let forms = self.signature.forms().flat_map(|(_, form)| form.literals());
        let keywords =
            forms.filter(|literal| matches!(literal, Literal::Word(_))).map(Literal::text);
        let labels = self
            .rules
            .iter()
            .filter_map(|rule| rule.label.as_ref())
            .flat_map(|own| [&own.base, &own.superscript]);
        let names = self
            .rules
            .iter()
            .map(|rule| &rule.name)
            .chain(self.judgements.iter().map(|own| &own.tag));
        keywords
            .chain(self.signature.letters())
            .chain(names.chain(labels).chain(&self.signature.truth).map(String::as_str))
    }

    /// The judgement that a phrase of a rule states, or the function that it calls.
    fn judgement_of(&self, term: Term) -> Option<JudgementId> {
        let form = self.terms.form(term)?;
        self.all_judgements().find(|(_, own)| own.form == form).map(|(id, _)| id)
    }
}

fn built_in_source(name: &str) -> Option<Source> {
    BUILT_IN.iter().find(|(own, _)| *own == name).map(|(own, text)| Source::new(own, text))
}

fn unknown_course(name: &str) -> Diagnostic {
    let error = Diagnostic::error(format!("there is no course {}", quote(name)));
    let names: Vec<_> = Course::built_in_names().map(quote).collect();
    error.help(match closest(name, Course::built_in_names()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("give the path of a rule file, or a built-in course: {}", names.join(", ")),
    })
}
