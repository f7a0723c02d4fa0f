//! Reads a PDF with Poppler's tools.

use std::process::Command;

use super::finish;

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

/// What a tool prints for the file, which must give it no cause for complaint.
pub fn poppler(tool: &str, options: &[&str], pdf: &[u8]) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, pdf).unwrap();
    let to_output = (tool == "pdftotext").then_some("-");
    let ran = finish(Command::new(tool).args(options).arg(file.path()).args(to_output));
    assert!(ran.status == 0 && ran.stderr.is_empty(), "{tool}: {}", ran.stderr);
    ran.stdout
}

/// The words on each page. Those that beamer hides stand outside it, and are left out.
pub fn pages(pdf: &[u8]) -> Vec<Page> {
    let number =
        |line: &str, index: usize| line.split('"').nth(2 * index + 1).unwrap().parse().unwrap();
    let word = |line: &str| Word {
        text: line.split(['<', '>']).nth(2).unwrap().to_owned(),
        left: number(line, 0),
        top: number(line, 1),
        right: number(line, 2),
        bottom: number(line, 3),
    };
    let page = |text: &str| Page {
        width: number(text, 0),
        height: number(text, 1),
        words: text.lines().filter(|own| own.contains("<word ")).map(word).collect(),
    };
    poppler("pdftotext", &["-bbox"], pdf).split("<page ").skip(1).map(page).collect()
}

impl Page {
    /// Whether all words keep this far from the left and right edges, and stay above the bottom.
    pub fn has_margin(&self, margin: f32) -> bool {
        let is_inside = |own: &Word| {
            own.left >= margin && own.right <= self.width - margin && own.bottom <= self.height
        };
        self.words.iter().all(is_inside)
    }
}
