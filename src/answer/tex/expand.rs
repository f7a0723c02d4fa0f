//! Expands the answer's own macros and includes its own files, within a bound. TeX is never run.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::token::{Kind, Token, spelled, tokenise};
use crate::answer::text::{Files, Origin, ReadError};
use crate::base::diagnostic::quote;
use crate::base::source::Source;

/// The most tokens that expansion may produce for one use of a macro, and in all.
const MAX_FOR_ONE_USE: usize = 200_000;
const MAX_IN_ALL: usize = 8_000_000;
const MAX_INCLUDES: usize = 100;

/// Our own layout macros are read for what they mean, not for what they expand to.
const BUILT_IN: [&str; 9] = [
    "wtline",
    "wtcell",
    "wtnote",
    "wtabove",
    "wtsetup",
    "wtcyrillic",
    "wtsplit",
    "wtgap",
    "wtblank",
];

struct Macro {
    /// What must follow the name, then for each parameter what ends its argument.
    prefix: Vec<Kind>,
    parameters: Vec<Vec<Kind>>,
    /// The first argument, if that is optional and not given.
    default: Option<Vec<Token>>,
    body: Vec<Token>,
}

impl Macro {
    fn plain(parameters: usize, body: Vec<Token>) -> Self {
        Self { prefix: Vec::new(), parameters: vec![Vec::new(); parameters], default: None, body }
    }
}

pub(super) struct Expander<'a> {
    files: &'a mut Files,
    find: &'a mut dyn FnMut(&str) -> Option<Source>,
    macros: FxHashMap<Rc<str>, Rc<Macro>>,
    /// What is still to be read, backwards: from files, and on top of that from macros.
    input: Vec<Token>,
    pending: Vec<Token>,
    produced: usize,
    produced_in_all: usize,
    includes: usize,
    pub output: Vec<Token>,
    pub troubles: Vec<ReadError>,
    pub packages: Vec<String>,
}

impl<'a> Expander<'a> {
    pub fn new(files: &'a mut Files, find: &'a mut dyn FnMut(&str) -> Option<Source>) -> Self {
        Self {
            files,
            find,
            macros: FxHashMap::default(),
            input: Vec::new(),
            pending: Vec::new(),
            produced: 0,
            produced_in_all: 0,
            includes: 0,
            output: Vec::new(),
            troubles: Vec::new(),
            packages: Vec::new(),
        }
    }

    /// Takes a file's definitions, and nothing else of it.
    pub fn learn(&mut self, source: &Source) {
        let start = self.files.add(source.clone());
        self.expand(tokenise(source.text(), start, false));
        self.output.retain(|token| matches!(token.kind, Kind::Trouble(_)));
    }

    pub fn expand(&mut self, tokens: Vec<Token>) {
        self.input.extend(tokens.into_iter().rev());
        loop {
            if self.pending.is_empty() {
                self.produced = 0;
            }
            let Some(token) = self.next() else { return };
            let Kind::Command(name) = &token.kind else {
                self.output.push(token);
                continue;
            };
            match &**name {
                "newcommand"
                | "renewcommand"
                | "providecommand"
                | "DeclareRobustCommand"
                | "DeclareMathOperator" => self.new_command(&token),
                "NewDocumentCommand" | "RenewDocumentCommand" | "DeclareDocumentCommand" => {
                    self.document_command()
                }
                "DeclarePairedDelimiter" => self.paired_delimiter(token.origin),
                "def" | "gdef" | "edef" | "xdef" => self.def(),
                "let" => self.let_(),
                "newenvironment" | "renewenvironment" => self.new_environment(),
                "begin" | "end" => self.environment(&token),
                "input" | "include" | "usepackage" | "RequirePackage" => self.include(&token),
                _ => match self.macros.get(name).cloned() {
                    Some(own) => self.call(&own, &token),
                    None => self.output.push(token),
                },
            }
        }
    }

    fn next(&mut self) -> Option<Token> {
        self.pending.pop().or_else(|| self.input.pop())
    }

    fn peek(&self) -> Option<&Kind> {
        self.pending.last().or(self.input.last()).map(|token| &token.kind)
    }

