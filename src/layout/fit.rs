//! Fits a case to a page, by the least intrusive means that is enough. In order, it tries:
//!
//! 1. the tree or sequence as it is;
//! 2. names for phrases, for states, and for both;
//! 3. with those names, cutting the tree into pieces, in each size of type.

use super::content::{Choices, NameTable, Names, States};
use super::document::Document;
use super::measure::{Arrangement, Measure, Page};
use super::names::{Alphabet, Family, name_phrases, name_states};
use super::stencils::RowClasses;
use super::tree::{Cuts, LOOP_CUT_COST, cut_into_pieces, fits_uncut, leave_uncut};
use crate::base::diagnostic::Diagnostic;
use crate::derivation::{Case, CaseKind};

/// A document with more rows or links than this gets both kinds of name if it needs any. We do not
/// try each kind alone.
const MAX_ROWS_NAMED_SPARINGLY: usize = 200;

/// Fits a case to a page. If nothing that the choices allow is enough, the document has a warning.
pub(crate) fn lay_out<'a, M: Measure>(
    case: &'a Case<'a>,
    page: &Page<'a, M>,
    choices: Choices,
) -> Document<'a, M> {
    let mut alphabet = Alphabet::new(case);
    let mut document = Document::new(case, page, choices, alphabet.letter(Family::Piece));
    if name_until_it_fits(&mut document, &mut alphabet) {
        return document.with_titles();
    }

    let attempts = cut_in_each_size(&mut document, page);
    let any_fits = attempts.iter().any(|attempt| attempt.cuts.fits);
    if !any_fits && choices.split {
        // Start again with narrower references: without their conclusions, and then as `T₁`.
        if choices.cites {
            return lay_out(case, page, Choices { cites: false, ..choices });
        }
        if document.lemma_word().is_some() {
            return lay_out(case, page, Choices { lemmas: false, ..choices });
        }
    }
    let chosen = if any_fits {
        largest_affordable(attempts)
    } else {
        document.warnings.push(overflow_warning(&choices));
        // The smallest type sticks out least.
        attempts.into_iter().next_back()
    };
    if let Some(Attempt { size, cuts }) = chosen {
        (document.measure, document.pieces) = (size, cuts.pieces);
    }
    document.with_titles()
}

/// Gives the document more and more names, until it fits or has all that the choices allow. Returns
/// whether the layout is finished, with no need to cut a tree or to use smaller type.
fn name_until_it_fits<'a, M: Measure>(
    document: &mut Document<'a, M>,
    alphabet: &mut Alphabet<'a>,
) -> bool {
    let state_tries = state_naming_tries(document.case, &document.choices);
    let phrase_tries = phrase_naming_tries(&document.choices);
    let is_large = document.rows.len().max(document.links.len()) > MAX_ROWS_NAMED_SPARINGLY;
    for &names_states in state_tries {
        for &names_phrases in phrase_tries {
            let is_last = Some(&names_states) == state_tries.last()
                && Some(&names_phrases) == phrase_tries.last();
            if is_large && (names_states || names_phrases) && !is_last {
                continue;
            }
            document.names = NameTable::default();
            document.row_classes = RowClasses::default();
            if names_states {
                name_states(document, alphabet);
            }
            if is_last {
                document.classify_rows();
            }
            if names_phrases {
                name_phrases(document, alphabet);
            }
            if !is_last && document.sequence_fits() && fits_uncut(document) {
                return true;
            }
        }
    }
    // A sequence that is still too wide will wrap. So will nodes that another program places, which
    // are never cut apart.
    document.measure.geometry().arrangement == Arrangement::Separate || fits_uncut(document)
}

/// Whether to name phrases, in each of the tries that the choices allow.
fn phrase_naming_tries(choices: &Choices) -> &'static [bool] {
    match choices.names {
        Names::Auto => &[false, true],
        Names::On => &[true],
        Names::Off => &[false],
    }
}

/// Whether to name states, in each of the tries that the choices allow.
fn state_naming_tries(case: &Case<'_>, choices: &Choices) -> &'static [bool] {
    match (choices.states, choices.names) {
        (States::Named | States::Values, _) | (States::Auto, Names::On) => &[true],
        (States::Auto, Names::Auto) if case.kind == CaseKind::Calculation => &[true],
        (States::Auto, Names::Auto) => &[false, true],
        (States::Inline, _) | (States::Auto, Names::Off) => &[false],
    }
}

/// The best cuts in one size of type.
struct Attempt<'a, M> {
    size: &'a M,
    cuts: Cuts,
}

/// Makes an attempt in each of the page's sizes, from the largest.
fn cut_in_each_size<'a, M: Measure>(
    document: &mut Document<'a, M>,
    page: &Page<'a, M>,
) -> Vec<Attempt<'a, M>> {
    let mut attempts = Vec::new();
    for size in page.sizes {
        document.measure = size;
        let cuts =
            if document.choices.split { cut_into_pieces(document) } else { leave_uncut(document) };
        attempts.push(Attempt { size, cuts });
    }
    attempts
}

/// The attempt in the largest type that fits and costs little more than the cheapest. Larger type is
/// worth one more piece, or a fifth more of them.
fn largest_affordable<M>(attempts: Vec<Attempt<'_, M>>) -> Option<Attempt<'_, M>> {
    // This pays for one ordinary cut, wherever it is, but not for two.
    const ONE_MORE_PIECE: u64 = LOOP_CUT_COST + LOOP_CUT_COST / 2;
    let cheapest = attempts.iter().map(|attempt| attempt.cuts.cost).min().unwrap_or(0);
    let affordable = cheapest + (cheapest / 5).max(ONE_MORE_PIECE);
    attempts.into_iter().find(|attempt| attempt.cuts.fits && attempt.cuts.cost <= affordable)
}

/// Says that the tree does not fit, and which option is most likely to blame.
fn overflow_warning(choices: &Choices) -> Diagnostic {
    let help = if !choices.split {
        "leave out `--no-split`, or give a larger `--width`"
    } else if choices.names == Names::Off {
        "leave out `--names off`, or give a larger `--width`"
    } else if choices.states == States::Inline {
        "leave out `--states inline`, or give a larger `--width`"
    } else {
        "give a larger `--width`, or `--no-labels`"
    };
    Diagnostic::warning("the tree does not fit").help(help)
}
