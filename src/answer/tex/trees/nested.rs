//! Reads an inference that has its premises inside it, such as `\inferrule[label]{premises}{conclusion}`.

use super::builder::TreeBuilder;
use crate::answer::contents::RawNode;
use crate::answer::tex::tree_markup::{Bar, Inference};
use crate::answer::text::Text;

/// The options of mathpartir whose value is a label.
const LABEL_KEYS: [&str; 3] = ["right", "left", "lab"];

impl TreeBuilder<'_> {
    /// Adds the nodes of the premises, and returns the node of the conclusion.
    pub fn read_nested(&mut self, inference: Inference) -> RawNode {
        let above = self.flatten(inference.premises);
        let mut premises = self.add_premises(above);
        let text = self.text_of(inference.conclusion);
        if inference.bar == Bar::Dots {
            premises = vec![self.add_dots(premises, &text)];
        }
        let label = label_in_options(&self.text_of(inference.label));
        RawNode { text, label, premises, has_bar: inference.bar != Bar::None }
    }
}

/// The label in an optional argument. That is all of it, unless it lists options as in `right=comp, leftskip=1em`.
fn label_in_options(options: &Text) -> Text {
    if option_key(&options.plain).is_none() {
        return options.clone();
    }
    let commas = options.outermost().filter(|&(_, character)| character == ',');
    let ends = commas.map(|(offset, _)| offset + 1).chain([options.plain.len()]);
    let (mut label, mut is_in_label, mut start) = (Text::default(), true, 0);
    for end in ends {
        // A part without a key goes on with the value before it, which had a comma in it.
        if let Some(key) = option_key(&options.plain[start..end]) {
            is_in_label = LABEL_KEYS.contains(&key.trim().to_lowercase().as_str());
            start += key.len() + "=".len();
        }
        if is_in_label {
            label.append(&options.slice(start..end));
        }
        start = end;
    }
    label
}

/// What stands before the `=` of `key=value`. It must be a word of three letters or more, so `x = 1` has no key.
fn option_key(option: &str) -> Option<&str> {
    let (key, _) = option.split_once('=')?;
    let word = key.trim();
    (word.len() >= 3 && word.bytes().all(|byte| byte.is_ascii_alphabetic())).then_some(key)
}
