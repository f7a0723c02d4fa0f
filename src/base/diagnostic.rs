//! [`Diagnostic`], the one type for every error, warning and note that a user sees.
//!
//! Each stage words its own messages. This file holds them and draws them in the style of rustc: a
//! heading, the line of the source with carets under the place, then `note:` and `help:` lines.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::base::source::{Source, Span};
pub(crate) use crate::base::wording::{clip, closest, counted, one_of, quote, with_commas};

/// The most bytes of a line, on either side of a place, that the renderer is given. It shows far fewer.
const MAX_CONTEXT_BYTES: usize = 2_000;

/// An error, a warning or a note for the user. `Display` gives the text without colour.
///
/// ```
/// let error = whiletree::Diagnostic::error("no program").help("name a file");
/// assert_eq!(error.message(), "no program");
/// assert!(error.to_string().contains("help: name a file") && error.coloured().contains('\x1b'));
/// ```
#[derive(Clone, Debug)]
pub struct Diagnostic {
    severity: Severity,
    message: String,
    place: Option<Box<Place>>,
    /// The `note:` and `help:` lines, in the order in which they were added.
    remarks: Vec<(RemarkKind, String)>,
}

/// Decides the word that heads a message, and its colour.
#[derive(Clone, Copy, Debug)]
enum Severity {
    Error,
    Warning,
    /// A result that needs explaining. It is headed by the given word, such as "stuck".
    Outcome(&'static str),
}

#[derive(Clone, Copy, Debug)]
enum RemarkKind {
    Note,
    Help,
}

/// What a message points at. Its line and column are only worked out when it is shown, because most
/// messages belong to an attempt at reading that is then given up.
#[derive(Clone)]
struct Place {
    source: Source,
    span: Span,
    /// The words beside the carets, which may be none.
    label: String,
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.source.position(self.span.start);
        write!(f, "{}:{line}:{column} {:?}", self.source.name(), self.label)
    }
}

impl Place {
    /// The text of the place's line before the place, and from the place on. Each is cut off at
    /// [`MAX_CONTEXT_BYTES`].
    fn surroundings(&self) -> (&str, &str) {
        let (start, text) = (self.span.start, self.source.text());
        let is_boundary = |&offset: &usize| text.is_char_boundary(offset);
        let first =
            (start.saturating_sub(MAX_CONTEXT_BYTES)..start).find(is_boundary).unwrap_or(start);
        let last = (start..=start + MAX_CONTEXT_BYTES).rfind(is_boundary).unwrap_or(start);
        let before = text[first..start].rsplit('\n').next().unwrap_or_default();
        let after = text[start..last].split('\n').next().unwrap_or_default();
        (before, after)
    }
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message.into())
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message.into())
    }

    /// A message about a result, with `heading` in place of "error".
    pub(crate) fn outcome(heading: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Outcome(heading), message.into())
    }

    fn new(severity: Severity, message: String) -> Self {
        Self { severity, message, place: None, remarks: Vec::new() }
    }

    /// Points the message at `span`, of which only the first line is shown.
    pub(crate) fn at(mut self, source: &Source, span: Span) -> Self {
        if source.text().is_char_boundary(span.start) {
            self.place =
                Some(Box::new(Place { source: source.clone(), span, label: String::new() }));
        }
        self
    }

    /// Puts words beside the carets. It does nothing unless the message has a place already.
    pub(crate) fn label(mut self, label: impl Into<String>) -> Self {
        if let Some(place) = &mut self.place {
            place.label = label.into();
        }
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.remarks.push((RemarkKind::Note, note.into()));
        self
    }

    /// Adds a `help:` line, which tells the user what to do.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.remarks.push((RemarkKind::Help, help.into()));
        self
    }

    /// The byte of its source at which the place starts, or 0 if the message has no place.
    pub(crate) fn offset(&self) -> usize {
        self.place.as_ref().map_or(0, |place| place.span.start)
    }

    /// Puts another word in place of "error".
    pub(crate) fn with_heading(self, heading: &'static str) -> Self {
        Self { severity: Severity::Outcome(heading), ..self }
    }

    /// The first line, without its heading.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The text with ANSI colours.
    pub fn coloured(&self) -> String {
        self.render(&Renderer::styled())
    }

    fn render(&self, renderer: &Renderer) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Outcome(heading) => Level::WARNING.with_name(heading),
        };
        let title = Group::with_title(level.primary_title(&self.message));
        let remarks = self.remarks.iter().map(|(kind, text)| match kind {
            RemarkKind::Note => Level::NOTE.message(text),
            RemarkKind::Help => Level::HELP.message(text),
        });
        let Some(place @ Place { source, span, label }) = self.place.as_deref() else {
            return renderer.render(&[title.elements(remarks)]);
        };
        let (line, column) = source.position(span.start);
        let (before, after) = place.surroundings();
        let caret_length = span.end.saturating_sub(span.start).min(after.len());
        let caret = AnnotationKind::Primary
            .span(before.len()..before.len() + caret_length)
            .label((!label.is_empty()).then_some(label.as_str()));
        let is_cut_off = source.text()[span.start + after.len()..].starts_with(|next| next != '\n');
        let snippet = Snippet::source([before, after, if is_cut_off { "…" } else { "" }].concat())
            .line_start(line)
            .path(source.name());
        let text = renderer.render(&[title.element(snippet.annotation(caret)).elements(remarks)]);
        // The renderer counts columns only in the part of the line that it was given.
        let rendered_position = format!(":{line}:{}\n", before.chars().count() + 1);
        text.replacen(&rendered_position, &format!(":{line}:{column}\n"), 1)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(&Renderer::plain()))
    }
}

impl std::error::Error for Diagnostic {}
