//! Reads judgements and configurations by the course's forms, with any usual brackets and arrows.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::answer::formula::key;
use crate::answer::text::{Origin, ReadError};
use crate::base::diagnostic::{grouped, quote};
use crate::check::context::World;
use crate::check::names::definitions::looks_like_name;
use crate::check::read::formula::value::{Read, Reader, SUM};
use crate::course::JudgementId;
use crate::syntax::{LexemeKind, Mode, Parser, Want};
use crate::term::{Builtin, FormId, Literal, Part, Sort, Symbol, Term, View};

/// The most lexemes in a phrase, and that its names may stand for.
const MAX_LENGTH: usize = 1_000_000;

/// A judgement as the answer states it.
#[derive(Clone, Debug)]
pub(in crate::check) struct Claim {
    pub judgement: JudgementId,
    pub arguments: Vec<Term>,
    pub places: Vec<Range<Origin>>,
    pub place: Range<Origin>,
}

type Atoms = FxHashMap<usize, (Term, usize)>;
type Placed = (Term, Range<Origin>);

impl World<'_> {
    /// The exercise's variable that a word spells, as `x_1` may spell `x1`.
    pub fn spelling(&self, word: &str) -> Option<Term> {
        let is_exact = || {
            self.spellings
                .values()
                .any(|&own| matches!(self.seen().view(own), View::Variable(name) if name == word))
        };
        self.spellings.get(&key(word)).copied().filter(|_| !is_exact())
    }

    /// For `while…od`, the only such phrase in the exercise.
    fn shortened(&self, word: &str) -> Option<Term> {
        let (first, last) =
            key(word).split_once('…').map(|(first, last)| (first.to_owned(), last.to_owned()))?;
        let (mut pending, mut found) =
            (vec![self.root.or(self.exercise.program.map(|(own, _)| own))?], Vec::new());
        while let Some(term) = pending.pop() {
            pending.extend(self.seen().children(term));
            let words: Vec<_> = self
                .seen()
                .form(term)
                .into_iter()
                .flat_map(|own| self.course.signature.form(own).literals())
                .map(Literal::text)
                .collect();
            found.extend(
                (words.first() == Some(&first.as_str()) && words.last() == Some(&last.as_str()))
                    .then_some(term),
            );
        }
        found.first().copied().filter(|&only| found.iter().all(|&own| own == only))
    }
}

impl Reader<'_, '_> {
    /// The names and records ahead, for the phrase parser to take as they are.
    fn atoms(&mut self) -> Read<(Atoms, Vec<(usize, ReadError)>)> {
        let (mut atoms, mut troubles) = (FxHashMap::default(), Vec::new());
        let (formula, start, depth) =
            (self.formula, self.position, self.formula.depth(self.position));
        let has_records = self.world.course.signature.builtin(Builtin::Record).is_some();
        let has_locations = self.world.course.signature.builtin(Builtin::New).is_some();
        let is_over = |index: usize| {
            formula.depth(index) < depth
                || formula.depth(index) == depth
                    && (formula.arrow(index).is_some()
                        || [",", "⊢", "|-"].contains(&formula.text(index)))
        };
        let mut index = start;
        while index < self.end && !is_over(index) {
            self.position = index;
            if index - start > MAX_LENGTH {
                let message =
                    format!("this has over {} words and symbols", grouped(MAX_LENGTH as u64));
                return Err(self.trouble(start, message, "check whether its brackets are closed"));
            }
            let word = formula.text(index);
            let atom = match word {
                "{" if has_records => self.value(SUM).ok(),
                _ if has_locations
                    && self.ahead(1) == "["
                    && formula.is(index + 2, LexemeKind::Number) =>
                {
                    self.location().ok()
                }
                _ if formula.is(index, LexemeKind::Word) => match self.world.meaning(word) {
                    Some(Err(trouble)) => {
                        troubles.push((index, trouble));
                        None
                    }
                    meaning => meaning
                        .and_then(Result::ok)
                        .or_else(|| self.world.shortened(word))
                        .or_else(|| self.world.spelling(word)),
                },
                _ => None,
            };
            let count = atom.map_or(1, |_| (self.position - index).max(1));
            atoms.extend(atom.map(|term| (formula.lexemes[index].span.start, (term, count))));
            index += count;
        }
        self.position = start;
        self.world.definitions.effort.read(index - start);
        self.world.definitions.effort.check(|| formula.place(start..start + 1))?;
        Ok((atoms, troubles))
    }

