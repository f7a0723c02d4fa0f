//! Finds what the answer says its names mean, and which definition holds where.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::answer::document::{AnswerDocument, Position};
use crate::answer::formula::{Formula, key};
use crate::check::budget::Effort;
use crate::check::names::state_cache::SettledStates;
use crate::course::Course;
use crate::syntax::LexemeKind;
use crate::term::{Signature, Sort};

pub(in crate::check) struct Definition<'p> {
    pub name: String,
    pub formula: &'p Formula,
    /// The right side, and perhaps more after it.
    pub body: Range<usize>,
    position: Position,
}

/// A comparison in the prose, which may be about the arbitrary state: `s(x) > 0`.
pub(in crate::check) struct Fact<'p> {
    pub formula: &'p Formula,
    pub range: Range<usize>,
    /// Whether it follows `σ ⊨`.
    pub is_satisfied: bool,
    position: Position,
}

pub(in crate::check) struct Definitions<'p> {
    pub all: Vec<Definition<'p>>,
    /// What all derivations together have spent on reading.
    pub effort: Effort,
    pub settled: SettledStates,
    by_name: FxHashMap<String, Vec<usize>>,
    /// By region and name, where a derivation first uses it.
    first_uses: FxHashMap<(usize, String), Position>,
    regions: &'p [usize],
    facts: Vec<Fact<'p>>,
    /// The words that are assigned to, or that a state gives a value.
    variables: FxHashMap<String, &'p str>,
    /// For names like `s₆₁`, the variables in the order that the answer gives.
    orders: Vec<(Position, Vec<String>)>,
}

/// Whether a word may stand for a state that nothing defines.
pub(in crate::check) fn is_state_letter(course: &Course, word: &str) -> bool {
    let stem = word.split(|own: char| !own.is_alphabetic()).next().unwrap_or_default();
    let is_letter = |own: char| {
        "sστρξ".contains(own)
            || course.signature.letter(Sort::STATE).is_some_and(|letter| letter.starts_with(own))
    };
    stem.starts_with(is_letter) && stem.chars().all(|own| stem.starts_with(own))
}

/// Whether a word has the look of a name: a capital, a Greek letter or a subscript.
pub(in crate::check) fn looks_like_name(word: &str) -> bool {
    word.starts_with(|own: char| own.is_uppercase() || ('α'..='ω').contains(&own))
        || word.contains('…')
        || Signature::stem(word) != word
}

impl<'p> Definitions<'p> {
    pub fn new(paper: &'p AnswerDocument, course: &Course) -> Self {
        let nodes = paper.nodes.iter().filter(|node| node.item < paper.regions.len());
        let in_trees =
            nodes.flat_map(|node| [&node.formula, &node.label].map(|own| (node.item, own, true)));
        let formulas: Vec<_> = in_trees
            .chain(paper.passages.iter().map(|own| (own.item, &own.formula, false)))
            .collect();
        let mut found = Self {
            all: Vec::new(),
            effort: Effort::for_answer(formulas.iter().map(|(_, own, _)| own.len()).sum()),
            settled: SettledStates::default(),
            by_name: FxHashMap::default(),
            first_uses: FxHashMap::default(),
            regions: &paper.regions,
            facts: Vec::new(),
            variables: FxHashMap::default(),
            orders: Vec::new(),
        };
        let keywords: FxHashSet<_> = course.signature.keywords().collect();
        formulas.iter().for_each(|&(_, formula, _)| found.note_variables(formula, &keywords));
        for &(item, formula, is_tree) in &formulas {
            found.note_definitions(item, formula, is_tree, &keywords, course);
        }
        for passage in &paper.passages {
            found.note_facts(passage.item, &passage.formula, course);
            found.orders.extend(order(&passage.formula).map(|own| ((passage.item, 0), own)));
        }
        found.all.sort_by_key(|own| own.position);
        for (index, definition) in found.all.iter().enumerate() {
            found.by_name.entry(definition.name.clone()).or_default().push(index);
        }
        formulas
            .iter()
            .for_each(|&(item, formula, is_tree)| found.note_uses(item, formula, is_tree));
        found.orders = (found.orders.iter())
            .map(|(at, order)| {
                (*at, order.iter().map(|own| found.unabbreviated(own, *at)).collect())
            })
            .collect();
        found
    }

