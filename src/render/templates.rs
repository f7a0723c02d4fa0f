//! The tera templates that frame LaTeX and DOT output.

use std::io::Write;

use serde::Serialize;
use tera::{Context, Delimiters, Tera};

use super::WriteError;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;

macro_rules! embedded {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../templates/", $name)))),*] };
}

pub(super) const BUILT_IN: [(&str, &str); 13] = embedded![
    "begin.tex",
    "macros.tex",
    "legend.tex",
    "piece.tex",
    "sequence.tex",
    "size.tex",
    "end.tex",
    "slides.tex",
    "slide.tex",
    "begin.dot",
    "case.dot",
    "node.dot",
    "end.dot"
];

pub(super) struct Templates(Tera);

impl Templates {
    /// The templates whose names end in `extension`, with the user's in place of ours.
    pub fn new(extension: &str, own: &[(String, Source)]) -> Result<Self, Diagnostic> {
        let mut tera = Tera::new();
        // The usual `{{`, `{%` and `{#` all occur in LaTeX.
        let delimiters = Delimiters {
            block_start: "<%".into(),
            block_end: "%>".into(),
            variable_start: "<<".into(),
            variable_end: ">>".into(),
            comment_start: "<#".into(),
            comment_end: "#>".into(),
        };
        let texts =
            BUILT_IN.iter().filter(|(name, _)| name.ends_with(extension)).map(|&(name, text)| {
                (
                    name,
                    own.iter()
                        .find(|(own_name, _)| own_name == name)
                        .map_or(text, |(_, source)| source.text()),
                )
            });
        tera.set_delimiters(delimiters)
            .and_then(|()| tera.add_raw_templates(texts))
            .map_err(|error| faulty(&error))?;
        Ok(Self(tera))
    }

    pub fn write(
        &self,
        name: &str,
        values: &impl Serialize,
        out: &mut dyn Write,
    ) -> Result<(), WriteError> {
        Ok(out.write_all(self.render(name, values)?.as_bytes())?)
    }

    pub fn render(&self, name: &str, values: &impl Serialize) -> Result<String, Diagnostic> {
        let text =
            Context::from_serialize(values).and_then(|context| self.0.render(name, &context));
        text.map_err(|error| faulty(&error))
    }
}

fn faulty(error: &tera::Error) -> Diagnostic {
    Diagnostic::error("a template cannot be used")
        .note(error.to_string())
        .help("templates write values as `<< name >>` and statements as `<% if name %>`")
}
