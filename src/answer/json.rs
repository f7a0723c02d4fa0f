//! The JSON that `tree` and `steps` write.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::{Contents, Item, RawNode, RawPassage};
use crate::answer::text::{PROSE, ReadError, Text};

#[derive(Deserialize)]
struct Answer<'a> {
    #[serde(borrow, default)]
    cases: Vec<Answer<'a>>,
    #[serde(borrow, default)]
    assumptions: Vec<&'a RawValue>,
    #[serde(borrow, default)]
    definitions: BTreeMap<String, &'a RawValue>,
    #[serde(borrow, default)]
    nodes: Vec<Node<'a>>,
    root: Option<usize>,
    #[serde(default)]
    steps: Vec<usize>,
}

#[derive(Deserialize)]
struct Node<'a> {
    #[serde(borrow)]
    rule: Option<&'a RawValue>,
    #[serde(borrow)]
    judgement: &'a RawValue,
    #[serde(default)]
    premises: Vec<usize>,
    #[serde(borrow, default)]
    conditions: Vec<&'a RawValue>,
}

const HELP: &str = "a JSON answer has the keys that `whiletree tree -f json` writes";

pub(super) fn read(file: &str, sheet: &mut Contents) {
    let result = serde_json::from_str::<Answer<'_>>(file).map_err(|error| {
        let line_start: usize =
            file.split('\n').take(error.line().saturating_sub(1)).map(|line| line.len() + 1).sum();
        let place = line_start + error.column().saturating_sub(1);
        ReadError::new(
            place..place,
            format!(
                "this JSON cannot be read: {}",
                error.to_string().split(" at line").next().unwrap_or_default()
            ),
            HELP,
        )
    });
    let result = result.and_then(|answer| {
        answer.cases.iter().chain([&answer]).try_for_each(|own| add(file, own, sheet))
    });
    sheet.items.extend(result.err().map(Item::Unreadable));
}

/// A string's content. With escapes in it, every character points at its start.
fn text(file: &str, raw: &RawValue) -> Text {
    let start = raw.get().as_ptr() as usize - file.as_ptr() as usize + 1;
    let mut text =
        Text::copied(&serde_json::from_str::<String>(raw.get()).unwrap_or_default(), start);
    if raw.get().contains('\\') {
        text.origins.fill(start);
    }
    text
}

fn add(file: &str, answer: &Answer<'_>, sheet: &mut Contents) -> Result<(), ReadError> {
    let roots = || answer.root.iter().chain(&answer.steps);
    if roots()
        .chain(answer.nodes.iter().flat_map(|node| &node.premises))
        .any(|&index| index >= answer.nodes.len())
    {
        return Err(ReadError::new(0..0, "an index in this JSON is beyond its `nodes`", HELP));
    }
    sheet.items.push(Item::Region);
    let mut loose = RawPassage::default();
    answer
        .assumptions
        .iter()
        .for_each(|raw| loose.text.append_after(&PROSE.to_string(), &text(file, raw)));
    for (name, raw) in &answer.definitions {
        loose.text.append_after(&format!("{PROSE}{name} = "), &text(file, raw));
    }
    sheet.add_loose(loose);

    let first = sheet.nodes.len();
    for node in &answer.nodes {
        let mut label = node.rule.map(|raw| text(file, raw)).unwrap_or_default();
        node.conditions.iter().for_each(|raw| label.append_after(" , ", &text(file, raw)));
        let premises = node.premises.iter().map(|index| first + index).collect();
        sheet.add(RawNode { text: text(file, node.judgement), label, premises, has_bar: true });
    }
    sheet.items.extend(roots().map(|index| Item::Tree(first + index)));
    // The equations of a calculation have no arrow.
    let mut equations = RawPassage::default();
    if roots().all(|index| !sheet.nodes[first + index].text.has_arrow()) {
        for node in &sheet.nodes[first..] {
            equations.text.append_after(&PROSE.to_string(), &node.text);
        }
    }
    sheet.add_loose(equations);
    // Each step must also start where the one before has ended.
    let mut sequence = RawPassage::default();
    for (position, &step) in answer.steps.iter().enumerate() {
        sequence
            .text
            .append_after(if position == 0 { "" } else { "\n= " }, &sheet.nodes[first + step].text);
    }
    sheet.add_loose(sequence);
    Ok(())
}
