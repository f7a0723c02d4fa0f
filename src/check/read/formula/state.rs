//! Reads a state in any usual notation: `s[x ↦ 1]`, `σ[1/x]`, `{x = 1}`, `(x ↦ 1)`, `s₆₁`.

use crate::answer::formula::key;
use crate::base::diagnostic::quote;
use crate::check::names::definitions::is_state_letter;
use crate::check::read::formula::value::{Read, Reader, SUM};
use crate::syntax::LexemeKind;
use crate::term::{Builtin, Signature, Term, View};

const MAPS_TO: [&str; 8] = ["↦", "|->", "->", "→", "⟼", "=", ":=", ":"];
const EXAMPLE: &str = "a state is written like `[x ↦ 1, y ↦ 2]`, `s[x ↦ 1]`, `σ[1/x]` or `{x = 1}`";

impl Reader<'_, '_> {
    /// Whether a bracket comes next that holds values of variables, and not a label or a list.
    pub fn at_bindings(&self) -> bool {
        let (formula, open) = (self.formula, self.position);
        let Some(after) = formula
            .after_group(open)
            .filter(|&own| own <= self.end && ["[", "{", "("].contains(&self.text()))
        else {
            return false;
        };
        let mut separator = open + 2;
        while let Some(next) =
            formula.after_group(separator).filter(|_| formula.text(separator) == "[")
        {
            separator = next;
        }
        let separators = if self.text() == "(" { &MAPS_TO[..5] } else { &MAPS_TO };
        let is_substitution = self.text() == "["
            && after > open + 4
            && formula.text(after - 3) == "/"
            && formula.is(after - 2, LexemeKind::Word);
        formula.is(open + 1, LexemeKind::Word)
            && separators.contains(&formula.text(separator))
            && separator + 2 < after
            || is_substitution
    }

    pub fn at_state(&self) -> bool {
        let is_named = || match self.world.meaning(self.text()) {
            Some(Ok(term)) => matches!(self.world.seen().view(term), View::State),
            _ => is_state_letter(self.world.course, self.text()),
        };
        ["[", "{", "∅"].contains(&self.text())
            || self.at_bindings()
            || self.at(LexemeKind::Word) && is_named()
    }

    pub fn state(&mut self) -> Read<Term> {
        let mut state = match (self.text(), self.ahead(1)) {
            ("?", _) => {
                self.position += 1;
                return Ok(Term::UNKNOWN);
            }
            ("[", "]") | ("{", "}") | ("(", ")") => {
                self.position += 2;
                Term::EMPTY_STATE
            }
            ("=", _) if self.world.implied_state.is_some() => {
                return Ok(self.world.implied_state.unwrap_or(Term::UNKNOWN));
            }
            ("∅", _) => {
                self.position += 1;
                Term::EMPTY_STATE
            }
            ("(", _) if !self.at_bindings() => {
                self.position += 1;
                let inner = self.nested(Self::state)?;
                self.expect(")").map(|()| inner)?
            }
            ("[" | "{" | "(", _) => self.with_bindings(Term::EMPTY_STATE, Builtin::Update)?,
            _ if self.at(LexemeKind::Word) => match self.function() {
                Some(id) => self.nested(|own| own.call(id, None))?,
                None => self.named_state()?,
            },
            _ => return Err(self.expected("a state", EXAMPLE)),
        };
        // What is set off by a space, as `(x = 1)` may be, is more likely a remark than an update.
        while self.at_bindings()
            && (self.text() != "(" || !self.formula.stands_apart(self.position))
            || self.at_faulty_update()
        {
            state = self.with_bindings(state, Builtin::Update)?;
        }
        Ok(state)
    }

    /// A bracket with `↦` in it is an update, however it goes on.
    fn at_faulty_update(&self) -> bool {
        let end = self.formula.after_group(self.position).unwrap_or(self.end).min(self.end);
        ["[", "{"].contains(&self.text())
            && (self.position..end).any(|index| self.formula.text(index) == "↦")
            && !self.formula.stands_apart(self.position)
    }

    /// Reads one bracket of bindings into a state or a record.
    pub fn with_bindings(&mut self, mut whole: Term, update: Builtin) -> Read<Term> {
        let (start, mut seen) = (self.position, Vec::new());
        let closing = [("[", "]"), ("{", "}")]
            .iter()
            .find(|(open, _)| *open == self.text())
            .map_or(")", |(_, close)| close);
        let is_substitution = self.formula.after_group(start).is_some_and(|after| {
            self.formula.text(after.saturating_sub(3)) == "/" && !MAPS_TO.contains(&self.ahead(2))
        });
        self.position += 1;
        while !self.take_text(closing) {
            if !seen.is_empty()
                && !self.take_text(",")
                && !self.take_text(";")
                && !self.formula.starts_row(self.position)
            {
                return Err(self.expected(&format!("`,` or `{closing}`"), EXAMPLE));
            }
            let entry = self.position;
            let (location, value) = if is_substitution {
                let (value, ()) = (self.value(SUM)?, self.expect("/")?);
                (self.location()?, value)
            } else {
                let location = self.location()?;
                if !MAPS_TO.iter().any(|own| self.take_text(own)) {
                    return Err(self.expected("`↦` or `=`", EXAMPLE));
                }
                if self.at_array() {
                    whole = self.nested(|own| own.array(whole, location))?;
                    seen.push(location);
                    continue;
                }
                let value = self.value(SUM)?;
                self.restatements(value, |own| own.value(SUM))?;
                (location, value)
            };
            if seen.len() < 100 && seen.contains(&location) {
                return Err(self.trouble(
                    entry,
                    "this variable is given two values in one bracket",
                    "give each update a bracket of its own",
                ));
            }
            seen.push(location);
            whole = if value == Term::UNKNOWN || whole == Term::UNKNOWN {
                Term::UNKNOWN
            } else {
                self.apply(start, update, &[whole, location, value])?
            };
        }
        Ok(whole)
    }

