//! The forms in which rule files write the built-in operations, such as `n + n` and `s[x ↦ v]`.
//! The folder `value` calculates them.

use super::forms::built_in_form;
use crate::term::{Builtin, Form, Item, Part, Precedence, Role, Side, Signature, Sort};

const SUM: Precedence = Precedence::new(Side::Left, 60);
const PRODUCT: Precedence = Precedence::new(Side::Left, Precedence::PRODUCT);
const PREFIX: Precedence = Precedence::new(Side::Right, 80);
const COMPARISON: Precedence = Precedence::new(Side::None, Precedence::COMPARISON);
const JOIN: Precedence = Precedence::new(Side::Right, 55);
const POSTFIX: Precedence = Precedence::new(Side::Left, 95);

/// A set of operations. Each has its form, the sort of its result, its binding and its meaning.
type Library = &'static [(&'static str, Sort, Precedence, Builtin)];

/// The operations that every course has.
const CORE: Library = &[
    ("n + n", Sort::NUMBER, SUM, Builtin::Add),
    ("n - n", Sort::NUMBER, SUM, Builtin::Subtract),
    ("n * n", Sort::NUMBER, PRODUCT, Builtin::Multiply),
    ("n / n", Sort::NUMBER, PRODUCT, Builtin::Divide),
    ("n mod n", Sort::NUMBER, PRODUCT, Builtin::Remainder),
    ("n^n", Sort::NUMBER, Precedence::new(Side::Right, 85), Builtin::Power),
    ("-n", Sort::NUMBER, PREFIX, Builtin::Negate),
    ("max(n, n)", Sort::NUMBER, POSTFIX, Builtin::Maximum),
    ("min(n, n)", Sort::NUMBER, POSTFIX, Builtin::Minimum),
    ("v = v", Sort::TRUTH, COMPARISON, Builtin::Equal),
    ("v ≠ v", Sort::TRUTH, COMPARISON, Builtin::Unequal),
    ("n < n", Sort::TRUTH, COMPARISON, Builtin::Less),
    ("n ≤ n", Sort::TRUTH, COMPARISON, Builtin::AtMost),
    ("n > n", Sort::TRUTH, COMPARISON, Builtin::Greater),
    ("n ≥ n", Sort::TRUTH, COMPARISON, Builtin::AtLeast),
    (
        "¬t",
        Sort::TRUTH,
        Precedence { bracketed: true, ..Precedence::new(Side::Right, 40) },
        Builtin::Not,
    ),
    ("t ∧ t", Sort::TRUTH, Precedence::new(Side::Left, 35), Builtin::And),
    ("t ∨ t", Sort::TRUTH, Precedence::new(Side::Left, 30), Builtin::Or),
    ("s(x)", Sort::VALUE, POSTFIX, Builtin::Lookup),
    ("s[x ↦ v]", Sort::STATE, POSTFIX, Builtin::Update),
    ("restore(s, x, s)", Sort::STATE, POSTFIX, Builtin::Restore),
];

/// The libraries that `uses` can add, by name.
const OPTIONAL: [(&str, Library); 6] = [
    ("arrays", &[("x[n]", Sort::VARIABLE, POSTFIX, Builtin::Element)]),
    (
        "lists",
        &[
            ("[]", Sort::VALUE, POSTFIX, Builtin::Nil),
            ("v :: v", Sort::VALUE, JOIN, Builtin::Cons),
            ("v ++ v", Sort::VALUE, JOIN, Builtin::Append),
            ("v nth n", Sort::VALUE, Precedence::new(Side::Left, 75), Builtin::Nth),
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
    ("references", &[("#x", Sort::VALUE, Precedence::new(Side::Right, 97), Builtin::Reference)]),
];

/// One more name that `uses` takes. Its forms depend on the course's sorts, so it has no table.
const SUBSTITUTION: &str = "substitution";

pub(super) fn add_core(signature: &mut Signature) {
    add_operations(signature, CORE);
}

/// The names that may follow `uses`.
pub(super) fn library_names() -> impl Iterator<Item = &'static str> {
    OPTIONAL.iter().map(|(name, _)| *name).chain([SUBSTITUTION])
}

/// Adds the operations that `uses` names, or gives `None` if there is no such library.
pub(super) fn add_library(signature: &mut Signature, wanted: &str) -> Option<()> {
    if wanted == SUBSTITUTION {
        add_substitution(signature);
    } else {
        let (_, library) = OPTIONAL.iter().find(|(name, _)| *name == wanted)?;
        add_operations(signature, library);
    }
    Some(())
}

fn add_operations(signature: &mut Signature, library: Library) {
    for &(text, sort, binding, builtin) in library {
        let items = built_in_form(text);
        signature.add_form(Form { sort, role: Role::Builtin(builtin), items, binding });
    }
}

/// Adds `S[x ↦ a]` for each sort of phrase, where `a` is the first sort that includes variables.
fn add_substitution(signature: &mut Signature) {
    let phrase_sorts: Vec<_> = signature.sorts().filter(|sort| sort.is_syntactic()).collect();
    let includes_variables = |sort: &Sort| signature.includes(*sort).contains(Sort::VARIABLE);
    let Some(expression_sort) = phrase_sorts.iter().copied().find(includes_variables) else {
        return;
    };
    for sort in phrase_sorts {
        let items = form_with_sorts("v[v ↦ v]", &[sort, Sort::VARIABLE, expression_sort]);
        let role = Role::Builtin(Builtin::Substitute);
        signature.add_form(Form { sort, role, items, binding: POSTFIX });
    }
}

/// Adds `=` between two phrases of this sort, of which one may be a pattern.
pub(super) fn add_phrase_match(signature: &mut Signature, sort: Sort) {
    add_comparison(signature, "v = v", Builtin::Matches, sort);
}

/// Adds `≠` between two phrases of this sort.
pub(super) fn add_phrase_inequality(signature: &mut Signature, sort: Sort) {
    add_comparison(signature, "v ≠ v", Builtin::Differs, sort);
}

fn add_comparison(signature: &mut Signature, text: &str, builtin: Builtin, operand_sort: Sort) {
    let items = form_with_sorts(text, &[operand_sort; 2]);
    let role = Role::Builtin(builtin);
    signature.add_form(Form { sort: Sort::TRUTH, role, items, binding: COMPARISON });
}

/// The form that `text` spells, with its holes changed to take operands of a course's sorts.
fn form_with_sorts(text: &str, operand_sorts: &[Sort]) -> Vec<Item> {
    let mut items = built_in_form(text);
    let holes = items.iter_mut().filter(|item| matches!(item.part, Part::Hole(_)));
    for (hole, &sort) in holes.zip(operand_sorts) {
        hole.part = Part::Hole(sort);
    }
    items
}
