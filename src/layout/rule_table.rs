//! A course's grammar, equations and rules, set from its rule file.

use crate::course::{Course, Position, Rule};
use crate::course::{Formula, Printer};
use crate::layout::measure::wrap::pack;
use crate::layout::{Figure, FigureNode, Measure, Page, Part, wrap};
use crate::notation::{Abbreviations, Token, words};
use crate::term::{Role, Sort, Symbol};

/// A rule's parts as tokens.
struct Printed<'a> {
    above: Vec<Formula<'a>>,
    conclusion: Formula<'a>,
    label: Option<Token<'a>>,
    conditions: Vec<Token<'a>>,
}

pub(crate) fn rule_table<'a, M: Measure>(
    course: &'a Course,
    page: &Page<'a, M>,
) -> Vec<Part<'a, M>> {
    let names = Abbreviations::default();
    let printer = Printer::new(course, &course.terms, &names);
    let measure = &page.sizes[0];
    let lines = |formulas: Vec<Vec<Token<'a>>>| {
        Part::lines(formulas.iter().flat_map(|own| wrap(own, measure, page.width)).collect())
    };
    let title = if course.title().is_empty() { course.name() } else { course.title() };
    let mut parts =
        vec![Part::Size(measure), lines(vec![words(title)]), lines(grammar(course, printer))];
    for (id, judgement) in course.all_judgements() {
        let rules = course
            .rules
            .iter()
            .filter(|rule| rule.judgement == id)
            .map(|rule| printed(course, printer, rule));
        if judgement.is_function {
            let equation = |rule: Printed<'a>| match rule.conditions.is_empty() {
                true => rule.conclusion.tokens,
                false => [rule.conclusion.tokens, rule.conditions].join(&Token::Space),
            };
            parts.push(Part::lines(pack(rules.map(equation), measure, page.width).collect()));
            continue;
        }
        parts.push(lines(vec![
            [words("Rules for "), printer.form(course.signature.form(judgement.form))].concat(),
        ]));
        for rule in rules {
            let (size, figure) = figure(&rule, page);
            parts.extend([Part::Size(size), Part::Figure(figure)]);
        }
    }
    parts
}

/// One rule by itself, and the size that it is set in.
pub(crate) fn rule_figure<'a, M: Measure>(
    course: &'a Course,
    rule: &'a Rule,
    page: &Page<'a, M>,
) -> (&'a M, Figure<'a>) {
    let names = Abbreviations::default();
    let mut rule_parts = printed(course, Printer::new(course, &course.terms, &names), rule);
    if !course.judgement(rule.judgement).is_function {
        return figure(&rule_parts, page);
    }
    // An equation has no bar.
    let measure = &page.sizes[0];
    let conditions = std::mem::take(&mut rule_parts.conditions);
    let lines = wrap(&rule_parts.conclusion.tokens, measure, room(page));
    let nodes = lines.into_iter().rev().map(|line| FigureNode::bare(line.cells.concat(), measure));
    let notes = wrap(&conditions, measure, page.width);
    (measure, Figure::new(Vec::new(), stacked(nodes.collect()), notes, measure))
}

/// The width at which a rule's formulas wrap.
fn room(page: &Page<'_, impl Measure>) -> f32 {
    let geometry = page.sizes[0].geometry();
    page.width - geometry.margin - 8.0 * geometry.padding
}

/// `a ::= n | x | a + a`, for each sort of phrase.
fn grammar<'a>(course: &'a Course, printer: Printer<'a, '_>) -> Vec<Vec<Token<'a>>> {
    let signature = &course.signature;
    let letter = |sort: Sort| signature.letter(sort).map(|own| vec![Token::Variable(own.into())]);
    let production = |sort: Sort| {
        let included = signature.includes(sort);
        let is_direct = |&inner: &Sort| {
            !included.iter().any(|other| {
                other != inner
                    && (signature.includes(other).contains(inner)
                        || other == Sort::VALUE && inner.is_value())
            })
        };
        let forms =
            signature.forms().filter(|(_, form)| form.sort == sort && form.role == Role::Syntax);
        let choices: Vec<_> = included
            .iter()
            .filter(is_direct)
            .filter_map(letter)
            .chain(forms.map(|(_, form)| printer.form(form)))
            .collect();
        let [colon, assign, bar] = [Symbol::Colon, Symbol::Assign, Symbol::Bar].map(Token::Symbol);
        let choices = choices.join(&[Token::Space, bar, Token::Space][..]);
        Some([letter(sort)?, vec![Token::Space, colon, assign, Token::Space], choices].concat())
    };
    signature
        .sorts()
        .filter(|&sort| sort.is_syntactic() && !course.is_dropped_sort(sort))
        .filter_map(production)
        .collect()
}

