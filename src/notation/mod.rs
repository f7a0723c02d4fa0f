//! Terms to typed tokens: the one printer behind every format, and the tokens' spellings.

mod abbreviations;
mod plain;
mod print;
mod style;
pub(crate) mod tex;
mod token;
mod values;

pub(crate) use abbreviations::Abbreviations;
pub(crate) use plain::Spelling;
pub(crate) use print::TermPrinter;
pub(crate) use style::Notation;
pub(crate) use token::{Name, RuleLabel, Subscript, Token, with_whole_sentences, words};
