//! The symbols that forms are made of, and the ways to type each.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

macro_rules! symbols {
    ($($name:ident $unicode:literal $ascii:literal [$($other:literal),*];)*) => {
        /// An operator, bracket or arrow.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Symbol { $($name),* }

        impl Symbol {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The notes' spelling, the ASCII one, then any others.
            fn spellings(self) -> &'static [&'static str] {
                match self { $(Self::$name => &[$unicode, $ascii, $($other),*]),* }
            }
        }
    };
}

symbols! {
    Plus "+" "+" [];
    Minus "-" "-" ["−", "–"];
    Negative "-" "-" ["−", "–"];
    Times "*" "*" ["⋆", "×", "∗", "·", "⋅"];
    Cross "×" "*" ["⋆", "∗", "·", "⋅"];
    CentreDot "·" "*" ["⋆", "×", "∗", "⋅"];
    Slash "/" "/" ["÷"];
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
    Dots "⋮" "..." [];
    Ellipsis "…" "..." [];
    Bar "|" "|" [];
    EmptySet "∅" "∅" [];
    Blank "_____" "?" [];
}

impl Symbol {
    /// What a declaration means by `text`: the symbol that is printed so, or else the first that
    /// may be typed so.
    pub fn declared(text: &str) -> Option<Self> {
        let all = || Self::ALL.iter().copied();
        all()
            .find(|own| own.unicode() == text)
            .or_else(|| all().find(|own| own.spellings().contains(&text)))
    }

    pub fn is_arrow(self) -> bool {
        matches!(self, Self::Arrow | Self::DoubleArrow | Self::DownArrow)
    }

    pub fn unicode(self) -> &'static str {
        self.spellings()[0]
    }

    pub fn ascii(self) -> &'static str {
        self.spellings()[1]
    }
}

/// The symbols that one spelling may stand for: `<` is a comparison or an angle bracket.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SymbolSet(u64);

impl SymbolSet {
    pub fn spelled(text: &str) -> Self {
        static SETS: LazyLock<FxHashMap<&str, SymbolSet>> = LazyLock::new(|| {
            let mut sets = FxHashMap::<_, SymbolSet>::default();
            for &symbol in Symbol::ALL {
                symbol
                    .spellings()
                    .iter()
                    .for_each(|&own| sets.entry(own).or_default().0 |= 1 << symbol as u32);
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
