//! How rule files write the built-in operations.

use super::declare::items;
use crate::base::source::Source;
use crate::syntax::{Cursor, lexemes};
use crate::term::{Binding, Builtin, Form, Item, Part, Role, Side, Signature, Sort};

const SUM: Binding = Binding::new(Side::Left, 60);
const PRODUCT: Binding = Binding::new(Side::Left, Binding::PRODUCT);
const PREFIX: Binding = Binding::new(Side::Right, 80);
const COMPARISON: Binding = Binding::new(Side::None, Binding::COMPARISON);
const JOIN: Binding = Binding::new(Side::Right, 55);
const POSTFIX: Binding = Binding::new(Side::Left, 95);

type Library = &'static [(&'static str, Sort, Binding, Builtin)];

pub(super) const CORE: Library = &[
    ("n + n", Sort::NUMBER, SUM, Builtin::Add),
    ("n - n", Sort::NUMBER, SUM, Builtin::Subtract),
    ("n * n", Sort::NUMBER, PRODUCT, Builtin::Multiply),
    ("n / n", Sort::NUMBER, PRODUCT, Builtin::Divide),
    ("n mod n", Sort::NUMBER, PRODUCT, Builtin::Remainder),
    ("n^n", Sort::NUMBER, Binding::new(Side::Right, 85), Builtin::Power),
    ("-n", Sort::NUMBER, PREFIX, Builtin::Negate),
    ("max(n, n)", Sort::NUMBER, POSTFIX, Builtin::Maximum),
    ("min(n, n)", Sort::NUMBER, POSTFIX, Builtin::Minimum),
    ("v = v", Sort::TRUTH, COMPARISON, Builtin::Equal),
    ("v ≠ v", Sort::TRUTH, COMPARISON, Builtin::Unequal),
    ("n < n", Sort::TRUTH, COMPARISON, Builtin::Less),
    ("n ≤ n", Sort::TRUTH, COMPARISON, Builtin::AtMost),
    ("n > n", Sort::TRUTH, COMPARISON, Builtin::Greater),
    ("n ≥ n", Sort::TRUTH, COMPARISON, Builtin::AtLeast),
    ("¬t", Sort::TRUTH, Binding { bracketed: true, ..Binding::new(Side::Right, 40) }, Builtin::Not),
    ("t ∧ t", Sort::TRUTH, Binding::new(Side::Left, 35), Builtin::And),
    ("t ∨ t", Sort::TRUTH, Binding::new(Side::Left, 30), Builtin::Or),
    ("s(x)", Sort::VALUE, POSTFIX, Builtin::Lookup),
    ("s[x ↦ v]", Sort::STATE, POSTFIX, Builtin::Update),
    ("restore(s, x, s)", Sort::STATE, POSTFIX, Builtin::Restore),
];

/// What `uses` adds.
pub(super) const OPTIONAL: [(&str, Library); 6] = [
    ("arrays", &[("x[n]", Sort::VARIABLE, POSTFIX, Builtin::Element)]),
    (
        "lists",
        &[
            ("[]", Sort::VALUE, POSTFIX, Builtin::Nil),
            ("v :: v", Sort::VALUE, JOIN, Builtin::Cons),
            ("v ++ v", Sort::VALUE, JOIN, Builtin::Append),
            ("v nth n", Sort::VALUE, Binding::new(Side::Left, 75), Builtin::Nth),
            ("hd v", Sort::VALUE, PREFIX, Builtin::Head),
            ("tl v", Sort::VALUE, PREFIX, Builtin::Tail),
            ("rev v", Sort::VALUE, PREFIX, Builtin::Reverse),
            ("length v", Sort::NUMBER, PREFIX, Builtin::Length),
            ("flatten v", Sort::VALUE, PREFIX, Builtin::Flatten),
        ],
    ),
    (
        "records",
        &[
            ("{}", Sort::VALUE, POSTFIX, Builtin::Record),
            ("v.x", Sort::VALUE, POSTFIX, Builtin::Field),
            ("v{x ↦ v}", Sort::VALUE, POSTFIX, Builtin::WithField),
        ],
    ),
    (
        "names",
        &[
            ("x = x", Sort::TRUTH, COMPARISON, Builtin::Matches),
            ("x ≠ x", Sort::TRUTH, COMPARISON, Builtin::Differs),
        ],
    ),
    (
        "locations",
        &[
            ("x[n]", Sort::VARIABLE, POSTFIX, Builtin::Element),
            ("new(x, s)", Sort::VARIABLE, POSTFIX, Builtin::New),
            ("unset(s, x)", Sort::STATE, POSTFIX, Builtin::Unset),
        ],
    ),
    ("references", &[("#x", Sort::VALUE, Binding::new(Side::Right, 97), Builtin::Reference)]),
];

/// Reads a form that is written with the letters `n`, `t`, `s`, `x` and `v`.
pub(super) fn plain_items(text: &str) -> Vec<Item> {
    let mut letters = Signature::default();
    let sorts = [Sort::NUMBER, Sort::TRUTH, Sort::STATE, Sort::VARIABLE, Sort::VALUE];
    for (sort, letter) in sorts.into_iter().zip(["n", "t", "s", "x", "v"]) {
        letters.add_letter(sort, letter);
    }
    let source = Source::new("", text);
    items(&letters, Cursor::new(&source, &lexemes(&source)), false).unwrap_or_default()
}

/// Adds an operation whose operands and result are of a course's own sorts.
pub(super) fn add_between(
    signature: &mut Signature,
    builtin: Builtin,
    result: Sort,
    operands: &[Sort],
) {
    let (text, binding) = match builtin {
        Builtin::Substitute => ("v[v ↦ v]", POSTFIX),
        Builtin::Differs => ("v ≠ v", COMPARISON),
        _ => ("v = v", COMPARISON),
    };
    let mut items = plain_items(text);
    let holes = items.iter_mut().filter(|own| matches!(own.part, Part::Hole(_)));
    holes.zip(operands).for_each(|(item, &sort)| item.part = Part::Hole(sort));
    signature.add_form(Form { sort: result, role: Role::Builtin(builtin), items, binding });
}

/// `S[x ↦ a]` for each sort of phrase, where `a` is the first sort that a variable can be.
pub(super) fn add_substitution(signature: &mut Signature) {
    let sorts: Vec<_> = signature.sorts().filter(|own| own.is_syntactic()).collect();
    let expression =
        sorts.iter().copied().find(|&own| signature.includes(own).contains(Sort::VARIABLE));
    for (sort, expression) in sorts.into_iter().filter_map(|own| Some((own, expression?))) {
        add_between(signature, Builtin::Substitute, sort, &[sort, Sort::VARIABLE, expression]);
    }
}

pub(super) fn add(signature: &mut Signature, library: Library) {
    for &(text, sort, binding, builtin) in library {
        signature.add_form(Form {
            sort,
            role: Role::Builtin(builtin),
            items: plain_items(text),
            binding,
        });
    }
}
