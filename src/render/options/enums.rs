//! The options that are a choice from a fixed list, such as the format and the paper.

/// The kind of file or text to write.
#[doc = example!(
    program: "skip",
    "derivation.write(&Options::new(Format::Pdf), &mut out)?;",
    r#"assert!(out.starts_with(b"%PDF"));"#
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Drawn with bars, for a terminal.
    #[default]
    Text,
    /// One judgement a line, with its premises indented beneath it.
    Outline,
    /// A document or fragment for pdflatex.
    Latex,
    /// A Graphviz graph.
    Dot,
    /// JSON, with each tree as a flat list of nodes.
    Json,
    /// An indented log of configurations and results.
    Trace,
    /// One picture, with its letters as outlines.
    Svg,
    /// Pages, with text that can be selected.
    Pdf,
    /// One picture, in shades of grey.
    Png,
    /// A web page to fold and step through.
    Html,
    /// A document or fragment for Typst.
    Typst,
    /// Markdown with mathematics for MathJax.
    Markdown,
}

/// The shape of a slide.
#[doc = example!(
    program: "skip",
    "let mut options = Options::new(Format::Latex);",
    "options.aspect = Aspect::Wide;",
    "derivation.write_slides(&options, &mut out)?;",
    r#"assert!(String::from_utf8(out)?.contains("aspectratio=169"));"#
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Aspect {
    /// 16:9
    #[default]
    Wide,
    /// 4:3
    Standard,
}

/// Which trees of a derivation sequence to draw.
#[doc = example!(
    program: "skip; skip",
    "let mut settings = Settings::default();",
    "settings.semantics = Semantics::SmallStep;",
    "let mut options = Options::new(Format::Text);",
    "options.step_trees = StepTrees::Only(2);",
    "Derivation::new(&course, &program, &settings)?.write(&options, &mut out)?;",
    r#"assert!(String::from_utf8(out)?.contains("Step 2"));"#
)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepTrees {
    /// None: only the sequence.
    #[default]
    None,
    /// The sequence, then each step's tree.
    All,
    /// Only the tree of this step, counted from 1.
    Only(usize),
}

/// The LaTeX package that draws the trees.
#[doc = option_example!(program: "skip", "Latex", "package = Package::Ebproof", "ebproof")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Package {
    /// `\AxiomC` and `\UnaryInfC`
    #[default]
    Bussproofs,
    /// `\hypo` and `\infer`
    Ebproof,
    /// `\inferrule`
    Mathpartir,
}

/// The paper of a document.
#[doc = option_example!(program: "skip", "Latex", "paper = Some(Paper::Letter)", "614.29pt")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Paper {
    /// 297 by 420 mm
    A3,
    /// 210 by 297 mm
    #[default]
    A4,
    /// 148 by 210 mm
    A5,
    /// 8.5 by 11 in
    Letter,
    /// 8.5 by 14 in
    Legal,
}

/// The size of a document's ordinary text, in points.
#[doc = option_example!(program: "skip", "Latex", "font_size = FontSize::Twelve", "[12pt]")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum FontSize {
    /// LaTeX's `10pt`
    #[default]
    Ten,
    /// LaTeX's `11pt`, which is 10.95
    Eleven,
    /// LaTeX's `12pt`
    Twelve,
}
