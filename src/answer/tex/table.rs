//! A table of states, as the definitions that it amounts to.

use crate::answer::text::{PROSE, Text};

/// `None` unless the first row names states and the first column variables, or the other way round.
pub(super) fn definitions(rows: &[Vec<Text>]) -> Option<Text> {
    let rows: Vec<_> =
        rows.iter().filter(|row| row.iter().any(|cell| !cell.trimmed().is_empty())).collect();
    let cell = |row: usize, column: usize| rows.get(row).and_then(|own| own.get(column));
    let (across, down): (Vec<_>, Vec<_>) = (
        rows.first()?.iter().skip(1).collect(),
        rows.iter().skip(1).filter_map(|row| row.first()).collect(),
    );
    let is_name = |text: &&Text| {
        text.trimmed().starts_with(|own: char| own.is_alphabetic() || own == '_')
            && !text.plain.contains(['=', '⟨', ':'])
            && !text.has_arrow()
    };
    let is_numbered =
        |text: &&Text| text.trimmed().ends_with(|own: char| own.is_numeric() || own == '\'');
    let has_plain_corner =
        cell(0, 0).is_some_and(|corner| corner.trimmed().is_empty() || is_name(&corner));
    if !has_plain_corner || across.is_empty() || !across.iter().chain(&down).all(is_name) {
        return None;
    }
    let states_go_down =
        !across.iter().skip(1).all(is_numbered) || across.len() == 1 && !is_numbered(&across[0]);
    let (states, variables) = if states_go_down { (down, across) } else { (across, down) };
    let mut text = Text::default();
    for (state, name) in states.iter().enumerate() {
        text.append_after(&PROSE.to_string(), name);
        text.append_after(" = [", &Text::default());
        let values = variables.iter().enumerate().filter_map(|(variable, own)| {
            let value = if states_go_down {
                cell(state + 1, variable + 1)
            } else {
                cell(variable + 1, state + 1)
            };
            Some((
                own,
                value.filter(|value| !["", "-", "–", "--", "⊥", "?"].contains(&value.trimmed()))?,
            ))
        });
        for (index, (variable, value)) in values.enumerate() {
            text.append_after(if index == 0 { "" } else { ", " }, variable);
            text.append_after(" ↦ ", value);
        }
        text.append_after(&format!("]{PROSE}"), &Text::default());
    }
    Some(text)
}