    pub fn phrase(&mut self, sort: Sort) -> Read<Term> {
        let (start, (atoms, troubles)) = (self.position, self.atoms()?);
        let named: usize =
            atoms.values().filter_map(|(term, _)| self.world.lengths.get(term)).sum();
        let (formula, signature) = (self.formula, &self.world.course.signature);
        let mut parser = Parser::new(
            formula.cursor(start..self.end),
            signature,
            &mut self.world.solver.machine.terms,
            Mode::Program,
        );
        parser.atoms = atoms;
        let result = parser.phrase(Want::any(sort));
        self.position = parser.cursor.position();
        self.world.bracketed.extend(parser.bracketed.iter().map(|own| own.occurrence()));
        if let Some((_, trouble)) = troubles
            .into_iter()
            .find(|&(index, _)| index < self.position + usize::from(result.is_err()))
        {
            return Err(trouble);
        }
        // A name that nothing defines may pass for a variable, or make the phrase fail.
        let is_whole = |index: usize| {
            (index == start || formula.text(index - 1) == ";")
                && (index + 1 == self.position || formula.text(index + 1) == ";")
        };
        let is_undefined = |&index: &usize| {
            let word = formula.text(index);
            let is_statement = Some(sort) == self.world.course.program_sort()
                && (is_whole(index) || result.is_err() && index + 1 == self.position);
            let is_known =
                self.world.meaning(word).or(self.world.shortened(word).map(Ok)).is_some()
                    || self.world.definitions.is_variable(word)
                    || self.world.spellings.contains_key(&key(word));
            formula.is(index, LexemeKind::Word)
                && (is_statement || word.contains('…'))
                && looks_like_name(word)
                && !is_known
                && !signature.keywords().any(|own| own == word)
        };
        match (start..self.position).find(is_undefined) {
            Some(index) => {
                let message = format!("{} is not defined", quote(formula.text(index)));
                Err(ReadError::new(
                    formula.place(index..index + 1),
                    message,
                    "define it like `W = while …`, before or after the derivation",
                )
                .undefined())
            }
            None if named > MAX_LENGTH => Err(self.trouble(
                start,
                "this is too long once its names are written out",
                "check whether a definition doubles another",
            )),
            None => {
                let term = result.map_err(|error| formula.trouble(error))?;
                self.world.lengths.entry(term).or_insert(named + self.position - start);
                Ok(term)
            }
        }
    }

    pub fn operand(&mut self, sort: Sort) -> Read<Term> {
        let (course, start) = (self.world.course, self.position);
        let configuration = course
            .all_judgements()
            .filter_map(|(_, own)| own.configuration)
            .find(|&own| course.signature.form(own).sort == sort);
        let term = match (sort, configuration) {
            _ if self.text() == "?" => return self.state(),
            (_, Some(form)) => return self.configuration(form),
            (Sort::STATE, _) => return self.state(),
            (Sort::VARIABLE, _) => return self.location(),
            _ if sort.is_value() => self.value(SUM)?,
            _ => return self.result_or_phrase(sort),
        };
        let found = course.signature.sort_of(self.world.seen(), term);
        if !course.signature.fits(found, sort) {
            return Err(self.trouble(
                start,
                format!(
                    "expected {}, found {}",
                    course.signature.describe(sort),
                    course.signature.describe(found)
                ),
                "check which judgement this is",
            ));
        }
        Ok(term)
    }

