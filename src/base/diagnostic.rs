//! The one type of message, and its one rendering.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::base::source::{Source, Span};

/// The most bytes of a line on either side of a place that are looked at. Far fewer are shown.
const MAX_CONTEXT: usize = 2_000;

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
    remarks: Vec<(Remark, String)>,
}

#[derive(Clone, Copy, Debug)]
enum Severity {
    Error,
    Warning,
    /// A result that needs explaining, headed by its own word.
    Outcome(&'static str),
}

#[derive(Clone, Copy, Debug)]
enum Remark {
    Note,
    Help,
}

/// Most messages are made for a reading that is then dropped, so the line is only found when shown.
#[derive(Clone)]
struct Place {
    source: Source,
    span: Span,
    label: String,
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (line, column) = self.source.position(self.span.start);
        write!(f, "{}:{line}:{column} {:?}", self.source.name(), self.label)
    }
}

impl Place {
    /// The line, as far as it is near, before the place and from it on.
    fn surroundings(&self) -> (&str, &str) {
        let (start, text) = (self.span.start, self.source.text());
        let boundary = |&own: &usize| text.is_char_boundary(own);
        let first = (start.saturating_sub(MAX_CONTEXT)..start).find(boundary).unwrap_or(start);
        let last = (start..=start + MAX_CONTEXT).rfind(boundary).unwrap_or(start);
        let lead = text[first..start].rsplit('\n').next().unwrap_or_default();
        (lead, text[start..last].split('\n').next().unwrap_or_default())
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

    pub(crate) fn outcome(heading: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Outcome(heading), message.into())
    }

    fn new(severity: Severity, message: String) -> Self {
        Self { severity, message, place: None, remarks: Vec::new() }
    }

    /// Points at the first line of `span`.
    pub(crate) fn at(mut self, source: &Source, span: Span) -> Self {
        if source.text().is_char_boundary(span.start) {
            self.place =
                Some(Box::new(Place { source: source.clone(), span, label: String::new() }));
        }
        self
    }

    /// Words beside the caret.
    pub(crate) fn label(mut self, label: impl Into<String>) -> Self {
        if let Some(place) = &mut self.place {
            place.label = label.into();
        }
        self
    }

    pub(crate) fn note(mut self, note: impl Into<String>) -> Self {
        self.remarks.push((Remark::Note, note.into()));
        self
    }

    /// Adds the way out.
    #[must_use]
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.remarks.push((Remark::Help, help.into()));
        self
    }

    /// How far into its source the place is.
    pub(crate) fn offset(&self) -> usize {
        self.place.as_ref().map_or(0, |place| place.span.start)
    }

    /// Puts another word in place of "error".
    pub(crate) fn headed(self, heading: &'static str) -> Self {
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
        let remarks = self.remarks.iter().map(|(remark, text)| match remark {
            Remark::Note => Level::NOTE.message(text),
            Remark::Help => Level::HELP.message(text),
        });
        let Some(place @ Place { source, span, label }) = self.place.as_deref() else {
            return renderer.render(&[title.elements(remarks)]);
        };
        let ((line, column), (lead, rest)) = (source.position(span.start), place.surroundings());
        let caret = AnnotationKind::Primary
            .span(lead.len()..lead.len() + span.end.saturating_sub(span.start).min(rest.len()))
            .label((!label.is_empty()).then_some(label.as_str()));
        let goes_on = source.text()[span.start + rest.len()..].starts_with(|own| own != '\n');
        let snippet = Snippet::source([lead, rest, if goes_on { "…" } else { "" }].concat())
            .line_start(line)
            .path(source.name());
        let text = renderer.render(&[title.element(snippet.annotation(caret)).elements(remarks)]);
        // The renderer counts columns only in the part that it is given.
        let [counted, real] =
            [lead.chars().count() + 1, column].map(|own| format!(":{line}:{own}\n"));
        text.replacen(&counted, &real, 1)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(&Renderer::plain()))
    }
}

impl std::error::Error for Diagnostic {}

/// Shortens text to what a message can hold.
pub(crate) fn clip(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The user's own text, in backticks.
pub(crate) fn quote(text: &str) -> String {
    format!("`{}`", clip(text, 40).replace(char::is_control, "\u{FFFD}"))
}

/// `a, b or c`.
pub(crate) fn one_of(choices: &[String]) -> String {
    match choices {
        [rest @ .., last] if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => choices.concat(),
    }
}

/// The candidate that `word` is most likely a slip for.
pub(crate) fn closest<'a>(
    word: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Option<&'a str> {
    let word = clip(word, 40).to_lowercase();
    candidates
        .map(|candidate| (strsim::damerau_levenshtein(&word, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, candidate)| distance <= candidate.chars().count() / 3)
        .min()
        .map(|(_, candidate)| candidate)
}

/// `1,000,000`.
pub(crate) fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// "1 state", "2,000 states"
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count as u64), if count == 1 { "" } else { "s" })
}