    /// The variable that a word stands for, which may be the word itself.
    fn unabbreviated(&self, word: &str, at: Position) -> String {
        let definition = self.resolve(&key(word), at).map(|own| &self.all[own]);
        let alias = definition
            .filter(|own| own.body.len() == 1 && own.formula.is(own.body.start, LexemeKind::Word));
        alias.map_or(word, |own| own.formula.text(own.body.start)).to_owned()
    }

    pub fn is_variable(&self, word: &str) -> bool {
        self.variables.contains_key(&key(word))
            || self.orders.iter().any(|(_, order)| order.iter().any(|own| own == word))
    }

    pub fn variables(&self) -> impl Iterator<Item = &str> {
        self.variables.values().copied()
    }

    fn note_variables(&mut self, formula: &'p Formula, keywords: &FxHashSet<&str>) {
        let mut brackets = Vec::new();
        for index in 0..formula.len() {
            brackets.truncate(formula.depth(index));
            let in_state = brackets.last() == Some(&true);
            let is_set = match formula.text(index + 1) {
                ":=" => !names_a_phrase(formula, index + 2, keywords),
                "↦" | "|->" => true,
                "->" | "→" | "=" => in_state,
                _ => in_state && index > 0 && formula.text(index - 1) == "/",
            };
            if is_set && formula.is(index, LexemeKind::Word) {
                self.variables.insert(key(formula.text(index)), formula.text(index));
            }
            // `B[x = 1]` and `B[[x = 1]]` are no states.
            let before = index.checked_sub(1).map_or("", |own| formula.text(own));
            let is_call =
                before == "[" || before.len() == 1 && before.starts_with(char::is_uppercase);
            brackets.extend(match formula.text(index) {
                "[" | "{" => Some(!is_call),
                "(" | "⟨" | "⟦" => Some(false),
                _ => None,
            });
        }
    }

    /// If a definition begins at `index`, where its right side does.
    fn head(
        &self,
        formula: &Formula,
        index: usize,
        keywords: &FxHashSet<&str>,
        course: &Course,
    ) -> Option<usize> {
        let word = Some(formula.text(index))
            .filter(|own| formula.is(index, LexemeKind::Word) && !keywords.contains(own))?;
        let verb = (index + 2..index + 6)
            .take_while(|&own| !formula.is_prose_mark(own))
            .last()
            .filter(|_| formula.is_prose_mark(index + 1));
        let body = match formula.text(index + 1) {
            "=" => index + 2,
            ":=" if names_a_phrase(formula, index + 2, keywords) => index + 2,
            _ if formula.text(index + 2) == "for"
                && verb == Some(index + 2)
                && looks_like_name(word) =>
            {
                verb? + 2
            }
            _ if ["be", "denote", "denotes", "abbreviate", "abbreviates"]
                .contains(&formula.text(index + 2))
                && !["a", "an", "any", "some", "arbitrary", "such"]
                    .contains(&formula.text(index + 3)) =>
            {
                verb? + 2
            }
            _ => return None,
        };
        let before = index.checked_sub(1).map_or("", |own| formula.text(own));
        let is_after_word = index > 0
            && formula.is(index - 1, LexemeKind::Word)
            && (!keywords.contains(before) || before == "and");
        let is_after_comma = formula.depth(index) == 0 && [",", ".", ":"].contains(&before);
        let is_free = formula.stands_apart(index)
            || is_after_word
            || is_after_comma
            || formula.is_outer_arrow(index - 1);
        let is_state = is_state_letter(course, word) && ["[", "{"].contains(&formula.text(body));
        let is_alias = looks_like_name(word)
            && formula.is(body, LexemeKind::Word)
            && (body + 1 == formula.len()
                || formula.stands_apart(body + 1)
                || formula.is_prose_mark(body + 1));
        (is_free
            && (!self.is_variable(word) || is_state || is_alias)
            && (formula.stands_apart(index) || !before.ends_with([']', '⟧'])))
        .then_some(body)
    }

