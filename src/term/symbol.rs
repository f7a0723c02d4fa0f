//! The symbols that forms are made of, and the ways to type each.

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

// Where two symbols share a spelling, a declaration means the earlier one.
symbols! {
    Plus "+" "+" [];
    Minus "-" "-" ["−", "–"];
    Negative "-" "-" ["−", "–"];
    Times "*" "*" ["⋆", "×", "∗", "·", "⋅"];
    Slash "/" "/" ["÷"];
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
}

impl Symbol {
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
        let symbols = Symbol::ALL.iter().filter(|symbol| symbol.spellings().contains(&text));
        Self(symbols.fold(0, |bits, &symbol| bits | 1 << symbol as u32))
    }

    pub fn contains(self, symbol: Symbol) -> bool {
        self.0 >> symbol as u32 & 1 == 1
    }

    pub fn first(self) -> Option<Symbol> {
        Symbol::ALL.get(self.0.trailing_zeros() as usize).copied()
    }
}
