//! What the formats with pages can show: a derivation, or a course's rules.

use std::collections::BTreeSet;

use super::{Format, Options, Warnings, WriteError};
use crate::course::Course;
use crate::derivation::Derivation;
use crate::layout::{Measure, Page, Part, Section, lay_out, rule_table};

#[derive(Clone, Copy)]
pub(super) enum Topic<'a> {
    Derivation(&'a Derivation<'a>),
    Rules(&'a Course),
}

impl<'a> Topic<'a> {
    pub fn course(self) -> &'a Course {
        match self {
            Self::Derivation(derivation) => derivation.cases[0].course,
            Self::Rules(course) => course,
        }
    }

    /// For a window or a file's properties: the one given, or else the program's or course's name.
    pub fn title(self, options: &Options) -> String {
        let own = match self {
            Self::Derivation(derivation) => match derivation.cases[0].program.name() {
                "<program>" | "<stdin>" => "Derivation",
                path => path.rsplit(['/', '\\']).next().unwrap_or(path),
            },
            Self::Rules(course) if course.title().is_empty() => course.name(),
            Self::Rules(course) => course.title(),
        };
        options.title.as_deref().unwrap_or(own).to_owned()
    }

    pub fn has_blanks(self) -> bool {
        matches!(self, Self::Derivation(own) if own.cases[0].is_sheet)
    }

    /// The characters beyond ASCII in the users' own words.
    pub fn letters(self, options: &Options) -> BTreeSet<char> {
        let words: Vec<&str> = match self {
            Self::Derivation(derivation) => {
                derivation.cases[0].terms.variables().map(|(name, _)| name).collect()
            }
            Self::Rules(course) => vec![course.title(), course.name()],
        };
        let words = words.into_iter().chain(self.course().words()).chain(options.title.as_deref());
        words.flat_map(str::chars).filter(|own| !own.is_ascii()).collect()
    }

    /// Hands each part to `write` as soon as it is laid out.
    pub fn each_part<M: Measure>(
        self,
        page: &Page<'a, M>,
        options: &Options,
        mut write: impl FnMut(Part<'a, M>) -> Result<(), WriteError>,
    ) -> Result<Warnings, WriteError> {
        self.each_section(page, options, |own| own.parts().try_for_each(&mut write))
    }

    pub fn each_section<M: Measure>(
        self,
        page: &Page<'a, M>,
        options: &Options,
        mut write: impl FnMut(Section<'_, 'a, M>) -> Result<(), WriteError>,
    ) -> Result<Warnings, WriteError> {
        let derivation = match self {
            Self::Derivation(derivation) => derivation,
            Self::Rules(course) => {
                return rule_table(course, page)
                    .into_iter()
                    .try_for_each(|own| write(Section::Part(own)))
                    .map(|()| Vec::new());
            }
        };
        let mut warnings = Vec::new();
        for (index, case) in derivation.cases.iter().enumerate() {
            if case.is_sheet && index > 0 {
                write(Section::Part(Part::NewPage))?;
            }
            let document = lay_out(case, page, options.choices(case));
            document.sections(options.format != Format::Text).try_for_each(&mut write)?;
            warnings.extend(document.warnings);
        }
        Ok(warnings)
    }
}
