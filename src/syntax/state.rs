//! An initial state: `x=3,y=5`, `[x ↦ 3][y ↦ 5]`, `{b = [4, 5]}` or `σ[x ↦ 3]`.

use pest::iterators::Pair;
use rustc_hash::FxHashSet;

use super::lexeme::numeral;
use super::{Mismatch, Rule, Stretch};
use crate::base::diagnostic::{Diagnostic, quote};
use crate::base::source::{Source, Span};
use crate::term::{Builtin, Signature, Sort, Term, Terms};
use crate::value::Calculator;

/// Reading a value recurses on its brackets.
const MAX_NESTING: usize = 50;

const EXAMPLES: &str = "a state is written `x=3,y=5`, `[x ↦ 3, y ↦ 5]` or `{x = 3, y = 5}`";

/// Reads the state at `span`. A later pair of brackets updates the earlier ones, and a letter
/// before them names an unknown state that they update.
pub(crate) fn state(
    source: &Source,
    span: Span,
    signature: &Signature,
    terms: &mut Terms,
) -> Result<Term, Diagnostic> {
    let stretch = Stretch { source, span };
    let depths = source.slice(span).chars().scan(0_usize, |depth, own| {
        *depth = (*depth + usize::from("[{".contains(own)))
            .saturating_sub(usize::from("]}".contains(own)));
        Some(*depth)
    });
    if depths.max().is_some_and(|depth| depth > MAX_NESTING) {
        let error =
            Diagnostic::error("this state is nested too deeply").at(source, Span::at(span.start));
        return Err(error.help(format!("brackets may be {MAX_NESTING} deep")));
    }
    let mut reader =
        Reader { stretch, signature, calculator: Calculator::new(signature, &[]), terms };
    let mut state = Term::EMPTY_STATE;
    for part in stretch.parse(Rule::state).map_err(|mismatch| unreadable(source, &mismatch))? {
        let text = part.as_str();
        if part.as_rule() != Rule::word {
            for (location, value) in reader.bindings(part)? {
                state = reader.terms.update(state, location, value).unwrap_or(state);
            }
        } else if ["s", "σ", "τ"].contains(&text) || signature.letter(Sort::STATE) == Some(text) {
            reader.terms.unknown_state = Some(text.to_owned());
        } else {
            return Err(reader.error(&part, "has no value", EXAMPLES));
        }
    }
    Ok(state)
}

struct Reader<'a> {
    stretch: Stretch<'a>,
    signature: &'a Signature,
    calculator: Calculator<'a>,
    terms: &'a mut Terms,
}

