//! The options of a search for a difference.

use crate::base::source::Source;
use crate::engine::Semantics;

/// How to compare two programs, or two courses.
#[derive(Clone, Debug, Default)]
pub struct CompareSettings {
    /// Values or ranges for some variables, like `x = 0..9, y = 1`. The search chooses the others.
    pub state: Option<Source>,
    /// The variables whose final values do not count.
    pub ignored: Vec<String>,
    /// Big or small steps. Only small steps tell getting stuck from looping.
    pub semantics: Semantics,
    /// How many states to try, or for two courses how many programs. `None` means 1,000.
    pub tries: Option<usize>,
    /// The most rule applications in one run. `None` means 5,000, or 150 for a generated program.
    pub max_steps: Option<u64>,
    /// Decides the random states and programs. The same seed gives the same result.
    pub seed: u64,
}
