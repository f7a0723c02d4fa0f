//! `whiletree tree` and `whiletree steps`, which derive a program and draw the derivation.
//!
//! They differ only in the semantics, and in the flags for a sequence. `whiletree slides` shares both
//! sets of flags.

use std::io::Write;
use std::process::ExitCode;

use clap::Args;
use whiletree::{Derivation, Diagnostic, Format, Options, Pick, Semantics, StepTrees, WriteError};

use crate::cli::exit_status::report_outcome;
use crate::cli::input::{Input, InputOptions};
use crate::cli::output::Output;
use crate::cli::page_options::{FittingOptions, PageOptions};
use crate::cli::value_parsers::count_up_to;
use crate::cli::watch::WatchOption;

// The flags of every command that draws a derivation.
#[derive(Args)]
#[group(skip)]
pub struct DerivationOptions {
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    watch: WatchOption,

    /// Draw the trees of the judgements that side conditions cite
    #[arg(long)]
    expressions: bool,

    /// Where the rules allow several derivations, show the Nth
    #[arg(long, value_name = "N", value_parser = count_up_to(u32::MAX.into()))]
    pick: Option<usize>,

    /// Show each of them
    #[arg(long, conflicts_with = "pick")]
    all: bool,

    #[command(flatten)]
    page: PageOptions,
    #[command(flatten)]
    fitting: FittingOptions,
}

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree tree -e 'y := x * x; x := 0' --state x=3
  whiletree tree factorial.while -o factorial.pdf --watch
  whiletree tree factorial.while --state x=100 --elide --fragment -o answer.tex")]
pub struct TreeArguments {
    #[command(flatten)]
    derivation: DerivationOptions,
}

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree steps factorial.while --summary
  whiletree steps factorial.while --step 4 -o step.tex
  whiletree steps -e 'if x > 0 then x := x + 1 else skip' --unset symbolic")]
pub struct StepsArguments {
    #[command(flatten)]
    sequence: SequenceOptions,
    #[command(flatten)]
    derivation: DerivationOptions,
}

// How much of a small-step sequence is shown.
#[derive(Args)]
#[group(skip)]
pub struct SequenceOptions {
    /// Sum up the steps as →ⁿ, one line for each loop iteration
    #[arg(long)]
    summary: bool,

    /// Draw the tree that justifies each step, after the sequence
    #[arg(long, conflicts_with = "summary")]
    trees: bool,

    /// Draw only the tree that justifies step N
    #[arg(long, value_name = "N", value_parser = count_up_to(u32::MAX.into()), conflicts_with_all = ["summary", "trees"])]
    step: Option<usize>,
}

pub fn tree(arguments: &TreeArguments) -> Result<ExitCode, Diagnostic> {
    let write = |derivation: &Derivation<'_>, options: Options, out: &mut dyn Write| {
        derivation.write(&options, out)
    };
    arguments.derivation.derive_and_write(Semantics::BigStep, Format::Text, write)
}

pub fn steps(arguments: &StepsArguments) -> Result<ExitCode, Diagnostic> {
    let write = |derivation: &Derivation<'_>, mut options: Options, out: &mut dyn Write| {
        arguments.sequence.apply_to(&mut options);
        derivation.write(&options, out)
    };
    arguments.derivation.derive_and_write(Semantics::SmallStep, Format::Text, write)
}

impl SequenceOptions {
    pub fn is_any_given(&self) -> bool {
        self.summary || self.trees || self.step.is_some()
    }

    pub fn apply_to(&self, options: &mut Options) {
        options.summary = self.summary;
        options.step_trees = match self.step {
            Some(number) => StepTrees::Only(number),
            None if self.trees => StepTrees::All,
            None => StepTrees::None,
        };
    }
}

impl DerivationOptions {
    /// Reads the input, derives it, has `write` write the derivation, and reports how the program
    /// ended. With `--watch`, it does all that again after each change.
    ///
    /// `default_format` is the format if no flag or extension names one.
    pub fn derive_and_write(
        &self,
        semantics: Semantics,
        default_format: Format,
        write: impl Fn(&Derivation<'_>, Options, &mut dyn Write) -> Result<Vec<Diagnostic>, WriteError>,
    ) -> Result<ExitCode, Diagnostic> {
        self.watch.run(self.input.program_file(), &self.output, || {
            let mut options = self.page.options(&self.output, default_format)?;
            self.fitting.apply_to(&mut options);
            let Input { course, program, mut settings } = self.input.read()?;
            settings.semantics = semantics;
            settings.expressions = self.expressions;
            settings.pick = match self.pick {
                Some(number) => Pick::Only(number),
                None if self.all => Pick::All,
                None => Pick::First,
            };
            let derivation = Derivation::new(&course, &program, &settings)?;
            self.output
                .write_and_warn(self.input.files(), |out| write(&derivation, options, out))?;
            Ok(report_outcome(&derivation))
        })
    }
}
