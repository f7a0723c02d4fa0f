//! Keeps src/layout/fonts.txt equal to what the installed TFM files say.

use std::fmt::Write;
use std::process::Command;

const FAMILIES: [(&str, &[u32]); 7] = [
    ("ec-lmr", &[6, 7, 8, 9, 10, 12]),
    ("ec-lmri", &[8, 9, 10, 12]),
    ("ec-lmbx", &[8, 9, 10, 12]),
    ("ec-lmtt", &[8, 9, 10, 12]),
    ("lmmi", &[6, 7, 8, 9, 10, 12]),
    ("lmsy", &[6, 7, 8, 9, 10]),
    ("wncyi", &[10]),
];

/// The T1 position of the ff ligature.
const FF: usize = 27;

/// A TFM file as four-byte words, laid out as in "TeX: The Program", part 30.
struct Tfm {
    words: Vec<[u8; 4]>,
    codes: std::ops::RangeInclusive<usize>,
    /// Where these start: characters, widths, heights, depths, italic corrections, ligatures and
    /// kerns, kern amounts, extensible recipes, parameters.
    tables: [usize; 9],
}

impl Tfm {
    fn read(name: &str) -> Self {
        let found = Command::new("kpsewhich").arg(format!("{name}.tfm")).output().unwrap();
        let bytes = std::fs::read(String::from_utf8(found.stdout).unwrap().trim()).unwrap();
        let half = |index: usize| {
            usize::from(u16::from_be_bytes([bytes[2 * index], bytes[2 * index + 1]]))
        };
        let mut tables = [6 + half(1); 9];
        tables[1] = tables[0] + half(3) - half(2) + 1;
        for index in 2..9 {
            tables[index] = tables[index - 1] + half(index + 2);
        }
        Self { words: bytes.as_chunks().0.to_vec(), codes: half(2)..=half(3), tables }
    }

    /// In ten-thousandths of the font's size.
    fn length(&self, table: usize, index: usize) -> i64 {
        let fixed = i32::from_be_bytes(self.words[self.tables[table] + index]);
        (f64::from(fixed) * 1e4 / f64::from(1 << 20)).round() as i64
    }

    fn character(&self, code: usize) -> [usize; 4] {
        let word = self
            .codes
            .contains(&code)
            .then(|| self.words[self.tables[0] + code - self.codes.start()]);
        word.unwrap_or_default().map(usize::from)
    }

    /// The steps of a character's ligature and kern program, as (next character, operation, rest).
    fn program(&self, code: usize) -> Vec<[usize; 3]> {
        let [_, _, tag, mut at] = self.character(code);
        let step = |at: usize| self.words[self.tables[5] + at].map(usize::from);
        let mut steps: Vec<[usize; 3]> = Vec::new();
        if tag % 4 != 1 {
            return steps;
        }
        if let [129..=255, _, high, low] = step(at) {
            at = 256 * high + low;
        }
        loop {
            let [skip, next, operation, rest] = step(at);
            if steps.iter().all(|earlier| earlier[0] != next) {
                steps.push([next, operation, rest]);
            }
            if skip >= 128 {
                return steps;
            }
            at += skip + 1;
        }
    }
}

fn describe(name: &str, out: &mut String) {
    let tfm = Tfm::read(name);
    let is_text = name.starts_with("ec-");
    let is_wanted = |code: usize| !is_text || code == FF || (code as u8).is_ascii_alphanumeric();
    let (mut kerns, mut ligatures) = (String::new(), String::new());
    for left in tfm.codes.clone().filter(|&code| is_wanted(code) && !name.starts_with("wncy")) {
        for [right, operation, rest] in
            tfm.program(left).into_iter().filter(|step| is_wanted(step[0]))
        {
            match operation {
                128.. => write!(
                    kerns,
                    " {left} {right} {}",
                    tfm.length(6, 256 * (operation - 128) + rest)
                ),
                _ => write!(ligatures, " {left} {right} {rest}"),
            }
            .unwrap();
        }
    }
    let list = |table: usize, index: fn([usize; 4]) -> usize| -> String {
        (0..=*tfm.codes.end())
            .map(|code| format!(" {}", tfm.length(table, index(tfm.character(code)))))
            .collect()
    };
    let (widths, italics) = (list(1, |info| info[0]), list(4, |info| info[2] / 4));
    let (space, quad) = (tfm.length(8, 1), tfm.length(8, 5));
    writeln!(out, "font {name}\nspace {space}\nquad {quad}\nwidths{widths}\nitalics{italics}")
        .unwrap();
    writeln!(out, "kerns{kerns}\nligatures{ligatures}").unwrap();
}

#[test]
#[ignore = "needs TeX's Latin Modern and AMS fonts"]
fn the_font_table_is_current() {
    let mut table = String::from(
        "Metrics of Latin Modern (GUST) and wncyi10 (AMS), in ten-thousandths of the font size.\n\
         Kerns and ligatures are triples: left, right, result. Written by tests/suite/font_metrics.rs.\n",
    );
    for (family, sizes) in FAMILIES {
        sizes.iter().for_each(|size| describe(&format!("{family}{size}"), &mut table));
    }
    crate::support::assert_current("src/layout/fonts.txt", &table);
}
