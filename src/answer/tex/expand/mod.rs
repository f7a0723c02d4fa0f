//! Expands the macros that an answer defines, and includes the files that it names.
//!
//! LaTeX's standard commands are left as they are, for later stages. `input.rs` holds the tokens that are
//! still to be read, `macros.rs` reads definitions, and this file has the loop that drives them, with its limits.

mod input;
mod macros;

use self::input::Input;
use self::macros::{Macro, Macros};
use super::token::{Token, TokenKind, characters_in};
use super::tokenise::{Markup, tokenise};
use crate::answer::text::{AnswerOffset, Files, ReadError};
use crate::base::diagnostic::quote;
use crate::base::limits::{
    MAX_EXPANSION_PER_ANSWER, MAX_EXPANSION_PER_MACRO_USE, MAX_INCLUDED_FILES,
};
use crate::base::source::Source;

/// The result of expanding an answer.
#[derive(Default)]
pub(super) struct Expansion {
    pub tokens: Vec<Token>,
    /// What the error tokens refer to.
    pub errors: Vec<ReadError>,
    /// The names of the packages that the answer loads, whether or not their files were found.
    pub packages: Vec<String>,
}

/// Expands the answer, after taking the definitions from `macro_file`. Each file that is read is added to `files`.
pub(super) fn expand(
    answer: &Source,
    markup: Markup,
    macro_file: Option<&Source>,
    find_file: &mut dyn FnMut(&str) -> Option<Source>,
    files: &mut Files,
) -> Expansion {
    let mut expander = Expander {
        files,
        find_file,
        input: Input::default(),
        macros: Macros::default(),
        produced_by_current_use: 0,
        produced_in_all: 0,
        included_files: 0,
        output: Expansion::default(),
    };
    if let Some(macro_file) = macro_file {
        expander.push_file(macro_file);
        expander.expand_input();
        // Any text in that file is no part of the answer.
        expander.output.tokens.retain(|token| matches!(token.kind, TokenKind::Error(_)));
    }
    expander.input.push_file(tokenise(answer.text(), 0, markup));
    expander.expand_input();
    expander.output
}

struct Expander<'a> {
    files: &'a mut Files,
    /// Gets the argument of an `\input`, and returns that file if it may be read.
    find_file: &'a mut dyn FnMut(&str) -> Option<Source>,
    input: Input,
    macros: Macros,
    /// The tokens that macros have produced since reading was last in a file.
    produced_by_current_use: usize,
    produced_in_all: usize,
    included_files: usize,
    output: Expansion,
}

