//! A course's `notation` settings.

use super::builtins::plain_items;
use super::declare::items;
use crate::base::diagnostic::{Diagnostic, closest};
use crate::base::source::{Source, Span};
use crate::notation::Notation;
use crate::syntax::{Cursor, Lexeme, LexemeKind};
use crate::term::{Builtin, Form, Item, Literal, Part, Signature, Sort, Symbol};

impl Default for Notation {
    fn default() -> Self {
        Self {
            label_brackets: None,
            state: plain_items("[x ↦ v]"),
            chains_updates: false,
            condition_words: None,
            bold_keywords: false,
            typewriter_variables: false,
            piece_word: None,
            brackets_traces: false,
            reads_sequences_from_left: false,
        }
    }
}

const EXAMPLES: [(&str, &str); 12] = [
    ("truth", "tt ff"),
    ("labels", "[ ]"),
    ("state", "{x = v}"),
    ("update", "s[v/x] chained"),
    ("product", "n × n"),
    ("conditions", "if where"),
    ("keywords", "bold"),
    ("variables", "typewriter"),
    ("pieces", "Lemma"),
    ("lines", "separate"),
    ("trace", "bracketed"),
    ("sequences", "left"),
];

impl Notation {
    pub(super) fn set(
        &mut self,
        signature: &mut Signature,
        source: &Source,
        setting: Span,
        values: &[Lexeme],
    ) -> Result<(), Diagnostic> {
        let name = source.slice(setting);
        self.apply(signature, source, name, values).ok_or_else(|| {
            let meant = closest(name, EXAMPLES.iter().map(|(own, _)| *own));
            let help = match EXAMPLES.iter().find(|(own, _)| Some(*own) == meant) {
                Some((own, example)) => format!("it is written like `notation {own} {example}`"),
                None => format!("the settings are {}", EXAMPLES.map(|(own, _)| own).join(", ")),
            };
            Diagnostic::error("this setting cannot be read").at(source, setting).help(help)
        })
    }

    fn apply(
        &mut self,
        signature: &mut Signature,
        source: &Source,
        setting: &str,
        values: &[Lexeme],
    ) -> Option<()> {
        let texts: Vec<_> = values.iter().map(|lexeme| source.slice(lexeme.span)).collect();
        let are_words = values.iter().all(|lexeme| lexeme.kind == LexemeKind::Word);
        let form =
            |count: usize| items(signature, Cursor::new(source, &values[..count]), false).ok();
        match (setting, texts.as_slice()) {
            ("truth", [yes, no]) if are_words => signature.set_truth(yes, no),
            ("labels", [open, close]) => {
                self.label_brackets = Some([Symbol::declared(open)?, Symbol::declared(close)?])
            }
            ("labels", []) => self.label_brackets = None,
            ("conditions", [test, binding]) if are_words => {
                self.condition_words = Some([test, binding].map(|&own| own.to_owned()))
            }
            ("keywords", [face @ ("bold" | "typewriter")]) => self.bold_keywords = *face == "bold",
            ("variables", [face @ ("italic" | "typewriter")]) => {
                self.typewriter_variables = *face == "typewriter"
            }
            ("pieces", [word]) if are_words => self.piece_word = Some((*word).to_owned()),
            ("lines", ["separate"]) => signature.lines_separate = true,
            ("trace", ["bracketed"]) => self.brackets_traces = true,
            ("sequences", [side @ ("left" | "right")]) => {
                self.reads_sequences_from_left = *side == "left"
            }
            ("state", _) => self.state = mapping(form(values.len())?)?,
            ("update", [_, .., last]) => {
                self.chains_updates = *last == "chained";
                let mut items = form(values.len() - usize::from(self.chains_updates))?;
                let mapping = mapping(items.split_off(1))
                    .filter(|_| items[0].part == Part::Hole(Sort::STATE))?;
                respell(signature, Builtin::Update, [items, mapping].concat())?;
            }
            ("product", [_, _, _]) => {
                let mut product = plain_items("n * n");
                product[1] = form(3)?
                    .into_iter()
                    .nth(1)
                    .filter(|item| matches!(item.part, Part::Literal(_)))?;
                respell(signature, Builtin::Multiply, product)?;
            }
            _ => return None,
        }
        Some(())
    }
}

/// Checks for a bracket, a variable and a value in either order round a symbol, and a bracket.
fn mapping(mut items: Vec<Item>) -> Option<Vec<Item>> {
    let [open, first, between, second, close] = items.as_mut_slice() else { return None };
    let are_literals =
        [&open, &between, &close].iter().all(|item| matches!(item.part, Part::Literal(_)));
    let value = match (&first.part, &second.part) {
        (Part::Hole(Sort::VARIABLE), Part::Hole(sort)) if sort.is_value() => second,
        (Part::Hole(sort), Part::Hole(Sort::VARIABLE)) if sort.is_value() => first,
        _ => return None,
    };
    value.part = Part::Hole(Sort::VALUE);
    if between.part == Part::Literal(Literal::Symbol(Symbol::Slash)) {
        between.part = Part::Literal(Literal::Symbol(Symbol::Over));
    }
    are_literals.then_some(items)
}

/// Adds another way to write an operation, which is then the one that is printed.
fn respell(signature: &mut Signature, builtin: Builtin, items: Vec<Item>) -> Option<()> {
    let form = Form { items, ..signature.form(signature.builtin(builtin)?).clone() };
    signature.add_form(form);
    Some(())
}
