//! Terms to typed tokens: the one printer behind every format, and the tokens' spellings.

mod abbreviations;
mod judgement;
mod plain;
mod print;
#[cfg(test)]
mod round_trip;
pub(crate) mod tex;
mod token;
mod values;

pub(crate) use abbreviations::Abbreviations;
pub(crate) use judgement::Formula;
pub(crate) use plain::Spelling;
pub(crate) use print::Printer;
pub(crate) use token::{Name, RuleLabel, Subscript, Token, with_whole_sentences, words};
