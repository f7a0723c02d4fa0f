//! Rule files to a checked, compiled [`Course`].

mod body;
mod builtins;
mod catalogue;
mod compile;
mod declare;
mod load;
mod notation;
mod printer;
#[cfg(test)]
mod round_trip;
mod rule;

pub(crate) use catalogue::FOR_TRANSLATIONS;
pub(crate) use printer::{Formula, Printer};
pub(crate) use rule::{
    Condition, Expression, Label, Need, Pattern, Position, Remark, Rule, Slot, Step,
};

use self::catalogue::{BUILT_IN, built_in_source, unknown_course};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::notation::Notation;
use crate::term::{FormId, Literal, Signature, Sort, Term, Terms, parts};

/// A course's syntax, rules and notation.
///
/// ```
/// let course = whiletree::Course::built_in("winskel")?;
/// assert!(course.name() == "winskel" && course.title().contains("IMP"));
/// assert!(whiletree::Course::built_in_names().any(|name| name == "bims"));
/// # Ok::<(), whiletree::Diagnostic>(())
/// ```
#[derive(Debug)]
pub struct Course {
    name: String,
    title: String,
    pub(crate) signature: Signature,
    /// The terms in the rules. Each derivation adds to a copy.
    pub(crate) terms: Terms,
    pub(crate) judgements: Vec<Judgement>,
    pub(crate) rules: Vec<Rule>,
    pub(crate) notation: Notation,
    /// The program that has nothing left to do, if the course has one.
    pub(crate) final_phrase: Option<FormId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct JudgementId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RuleId(u32);

impl RuleId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A relation that rules derive. A semantic function is one too, with its result as last argument.
#[derive(Debug)]
pub(crate) struct Judgement {
    pub form: FormId,
    pub is_function: bool,
    /// For a small step, the form of a result that can take another: `⟨S, s⟩`.
    pub configuration: Option<FormId>,
    /// Only the files before the one that drops it know it.
    is_dropped: bool,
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
    pub rules: Vec<Candidate>,
    /// Enough for each of them, and for the arguments.
    pub slots: usize,
    /// Whether one of them needs something other than a part of its subject.
    pub may_recur: bool,
    has_loop: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub rule: RuleId,
    /// How many of its first steps are those of the candidate before it, and need not run again.
    pub shared_steps: usize,
}

impl Candidates {
    pub fn ids(&self) -> impl Iterator<Item = RuleId> {
        self.rules.iter().map(|own| own.rule)
    }
}

impl Judgement {
    pub fn subject_sort(&self) -> Sort {
        self.sorts[self.subject]
    }

    #[inline]
    pub fn candidates(&self, terms: &Terms, subject: Term) -> &Candidates {
        &self.candidates[terms.form(subject).map_or(self.candidates.len() - 1, FormId::index)]
    }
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
    ///
    /// ```
    /// use whiletree::{Course, Derivation, Outcome, Settings, Source};
    ///
    /// let rules = Source::new("own.rules", "extends nielson\nsyntax S ::= abort");
    /// let course = Course::from_source(rules, |_, _| None)?;
    /// let program = Source::new("example", "skip; abort");
    /// assert_eq!(Derivation::new(&course, &program, &Settings::default())?.outcome(), Outcome::Stuck);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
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

    /// What its `title` line says.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The judgements and functions whose inputs are just a phrase, a state and environments.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (JudgementId, &Judgement)> {
        self.all_judgements().filter(|(_, own)| {
            let is_given = |&input: &usize| {
                input == own.subject
                    || own.sorts[input] == Sort::STATE
                    || self.signature.initial_form(own.sorts[input]).is_some()
            };
            own.subject_sort().is_syntactic()
                && self.signature.initial_form(own.subject_sort()).is_none()
                && self.signature.empty_form(own.subject_sort()).is_none()
                && own.inputs.iter().all(is_given)
        })
    }

