//! The fixed set of operations that rule files calculate with.

use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    Negate,
    Maximum,
    Minimum,
    Equal,
    Unequal,
    /// `=` and `≠` between phrases or names.
    Matches,
    Differs,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Not,
    And,
    Or,
    Lookup,
    Update,
    Restore,
    Element,
    /// The first element of an array that a state does not set.
    New,
    Unset,
    Substitute,
    Nil,
    Cons,
    Append,
    Nth,
    Head,
    Tail,
    Reverse,
    Length,
    Flatten,
    /// A record's fields are a state, which is this form's hidden operand.
    Record,
    Field,
    WithField,
    Reference,
}

impl Builtin {
    /// Whether it only puts its operands together, so that a pattern can take them apart.
    pub fn is_constructor(self) -> bool {
        matches!(self, Self::Nil | Self::Cons | Self::Reference)
    }

    /// Whether a comparison holds of operands in this order.
    pub fn accepts(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
            _ => order.is_ne(),
        }
    }

    /// The comparison that holds when this one does not.
    pub fn opposite(self) -> Self {
        match self {
            Self::Equal => Self::Unequal,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
            _ => Self::Equal,
        }
    }

    /// The same comparison with its operands swapped.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            symmetric => symmetric,
        }
    }
}
