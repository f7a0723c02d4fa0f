//! An answer to a [`Report`].
//!
//! `read` finds an answer's trees and prose, `paper` joins its pieces and `definitions` finds its
//! names. Each derivation is then read into a `World` of its own, and judged step by step.

mod budget;
mod context;
mod exercise;
mod judge;
mod names;
mod read;
mod report;
mod search;

use std::ops::Range;

pub use report::builder::{Problem, Report, Verdict};

use self::exercise::Exercise;
use self::names::definitions::Definitions;
use self::read::label::RuleKeys;
use self::report::annotate::Drawing;
use self::search::findings::Found;
use self::search::walk::Judge;
use crate::answer::document::AnswerDocument;
use crate::answer::text::{Files, Origin, ReadError};
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::course::Course;
use crate::derivation::{Derivation, Goal};
use crate::engine::{Settings, Unset};
use crate::term::Terms;

/// How to check answers.
#[doc = example!(
    "x := 2 * 4",
    "let mut settings = CheckSettings::default();",
    "settings.program = Some(program.clone());",
    "let checker = Checker::new(&course, settings)?;",
    r#"assert_eq!(checker.check_final(&Source::new("final", "x = 8"))?.verdict, Verdict::Correct);"#
)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckSettings {
    /// The program that an answer must be about.
    pub program: Option<Source>,
    /// The state that it must start from, in place of the program's `// state:` header.
    pub state: Option<Source>,
    /// LaTeX definitions that the answers may use.
    pub macros: Option<Source>,
    /// What reading an unset variable gives.
    pub unset: Unset,
    /// The most rule applications for deriving what one derivation leaves out.
    pub max_steps: u64,
    /// Say what kind of mistake is where, but give no value away.
    pub hints: bool,
    /// Keep the answer's derivations, for [`Report::annotated`].
    pub annotates: bool,
}

impl Default for CheckSettings {
    fn default() -> Self {
        Self {
            program: None,
            state: None,
            macros: None,
            unset: Unset::Stuck,
            max_steps: Settings::default().max_steps,
            hints: false,
            annotates: false,
        }
    }
}

/// Checks answers to one exercise. It can be shared between threads.
///
/// ```
/// use whiletree::{CheckSettings, Checker, Course, Source, Verdict};
///
/// let course = Course::built_in(Course::built_in_names().next().unwrap())?;
/// let checker = Checker::new(&course, CheckSettings::default())?;
/// let answer = Source::new("answer.txt", "<x := 2 * 4, []> -> [x -> 6]");
/// let report = checker.check(&answer, |_| None);
/// assert_eq!(report.verdict, Verdict::Wrong);
/// assert_eq!(report.problems[0].expected.as_deref(), Some("[x ↦ 8]"));
/// # Ok::<(), whiletree::Diagnostic>(())
/// ```
pub struct Checker<'a> {
    course: &'a Course,
    settings: CheckSettings,
    exercise: (Exercise, Terms),
    keys: RuleKeys,
}

/// One derivation of an answer, with its mistakes.
struct Judged {
    drawing: Drawing,
    /// What it starts from, and where that is written.
    about: Option<(Goal, Range<Origin>)>,
    /// Whether it is a lone judgement or a calculation in the prose.
    is_remark: bool,
}

impl<'a> Checker<'a> {
    /// The error is for an exercise that cannot be read.
    pub fn new(course: &'a Course, settings: CheckSettings) -> Result<Self, Diagnostic> {
        Ok(Self {
            course,
            exercise: exercise::exercise(course, &settings)?,
            keys: RuleKeys::new(course),
            settings,
        })
    }

    /// Judges every derivation in an answer. For an `\input`, `find` gets its argument and returns
    /// that file, if it may be read.
    pub fn check<'s>(
        &self,
        answer: &'s Source,
        mut find: impl FnMut(&str) -> Option<Source>,
    ) -> Report<'s>
    where
        'a: 's,
    {
        let (sheet, files) = crate::answer::read(answer, self.settings.macros.as_ref(), &mut find);
        let paper = AnswerDocument::new(sheet);
        let definitions = Definitions::new(&paper, self.course);
        let Self { course, settings, exercise, keys } = self;
        let (found, mut troubles) = Judge {
            course,
            paper: &paper,
            definitions: &definitions,
            exercise,
            settings,
            keys,
            steps_left: settings.max_steps.into(),
        }
        .all();
        if found.is_empty() && troubles.is_empty() {
            let help =
                "an answer is an outline, JSON, LaTeX or Markdown with a tree or a sequence in it";
            troubles.push(ReadError::new(0..0, "there is no derivation here", help));
        }
        let mut report = Report::new(&files, troubles);
        let mut cases = Vec::new();
        for Found { mut world, judged, .. } in found {
            report.add(&files, world.as_deref_mut(), &judged, settings.hints);
            cases.extend(world.filter(|_| settings.annotates).map(|world| {
                judged.drawing.case(
                    self.course,
                    answer,
                    world.solver.machine.terms,
                    !settings.hints,
                )
            }));
        }
        cases.retain(|own| !own.roots.is_empty());
        report.finish((!cases.is_empty()).then(|| Derivation::of(cases)))
    }

    /// Judges only a claim that the exercise's program ends in this state.
    pub fn check_final<'s>(&self, state: &Source) -> Result<Report<'s>, Diagnostic> {
        let program = self.exercise.0.program.ok_or_else(|| {
            Diagnostic::error("there is no program to check this state against")
                .help("give one with `--program` or `-e`")
        })?;
        let mut files = Files::default();
        files.add(state.clone());
        let paper = AnswerDocument::new(crate::answer::Contents {
            items: vec![crate::answer::Item::Region],
            nodes: Vec::new(),
        });
        let definitions = Definitions::new(&paper, self.course);
        let mut world = context::World::new(
            self.course,
            &definitions,
            &self.exercise,
            (self.settings.unset, self.settings.max_steps),
            (0, 0),
            Default::default(),
        );
        let judged = world.judge_final(program, state)?;
        let mut report = Report::new(&files, Vec::new());
        report.add(&files, Some(&mut world), &judged, self.settings.hints);
        Ok(report.finish(None))
    }
}
