//! The operators, brackets and arrows that forms are made of, and the ways to type each.
//!
//! A symbol has several spellings (`≤`, `<=`), and one spelling may stand for several symbols: `<` is
//! a comparison or an angle bracket. So a lexeme carries a [`SymbolSet`], and the form that the
//! parser is trying decides which symbol it is.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// Defines [`Symbol`] from rows of a name, the spelling in lecture notes, the spelling in ASCII, and
/// a list of further spellings that are read but never printed.
macro_rules! symbols {
    ($($name:ident $unicode:literal $ascii:literal [$($other:literal),*];)*) => {
        /// An operator, bracket or arrow.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Symbol { $($name),* }

        impl Symbol {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The spelling in lecture notes, then the one in ASCII, then any others.
            #[inline]
            fn spellings(self) -> &'static [&'static str] {
                match self { $(Self::$name => &[$unicode, $ascii, $($other),*]),* }
            }
        }
    };
}

// There is room for 64 symbols, since a `SymbolSet` has a bit for each.
symbols! {
    Plus "+" "+" [];
    Minus "-" "-" ["−", "–"];
    // The sign of `-x`, which is typeset without the spaces of a subtraction.
    Negative "-" "-" ["−", "–"];
    Times "*" "*" ["⋆", "×", "∗", "·", "⋅"];
    Cross "×" "*" ["⋆", "∗", "·", "⋅"];
    CentreDot "·" "*" ["⋆", "×", "∗", "⋅"];
    Slash "/" "/" ["÷"];
    // The slash of the update `σ[v/x]`, which is no division.
    Over "/" "/" [];
    Caret "^" "^" [];
    Cons "::" "::" [];
    Append "++" "++" [];
    Equal "=" "=" [];
    Unequal "≠" "!=" [];
    Less "<" "<" [];
    Greater ">" ">" [];
    AtMost "≤" "<=" ["⩽"];
    AtLeast "≥" ">=" ["⩾"];
    Bang "!" "!" [];
    Not "¬" "not" ["!", "~"];
    And "∧" "and" ["&&", "&"];
    Or "∨" "or" ["||"];
    Assign ":=" ":=" ["≔"];
    Semicolon ";" ";" [];
    Comma "," "," [];
    Colon ":" ":" [];
    Dot "." "." [];
    Hash "#" "#" [];
    Question "?" "?" [];
    OpenRound "(" "(" [];
    CloseRound ")" ")" [];
    OpenSquare "[" "[" [];
    CloseSquare "]" "]" [];
    OpenCurly "{" "{" [];
    CloseCurly "}" "}" [];
    OpenAngle "⟨" "<" ["\u{3008}"];
    CloseAngle "⟩" ">" ["\u{3009}"];
    OpenDouble "⟦" "[[" [];
    CloseDouble "⟧" "]]" [];
    Arrow "→" "->" ["⟶"];
    DoubleArrow "⇒" "=>" ["⟹"];
    DownArrow "⇓" "=>" [];
    MapsTo "↦" "->" ["|->", "→", "⟼"];
    Turnstile "⊢" "|-" [];
    // Stands for a part of a tree that is left out.
    Dots "⋮" "..." [];
    Ellipsis "…" "..." [];
    Bar "|" "|" [];
    EmptySet "∅" "∅" [];
    // A gap for the student to fill in.
    Blank "_____" "?" [];
}

impl Symbol {
    /// The symbol that `text` means in the declaration of a form: the first that is printed as `text`,
    /// or else the first that may be typed as it.
    pub fn declared(text: &str) -> Option<Self> {
        let symbols = || Self::ALL.iter().copied();
        symbols()
            .find(|symbol| symbol.unicode() == text)
            .or_else(|| symbols().find(|symbol| symbol.spellings().contains(&text)))
    }

    pub fn is_arrow(self) -> bool {
        matches!(self, Self::Arrow | Self::DoubleArrow | Self::DownArrow)
    }

    #[inline]
    pub fn unicode(self) -> &'static str {
        self.spellings()[0]
    }

    pub fn ascii(self) -> &'static str {
        self.spellings()[1]
    }
}

/// A set of symbols, with one bit for each.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SymbolSet(u64);

impl SymbolSet {
    /// All symbols that `text` may stand for.
    pub fn spelled(text: &str) -> Self {
        static SETS: LazyLock<FxHashMap<&str, SymbolSet>> = LazyLock::new(|| {
            let mut sets = FxHashMap::<_, SymbolSet>::default();
            for &symbol in Symbol::ALL {
                for &spelling in symbol.spellings() {
                    let set = sets.entry(spelling).or_default();
                    *set = set.with(symbol);
                }
            }
            sets
        });
        SETS.get(text).copied().unwrap_or_default()
    }

    pub fn with(self, symbol: Symbol) -> Self {
        Self(self.0 | 1 << symbol as u32)
    }

    pub fn contains(self, symbol: Symbol) -> bool {
        self.0 >> symbol as u32 & 1 == 1
    }
}