    fn take(&mut self, kind: &Kind) -> bool {
        while self.peek() == Some(&Kind::Space) && *kind != Kind::Space {
            self.next();
        }
        self.peek() == Some(kind) && self.next().is_some()
    }

    /// Tokens up to `end` outside braces, which is read too.
    fn until(&mut self, end: &[Kind]) -> Vec<Token> {
        let (mut tokens, mut depth) = (Vec::<Token>::new(), 0_usize);
        while let Some(token) = self.next() {
            let is_outside = depth == 0;
            depth = (depth + usize::from(token.kind == Kind::Open))
                .saturating_sub(usize::from(token.kind == Kind::Close));
            tokens.push(token);
            let start = tokens.len().saturating_sub(end.len());
            if is_outside && tokens[start..].iter().map(|own| &own.kind).eq(end) {
                tokens.truncate(start);
                break;
            }
        }
        tokens
    }

    fn argument(&mut self) -> Vec<Token> {
        if self.take(&Kind::Open) {
            self.until(&[Kind::Close])
        } else {
            self.next().into_iter().collect()
        }
    }

    fn optional(&mut self) -> Option<Vec<Token>> {
        self.take(&Kind::Character('[')).then(|| self.until(&[Kind::Character(']')]))
    }

    fn name(&mut self) -> Rc<str> {
        self.argument().iter().map(Token::command).collect::<String>().into()
    }

    fn define(&mut self, name: Rc<str>, own: Macro) {
        if !BUILT_IN.contains(&&*name) {
            self.macros.insert(name, Rc::new(own));
        }
    }

    /// `[2][default]{body}`
    fn latex_macro(&mut self) -> Macro {
        let count =
            self.optional().and_then(|own| spelled(&own).trim().parse().ok()).unwrap_or(0_usize);
        let default = self.optional();
        Macro { default, ..Macro::plain(count.min(9), self.argument()) }
    }

    fn new_command(&mut self, token: &Token) {
        self.take(&Kind::Character('*'));
        let (name, own) = (self.name(), self.latex_macro());
        // Each fragment of ours begins by providing this one, and has names of its own.
        if &*name == "wtjudge" {
            self.output.push(Token { kind: Kind::Command("section".into()), origin: token.origin });
        }
        if token.command() != "providecommand" || !self.macros.contains_key(&name) {
            self.define(name, own);
        }
    }

    /// Only one whose arguments are all mandatory is defined.
    fn document_command(&mut self) {
        let (name, kinds, body) =
            (self.name(), spelled(&self.argument()).replace(' ', ""), self.argument());
        if kinds.len() <= 9 && kinds.bytes().all(|own| own == b'm') {
            self.define(name, Macro::plain(kinds.len(), body));
        }
    }

    fn paired_delimiter(&mut self, origin: Origin) {
        let (name, left, right) = (self.name(), self.argument(), self.argument());
        let body = [left, vec![Token { kind: Kind::Parameter(1), origin }], right].concat();
        self.define(name, Macro { prefix: vec![Kind::Character('*')], ..Macro::plain(1, body) });
    }

    fn def(&mut self) {
        let name = self.name();
        self.take(&Kind::Open).then(|| self.pending.push(Token { kind: Kind::Open, origin: 0 }));
        let mut parts = vec![Vec::new()];
        while self.peek().is_some_and(|kind| !matches!(kind, Kind::Open | Kind::Paragraph)) {
            match (self.next().map(|token| token.kind), parts.last_mut()) {
                (Some(Kind::Parameter(_)), _) => parts.push(Vec::new()),
                (kind, Some(part)) => part.extend(kind),
                _ => {}
            }
        }
        let own = Macro {
            prefix: parts.remove(0),
            parameters: parts,
            default: None,
            body: self.argument(),
        };
        self.define(name, own);
    }

    fn let_(&mut self) {
        let name = self.name();
        self.take(&Kind::Character('='));
        let body = self.argument();
        match body.first().and_then(|own| self.macros.get(own.command())).cloned() {
            Some(own) => _ = self.macros.insert(name, own),
            None => {
                // The meaning is kept even if the command is redefined next.
                let frozen = |own: &Token| Token {
                    kind: Kind::Command(format!("\\{}", own.command()).into()),
                    origin: own.origin,
                };
                let body = body
                    .iter()
                    .map(|own| if own.command().is_empty() { own.clone() } else { frozen(own) })
                    .collect();
                self.define(name, Macro::plain(0, body));
            }
        }
    }

