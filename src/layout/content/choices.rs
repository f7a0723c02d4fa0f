//! What the user and the output format ask layout to show, and what it may do to make that fit.

/// Whether to name long or repeated statements, expressions and numbers.
#[doc = option_example!(program: "x := 2; while 0 < x do x := x - 1", "Text", "names = Names::On", "W = while")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Names {
    /// Only if the tree does not fit without.
    #[default]
    Auto,
    /// Even if the tree fits without.
    On,
    /// Never.
    Off,
}

/// How to write states.
#[doc = option_example!(program: "x := 6; y := 1", "Text", "states = States::Values", "s₆₁")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum States {
    /// Inline if the tree fits that way, otherwise named.
    #[default]
    Auto,
    /// `[x ↦ 1, y ↦ 6]`
    Inline,
    /// `s₀`, `s₁` … in the order of execution.
    Named,
    /// `s₆₁`, with the variables in the order of their first mention.
    Values,
}

/// What to show of a derivation, and what may be done to make it fit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Choices {
    pub names: Names,
    pub states: States,
    /// Whether a tree may be cut into pieces.
    pub split: bool,
    /// Whether to show the rules' labels.
    pub labels: bool,
    /// Whether to show side conditions.
    pub conditions: bool,
    /// Whether to leave out the middle iterations of each loop.
    pub elide: bool,
    /// How many levels of a tree to show, counted from its root. `None` shows them all.
    pub depth: Option<usize>,
    /// Whether to show a sequence's configurations, or a calculation's stages, line by line.
    pub chain: bool,
    /// Whether a sequence has one line for each iteration of a loop, in place of one for each step.
    pub summary: bool,
    /// Whether pieces are titled by their programs, as in `Lemma f := 1`, in a course that does so.
    pub lemmas: bool,
    /// Whether a reference to a piece must always stand on that piece's conclusion. Otherwise the
    /// conclusion is shown only where there is room.
    pub cites: bool,
    pub trees: Trees,
}

/// Which of a case's trees to show. A sequence has one tree for each step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Trees {
    None,
    All,
    /// The tree with this index, counted from 0.
    Only(usize),
}