impl Expander<'_> {
    /// Reads until the input is empty.
    fn expand_input(&mut self) {
        loop {
            if !self.input.is_inside_macro() {
                self.produced_by_current_use = 0;
            }
            let Some(token) = self.input.next() else { return };
            let TokenKind::Command(name) = &token.kind else {
                self.output.tokens.push(token);
                continue;
            };
            match &**name {
                "newcommand"
                | "renewcommand"
                | "providecommand"
                | "DeclareRobustCommand"
                | "DeclareMathOperator" => self.new_command(&token),
                "NewDocumentCommand" | "RenewDocumentCommand" | "DeclareDocumentCommand" => {
                    self.macros.read_document_command(&mut self.input)
                }
                "DeclarePairedDelimiter" => {
                    self.macros.read_paired_delimiter(token.origin, &mut self.input)
                }
                "def" | "gdef" | "edef" | "xdef" => self.macros.read_def(&mut self.input),
                "let" => self.macros.read_let(&mut self.input),
                "newenvironment" | "renewenvironment" => {
                    self.macros.read_new_environment(&mut self.input)
                }
                "begin" | "end" => self.begin_or_end(&token),
                "input" | "include" => self.include_files(token.origin),
                "usepackage" | "RequirePackage" => self.load_packages(),
                _ => match self.macros.get(name) {
                    Some(definition) => self.expand_macro(&definition, &token),
                    None => self.output.tokens.push(token),
                },
            }
        }
    }

    fn new_command(&mut self, command: &Token) {
        let name = self.macros.read_new_command(command.command(), &mut self.input);
        // Each LaTeX fragment that whiletree writes begins by providing `\wtjudge`, and has its own
        // names for states. A `\section` keeps them apart from those of the fragment before.
        if &*name == "wtjudge" {
            self.emit(TokenKind::Command("section".into()), command.origin);
        }
    }

    /// Expands `\begin{name}` or `\end{name}` if the student defined the environment, and otherwise makes it one token.
    fn begin_or_end(&mut self, command: &Token) {
        let name = characters_in(&self.input.argument());
        if let Some(definition) = self.macros.get(&format!("{} {name}", command.command())) {
            return self.expand_macro(&definition, command);
        }
        let name = name.trim_end_matches('*').into();
        let kind = if command.command() == "begin" {
            TokenKind::Begin(name)
        } else {
            TokenKind::End(name)
        };
        self.emit(kind, command.origin);
    }

    /// Replaces a use of a macro by its expansion, or by an error if that passes a limit.
    fn expand_macro(&mut self, definition: &Macro, command: &Token) {
        let arguments = definition.read_arguments(&mut self.input);
        // The use itself counts too, so that macros which expand to nothing are not free.
        let cost = 1 + definition.expansion_length(&arguments);
        self.produced_by_current_use += cost;
        self.produced_in_all += cost;
        let is_answer_too_large = self.produced_in_all > MAX_EXPANSION_PER_ANSWER;
        if self.produced_by_current_use <= MAX_EXPANSION_PER_MACRO_USE && !is_answer_too_large {
            return definition.push_expansion(&arguments, command.origin, &mut self.input);
        }
        self.input.abandon_macros();
        if is_answer_too_large {
            self.input.abandon_files();
        }
        let name = quote(&format!("\\{}", command.command()));
        self.emit_error(
            command.origin,
            format!("the macro {name} expands without end, or too far"),
            "check whether it is defined in terms of itself",
        );
    }

    fn include_files(&mut self, origin: AnswerOffset) {
        for name in self.read_file_names().split(',').map(str::trim) {
            if !self.try_to_include(name) {
                let help = format!(
                    "only files in the answer's folder are read, and at most {MAX_INCLUDED_FILES}; give others' macros with `--macros`"
                );
                self.emit_error(origin, format!("{} cannot be included", quote(name)), &help);
            }
        }
    }

    /// Notes each package, and reads those that are the student's own. The others are not expected to be found.
    fn load_packages(&mut self) {
        for name in self.read_file_names().split(',').map(str::trim) {
            self.output.packages.push(name.to_owned());
            self.try_to_include(&format!("{name}.sty"));
        }
    }

    /// Reads `[options]{one,two}`, or a name that a space ends, and returns the names with their commas.
    fn read_file_names(&mut self) -> String {
        self.input.optional_argument();
        let has_braces = self.input.take(&TokenKind::OpenBrace);
        let delimiter = if has_braces { TokenKind::CloseBrace } else { TokenKind::Space };
        characters_in(&self.input.take_through(&[delimiter]))
    }

    /// Makes the named file the next to be read, and says whether it could.
    fn try_to_include(&mut self, name: &str) -> bool {
        if self.included_files >= MAX_INCLUDED_FILES {
            return false;
        }
        let Some(file) = (self.find_file)(name) else { return false };
        self.included_files += 1;
        self.push_file(&file);
        true
    }

    fn push_file(&mut self, file: &Source) {
        let start = self.files.add(file.clone());
        self.input.push_file(tokenise(file.text(), start, Markup::Latex));
    }

    fn emit(&mut self, kind: TokenKind, origin: AnswerOffset) {
        self.output.tokens.push(Token { kind, origin });
    }

    fn emit_error(&mut self, origin: AnswerOffset, message: String, help: &str) {
        self.emit(TokenKind::Error(self.output.errors.len()), origin);
        self.output.errors.push(ReadError::at(origin, message, help));
    }
}
