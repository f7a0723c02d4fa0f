//! Tries the means of fitting a tree, from the least intrusive: none, names, then pieces and
//! smaller type.

use crate::base::diagnostic::Diagnostic;
use crate::derivation::{Case, CaseKind};
use crate::layout::content::links::links;
use crate::layout::content::rows::Rows;
use crate::layout::document::Document;
use crate::layout::names::phrases::name_phrases;
use crate::layout::names::states::{Alphabet, Family, MAX_VALUES_LENGTH, NameTable, states_passed};
use crate::layout::stencils::row_classes::Looks;
use crate::layout::tree::cutting::{NATURAL_CUT, Split, split, whole};
use crate::layout::{Arrangement, Choices, Measure, Names, Page, States};
use crate::term::{Sort, Term};

/// A larger tree that needs any names gets both kinds, without a try of each kind alone.
const MAX_ROWS_NAMED_SPARINGLY: usize = 200;

pub(crate) fn lay_out<'a, M: Measure>(
    case: &'a Case<'a>,
    page: &Page<'a, M>,
    choices: Choices,
) -> Document<'a, M> {
    let mut alphabet = Alphabet::new(case);
    let arrangement = page.sizes[0].geometry().arrangement;
    let rows = Rows::new(case, &choices, choices.conditions && arrangement.is_drawn());
    let mut document = Document {
        case,
        choices,
        links: links(case, &choices),
        names: NameTable::default(),
        looks: Looks::default(),
        piece_letter: alphabet.letter(Family::Piece),
        pieces: rows.roots().collect(),
        rows,
        titles: Vec::new(),
        measure: &page.sizes[0],
        legend_measure: &page.sizes[0],
        width: page.width,
        height: page.height,
        warnings: Vec::new(),
    };
    let phrase_namings: &[bool] = match choices.names {
        Names::Auto => &[false, true],
        Names::On => &[true],
        Names::Off => &[false],
    };
    let state_namings: &[bool] = match choices.states {
        States::Auto
            if choices.names == Names::On
                || case.kind == CaseKind::Calculation && choices.names == Names::Auto =>
        {
            &[true]
        }
        States::Auto if choices.names == Names::Auto => &[false, true],
        States::Auto | States::Inline => &[false],
        States::Named | States::Values => &[true],
    };
    // Nodes that something else places are wrapped, never cut apart.
    let is_separate = arrangement == Arrangement::Separate;
    for &names_states in state_namings {
        for &names_phrases in phrase_namings {
            let is_last = Some(&names_states) == state_namings.last()
                && Some(&names_phrases) == phrase_namings.last();
            if (names_states || names_phrases)
                && !is_last
                && document.rows.len().max(document.links.len()) > MAX_ROWS_NAMED_SPARINGLY
            {
                continue;
            }
            (document.names, document.looks) = Default::default();
            if names_states {
                name_states(&mut document, &mut alphabet);
            }
            if is_last {
                document.looks = Looks::new(&document);
            }
            if names_phrases {
                name_phrases(&mut document, &mut alphabet);
            }
            if !(is_last && is_separate)
                && (is_last || document.chain_fits())
                && whole(&document, true).is_some()
            {
                return document.with_titles();
            }
        }
    }

    if is_separate {
        return document.with_titles();
    }
    let mut attempts: Vec<(&M, Split)> = Vec::new();
    for size in page.sizes {
        document.measure = size;
        let attempt = if choices.split { Some(split(&document)) } else { whole(&document, false) };
        attempts.extend(attempt.map(|attempt| (size, attempt)));
    }
    // Larger type is worth one more piece, or a fifth more of them.
    let cheapest = attempts.iter().map(|(_, attempt)| attempt.cost).min().unwrap_or(0);
    let affordable = cheapest + (cheapest / 5).max(NATURAL_CUT + NATURAL_CUT / 2);
    let any_fits = attempts.iter().any(|(_, attempt)| attempt.fits);
    if !any_fits && choices.split && choices.cites {
        return lay_out(case, page, Choices { cites: false, ..choices });
    }
    if !any_fits && choices.split && document.piece_word().is_some() {
        return lay_out(case, page, Choices { lemmas: false, ..choices });
    }
    let mut acceptable =
        attempts.into_iter().filter(|(_, own)| !any_fits || own.fits && own.cost <= affordable);
    if let Some((size, attempt)) = if any_fits { acceptable.next() } else { acceptable.next_back() }
    {
        (document.measure, document.pieces) = (size, attempt.pieces);
    }
    if !any_fits {
        document.warnings.push(overflow(&choices));
    }
    document.with_titles()
}

/// How many judgements, marks and lines of a sequence a case's document will have.
pub(crate) fn count_shown(case: &Case<'_>, choices: &Choices) -> usize {
    Rows::new(case, choices, choices.conditions).len() + links(case, choices).len()
}

fn name_states<'a, M>(document: &mut Document<'a, M>, alphabet: &mut Alphabet<'a>) {
    let case = document.case;
    let shown = match case.kind {
        CaseKind::Calculation => case
            .roots
            .iter()
            .flat_map(|&root| case.arguments(root))
            .filter_map(|&own| case.state_in(own))
            .collect(),
        _ => document.shown_trail().filter_map(|own| case.state_in(own)).collect::<Vec<_>>(),
    };
    let states = shown.into_iter().chain(states_passed(case, &document.rows));
    document.names.number_states(case, states, &alphabet.letter(Family::Sort(Sort::STATE)));
    if document.choices.states == States::Auto
        && case.kind != CaseKind::Calculation
        && document.names.states.iter().all(|&(own, _)| own == Term::EMPTY_STATE)
    {
        document.names = NameTable::default();
    }
    if document.choices.states == States::Values && !document.names.name_states_by_value(case) {
        let warning = Diagnostic::warning("the states are numbered, not named by their values");
        document.warnings =
            vec![warning.note(format!("a subscript holds at most {MAX_VALUES_LENGTH} characters"))];
    }
}

fn overflow(choices: &Choices) -> Diagnostic {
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
