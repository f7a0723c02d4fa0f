//! The Tera templates through which LaTeX and DOT are written.
//!
//! Ours are the files in templates/, and a user may replace any of them with `--templates`. A
//! template reads the fields of a serialised struct by name, so those names are public:
//! docs/reference/formats.md lists them.

use std::io::Write;

use serde::Serialize;
use tera::{Context, Delimiters, Tera};

use crate::base::diagnostic::Diagnostic;
use crate::base::source::Source;
use crate::render::error::WriteError;

/// Pairs each file name with the text of that file in templates/.
macro_rules! embedded {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../templates/", $name)))),*] };
}

/// Our templates, as (file name, text).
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

/// The templates of one format, parsed and ready to fill in.
pub(super) struct Templates(Tera);

impl Templates {
    /// Parses the templates whose names end in `extension`, with the user's in place of ours.
    pub fn new(extension: &str, user_templates: &[(String, Source)]) -> Result<Self, Diagnostic> {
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
        let texts = BUILT_IN.iter().filter(|(name, _)| name.ends_with(extension)).map(
            |&(name, built_in_text)| {
                let replacement = user_templates.iter().find(|(user_name, _)| user_name == name);
                (name, replacement.map_or(built_in_text, |(_, source)| source.text()))
            },
        );
        tera.set_delimiters(delimiters)
            .and_then(|()| tera.add_raw_templates(texts))
            .map_err(|error| template_error(&error))?;
        Ok(Self(tera))
    }

    /// Fills in the template called `name`, and writes the result.
    pub fn write(
        &self,
        name: &str,
        values: &impl Serialize,
        out: &mut dyn Write,
    ) -> Result<(), WriteError> {
        Ok(out.write_all(self.render(name, values)?.as_bytes())?)
    }

    /// Fills in the template called `name`.
    pub fn render(&self, name: &str, values: &impl Serialize) -> Result<String, Diagnostic> {
        let text =
            Context::from_serialize(values).and_then(|context| self.0.render(name, &context));
        text.map_err(|error| template_error(&error))
    }
}

fn template_error(error: &tera::Error) -> Diagnostic {
    Diagnostic::error("a template cannot be used")
        .note(error.to_string())
        .help("templates write values as `<< name >>` and statements as `<% if name %>`")
}
