//! TeX's font metrics. tests/suite/font_metrics.rs writes the table from the fonts' TFM files.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;

use crate::notation::tex::Face;

/// The table's unit is this part of the font's size.
const UNIT: f32 = 1e-4;

#[derive(Debug, Default)]
struct Metrics {
    space: f32,
    quad: f32,
    widths: Vec<f32>,
    italic_corrections: Vec<f32>,
    kerns: FxHashMap<(u8, u8), f32>,
    ligatures: FxHashMap<(u8, u8), u8>,
}

struct Design {
    family: &'static str,
    size: f32,
    table: &'static str,
    metrics: OnceLock<Metrics>,
}

static DESIGNS: LazyLock<Vec<Design>> = LazyLock::new(|| {
    let designs = include_str!("fonts.txt").split("\nfont ").skip(1).filter_map(|entry| {
        let (name, table) = entry.split_once('\n')?;
        let family = name.trim_end_matches(|c: char| c.is_ascii_digit());
        Some(Design {
            family,
            size: name[family.len()..].parse().ok()?,
            table,
            metrics: OnceLock::new(),
        })
    });
    designs.collect()
});

fn parse(table: &str) -> Metrics {
    let mut metrics = Metrics::default();
    for (key, values) in table.lines().filter_map(|line| line.split_once(' ')) {
        let values: Vec<i32> = values.split(' ').filter_map(|value| value.parse().ok()).collect();
        let lengths = values.iter().map(|&value| value as f32 * UNIT);
        let pairs =
            values.chunks_exact(3).map(|triple| ((triple[0] as u8, triple[1] as u8), triple[2]));
        match key {
            "space" => metrics.space = lengths.sum(),
            "quad" => metrics.quad = lengths.sum(),
            "widths" => metrics.widths = lengths.collect(),
            "italics" => metrics.italic_corrections = lengths.collect(),
            "kerns" => {
                metrics.kerns = pairs.map(|(pair, kern)| (pair, kern as f32 * UNIT)).collect()
            }
            "ligatures" => {
                metrics.ligatures = pairs.map(|(pair, slot)| (pair, slot as u8)).collect()
            }
            _ => {}
        }
    }
    metrics
}

/// A face at a size; lengths are in points.
#[derive(Clone, Copy, Debug)]
pub(in crate::layout) struct Font {
    metrics: &'static Metrics,
    pub size: f32,
    /// How much wider its letters are than those of the design for 10 pt.
    pub stretch: f32,
}

impl Font {
    /// Takes the design that LaTeX would: the largest that is no larger than `size`.
    pub fn new(face: Face, size: f32) -> Self {
        let family = match face {
            Face::Roman => "ec-lmr",
            Face::Italic => "ec-lmri",
            Face::Bold => "ec-lmbx",
            Face::Typewriter => "ec-lmtt",
            Face::MathItalic => "lmmi",
            Face::MathSymbols => "lmsy",
            Face::Cyrillic => "wncyi",
        };
        let designs = DESIGNS.iter().filter(|design| design.family == family);
        let design =
            designs.reduce(|smaller, larger| if larger.size <= size { larger } else { smaller });
        let design = design.unwrap_or(&DESIGNS[0]);
        let metrics = design.metrics.get_or_init(|| parse(design.table));
        let usual_quad = match face {
            Face::Italic | Face::Cyrillic => 1.0222,
            Face::Bold => 1.15,
            Face::Typewriter => 1.05,
            Face::Roman | Face::MathItalic | Face::MathSymbols => 1.0,
        };
        Self { metrics, size, stretch: metrics.quad / usual_quad }
    }

    pub fn width(self, slot: u8) -> f32 {
        self.metrics.widths.get(usize::from(slot)).map_or(0.0, |width| width * self.size)
    }

    pub fn italic_correction(self, slot: u8) -> f32 {
        self.metrics.italic_corrections.get(usize::from(slot)).map_or(0.0, |own| own * self.size)
    }

    pub fn kern(self, left: u8, right: u8) -> f32 {
        self.metrics.kerns.get(&(left, right)).map_or(0.0, |kern| kern * self.size)
    }

    pub fn ligature(self, left: u8, right: u8) -> Option<u8> {
        self.metrics.ligatures.get(&(left, right)).copied()
    }

    pub fn space(self) -> f32 {
        self.metrics.space * self.size
    }

    pub fn quad(self) -> f32 {
        self.metrics.quad * self.size
    }
}