    fn new_environment(&mut self) {
        self.take(&Kind::Character('*'));
        let (name, begin) = (spelled(&self.argument()), self.latex_macro());
        let end = Macro::plain(0, self.argument());
        self.define(format!("begin {name}").into(), begin);
        self.define(format!("end {name}").into(), end);
    }

    fn environment(&mut self, token: &Token) {
        let name = spelled(&self.argument());
        if let Some(own) = self.macros.get(format!("{} {name}", token.command()).as_str()).cloned()
        {
            return self.call(&own, token);
        }
        let name = name.trim_end_matches('*').into();
        self.output.push(Token {
            kind: if token.command() == "begin" { Kind::Begin(name) } else { Kind::End(name) },
            origin: token.origin,
        });
    }

    fn include(&mut self, token: &Token) {
        let is_package = token.command().ends_with("ackage");
        self.optional();
        let names = spelled(&if self.take(&Kind::Open) {
            self.until(&[Kind::Close])
        } else {
            self.until(&[Kind::Space])
        });
        for name in names.split(',').map(str::trim) {
            self.packages.extend(is_package.then(|| name.to_owned()));
            let file = if is_package { format!("{name}.sty") } else { name.to_owned() };
            match (self.includes < MAX_INCLUDES).then(|| (self.find)(&file)).flatten() {
                Some(source) => {
                    self.includes += 1;
                    let start = self.files.add(source.clone());
                    self.input.append(&mut self.pending);
                    self.input.extend(tokenise(source.text(), start, false).into_iter().rev());
                }
                None if is_package => {}
                None => {
                    let help = "only files in the answer's folder are read, and at most 100; give others' macros with `--macros`";
                    self.complain(
                        token.origin,
                        format!("{} cannot be included", quote(name)),
                        help,
                    );
                }
            }
        }
    }

    fn complain(&mut self, origin: Origin, message: String, help: &str) {
        self.output.push(Token { kind: Kind::Trouble(self.troubles.len()), origin });
        self.troubles.push(ReadError::new(origin..origin + 1, message, help));
    }

    fn call(&mut self, own: &Macro, token: &Token) {
        own.prefix.iter().for_each(|kind| _ = self.take(kind));
        let mut arguments = Vec::new();
        for (index, end) in own.parameters.iter().enumerate() {
            arguments.push(match &own.default {
                Some(default) if index == 0 => self.optional().unwrap_or_else(|| default.clone()),
                _ if end.is_empty() => self.argument(),
                _ => self.until(end),
            });
        }
        let argument = |kind: &Kind| {
            if let Kind::Parameter(number) = kind {
                arguments.get(number.checked_sub(1)?)
            } else {
                None
            }
        };
        let size =
            1 + own.body.iter().map(|part| argument(&part.kind).map_or(1, Vec::len)).sum::<usize>();
        (self.produced, self.produced_in_all) = (self.produced + size, self.produced_in_all + size);
        if self.produced > MAX_FOR_ONE_USE || self.produced_in_all > MAX_IN_ALL {
            self.pending.clear();
            if self.produced_in_all > MAX_IN_ALL {
                self.input.clear();
            }
            let message = format!(
                "the macro {} expands without end, or too far",
                quote(&format!("\\{}", token.command()))
            );
            return self.complain(
                token.origin,
                message,
                "check whether it is defined in terms of itself",
            );
        }
        let mut body = own.body.iter().rev().peekable();
        while let Some(part) = body.next() {
            match (argument(&part.kind), &part.kind) {
                (Some(tokens), _) => self.pending.extend(tokens.iter().rev().cloned()),
                // `##1` is a parameter of a macro that this one defines.
                (_, Kind::Character(digit @ '1'..='9'))
                    if body.next_if(|own| own.kind == Kind::Parameter(0)).is_some() =>
                {
                    self.pending.push(Token {
                        kind: Kind::Parameter(*digit as usize - '0' as usize),
                        origin: token.origin,
                    });
                }
                _ => self.pending.push(Token { kind: part.kind.clone(), origin: token.origin }),
            }
        }
    }
}
