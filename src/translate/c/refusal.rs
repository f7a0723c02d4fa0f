//! The parts of C that While cannot express, each with the reason and with advice.

/// Why something cannot be translated, and what to write instead.
pub(super) struct Refusal {
    pub reason: &'static str,
    pub help: &'static str,
}

impl Refusal {
    pub const FUNCTION: Self = Self {
        reason: "While has no functions",
        help: "give only statements over variables, without `main` or `printf`",
    };
    pub const POINTER: Self =
        Self { reason: "While has no pointers", help: "use variables or an array" };
    pub const ARRAY_INITIALISER: Self = Self {
        reason: "only a variable can be declared with a value",
        help: "assign to each element",
    };
    pub const NUMBER: Self =
        Self { reason: "it is not a signed whole number of C", help: "write one like `42`" };

    /// The refusal of a word or an operator that cannot be translated wherever it stands.
    pub fn of_lexeme(lexeme: &str) -> Option<Self> {
        let (reason, help) = match lexeme {
            "break" | "continue" | "goto" | "return" => {
                ("While has no jumps", "use a variable that the loop's test looks at")
            }
            "switch" | "case" | "default" => ("While has no `switch`", "use `if` and `else`"),
            "float" | "double" => ("While has only whole numbers", "use `int`"),
            "unsigned" | "char" | "short" | "bool" | "_Bool" | "boolean" | "byte" => {
                ("this type wraps round, and While's numbers do not", "use `int` or `long`")
            }
            "struct" | "union" | "enum" | "typedef" | "void" | "static" | "extern" | "sizeof"
            | "." | "->" => (
                "While has only numbers and arrays of them",
                "give only statements over `int` variables",
            ),
            "&" | "|" | "^" | "~" | "<<" | ">>" | "&=" | "|=" | "^=" | "<<=" | ">>=" => (
                "While has no addresses and no operations on bits",
                "use `&&`, `||` and arithmetic",
            ),
            "\"" | "'" => ("While has no text", "use numbers"),
            "#" => (
                "a fragment has no preprocessor lines",
                "give only the statements, without `#include` and `main`",
            ),
            _ => return None,
        };
        Some(Self { reason, help })
    }
}
