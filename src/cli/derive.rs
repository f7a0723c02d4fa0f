//! `whiletree tree` and `whiletree steps`

use std::io::Write;
use std::process::ExitCode;

use clap::Args;
use whiletree::{Derivation, Diagnostic, Format, Options, Pick, Semantics, StepTrees, WriteError};

use super::input::Input;
use super::look::{FittingOptions, PageOptions};
use super::output::Output;
use super::watch::Watch;
use super::{conclude, count, report};

#[derive(Args)]
#[group(skip)]
pub struct Common {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    watch: Watch,

    /// Draw the trees of the judgements that side conditions cite
    #[arg(long)]
    expressions: bool,

    /// Where the rules allow several derivations, show the Nth
    #[arg(long, value_name = "N", value_parser = count(u32::MAX.into()))]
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
    common: Common,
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
    common: Common,
}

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
    #[arg(long, value_name = "N", value_parser = count(u32::MAX.into()), conflicts_with_all = ["summary", "trees"])]
    step: Option<usize>,
}

pub fn tree(arguments: &TreeArguments) -> Result<ExitCode, Diagnostic> {
    arguments
        .common
        .derive(Semantics::BigStep, Format::Text, |own, options, out| own.write(&options, out))
}

pub fn steps(arguments: &StepsArguments) -> Result<ExitCode, Diagnostic> {
    arguments.common.derive(Semantics::SmallStep, Format::Text, |derivation, mut options, out| {
        arguments.sequence.apply(&mut options);
        derivation.write(&options, out)
    })
}

impl SequenceOptions {
    pub fn is_given(&self) -> bool {
        self.summary || self.trees || self.step.is_some()
    }

    pub fn apply(&self, options: &mut Options) {
        let all_or_none = if self.trees { StepTrees::All } else { StepTrees::None };
        options.summary = self.summary;
        options.step_trees = self.step.map_or(all_or_none, StepTrees::Only);
    }
}

impl Common {
    /// `usual` is the format if nothing names one.
    pub fn derive(
        &self,
        semantics: Semantics,
        usual: Format,
        write: impl Fn(&Derivation<'_>, Options, &mut dyn Write) -> Result<Vec<Diagnostic>, WriteError>,
    ) -> Result<ExitCode, Diagnostic> {
        self.watch.run(self.input.program(), &self.output, || {
            let mut options = self.page.options(&self.output, usual)?;
            self.fitting.apply(&mut options);
            let (course, program, mut settings) = self.input.read()?;
            (settings.semantics, settings.expressions) = (semantics, self.expressions);
            settings.pick =
                self.pick.map_or(if self.all { Pick::All } else { Pick::First }, Pick::Only);
            let derivation = Derivation::new(&course, &program, &settings)?;
            let warnings =
                self.output.write(self.input.files(), |out| write(&derivation, options, out))?;
            warnings.iter().flatten().for_each(report);
            Ok(conclude(&derivation))
        })
    }
}