    /// The judgement that runs a program, in small steps or in a big one.
    pub(crate) fn entry(&self, small_step: bool) -> Option<JudgementId> {
        let relations = self
            .entries()
            .filter(|(_, own)| !own.is_function && own.configuration.is_some() == small_step);
        let gives_state =
            |own: &Judgement| own.outputs.iter().any(|&output| own.sorts[output] == Sort::STATE);
        relations.min_by_key(|(_, own)| !gives_state(own)).map(|(id, _)| id)
    }

    /// Big steps, unless the program has a construct with only small ones, as `par` has.
    pub(crate) fn entry_for(&self, terms: &Terms, program: Term) -> Option<JudgementId> {
        let needs_small_steps = |form: FormId| {
            Some(self.signature.form(form).sort) == self.program_sort()
                && self.has_rules(form, true)
                && !self.has_rules(form, false)
        };
        let only_small: Vec<_> = self
            .signature
            .forms()
            .map(|(id, _)| id)
            .filter(|&own| needs_small_steps(own))
            .collect();
        let is_small = !only_small.is_empty()
            && parts(terms, program)
                .any(|own| terms.form(own).is_some_and(|form| only_small.contains(&form)));
        self.entry(is_small).or(self.entry(true))
    }

    pub(crate) fn program_sort(&self) -> Option<Sort> {
        self.entry(false).or(self.entry(true)).map(|id| self.judgement(id).subject_sort())
    }

    pub(crate) fn rule_ids(&self) -> impl Iterator<Item = RuleId> {
        (0..self.rules.len() as u32).map(RuleId)
    }

    /// Whether some rule makes phrases of this form come round again.
    pub(crate) fn is_loop(&self, form: Option<FormId>) -> bool {
        form.is_some_and(|form| {
            self.judgements.iter().any(|own| own.candidates[form.index()].has_loop)
        })
    }

    /// Whether only a dropped transition had results of this sort.
    pub(crate) fn is_dropped_sort(&self, sort: Sort) -> bool {
        let gives = |own: &&Judgement| {
            own.configuration.is_some_and(|form| self.signature.form(form).sort == sort)
        };
        self.judgements
            .iter()
            .filter(gives)
            .map(|own| own.is_dropped)
            .reduce(|one, other| one && other)
            == Some(true)
    }

    /// Whether the construct has rules for small steps, or for big ones.
    pub(crate) fn has_rules(&self, form: FormId, small_step: bool) -> bool {
        self.entry(small_step)
            .is_some_and(|id| !self.judgement(id).candidates[form.index()].rules.is_empty())
    }

    /// Whether another rule is about the same construct.
    pub(crate) fn has_rival(&self, rule: &Rule) -> bool {
        let is_alike = |own: &&Rule| own.judgement == rule.judgement && own.head == rule.head;
        self.rules.iter().filter(is_alike).count() > 1
    }

    pub(crate) fn judgement(&self, id: JudgementId) -> &Judgement {
        &self.judgements[id.0 as usize]
    }

    pub(crate) fn all_judgements(&self) -> impl Iterator<Item = (JudgementId, &Judgement)> {
        let numbered = (0..).map(JudgementId).zip(&self.judgements);
        numbered.filter(|(_, own)| !own.is_dropped)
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
        judgement.candidates(terms, arguments[judgement.subject])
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
        let reasons =
            self.rules.iter().flat_map(|rule| &rule.reason).filter_map(|remark| match remark {
                Remark::Prose(text) => Some(text),
                _ => None,
            });
        let prose = reasons
            .chain(self.notation.condition_words.iter().flatten())
            .chain(&self.notation.piece_word);
        keywords
            .chain(prose.map(String::as_str))
            .chain(self.signature.letters())
            .chain(names.chain(labels).chain(&self.signature.truth).map(String::as_str))
    }

    /// The judgement that a phrase of a rule states, or the function that it calls.
    pub(crate) fn judgement_of(&self, term: Term) -> Option<JudgementId> {
        let form = self.terms.form(term)?;
        self.all_judgements().find(|(_, own)| own.form == form).map(|(id, _)| id)
    }
}
