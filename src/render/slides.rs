//! The slides of a derivation and the order to show them in, for beamer and for our own PDF.

use super::page::{Sheet, title_size};
use super::{Options, Warnings};
use crate::base::diagnostic::{Diagnostic, grouped};
use crate::derivation::Derivation;
use crate::layout::{Deck, Measure, Page, Slide, Typeset, Visit, count_shown, rules_used, visits};
use crate::notation::{Token, words};

/// Judgements and lines of a sequence.
const MAX_SHOWN: usize = 2_000;
const MANY_OVERLAYS: usize = 200;

const SHORTEN: &str = "shorten it with `--elide` or `--depth`, or start from smaller values";

pub(super) struct Show<'a> {
    pub slides: Vec<Slide<'a, Typeset>>,
    pub visits: Vec<Visit>,
    pub warnings: Warnings,
}

impl<'a> Show<'a> {
    pub fn new(
        derivation: &'a Derivation<'a>,
        options: &Options,
        sheet: &Sheet,
        page: &Page<'a, Typeset>,
    ) -> Result<Self, Diagnostic> {
        let cases = &derivation.cases;
        let shown: usize = cases.iter().map(|case| count_shown(case, &options.choices(case))).sum();
        if shown > MAX_SHOWN {
            let [shown, most] = [shown, MAX_SHOWN].map(|own| grouped(own as u64));
            let message = format!("the deck would show {shown} steps, and the limit is {most}");
            return Err(Diagnostic::error(message).help(SHORTEN));
        }
        let size = title_size(|_, _| None);
        let fits = |title: &[Token<'_>]| size.width(title) <= sheet.title_width();
        // Outside mathematics, an apostrophe is no prime.
        let title = options.title.as_ref().map(|own| words(&own.replace('\'', "’")));
        if title.as_ref().is_some_and(|own| !fits(own)) {
            let help = format!(
                "its one line holds about {:.0} letters",
                sheet.title_width() / size.width(&words("e")) * 0.9
            );
            return Err(Diagnostic::error("the title is too long for a slide").help(help));
        }
        let mut deck = Deck::new(page);
        if options.opens_with_rules {
            deck.add_rules(&cases[0], &rules_used(cases), page);
        }
        for case in cases {
            deck.add_case(case, title.as_deref(), page, options.choices(case));
        }
        let Deck { mut slides, mut warnings, .. } = deck;
        for slide in &mut slides {
            let whole = [&slide.title[..], &words(": "), &slide.piece].concat();
            if !slide.piece.is_empty() {
                slide.title = if fits(&whole) { whole } else { slide.piece.clone() };
            }
        }
        let routes: Vec<_> = slides.iter().map(|own| own.route.clone()).collect();
        let overlays: usize = routes.iter().map(|own| own.overlays).sum();
        if overlays > MANY_OVERLAYS {
            let message = format!("the deck has {} overlays", grouped(overlays as u64));
            warnings.push(Diagnostic::warning(message).help(SHORTEN));
        }
        Ok(Self { visits: visits(&routes), slides, warnings })
    }
}
