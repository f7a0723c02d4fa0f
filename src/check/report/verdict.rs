//! The verdict on an answer, or on one of its problems.

/// How good an answer is, from the best to the worst. An answer has the worst verdict of its problems.
///
/// ```
/// use whiletree::Verdict;
///
/// let worst = [Verdict::Wrong, Verdict::Incomplete].into_iter().max().unwrap();
/// assert_eq!(worst.to_string(), "wrong");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// Every step is valid, and nothing is missing.
    Correct,
    /// Nothing is false, but parts are missing.
    Incomplete,
    /// Some step does not follow from the rules.
    Wrong,
    /// Some part could not be read, and so was not judged.
    Unreadable,
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(["correct", "incomplete", "wrong", "unreadable"][*self as usize])
    }
}
