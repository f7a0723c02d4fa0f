//! `whiletree tree` and `whiletree steps`

use std::process::ExitCode;

use clap::Args;
use whiletree::{Derivation, Diagnostic, Options, Semantics, StepTrees};

use super::input::Input;
use super::look::{FittingOptions, PageOptions};
use super::output::Output;
use super::{conclude, count, report};

#[derive(Args)]
#[group(skip)]
struct Common {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,

    /// Draw the trees of the judgements that side conditions cite
    #[arg(long)]
    expressions: bool,

    #[command(flatten)]
    page: PageOptions,
    #[command(flatten)]
    fitting: FittingOptions,
}

#[derive(Args)]
#[command(after_help = "Examples:
  whiletree tree -e 'y := x * x; x := 0' --state x=3
  whiletree tree factorial.while -o factorial.tex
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
    /// Sum up the steps as →ⁿ, one line for each loop iteration
    #[arg(long)]
    summary: bool,

    /// Draw the tree that justifies each step, after the sequence
    #[arg(long, conflicts_with = "summary")]
    trees: bool,

    /// Draw only the tree that justifies step N
    #[arg(long, value_name = "N", value_parser = count(u32::MAX.into()), conflicts_with_all = ["summary", "trees"])]
    step: Option<usize>,

    #[command(flatten)]
    common: Common,
}

pub fn tree(arguments: &TreeArguments) -> Result<ExitCode, Diagnostic> {
    arguments.common.derive(Semantics::BigStep, |_| {})
}

pub fn steps(arguments: &StepsArguments) -> Result<ExitCode, Diagnostic> {
    let all_or_none = if arguments.trees { StepTrees::All } else { StepTrees::None };
    arguments.common.derive(Semantics::SmallStep, |options| {
        options.summary = arguments.summary;
        options.step_trees = arguments.step.map_or(all_or_none, StepTrees::Only);
    })
}

impl Common {
    fn derive(
        &self,
        semantics: Semantics,
        adjust: impl FnOnce(&mut Options),
    ) -> Result<ExitCode, Diagnostic> {
        let mut options = self.page.options(&self.output)?;
        self.fitting.apply(&mut options);
        adjust(&mut options);
        let (course, program, mut settings) = self.input.read()?;
        (settings.semantics, settings.expressions) = (semantics, self.expressions);
        let derivation = Derivation::new(&course, &program, &settings)?;
        let warnings =
            self.output.write(self.input.files(), |out| derivation.write(&options, out))?;
        warnings.iter().flatten().for_each(report);
        Ok(conclude(&derivation))
    }
}
