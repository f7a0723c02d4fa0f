//! Reads a PDF with Poppler's tools.

use std::process::Command;

use super::run_to_end;

/// A word and its box, in points from the page's top left corner.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: String,
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

pub struct Page {
    pub width: f32,
    pub height: f32,
    pub words: Vec<Word>,
}

/// What one of Poppler's tools prints for the file. It must succeed without a warning.
pub fn poppler(tool: &str, options: &[&str], pdf: &[u8]) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, pdf).unwrap();
    let to_output = (tool == "pdftotext").then_some("-");
    let output = run_to_end(Command::new(tool).args(options).arg(file.path()).args(to_output));
    assert!(output.status == 0 && output.stderr.is_empty(), "{tool}: {}", output.stderr);
    output.stdout
}

/// The words on each page. Those that beamer hides stand outside it, and are left out.
pub fn pages(pdf: &[u8]) -> Vec<Page> {
    // The value of the attribute at this position in an XML element.
    let attribute =
        |line: &str, index: usize| line.split('"').nth(2 * index + 1).unwrap().parse().unwrap();
    let word = |line: &str| Word {
        text: line.split(['<', '>']).nth(2).unwrap().to_owned(),
        left: attribute(line, 0),
        top: attribute(line, 1),
        right: attribute(line, 2),
        bottom: attribute(line, 3),
    };
    let page = |text: &str| Page {
        width: attribute(text, 0),
        height: attribute(text, 1),
        words: text.lines().filter(|line| line.contains("<word ")).map(word).collect(),
    };
    poppler("pdftotext", &["-bbox"], pdf).split("<page ").skip(1).map(page).collect()
}

impl Page {
    /// Whether all words keep this far from the left and right edges, and stay above the bottom.
    pub fn has_margin(&self, margin: f32) -> bool {
        let is_inside = |word: &Word| {
            word.left >= margin && word.right <= self.width - margin && word.bottom <= self.height
        };
        self.words.iter().all(is_inside)
    }
}
