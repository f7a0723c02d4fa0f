//! Small random programs, from the constructs that two courses share.

use rustc_hash::FxHashSet;

use crate::base::random::Random;
use crate::course::Course;
use crate::course::Printer;
use crate::notation::{Abbreviations, Spelling};
use crate::term::{Form, FormId, Literal, Role, Sort, Symbol, Term, Terms, parts};

const VARIABLES: [&str; 2] = ["x", "y"];
/// For a name that is not assigned to, so that a call often meets its declaration.
const OTHER_NAME: &str = "p";
const MAX_DEPTH: usize = 4;
const MAX_PARTS: usize = 60;

struct Generator<'a> {
    course: &'a Course,
    forms: Vec<(FormId, &'a Form)>,
    terms: Terms,
    dice: &'a mut Random,
}

fn constructs(course: &Course) -> impl Iterator<Item = (FormId, &Form)> {
    let forms = course.signature.forms();
    forms.filter(|&(id, form)| form.role == Role::Syntax && Some(id) != course.final_phrase)
}

fn assigns(form: &Form) -> bool {
    form.literal(1) == Some(&Literal::Symbol(Symbol::Assign))
}

/// The statements of the first course that the second lacks.
pub(super) fn only_in(one: &Course, other: &Course) -> Vec<String> {
    let theirs: Vec<_> = constructs(other).map(|(_, form)| form.shape()).collect();
    let lacked = constructs(one).filter(|(_, form)| {
        Some(form.sort) == one.program_sort() && !theirs.contains(&form.shape())
    });
    lacked.map(|(_, form)| one.signature.show(form)).collect()
}

/// Up to `count` different programs, the shortest first. Each kind of statement has an equal share.
pub(crate) fn generate(
    [course, other]: [&Course; 2],
    count: usize,
    dice: &mut Random,
) -> Vec<String> {
    let theirs: Vec<_> = constructs(other).map(|(_, form)| form.shape()).collect();
    let forms: Vec<_> =
        constructs(course).filter(|(_, form)| theirs.contains(&form.shape())).collect();
    let statements: Vec<_> = forms
        .iter()
        .filter(|(_, form)| Some(form.sort) == course.program_sort())
        .copied()
        .collect();
    let mut generator = Generator { course, forms: Vec::new(), terms: course.terms.clone(), dice };
    let (mut programs, mut seen) = (Vec::new(), FxHashSet::default());
    for (round, &(id, form)) in statements.iter().cycle().take(20 * count).enumerate() {
        // With half of the statements left out, the others meet more often.
        let is_optional = |own: &Form| Some(own.sort) == course.program_sort() && !assigns(own);
        let is_kept = |&&(own_id, own): &&(FormId, &Form)| {
            own_id == id || !is_optional(own) || generator.dice.below(2) == 0
        };
        let kept = forms.iter().filter(is_kept).copied().collect();
        generator.forms = kept;
        let program = generator.filled(id, form, (round / statements.len() % MAX_DEPTH) as isize);
        let size = program.map_or(usize::MAX, |own| parts(&generator.terms, own).count());
        programs.extend(
            program.filter(|&own| size <= MAX_PARTS && seen.insert(own)).map(|own| (size, own)),
        );
        if programs.len() == count {
            break;
        }
    }
    programs.sort_by_key(|&(size, _)| size);
    let names = Abbreviations::default();
    let printer = Printer::new(course, &generator.terms, &names);
    programs.iter().map(|&(_, own)| Spelling::Unicode.spell(&printer.term(own))).collect()
}

impl Generator<'_> {
    /// Recurses on `depth`, and a few levels more to finish.
    fn filled(&mut self, id: FormId, form: &Form, depth: isize) -> Option<Term> {
        let is_target =
            |index: usize| form.literal(index + 1) == Some(&Literal::Symbol(Symbol::Assign));
        let mut children = Vec::new();
        for (index, sort) in (0..form.items.len()).filter_map(|own| Some((own, form.hole(own)?))) {
            let is_variable = is_target(index) && self.course.signature.fits(Sort::VARIABLE, sort);
            let is_name = sort == Sort::VARIABLE && !is_variable && children.is_empty();
            children.push(if is_name && self.dice.below(8) > 0 {
                self.terms.variable(OTHER_NAME)
            } else {
                self.phrase(if is_variable { Sort::VARIABLE } else { sort }, depth)?
            });
        }
        Some(self.terms.phrase(id, &children))
    }

    fn phrase(&mut self, sort: Sort, depth: isize) -> Option<Term> {
        let signature = &self.course.signature;
        let atoms: Vec<_> = [Sort::VARIABLE, Sort::NUMBER]
            .into_iter()
            .filter(|&own| signature.fits(own, sort))
            .collect();
        if !atoms.is_empty() && (depth <= 0 || !sort.is_syntactic() || self.dice.below(3) == 0) {
            return Some(match atoms[self.dice.below(atoms.len())] {
                Sort::VARIABLE => self.terms.variable(VARIABLES[self.dice.below(VARIABLES.len())]),
                _ => self.terms.integer(self.dice.between(0, 3)),
            });
        }
        // Near the leaves, only forms that do not hold their own sort again.
        let is_allowed = |form: &Form| {
            signature.fits(form.sort, sort)
                && (depth > 0 || form.holes().all(|own| !signature.fits(form.sort, own)))
        };
        let weighted = self.forms.iter().filter(|(_, form)| is_allowed(form) && depth > -4);
        // Assignments make a difference visible, and constants hide one.
        let weight =
            |form: &Form| if assigns(form) { 4 } else { 1 + usize::from(form.items.len() > 1) };
        let choices: Vec<_> =
            weighted.flat_map(|&own| std::iter::repeat_n(own, weight(own.1))).collect();
        let &(id, form) = choices.get(self.dice.below(choices.len()))?;
        // The parts of an assignment or a test keep some depth of their own.
        let is_flat = depth == 1 && form.holes().all(|own| own != sort);
        let depth = if is_flat && self.dice.below(2) == 0 { 1 } else { depth - 1 };
        self.filled(id, form, depth)
    }
}