    fn note_definitions(
        &mut self,
        item: usize,
        formula: &'p Formula,
        is_tree: bool,
        keywords: &FxHashSet<&str>,
        course: &Course,
    ) {
        let heads: Vec<_> = (0..formula.len())
            .filter_map(|index| Some((index, self.head(formula, index, keywords, course)?)))
            .collect();
        for (number, &(index, start)) in heads.iter().enumerate() {
            let is_subject_of_prose = |&(next, _): &(usize, usize)| {
                looks_like_name(formula.text(next)) || formula.stands_apart(next)
            };
            let next = heads[number + 1..]
                .iter()
                .find(|own| is_subject_of_prose(own))
                .map_or(formula.len(), |own| own.0);
            let next = next
                - usize::from(
                    next > start && next < formula.len() && formula.is_connective(next - 1),
                );
            let end = (start..next)
                .find(|&own| formula.is_prose_mark(own) || formula.is_outer_arrow(own))
                .unwrap_or(next);
            // `T1 =` heads a subtree.
            if start < end {
                let position = (item, if is_tree { 0 } else { index });
                self.all.push(Definition {
                    name: key(formula.text(index)),
                    formula,
                    body: start..end,
                    position,
                });
            }
        }
    }

    fn note_uses(&mut self, item: usize, formula: &Formula, is_tree: bool) {
        let mut leads_to_arrow = is_tree;
        for index in (0..formula.len()).rev() {
            leads_to_arrow = is_tree
                || formula.is_outer_arrow(index)
                || leads_to_arrow && !formula.is_prose_mark(index) && formula.text(index) != "=";
            let name = (leads_to_arrow && formula.is(index, LexemeKind::Word))
                .then(|| key(formula.text(index)));
            if let Some(name) =
                name.filter(|own| self.by_name.get(own).is_some_and(|all| all.len() > 1))
            {
                let position = (item, if is_tree { 0 } else { index });
                self.first_uses
                    .entry((self.regions[item], name))
                    .and_modify(|own| *own = position.min(*own))
                    .or_insert(position);
            }
        }
    }

    /// Whether no other definition has this one's name.
    pub fn is_only(&self, index: usize) -> bool {
        self.by_name.get(&self.all[index].name).is_some_and(|own| own.len() == 1)
    }

    /// The definition that holds for a derivation at `at`: one in the same exercise if there is any,
    /// on the side on which the answer first defines that name.
    pub fn resolve(&self, name: &str, at: Position) -> Option<usize> {
        let all = self.by_name.get(name)?;
        let region = self.regions[at.0];
        let bound = |region: usize| {
            all.partition_point(|&own| self.regions[self.all[own].position.0] < region)
        };
        let local = &all[bound(region)..bound(region + 1)];
        let first_use = self.first_uses.get(&(region, name.to_owned()));
        let follows_use = local
            .first()
            .zip(first_use)
            .is_some_and(|(&own, &used)| self.all[own].position >= used);
        let candidates = if local.is_empty() { all } else { local };
        let (before, after) =
            candidates.split_at(candidates.partition_point(|&own| self.all[own].position < at));
        if follows_use { after.first().or(before.last()) } else { before.last().or(after.first()) }
            .copied()
    }