    /// A result may hold a state, as `exc s` does, or be one.
    fn result_or_phrase(&mut self, sort: Sort) -> Read<Term> {
        let signature = &self.world.course.signature;
        let holds_state = signature.forms().find(|(_, form)| {
            let begins =
                form.literal(0).is_some_and(|own| [own.text(), own.ascii()].contains(&self.text()));
            begins
                && form.sort == sort
                && form.is_in_programs()
                && form.holes().any(|own| own == Sort::STATE)
        });
        match holds_state {
            Some((id, _)) => {
                let parts: Vec<_> =
                    self.form(id, None)?.into_iter().map(|(term, _)| term).collect();
                Ok(self.world.terms().phrase(id, &parts))
            }
            None if signature.fits(Sort::STATE, sort) && self.at_state() => self.state(),
            None => self.phrase(sort),
        }
    }

    /// `⟨S, s⟩`, or a final state.
    pub fn configuration(&mut self, form: FormId) -> Read<Term> {
        if self.text() == "?" {
            return self.state();
        }
        let start = self.position;
        let is_pair = ["⟨", "<", "\u{3008}"].contains(&self.text())
            || self.text() == "(" && !self.at_bindings();
        if let Some(named) = self
            .world
            .meaning(self.text())
            .filter(|_| !self.at_state())
            .transpose()?
            .filter(|&own| self.world.is_configuration(own))
        {
            self.position += 1;
            return Ok(named);
        }
        if is_pair || !self.at_state() {
            let parts: Vec<_> = self.form(form, None)?.into_iter().map(|(term, _)| term).collect();
            return Ok(self.world.terms().phrase(form, &parts));
        }
        let (course, state) = (self.world.course, self.state()?);
        match course.final_phrase.map(|own| self.world.terms().phrase(own, &[])) {
            _ if course.signature.fits(Sort::STATE, course.signature.form(form).sort) => Ok(state),
            Some(empty) => Ok(self.world.terms().phrase(form, &[empty, state])),
            None => Err(self.trouble(
                start,
                "expected a configuration, found a state",
                "write it like `⟨S, s⟩`",
            )),
        }
    }

    /// A subscript or superscript on an arrow.
    pub fn script(&mut self) -> Option<Range<usize>> {
        let start = self.position;
        let is_marked =
            self.text().starts_with(['_', '^']) || self.text() == "*" || self.text() == "∗";
        if !is_marked || self.text().len() > 1 && self.formula.gap_before(start).contains(' ') {
            return None;
        }
        self.position += 1;
        if ["_", "^"].contains(&self.formula.text(start)) {
            self.position =
                self.formula.after_group(self.position).unwrap_or(self.position + 1).min(self.end);
        }
        Some(start..self.position)
    }

    fn literal(&mut self, literal: &Literal) -> bool {
        let is_arrow = self.position < self.end && self.formula.arrow(self.position).is_some();
        match literal {
            Literal::Symbol(symbol) if symbol.is_arrow() && is_arrow => {
                self.position += 1;
                while self.text().starts_with('_') && self.script().is_some() {}
                true
            }
            Literal::Word(word) if word.starts_with('_') => {
                _ = self.formula.gap_before(self.position).is_empty() && self.take_text(&word[1..]);
                true
            }
            Literal::Symbol(Symbol::OpenAngle) => {
                self.take(Symbol::OpenAngle) || self.take_text("(")
            }
            Literal::Symbol(Symbol::CloseAngle) => {
                self.take(Symbol::CloseAngle) || self.take_text(")")
            }
            Literal::Symbol(Symbol::OpenDouble) => {
                self.take(Symbol::OpenDouble) || self.take_text("[")
            }
            Literal::Symbol(Symbol::CloseDouble) => {
                self.take(Symbol::CloseDouble) || self.take_text("]")
            }
            Literal::Symbol(symbol) => self.take(*symbol),
            Literal::Word(word) => self.take_text(word),
        }
    }

    /// The operands of a form. `first` is the first of them, if that has been read.
    pub fn form(&mut self, id: FormId, first: Option<Term>) -> Read<Vec<Placed>> {
        let signature = &self.world.course.signature;
        let mut operands = Vec::from_iter(first.map(|term| (term, 0..0)));
        for item in &signature.form(id).items[operands.len()..] {
            let start = self.position;
            match &item.part {
                Part::Hole(sort) => operands.push((
                    self.nested(|own| own.operand(*sort))?,
                    self.formula.place(start..self.position),
                )),
                Part::Literal(literal) if self.literal(literal) => {}
                Part::Literal(literal) => {
                    return Err(self.expected(
                        &quote(literal.text()),
                        &format!("the form is {}", quote(&signature.show(signature.form(id)))),
                    ));
                }
            }
        }
        Ok(operands)
    }

