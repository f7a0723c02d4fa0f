//! The slides of a derivation and the order to show them in, for beamer and for our own PDF.
//!
//! A slide appears gradually, in *overlays*. When a tree refers to a piece on another slide, the
//! show goes to that slide and then comes back. So a slide may be *visited* several times, each
//! time for some of its overlays.

use super::page_size::PageSize;
use super::type_sizes::{no_fallback_width, slide_title_size};
use crate::base::diagnostic::{Diagnostic, with_commas};
use crate::base::limits::MAX_STEPS_IN_DECK;
use crate::derivation::{Case, Derivation};
use crate::layout::{Deck, Measure, Page, Slide, Typeset, Visit, count_shown, rules_used, visits};
use crate::notation::{Token, words};
use crate::render::error::Warnings;
use crate::render::options::Options;

/// A deck of more overlays than this gets a warning.
const MANY_OVERLAYS: usize = 200;

const HOW_TO_SHORTEN_DECK: &str =
    "shorten it with `--elide` or `--depth`, or start from smaller values";

/// A laid-out deck, ready for either format to write.
pub(in crate::render) struct SlideShow<'a> {
    pub slides: Vec<Slide<'a, Typeset>>,
    /// The order of the show. Each visit is an index into `slides` and a range of overlays.
    pub visits: Vec<Visit>,
    pub warnings: Warnings,
}

impl<'a> SlideShow<'a> {
    /// Lays the derivation out on slides. It refuses one that is too long, or whose title is.
    pub fn new(
        derivation: &'a Derivation<'a>,
        options: &Options,
        slide_size: &PageSize,
        page: &Page<'a, Typeset>,
    ) -> Result<Self, Diagnostic> {
        let cases = &derivation.cases;
        check_length(cases, options)?;
        let title_line = TitleLine {
            size: slide_title_size(no_fallback_width),
            width: slide_size.slide_title_width(),
        };
        // Outside mathematics, an apostrophe must not be set as a prime.
        let title = options.title.as_ref().map(|title| words(&title.replace('\'', "’")));
        if title.as_ref().is_some_and(|title| !title_line.holds(title)) {
            return Err(title_line.too_long_error());
        }

        let mut deck = Deck::new(page);
        if options.opens_with_rules {
            deck.add_rules(&cases[0], &rules_used(cases), page);
        }
        for case in cases {
            deck.add_case(case, title.as_deref(), page, options.layout_choices(case));
        }
        let Deck { mut slides, mut warnings, .. } = deck;

        // The slide of a named piece has that name after its title, or alone if both do not fit.
        for slide in slides.iter_mut().filter(|slide| !slide.piece_title.is_empty()) {
            let both = [&slide.title[..], &words(": "), &slide.piece_title].concat();
            slide.title = if title_line.holds(&both) { both } else { slide.piece_title.clone() };
        }
        let routes: Vec<_> = slides.iter().map(|slide| slide.route.clone()).collect();
        let overlay_count: usize = routes.iter().map(|route| route.overlays).sum();
        if overlay_count > MANY_OVERLAYS {
            let message = format!("the deck has {} overlays", with_commas(overlay_count as u64));
            warnings.push(Diagnostic::warning(message).help(HOW_TO_SHORTEN_DECK));
        }
        Ok(Self { visits: visits(&routes), slides, warnings })
    }
}

fn check_length(cases: &[Case<'_>], options: &Options) -> Result<(), Diagnostic> {
    let steps: usize =
        cases.iter().map(|case| count_shown(case, &options.layout_choices(case))).sum();
    if steps > MAX_STEPS_IN_DECK {
        let (steps, limit) = (with_commas(steps as u64), with_commas(MAX_STEPS_IN_DECK as u64));
        let message = format!("the deck would show {steps} steps, and the limit is {limit}");
        return Err(Diagnostic::error(message).help(HOW_TO_SHORTEN_DECK));
    }
    Ok(())
}

/// The one line that a slide has for its title.
struct TitleLine {
    size: Typeset,
    width: f32,
}

impl TitleLine {
    fn holds(&self, title: &[Token<'_>]) -> bool {
        self.size.width(title) <= self.width
    }

    fn too_long_error(&self) -> Diagnostic {
        // Many letters are wider than an `e`, so the estimate is a tenth lower.
        let letter_count = self.width / self.size.width(&words("e")) * 0.9;
        Diagnostic::error("the title is too long for a slide")
            .help(format!("its one line holds about {letter_count:.0} letters"))
    }
}