    fn at_array(&self) -> bool {
        let (formula, open) = (self.formula, self.position);
        let is_comma =
            |own: usize| formula.text(own) == "," && formula.depth(own) == formula.depth(open) + 1;
        let is_tuple = || {
            self.text() == "("
                && formula.after_group(open).is_some_and(|after| (open..after).any(is_comma))
        };
        self.world.course.signature.builtin(Builtin::Element).is_some()
            && (self.text() == "[" || is_tuple())
    }

    /// `[4, 5, 6]` or `(4, 5, 6)`, as the elements from index 0.
    fn array(&mut self, mut state: Term, array: Term) -> Read<Term> {
        let (start, closing) = (self.position, if self.text() == "[" { "]" } else { ")" });
        self.position += 1;
        for index in 0.. {
            let index = self.world.terms().integer(index);
            let element = self.apply(start, Builtin::Element, &[array, index])?;
            state = if self.at_array() {
                self.nested(|own| own.array(state, element))?
            } else {
                let value = self.value(SUM)?;
                self.apply(start, Builtin::Update, &[state, element, value])?
            };
            if !self.take_text(",") {
                break;
            }
        }
        self.expect(closing).map(|()| state)
    }

    /// A variable, or an element of an array.
    pub fn location(&mut self) -> Read<Term> {
        let (start, word) = (self.position, self.text());
        if !self.at(LexemeKind::Word) {
            return Err(self.expected("a variable", EXAMPLE));
        }
        let is_location = |&term: &Term| {
            matches!(self.world.seen().view(term), View::Variable(_) | View::Element(..))
        };
        let known = self
            .world
            .meaning(word)
            .and_then(Result::ok)
            .filter(is_location)
            .or(self.world.spelling(word));
        let mut location = known.unwrap_or_else(|| self.world.terms().variable(word)).unplaced();
        self.position += 1;
        while self.world.course.signature.builtin(Builtin::Element).is_some() && self.take_text("[")
        {
            let (index, ()) = (self.nested(|own| own.value(SUM))?, self.expect("]")?);
            location = self.apply(start, Builtin::Element, &[location, index])?;
        }
        Ok(location)
    }

    fn named_state(&mut self) -> Read<Term> {
        let (start, word) = (self.position, self.text());
        let meaning = self
            .world
            .meaning(word)
            .transpose()?
            .filter(|&own| matches!(self.world.seen().view(own), View::State));
        if meaning.is_none() && !is_state_letter(self.world.course, word) {
            return Err(self.expected("a state", EXAMPLE));
        }
        self.position += 1;
        let name = key(word);
        if let Some(state) = meaning.or_else(|| self.by_value(&name)) {
            return Ok(state);
        }
        let is_first = self.world.reading.base.is_none()
            && [Signature::stem(&name), "0"].iter().any(|end| name.ends_with(end))
            && self.world.lacks_order.is_none_or(|count| count == 1);
        if is_first {
            self.world.adopt_base(name);
        } else if self.world.reading.base.as_ref() != Some(&name) {
            let help = "define it like `s1 = s0[x ↦ 1]`; for a name like s₆₁, give the order like `s_{ij} = [y ↦ i, x ↦ j]`";
            return Err(self
                .trouble(start, format!("the state {} is not defined", quote(word)), help)
                .undefined());
        }
        Ok(self.world.base_state)
    }

    /// The state whose values a subscript lists, if their order is known.
    fn by_value(&mut self, name: &str) -> Option<Term> {
        let subscript = name.trim_start_matches(char::is_alphabetic);
        let values: Vec<&str> = match self.world.reading.order.as_ref().map(Vec::len) {
            Some(1) => vec![subscript],
            _ if subscript.contains(',') => subscript.split(',').collect(),
            _ => subscript.split_inclusive(|_| true).collect(),
        };
        let parse = |text: &&str| {
            if *text == "⊥" { Some(None) } else { text.parse::<i64>().ok().map(Some) }
        };
        let values: Vec<_> = values
            .iter()
            .map(parse)
            .collect::<Option<_>>()
            .filter(|own: &Vec<_>| !own.is_empty())?;
        let Some(order) = self.world.reading.order.clone().filter(|own| own.len() == values.len())
        else {
            self.world.lacks_order = self.world.lacks_order.max(Some(values.len()));
            return None;
        };
        let mut state = Term::EMPTY_STATE;
        for (name, value) in order.iter().zip(values) {
            let variable =
                self.world.spelling(name).unwrap_or_else(|| self.world.terms().variable(name));
            let value = value.map_or(Term::UNKNOWN, |own| self.world.terms().integer(own));
            state = self.world.terms().update(state, variable, value)?;
        }
        Some(state)
    }
}
