//! What stands beside a bar or in a margin: rule names in any usual spelling, and side conditions.

use std::ops::Range;

use crate::answer::formula::Formula;
use crate::answer::text::{Origin, ReadError};
use crate::check::context::World;
use crate::check::read::formula::form::Claim;
use crate::check::read::formula::value::{ANY, Reader};
use crate::check::report::mistake::{Blame, Mistake};
use crate::course::{Course, Rule, RuleId};
use crate::derivation::Goal;
use crate::term::{Sort, Term};

/// The first of each row stands for them all.
const STEMS: [&[&str]; 4] = [
    &["equal", "equals"],
    &["ass", "assignment", "assign", "asgn", "asg", ":="],
    &["comp", "composition", "sequence", "seq", ";"],
    &["if", "cond"],
];
const VARIANTS: [&[&str]; 2] =
    [&["tt", "true", "t", "sand", "⊤", "rec"], &["ff", "false", "f", "falsk", "⊥", "end"]];
const TAGS: [&str; 6] = ["ns", "sos", "bss", "sss", "bs", "ss"];

pub(in crate::check) struct Label {
    pub written: String,
    pub place: Range<Origin>,
    key: String,
}

#[derive(Default)]
pub(in crate::check) struct Remarks {
    pub labels: Vec<Label>,
    /// Where a `?` stands for the rule's name.
    pub blank: Option<Range<Origin>>,
    pub false_conditions: Vec<Blame>,
    /// The states that its side conditions are calculated in.
    pub states: Vec<(Term, Range<Origin>)>,
}

/// `[While^{true}_{ns}]` is `whilett`.
fn key(text: &str, course: &Course) -> String {
    let lower = text
        .to_lowercase()
        .replace('≥', ">=")
        .replace('≤', "<=")
        .replace("rule", "")
        .replace("axiom", "");
    let has_letters = lower.chars().any(char::is_alphabetic);
    let whole: String = lower
        .chars()
        .filter(|&own| {
            own.is_alphanumeric() || "⊤⊥".contains(own) || !has_letters && ":=;<>".contains(own)
        })
        .collect();
    let tags = course
        .all_judgements()
        .map(|(_, own)| own.tag.as_str())
        .filter(|own| !own.is_empty())
        .chain(TAGS);
    // In `ass`, the letters of a tag are part of the name.
    let is_set_off = |tag: &&str| {
        lower.rfind(*tag).is_some_and(|at| {
            !lower[..at].ends_with(char::is_alphabetic)
                || at > 2 && tag.len() + at == lower.len() && *tag != "ss"
        })
    };
    let tag = tags.filter(is_set_off).find(|tag| whole.len() > tag.len() && whole.contains(tag));
    let whole = tag
        .and_then(|tag| whole.rsplit_once(tag))
        .map_or(whole.clone(), |(before, after)| format!("{before}{after}"));
    let stem = STEMS.iter().find_map(|row| {
        row.iter()
            .filter_map(|own| whole.strip_prefix(own))
            .min_by_key(|rest| rest.len())
            .map(|rest| format!("{}{rest}", row[0]))
    });
    let whole = stem.unwrap_or(whole);
    let variant = |stem: &str| {
        VARIANTS
            .iter()
            .find(|row| whole.strip_prefix(stem).is_some_and(|rest| row.contains(&rest)))
            .map(|row| format!("{stem}{}", row[0]))
    };
    ["if", "while", "repeat"].into_iter().find_map(variant).unwrap_or(whole)
}

/// The keys of a rule's names, and of their first word, which is all that some write.
pub(in crate::check) struct RuleKeys(Vec<[String; 3]>);

impl RuleKeys {
    pub fn new(course: &Course) -> Self {
        let keys = |rule: &Rule| {
            let typeset = rule
                .label
                .as_ref()
                .map_or(rule.name.clone(), |own| format!("{}-{}", own.base, own.superscript));
            let whole = key(&rule.name, course);
            let stem = ["if", "while", "repeat"]
                .into_iter()
                .find(|own| whole.starts_with(own))
                .map(str::to_owned);
            [
                whole,
                key(&typeset, course),
                stem.unwrap_or_else(|| {
                    key(rule.name.split('-').next().unwrap_or_default(), course)
                }),
            ]
        };
        Self(course.rules.iter().map(keys).collect())
    }

