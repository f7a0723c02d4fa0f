//! One web page that needs no other file. It reads without view.js, which adds folding and stepping.

mod blocks;
mod fonts;
mod markup;

use std::fmt::Write as _;
use std::io::Write;

pub(super) use markup::escape;

use self::blocks::EM;
use self::markup::Writer;
use super::picture::typeface::other_letters;
use super::{Options, Topic, Warnings, WriteError, page};
use crate::base::diagnostic::{Diagnostic, grouped};
use crate::derivation::Case;
use crate::layout::{
    Document, Glossary, Measure, Page, Part, Reveal, Route, Section, Typeset, count_shown, lay_out,
    rule_figure, rule_table, visits,
};

const DEFAULT_WIDTH: f32 = 660.0;
const PIECE_HEIGHT: f32 = 360.0;
const TIP_WIDTH: f32 = 400.0;

// Judgements and lines of a sequence.
const MANY_SHOWN: usize = 20_000;
const MAX_SHOWN: usize = 100_000;

/// A state with more variables is explained as an update of the one before.
const MAX_TIP_VARIABLES: usize = 16;

struct Body {
    writer: Writer,
    main: String,
    /// What pointing at a name or a label shows.
    tips: String,
    /// One for each piece of a tree and each part of a sequence.
    routes: Vec<Route>,
}

pub(super) fn write(
    topic: Topic<'_>,
    options: &Options,
    out: &mut dyn Write,
) -> Result<Warnings, WriteError> {
    // The browser finds a font for any letter.
    let others = |face, own| other_letters(face, own).or(Some(1.0));
    let sizes = [Typeset::new(EM, 0.8 * EM, page::drawn(EM, 0.8 * EM), others)];
    let page = Page {
        width: options.points()?.unwrap_or(DEFAULT_WIDTH),
        height: PIECE_HEIGHT,
        sizes: &sizes,
    };
    let course = topic.course();
    let mut body = Body {
        writer: Writer::new(),
        main: String::new(),
        tips: String::new(),
        routes: Vec::new(),
    };
    let mut warnings = Vec::new();
    match topic {
        Topic::Derivation(derivation) => {
            warnings.extend(check_length(&derivation.cases, options)?);
            for (index, case) in derivation.cases.iter().enumerate() {
                let document = lay_out(case, &page, options.choices(case));
                body.add_case(index, &document);
                warnings.extend(document.warnings);
            }
        }
        Topic::Rules(_) => {
            rule_table(course, &page).into_iter().for_each(|own| body.add_rules(own, &page))
        }
    }
    body.writer.glossary = Glossary::default();
    for index in body.writer.rules.clone() {
        let (size, figure) =
            rule_figure(course, &course.rules[index], &Page { width: TIP_WIDTH, ..page });
        _ = write!(body.tips, r#"<div id="r{index}">"#);
        body.writer.figure(figure, (&[], None), size, &mut body.tips);
        body.tips += "</div>\n";
    }

    let visits: Vec<_> = visits(&body.routes)
        .iter()
        .map(|(piece, own)| [*piece, *own.start(), *own.end()])
        .collect();
    write!(
        out,
        include_str!("page.html"),
        title = escape(&topic.title(options)),
        fonts = fonts::font_faces(&body.writer.characters)?,
        style = include_str!("view.css"),
        width = page.width / EM,
        level = sizes[0].geometry().bar_height / EM,
        visits = serde_json::to_string(&visits).unwrap_or_default(),
        main = body.main,
        tips = body.tips,
        script = include_str!("view.js"),
    )?;
    Ok(warnings)
}

fn check_length(cases: &[Case<'_>], options: &Options) -> Result<Option<Diagnostic>, Diagnostic> {
    let shown: usize = cases.iter().map(|case| count_shown(case, &options.choices(case))).sum();
    let (steps, help) = (grouped(shown as u64), "shorten it with `--elide` or `--depth`");
    if shown > MAX_SHOWN {
        let message = format!(
            "the page would show {steps} steps, and the limit is {}",
            grouped(MAX_SHOWN as u64)
        );
        return Err(Diagnostic::error(message).help(help));
    }
    let warning =
        Diagnostic::warning(format!("the page shows {steps} steps, and will be slow to open"));
    Ok((shown > MANY_SHOWN).then(|| warning.help(help)))
}

impl Body {
    fn add_rules(&mut self, part: Part<'_, Typeset>, page: &Page<'_, Typeset>) {
        match part {
            Part::Prose(blocks) => self.writer.prose(&blocks, page.width, &mut self.main),
            Part::Figure(figure) => {
                self.main += "<section class=\"rule\">\n";
                self.writer.figure(figure, (&[], None), &page.sizes[0], &mut self.main);
                self.main += "</section>\n";
            }
            Part::Size(_) | Part::NewPage | Part::Chain(_) => {}
        }
    }

    fn add_case(&mut self, index: usize, document: &Document<'_, Typeset>) {
        let Self { writer, main, routes, tips } = self;
        (writer.case, writer.glossary) = (index, Glossary::new(document));
        let mut first_piece = None;
        for part in document.sections(true).flat_map(Section::parts) {
            match part {
                Part::Size(_) | Part::NewPage => {}
                Part::Prose(blocks) => writer.prose(&blocks, document.width, main),
                Part::Chain(chain) => {
                    let overlays = writer.sequence(&chain, document.case, main);
                    routes.push(Route { overlays, detours: Vec::new() });
                }
                Part::Figure(figure) => {
                    let Reveal { cues, mut route } = Reveal::new(document.case, &figure);
                    let first = *first_piece.get_or_insert(routes.len());
                    route.detours.iter_mut().for_each(|(_, piece)| *piece += first);
                    let height = figure.shape.height / EM + 2.0;
                    _ = writeln!(
                        main,
                        r#"<section class="piece" id="p{}" style="--height:{height:.0}em">"#,
                        routes.len()
                    );
                    writer.figure(figure, (&cues, Some(first)), document.measure, main);
                    *main += "</section>\n";
                    routes.push(route);
                }
            }
        }
        for entry in 0..writer.glossary.terms.len() {
            _ = write!(tips, r#"<div id="{}">"#, writer.name_key(entry));
            for line in document.explanation(entry, MAX_TIP_VARIABLES, TIP_WIDTH) {
                writer.line(&line, TIP_WIDTH, &mut None, tips);
            }
            *tips += "</div>\n";
        }
    }
}