impl Reader<'_> {
    fn error(&self, pair: &Pair<'_, Rule>, problem: &str, help: &str) -> Diagnostic {
        let message = format!("{} {problem}", quote(pair.as_str()));
        Diagnostic::error(message).at(self.stretch.source, self.stretch.span_of(pair)).help(help)
    }

    fn apply(
        &mut self,
        pair: &Pair<'_, Rule>,
        builtin: Builtin,
        operands: [Term; 3],
    ) -> Result<Term, Diagnostic> {
        if self.signature.builtin(builtin).is_none() {
            return Err(self.error(
                pair,
                "has no meaning in this course",
                "give each variable a whole number",
            ));
        }
        let result = self.calculator.apply(self.terms, builtin, operands);
        result.map_err(|_| self.error(pair, "is too large", "give a smaller value"))
    }

    fn variable(&mut self, name: &Pair<'_, Rule>) -> Result<Term, Diagnostic> {
        if self.signature.keywords().any(|keyword| keyword == name.as_str()) {
            return Err(self.error(name, "is a keyword", "give the variable another name"));
        }
        Ok(self.terms.variable(name.as_str()))
    }

    fn bindings(&mut self, list: Pair<'_, Rule>) -> Result<Vec<(Term, Term)>, Diagnostic> {
        let (mut bindings, mut seen) = (Vec::new(), FxHashSet::default());
        for binding in list.into_inner() {
            let mut parts = binding.clone().into_inner();
            let (Some(name), Some(value)) = (parts.next(), parts.next_back()) else { continue };
            let mut location = self.variable(&name)?;
            for index in parts.filter(|part| part.as_rule() == Rule::integer) {
                let index = self.value(index)?;
                location =
                    self.apply(&binding, Builtin::Element, [location, index, Term::UNKNOWN])?;
            }
            let first = bindings.len();
            self.bind(location, value, &mut bindings)?;
            if !bindings[first..].iter().all(|&(own, _)| seen.insert(own)) {
                return Err(self.error(&name, "is given two values", "keep one of them"));
            }
        }
        Ok(bindings)
    }

    /// In a course with arrays, a list gives the elements from index 0.
    fn bind(
        &mut self,
        location: Term,
        value: Pair<'_, Rule>,
        bindings: &mut Vec<(Term, Term)>,
    ) -> Result<(), Diagnostic> {
        let list = value.clone().into_inner().find(|own| own.as_rule() == Rule::list);
        let Some(list) = list.filter(|_| self.signature.builtin(Builtin::Element).is_some()) else {
            bindings.push((location, self.value(value)?));
            return Ok(());
        };
        for (index, element) in (0..).zip(list.into_inner()) {
            let index = self.terms.integer(index);
            let location =
                self.apply(&element, Builtin::Element, [location, index, Term::UNKNOWN])?;
            self.bind(location, element, bindings)?;
        }
        Ok(())
    }

    fn value(&mut self, pair: Pair<'_, Rule>) -> Result<Term, Diagnostic> {
        const NONE: Term = Term::UNKNOWN;
        let mut parts = pair.clone().into_inner();
        match (pair.as_rule(), parts.peek()) {
            (Rule::value, Some(inner)) => self.value(inner),
            (Rule::integer, _) => {
                let sign = pair.as_str().trim_end_matches(|c: char| c.is_ascii_digit());
                let whole = self.stretch.span_of(&pair);
                let magnitude = numeral(
                    self.stretch.source,
                    Span { start: whole.start + sign.len(), ..whole },
                )?;
                Ok(self.terms.big_integer(if matches!(sign, "" | "+") {
                    magnitude
                } else {
                    -magnitude
                }))
            }
            (Rule::list, _) => {
                let nil = self.apply(&pair, Builtin::Nil, [NONE; 3])?;
                parts.try_rfold(nil, |tail, element| {
                    let head = self.value(element)?;
                    self.apply(&pair, Builtin::Cons, [head, tail, NONE])
                })
            }
            (Rule::record, fields) => {
                let empty = self.apply(&pair, Builtin::Record, [NONE; 3])?;
                let fields = fields.map(|own| self.bindings(own)).transpose()?.unwrap_or_default();
                fields.into_iter().try_fold(empty, |own, (field, value)| {
                    self.apply(&pair, Builtin::WithField, [own, field, value])
                })
            }
            (Rule::reference, Some(name)) => {
                let variable = self.variable(&name)?;
                self.apply(&pair, Builtin::Reference, [variable, NONE, NONE])
            }
            _ => match self.signature.truth_value(pair.as_str()) {
                Some(value) if self.signature.has_structured_values() => Ok(Term::truth(value)),
                _ => Err(self.error(&pair, "is not a value", EXAMPLES)),
            },
        }
    }
}

fn unreadable(source: &Source, mismatch: &Mismatch) -> Diagnostic {
    let expected = [
        (Rule::value, "a value"),
        (Rule::integer, "a whole number"),
        (Rule::maps_to, "`=` or `↦`"),
        (Rule::state_close, "a variable or the closing bracket"),
    ];
    if source.text()[mismatch.place.start..].starts_with("..") {
        let error = Diagnostic::error("this command takes one state, not a range")
            .at(source, mismatch.place);
        return error.help("give one value; `run`, `exercise` and `equiv` take ranges");
    }
    let found = expected.iter().find(|(rule, _)| mismatch.expected.contains(rule));
    let what = found.map_or("a variable and its whole-number value", |(_, words)| words);
    Diagnostic::error(format!("expected {what} in the state"))
        .at(source, mismatch.place)
        .help(EXAMPLES)
}