    /// The first rule for this judgement that a label names.
    pub fn rule(&self, label: &Label, course: &Course, like: RuleId) -> Option<RuleId> {
        let mut rules = course
            .rule_ids()
            .filter(|&own| course.rule(own).judgement == course.rule(like).judgement);
        rules.find(|own| self.names(label, own.index()))
    }

    /// Whether a key names a rule, or has a number that its family of rules lacks.
    fn is_label(&self, key: &str) -> bool {
        let family =
            |own: &str| own.strip_suffix(|own: char| own.is_ascii_digit()).map(str::to_owned);
        let own = family(key).filter(|own| !own.is_empty());
        self.0.iter().flatten().any(|name| name == key || own.is_some() && family(name) == own)
    }

    pub fn names(&self, label: &Label, rule: usize) -> bool {
        self.0[rule].contains(&label.key)
    }
}

impl World<'_> {
    fn label(&self, formula: &Formula, range: Range<usize>, keys: &RuleKeys) -> Option<Label> {
        const MAX_LEXEMES: usize = 12;
        let written = (range.len() <= MAX_LEXEMES).then(|| formula.spelled(range.clone()))?;
        let key =
            Some(key(written, self.course)).filter(|own| !own.is_empty() && keys.is_label(own))?;
        Some(Label {
            written: written
                .replace(crate::answer::text::BOUNDARY, "")
                .replace("^_", "_")
                .trim_start_matches('_')
                .to_owned(),
            place: formula.place(range),
            key,
        })
    }

    /// Words that are neither a rule's name nor a formula are passed over.
    pub fn remarks(
        &mut self,
        formula: &Formula,
        range: Range<usize>,
        keys: &RuleKeys,
        remarks: &mut Remarks,
    ) -> Result<(), ReadError> {
        let (mut index, mut may_name) = (range.start, true);
        while index < range.end {
            self.definitions.effort.look_at((range.end - index) / 4);
            self.definitions.effort.check(|| formula.place(index..index + 1))?;
            let group = formula
                .after_group(index)
                .filter(|&after| after <= range.end && ["[", "("].contains(&formula.text(index)));
            let run_end = (index + 1..range.end)
                .find(|&own| {
                    formula.gap_before(own).contains(char::is_whitespace)
                        || formula.text(own) == ","
                })
                .unwrap_or(range.end);
            let is_joint = run_end == index + 1
                && (formula.is_connective(index)
                    || [",", ".", ":", ")", "]"].contains(&formula.text(index)));
            let named = match group {
                Some(after) => {
                    self.label(formula, index + 1..after - 1, keys).map(|own| (own, after))
                }
                None => self
                    .label(formula, index..run_end, keys)
                    .filter(|_| {
                        (may_name || ["rule", "axiom"].contains(&formula.text(run_end)))
                            && !is_joint
                    })
                    .map(|own| (own, run_end)),
            };
            if may_name && formula.text(index) == "?" && run_end == index + 1 {
                remarks.blank = Some(formula.place(index..run_end));
            }
            may_name = ["by", "rule", "axiom", "using"].contains(&formula.text(index));
            let is_filler = may_name || formula.text(index) == "the";
            if let Some((label, after)) = named {
                remarks.labels.push(label);
                index = after;
            } else if is_joint || is_filler {
                index += 1;
            } else if let Some(after) = self.condition(formula, index..range.end, remarks)? {
                index = after;
            } else if group.is_some() {
                index += 1;
            } else {
                let depth = formula.depth(index);
                let ends = |&own: &usize| {
                    formula.depth(own) < depth
                        || formula.depth(own) == depth
                            && (formula.text(own) == ","
                                || formula.opens_configuration(own)
                                || ["where", "since", "hvor", "fordi"].contains(&formula.text(own)))
                };
                index = (index + 1..range.end).find(ends).unwrap_or(range.end);
            }
        }
        Ok(())
    }

    /// Checks the side condition that begins the stretch, if one does, and returns its end.
    pub fn condition(
        &mut self,
        formula: &Formula,
        range: Range<usize>,
        remarks: &mut Remarks,
    ) -> Result<Option<usize>, ReadError> {
        let (start, before) = (range.start, self.reading.clone());
        let mut reader = Reader::new(self, formula, range.clone());
        let is_formula = reader.function().is_some();
        reader.world.last_call = None;
        let value = reader.satisfaction().unwrap_or_else(|| reader.value(ANY)).and_then(|own| {
            if reader.at_remark() || reader.text() == "]" {
                Ok(own)
            } else {
                Err(reader.expected("the end of the side condition", "put a comma before the next"))
            }
        });
        let end = reader.position;
        // A function's value alone, as in `B⟦x < 1⟧s`, claims nothing.
        let inside = usize::from(["(", "¬"].contains(&formula.text(start)));
        let has_relation = (start..end).any(|own| {
            formula.depth(own) <= formula.depth(start) + inside && formula.is_comparison(own)
        });
        reader.position = start;
        let mut clause = (start..range.end).take_while(|&own| {
            formula.text(own) != "," || formula.depth(own) > formula.depth(start)
        });
        let is_label = reader.text() == "[" && reader.ahead(1) != "]" && !reader.at_bindings();
        let is_judgement = reader.at_state()
            && !is_label
            && clause.any(|own| ["⊢", "|-"].contains(&formula.text(own)))
            || formula.opens_configuration(start)
                && (start..range.end).any(|own| formula.is_outer_arrow(own));
        match value {
            Ok(truth) if has_relation && [Term::TRUE, Term::FALSE].contains(&truth) => {
                remarks.false_conditions.extend((truth == Term::FALSE).then(|| Blame {
                    place: formula.place(start..end),
                    mistake: Mistake::FalseRemark,
                }));
                // A value like `σ(x) + 1` may well be given in terms of an earlier state.
                let is_test = |own: &Goal| {
                    self.course.judgement(own.judgement).sorts.last() == Some(&Sort::TRUTH)
                };
                let call = self.last_call.clone().filter(|own| is_formula || is_test(own));
                remarks.states.extend(
                    call.and_then(|own| self.state_of(&own))
                        .map(|own| (own, formula.place(start..end))),
                );
                Ok(Some(end))
            }
            _ if is_judgement => {
                let claim = reader.claim(None)?;
                let end = reader.position;
                remarks.false_conditions.extend(self.verify(&claim));
                let goal = self.goal(&claim);
                remarks.states.extend(self.state_of(&goal).map(|own| (own, claim.place.clone())));
                Ok(Some(end))
            }
            Err(trouble) if is_formula => Err(trouble),
            _ => {
                self.reading = before;
                Ok(None)
            }
        }
    }

    /// The state that a goal starts from.
    pub fn state_of(&self, goal: &Goal) -> Option<Term> {
        self.course
            .judgement(goal.judgement)
            .inputs
            .iter()
            .find_map(|&own| self.state_in(goal.arguments[own]))
    }

    /// A side condition that is false, or is calculated in a state that none of these terms has.
    pub fn faulty_condition(&mut self, remarks: &Remarks, of_step: &[Term]) -> Option<Blame> {
        let states: Vec<_> = of_step.iter().filter_map(|&own| self.state_in(own)).collect();
        let is_known = !states.is_empty() && !of_step.contains(&Term::UNKNOWN);
        let stale = remarks
            .states
            .iter()
            .find(|&&(state, _)| is_known && !states.iter().any(|&own| self.same(own, state)));
        let stale =
            stale.map(|(_, place)| Blame { place: place.clone(), mistake: Mistake::StaleRemark });
        let blank = remarks.blank.clone().map(|place| Blame { place, mistake: Mistake::Blank });
        remarks.false_conditions.first().cloned().or(stale).or(blank)
    }

    /// What is false about a judgement that a side condition cites.
    fn verify(&mut self, claim: &Claim) -> Option<Blame> {
        let goal = self.goal(claim);
        let derived = match self.solver.solve(&goal, false) {
            Ok(own) => self.concluded(own.judgement, &own.arguments).arguments,
            Err(cause) => {
                return Some(Blame {
                    place: claim.place.clone(),
                    mistake: Mistake::Underivable { goal, cause },
                });
            }
        };
        let outputs = &self.course.judgement(claim.judgement).outputs;
        let &position =
            outputs.iter().find(|&&own| !self.same(derived[own], goal.arguments[own]))?;
        let mistake = Mistake::WrongResult {
            expected: derived[position],
            written: goal.arguments[position],
            goal,
            is_derived: true,
            is_axiom: false,
        };
        Some(Blame { place: claim.places[position].clone(), mistake })
    }

    /// A claim with its arguments in normal form.
    pub fn goal(&mut self, claim: &Claim) -> Goal {
        let sorts = &self.course.judgement(claim.judgement).sorts;
        Goal {
            judgement: claim.judgement,
            arguments: claim
                .arguments
                .iter()
                .zip(sorts)
                .map(|(&term, &sort)| self.normal(term, sort))
                .collect(),
        }
    }
}
