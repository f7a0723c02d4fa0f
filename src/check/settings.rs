//! What the caller chooses about how answers are checked.

use crate::base::source::Source;
use crate::engine::{Settings, Unset};

/// How to check answers.
#[doc = example!(
    program: "x := 2 * 4",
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
    /// Keep the answer's derivations, for [`Report::annotated`](crate::Report::annotated).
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
