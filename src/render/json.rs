//! The outcome, and the trees as a flat list of nodes.

use std::io::{self, Write};

use serde::{Serialize, Serializer};

use super::explain::{explain, in_full, keyword};
use super::{Options, WriteError};
use crate::derivation::{Case, CaseKind, Derivation, Outcome, Progress};
use crate::layout::{Choices, Columns, Document, Page, States, Trees, lay_out};
use crate::notation::{Spelling, Token};
use crate::term::Term;

pub(crate) const FORMAT: u32 = 1;

/// Phrases are named only if a judgement would be longer, which keeps the file linear in size.
const DEFAULT_COLUMNS: u16 = 240;

#[derive(Serialize)]
struct Node<'a> {
    rule: Option<&'a str>,
    judgement: String,
    premises: Vec<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    conditions: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    open: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    fault: Option<String>,
}

/// An object whose keys keep their order.
pub(crate) struct Pairs(pub Vec<(String, String)>);

impl Serialize for Pairs {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

fn json(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    Ok(serde_json::to_writer(out, value)?)
}

fn field(key: &str, value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    write!(out, ", \"{key}\": ")?;
    json(value, out)
}

pub(crate) fn state(case: &Case<'_>, state: Term) -> Pairs {
    let spell = |term| in_full(case, term, Spelling::Ascii);
    Pairs(
        case.terms
            .bindings(state)
            .iter()
            .map(|cell| (spell(cell.variable), spell(cell.value)))
            .collect(),
    )
}

fn final_state(case: &Case<'_>) -> Option<Pairs> {
    Some(state(case, case.final_state()?))
}

pub(crate) fn finals<'c>(case: &'c Case<'_>) -> impl Iterator<Item = Pairs> + 'c {
    case.results().into_iter().filter_map(|[_, own]| Some(state(case, own?)))
}

/// What the rules allow beyond the derivations that are written.
fn choices(derivation: &Derivation<'_>, out: &mut dyn Write) -> io::Result<()> {
    let all: Vec<_> =
        derivation.first_cases().filter_map(|own| own.alternatives.as_deref()).collect();
    if all.is_empty() {
        return Ok(());
    }
    let others = |outcome: &Outcome| {
        all.iter().any(|own| {
            own.failures.contains(outcome) || *outcome == Outcome::Limit && own.limit.is_some()
        })
    };
    let others =
        [Outcome::Stuck, Outcome::Loops, Outcome::Limit].into_iter().filter(others).map(keyword);
    field("derivations", &all.iter().map(|own| own.count).max(), out)?;
    field("other_outcomes", &others.collect::<Vec<_>>(), out)
}

/// Writes the whole object, with `details` adding to each case. A lone case has no object of its own.
fn object(
    derivation: &Derivation<'_>,
    out: &mut dyn Write,
    details: impl Fn(&Case<'_>, &mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let (first, is_split) = (&derivation.cases[0], derivation.cases.len() > 1);
    write!(out, "{{\"format\": {FORMAT}")?;
    field("course", &first.course.name(), out)?;
    // An answer only claims its results.
    let is_answer = first.annotations.is_some();
    let outcome = |own| if is_answer { "claimed" } else { keyword(own) };
    field("outcome", &outcome(derivation.outcome()), out)?;
    first.terms.unknown_state.iter().try_for_each(|letter| field("unknown", letter, out))?;
    if (is_split || first.alternatives.is_some()) && !derivation.is_exercise {
        field("finals", &derivation.first_cases().flat_map(finals).collect::<Vec<_>>(), out)?;
        choices(derivation, out)?;
    }
    if is_split {
        write!(out, ",\n \"cases\": [")?;
    }
    for (index, case) in derivation.cases.iter().enumerate() {
        let spell = |term| in_full(case, term, Spelling::Ascii);
        if is_split {
            write!(out, "{}\n {{\"outcome\": \"{}\"", comma(index), outcome(case.outcome()))?;
            field(
                "assumptions",
                &case.assumptions.iter().copied().map(spell).collect::<Vec<_>>(),
                out,
            )?;
        }
        case.value().into_iter().try_for_each(|value| field("value", &spell(value), out))?;
        final_state(case).iter().try_for_each(|state| field("final", state, out))?;
        explain(case)
            .iter()
            .try_for_each(|explanation| field("reason", &explanation.message(), out))?;
        details(case, out)?;
        write!(out, "{}", if is_split { "}" } else { "" })?;
    }
    writeln!(out, "{}}}", if is_split { "]" } else { "" })
}

fn comma(index: usize) -> &'static str {
    if index == 0 { "" } else { "," }
}

pub(super) fn write_outcome(
    derivation: &Derivation<'_>,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    Ok(object(derivation, out, |_, _| Ok(()))?)
}

pub(super) fn write(
    derivation: &Derivation<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let (sizes, width) =
        ([Columns::separate(Spelling::FlatNames)], options.columns(DEFAULT_COLUMNS)?);
    let states = if options.states == States::Auto { States::Named } else { options.states };
    Ok(object(derivation, out, |case, out| {
        let choices = Choices {
            states,
            labels: false,
            chain: false,
            trees: Trees::All,
            ..options.choices(case)
        };
        trees(&lay_out(case, &Page { width, height: f32::INFINITY, sizes: &sizes }, choices), out)
    })?)
}

fn trees(document: &Document<'_, Columns>, out: &mut dyn Write) -> io::Result<()> {
    let (case, rows, printer) = (document.case, &document.rows, document.printer());
    let spell = |tokens: &[Token<'_>]| Spelling::FlatNames.spell(tokens);
    write!(out, ",\n \"definitions\": {{")?;
    for (index, (name, value)) in
        document.phrase_definitions().chain(document.state_definitions()).enumerate()
    {
        write!(out, "{}\n  ", comma(index))?;
        json(&spell(&name), out)?;
        write!(out, ": ")?;
        json(&spell(&value), out)?;
    }
    write!(out, "}},\n \"nodes\": [")?;
    // The mark where a derivation stops has a row, but is no node.
    let mark = (0..rows.len()).find(|&row| rows.content(row).node().is_none());
    let index = |row: usize| {
        (Some(row) != mark).then(|| row - usize::from(mark.is_some_and(|mark| mark < row)))
    };
    let is_open =
        |node| case.tree.progress(node) != Progress::Complete && case.annotations.is_none();
    for (row, node) in rows.nodes() {
        write!(out, "{}\n  ", comma(row))?;
        let conditions = case.conditions(node).filter(|_| document.choices.conditions);
        let node = Node {
            rule: case
                .rule(node)
                .map(|rule| if rule.name.is_empty() { "definition" } else { &rule.name }),
            judgement: spell(&printer.conclusion(case, node).tokens),
            premises: rows.above(row).filter_map(index).collect(),
            conditions: conditions
                .map(|own| spell(&printer.at(case, node).term(own.formula)))
                .collect(),
            open: is_open(node),
            fault: document.fault(node).map(|own| spell(&own)),
        };
        json(&node, out)?;
    }
    write!(out, "]")?;
    if case.kind != CaseKind::Sequence {
        return field("root", &0, out);
    }
    let (open, steps): (Vec<_>, Vec<_>) =
        rows.roots().partition(|&row| rows.content(row).node().is_some_and(is_open));
    field("steps", &steps, out)?;
    open.iter().try_for_each(|row| field("open_step", row, out))
}
