//! How courses write the constructs that C has too.
//!
//! A *shape* is a form's literals in ASCII, with `_` for each operand: the form `while b do S od` has
//! the shape `while _ do _ od`. Where a list has several, the last is the one that messages show.

pub(super) const CONDITIONALS: &[&str] =
    &["if _ then _ else _ fi", "if _ then _ else _ end", "if _ then _ else _"];
pub(super) const CONDITIONALS_WITHOUT_ELSE: &[&str] =
    &["if _ then _ fi", "if _ then _ end", "if _ then _"];
pub(super) const LOOPS: &[&str] = &["while _ do _ od", "while _ do _ end", "while _ do _"];
pub(super) const TRUE: &[&str] = &["T", "true"];

/// C's binary operators, each with its shape in While.
const OPERATORS: [(&str, &str); 13] = [
    ("*", "_ * _"),
    ("/", "_ / _"),
    ("%", "_ mod _"),
    ("+", "_ + _"),
    ("-", "_ - _"),
    ("<", "_ < _"),
    ("<=", "_ <= _"),
    (">", "_ > _"),
    (">=", "_ >= _"),
    ("==", "_ = _"),
    ("!=", "_ != _"),
    ("&&", "_ and _"),
    ("||", "_ or _"),
];

pub(super) fn shape_of_operator(c_operator: &str) -> Option<&'static str> {
    OPERATORS.iter().find(|&&(operator, _)| operator == c_operator).map(|&(_, shape)| shape)
}

pub(super) fn operator_of_shape(while_shape: &str) -> Option<&'static str> {
    OPERATORS.iter().find(|&&(_, shape)| shape == while_shape).map(|&(operator, _)| operator)
}