fn printed<'a>(course: &'a Course, printer: Printer<'a, '_>, rule: &'a Rule) -> Printed<'a> {
    let premise = |&term| {
        course.judgement_of(term).map(|id| printer.judgement(id, course.terms.children(term)))
    };
    let mut above: Vec<Formula> = rule.premises.iter().filter_map(premise).collect();
    for condition in rule.conditions.iter().rev() {
        if let Position::Above(position) = condition.position {
            above.insert(position, printer.term(condition.formula).into());
        }
    }
    let beside = rule.conditions.iter().filter(|own| !own.position.is_above());
    Printed {
        above,
        conclusion: printer.judgement(rule.judgement, &rule.arguments),
        label: printer.label(rule),
        conditions: printer.conditions(beside, printer.condition_words().or(Some(["if", "where"]))),
    }
}

/// The rule in a row if it fits, else with its premises above one another, else smaller and wrapped.
fn figure<'a, M: Measure>(rule: &Printed<'a>, page: &Page<'a, M>) -> (&'a M, Figure<'a>) {
    let fits =
        |measure: &M, figure: &Figure| figure.shape.width + measure.geometry().margin <= page.width;
    let arrangements = [(false, true), (false, false), (true, true), (true, false)];
    for measure in page.sizes {
        let mut figures = arrangements.iter().map(|&(is_stacked, is_beside)| {
            arrange(rule, measure, page.width, is_stacked, is_beside)
        });
        if let Some(figure) = figures.find(|figure| fits(measure, figure)) {
            return (measure, figure);
        }
    }
    let measure = &page.sizes[0];
    let wrapped = |formula: &Formula<'a>| {
        wrap(&formula.tokens, measure, room(page)).into_iter().map(|line| line.cells.concat())
    };
    let mut nodes: Vec<_> =
        wrapped(&rule.conclusion).rev().map(|line| FigureNode::bare(line, measure)).collect();
    let top = nodes.pop().map(|node| node.under_bar(None, Vec::new(), measure));
    nodes.extend(top.into_iter().chain(
        rule.above.iter().flat_map(wrapped).rev().map(|line| FigureNode::bare(line, measure)),
    ));
    let notes = wrap(&rule.conditions, measure, page.width);
    (measure, Figure::new(rule.label.iter().cloned().collect(), stacked(nodes), notes, measure))
}

fn arrange<'a>(
    rule: &Printed<'a>,
    measure: &impl Measure,
    width: f32,
    is_stacked: bool,
    is_beside: bool,
) -> Figure<'a> {
    let (remark, below) = if is_beside {
        (rule.conditions.clone(), &[][..])
    } else {
        (Vec::new(), &rule.conditions[..])
    };
    let root = FigureNode::bare(rule.conclusion.clone(), measure).under_bar(
        rule.label.clone(),
        remark,
        measure,
    );
    let above = rule
        .above
        .iter()
        .map(|own| FigureNode { depth: 1, ..FigureNode::bare(own.clone(), measure) });
    let nodes = if is_stacked {
        stacked([root].into_iter().chain(above.rev()).collect())
    } else {
        [FigureNode { premises: rule.above.len(), ..root }].into_iter().chain(above).collect()
    };
    Figure::new(Vec::new(), nodes, wrap(below, measure, width), measure)
}

/// Puts each node on the one before it.
fn stacked(mut nodes: Vec<FigureNode<'_>>) -> Vec<FigureNode<'_>> {
    let count = nodes.len();
    for (depth, node) in nodes.iter_mut().enumerate() {
        (node.depth, node.premises) = (depth, usize::from(depth + 1 < count));
    }
    nodes
}