    /// The first of the course's judgements that can be read here. If `small_step` leaves the choice
    /// open, a judgement with the arrow as written comes before one without.
    pub fn claim(&mut self, small_step: Option<bool>) -> Read<Claim> {
        let (course, start) = (self.world.course, self.position);
        let arrow = (start..self.end)
            .find(|&index| {
                self.formula.depth(index) == self.formula.depth(start)
                    && self.formula.arrow(index).is_some()
            })
            .and_then(|own| self.formula.arrow(own));
        let mut judgements: Vec<_> =
            course.all_judgements().filter(|(_, own)| !own.is_function).collect();
        judgements.sort_by_key(|(_, own)| {
            let has_arrow = course
                .signature
                .form(own.form)
                .literals()
                .any(|literal| Some(literal) == arrow.map(Literal::Symbol).as_ref());
            (
                small_step.map_or(!has_arrow, |is_small| is_small != own.configuration.is_some()),
                Some(own.subject_sort()) != course.program_sort(),
            )
        });
        let mut furthest: Option<(usize, ReadError)> = None;
        for (id, judgement) in judgements {
            let before = self.world.reading.clone();
            self.position = start;
            match self.form(judgement.form, None) {
                Ok(operands) => {
                    let (arguments, places): (Vec<_>, _) = operands.into_iter().unzip();
                    let ends_in_result = course
                        .signature
                        .form(judgement.form)
                        .items
                        .last()
                        .is_some_and(|own| matches!(own.part, Part::Hole(_)));
                    if let Some((&result, &sort)) =
                        arguments.last().zip(judgement.sorts.last()).filter(|_| ends_in_result)
                    {
                        let result = self.world.normal(result, sort);
                        self.restatements(result, |own| {
                            own.operand(sort).map(|term| own.world.normal(term, sort))
                        })?;
                    }
                    return Ok(Claim {
                        judgement: id,
                        arguments,
                        places,
                        place: self.formula.place(start..self.position),
                    });
                }
                Err(trouble)
                    if furthest.as_ref().is_none_or(|(reached, _)| self.position > *reached) =>
                {
                    furthest = Some((self.position, trouble))
                }
                Err(_) => {}
            }
            self.world.reading = before;
        }
        self.position = furthest.as_ref().map_or(start, |(reached, _)| *reached);
        Err(furthest.map_or_else(
            || self.expected("a judgement", "this course declares none"),
            |(_, trouble)| trouble,
        ))
    }

    /// Whether what comes next may follow a formula: a remark, a label, punctuation or nothing.
    pub fn at_remark(&self) -> bool {
        let (formula, index) = (self.formula, self.position);
        let is_wide = formula.stands_apart(index) || formula.gap_before(index).contains("  ");
        let is_operator =
            ["+", "-", "*", "/", ";", ":="].contains(&self.text()) || self.ahead(1) == ":=";
        index >= self.end
            || formula.is_connective(index)
            || [",", ".", "=", "[", "(", ")", "¶", "^", "↛"].contains(&self.text())
            || is_wide && !is_operator
            || self.text() == ";" && self.ahead(1).is_empty()
    }

    /// The right side of a definition.
    pub fn definition(&mut self, sort: Sort) -> Read<Term> {
        if sort == Sort::STATE && !self.at_state() {
            return Err(self.expected("a statement or a state", "a name stands for one of these"));
        }
        let term = self.operand(sort)?;
        // `σ(x + 1)` is a value, and not a state with a remark.
        let is_applied = self.text() == "(" && self.formula.gap_before(self.position).is_empty();
        if self.at_remark() && !is_applied {
            Ok(term)
        } else {
            Err(self.expected(
                "the end of the definition",
                "put `;` between statements, and a comma or a line between definitions",
            ))
        }
    }
}
