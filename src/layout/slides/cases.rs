//! Adds one case of a derivation to a deck, in the largest pieces that leave room for their legends.
//!
//! How much room a legend needs is known only once the tree is cut. So the case is laid out several
//! times, with less and less of the slide's height for the tree.

use super::builder::SlideBuilder;
use super::deck::Deck;
use crate::derivation::{Case, CaseKind};
use crate::layout::content::Choices;
use crate::layout::fit::lay_out;
use crate::layout::measure::{Measure, Page};
use crate::notation::{Token, words};

/// The shares of a slide's height that a tree is offered, until its legend and notes fit as well.
const TREE_SHARES: [f32; 6] = [1.0, 0.85, 0.7, 0.55, 0.4, 0.3];

impl<'a, M: Measure> Deck<'a, M> {
    /// Adds the slides of a case. Without a `title`, they are called after its kind.
    pub fn add_case(
        &mut self,
        case: &'a Case<'a>,
        title: Option<&[Token<'a>]>,
        page: &Page<'a, M>,
        choices: Choices,
    ) {
        let title = title.map_or_else(|| words(default_title(case)), <[_]>::to_vec);
        // A figure is followed by a line's worth of space.
        let tree_height = page.height - page.sizes[0].line_height();
        // If no share is enough with a free choice of size, try each again in the smallest type.
        let smallest = &page.sizes[page.sizes.len() - 1..];
        let offers = [page.sizes, smallest].into_iter().flat_map(|sizes| {
            TREE_SHARES.map(|share| Page { width: page.width, height: share * tree_height, sizes })
        });
        // A tree that does not fit, and so has a warning, is worse than any crowding.
        let badness = |deck: &Self| (deck.warnings.len(), deck.crowding);
        let mut best: Option<Self> = None;
        for offer in offers {
            let mut document = lay_out(case, &offer, Choices { cites: true, ..choices });
            document.legend_measure = document.measure;
            let mut attempt = Self::new(page);
            SlideBuilder::new(&document, &title).add_slides(&mut attempt);
            attempt.warnings = document.warnings;
            let all_legends_fit = attempt.crowding == 0;
            if best.as_ref().is_none_or(|best| badness(&attempt) < badness(best)) {
                best = Some(attempt);
            }
            if all_legends_fit {
                break;
            }
        }
        if let Some(best) = best {
            self.append(best);
        }
    }
}

fn default_title(case: &Case<'_>) -> &'static str {
    match case.kind {
        CaseKind::Tree => "Derivation tree",
        CaseKind::Sequence => "Derivation sequence",
        CaseKind::Calculation => "Calculation",
    }
}