    fn note_facts(&mut self, item: usize, formula: &'p Formula, course: &Course) {
        let separates = |index: usize| {
            formula.is_prose_mark(index)
                || formula.depth(index) == 0
                    && (formula.is_connective(index)
                        || [",", ":", ".", "∧", "⊨"].contains(&formula.text(index)))
        };
        let (mut start, mut is_satisfied) = (0, false);
        for end in 0..=formula.len() {
            let is_end = end == formula.len() || separates(end);
            if !is_end && !formula.gap_before(end).contains('\t') {
                continue;
            }
            let looks_up = |index: usize| {
                is_state_letter(course, formula.text(index))
                    && (formula.text(index + 1) == "(" || formula.is(index + 1, LexemeKind::Word))
            };
            // A numbered note belongs to its tree.
            let is_note = formula.text(start) == "(" && formula.text(start + 2) == ")";
            if !is_note
                && (is_satisfied || (start..end).any(looks_up))
                && !(start..end).any(|own| formula.is_outer_arrow(own))
            {
                self.facts.push(Fact {
                    formula,
                    range: start..end,
                    is_satisfied,
                    position: (item, start),
                });
            }
            is_satisfied = formula.text(end) == "⊨" || is_satisfied && formula.text(end) == "∧";
            start = end + usize::from(is_end);
        }
    }

    /// The facts of the exercise that stand last before `at`, or else first after it.
    pub fn facts(&self, at: Position) -> &[Fact<'p>] {
        let bound =
            |region: usize| self.facts.partition_point(|own| self.regions[own.position.0] < region);
        let local = &self.facts[bound(self.regions[at.0])..bound(self.regions[at.0] + 1)];
        let (before, after) = local.split_at(local.partition_point(|own| own.position <= at));
        let are_together = |one: &Fact<'_>, next: &Fact<'_>| {
            one.position.0 == next.position.0
                && !(one.range.end..next.range.start).any(|own| one.formula.is_outer_arrow(own))
        };
        before
            .chunk_by(are_together)
            .next_back()
            .or(after.chunk_by(are_together).next())
            .unwrap_or_default()
    }

    pub fn order(&self, at: Position) -> Option<&[String]> {
        let nearest =
            self.orders.iter().rfind(|(position, _)| *position <= at).or(self.orders.first());
        let local =
            self.orders.iter().find(|(position, _)| self.regions[position.0] == self.regions[at.0]);
        local.or(nearest).map(|(_, order)| order.as_slice())
    }
}

/// After `:=`, what shows that it gives a name and is no assignment.
fn names_a_phrase(formula: &Formula, start: usize, keywords: &FxHashSet<&str>) -> bool {
    let first = formula.text(start);
    formula.depth(start) == 0
        && (["while", "repeat", "skip"].contains(&first) && keywords.contains(first)
            || ["↦", ":="].contains(&formula.text(start + 1))
            || formula.text(start + 2) == "↦")
        && start.checked_sub(2).is_some_and(|name| formula.stands_apart(name))
}

/// The order of variables in `s_{ij} = [y ↦ i, x ↦ j]`, `s_{ij}(y) = i, s_{ij}(x) = j` or our own key.
fn order(formula: &Formula) -> Option<Vec<String>> {
    if let Some(of) = (1..formula.len())
        .find(|&index| formula.text(index - 1) == "values" && formula.text(index) == "of")
    {
        let start = of + 1 + usize::from(formula.is_prose_mark(of + 1));
        let words = (start..formula.segment_end(start))
            .filter(|&index| formula.is(index, LexemeKind::Word) && formula.text(index) != "and");
        return Some(words.map(|index| formula.text(index).to_owned()).collect());
    }
    let letters = (0..formula.len()).find_map(|index| {
        let (stem, letters) = formula.text(index).split_once('_')?;
        let letters = key(letters).replace(',', "");
        (stem.chars().count() == 1
            && ((2..=6).contains(&letters.len())
                || letters.len() == 1 && formula.text(index + 1) == "=")
            && letters.bytes().all(|own| own.is_ascii_lowercase()))
        .then_some(letters)
    })?;
    let variable = |letter: char| {
        let at = (2..formula.len()).find(|&index| {
            formula.text(index).chars().eq([letter])
                && ["=", "↦", "->", "→"].contains(&formula.text(index - 1))
        })?;
        Some(
            formula
                .text((0..at - 1).rfind(|&index| formula.is(index, LexemeKind::Word))?)
                .to_owned(),
        )
    };
    letters.chars().map(variable).collect()
}
