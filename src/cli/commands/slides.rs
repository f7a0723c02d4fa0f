//! `whiletree slides`, which makes a deck that builds a derivation up step by step.

use std::process::ExitCode;

use clap::Args;
use whiletree::{Aspect, Diagnostic, Format, Semantics, Width};

use super::derive::{DerivationOptions, SequenceOptions};
use crate::cli::value_parsers::one_of;

const ASPECTS: &[(&str, Aspect)] = &[
    ("16:9", Aspect::Wide),
    ("4:3", Aspect::Standard),
    ("169", Aspect::Wide),
    ("43", Aspect::Standard),
];

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree slides factorial.while -o deck.pdf
  whiletree slides factorial.while --steps --rules --aspect 4:3 -o deck.tex
  whiletree slides factorial.while --fragment -o frames.tex")]
pub struct Arguments {
    /// Show the small-step sequence, not the big-step tree
    #[arg(long)]
    steps: bool,

    /// Open with the rules that the derivation uses
    #[arg(long)]
    rules: bool,

    /// The shape of the slides
    #[arg(long, value_name = "RATIO", default_value = "16:9", value_parser = one_of(ASPECTS))]
    aspect: Aspect,

    /// The room beneath a frame's title, if your theme leaves less: 180pt, 6cm
    #[arg(long, value_name = "LENGTH", value_parser = parse_points)]
    height: Option<f32>,

    #[command(flatten)]
    sequence: SequenceOptions,
    #[command(flatten)]
    derivation: DerivationOptions,
}

/// Parses a length with a unit into points.
fn parse_points(text: &str) -> Result<f32, &'static str> {
    match text.parse() {
        Ok(Width::Points(points)) => Ok(points),
        _ => Err("write a length like 180pt, 6cm, 60mm or 2.5in"),
    }
}

pub fn slides(arguments: &Arguments) -> Result<ExitCode, Diagnostic> {
    let is_sequence = arguments.steps || arguments.sequence.is_any_given();
    let semantics = if is_sequence { Semantics::SmallStep } else { Semantics::Any };
    arguments.derivation.derive_and_write(
        semantics,
        Format::Latex,
        |derivation, mut options, out| {
            arguments.sequence.apply_to(&mut options);
            options.aspect = arguments.aspect;
            options.slide_height = arguments.height;
            options.opens_with_rules = arguments.rules;
            derivation.write_slides(&options, out)
        },
    )
}
