//! Writes a random program in the syntax of each main course.

use super::syntax_tree::{Number, Statement, Test};

pub fn number_text(number: &Number, course: &str) -> String {
    match number {
        Number::Negation(operand) if course == "while-prime" => {
            format!("(neg {})", number_text(operand, course))
        }
        Number::Operation(left, operator, right) => {
            format!("({} {operator} {})", number_text(left, course), number_text(right, course))
        }
        _ => number.to_string(),
    }
}

pub fn test_text(test: &Test, course: &str) -> String {
    match (test, course) {
        (Test::Literal(value), "csc447") => u8::from(*value).to_string(),
        (Test::Literal(value), "cs536" | "while-prime") => {
            if *value { "T" } else { "F" }.to_owned()
        }
        (Test::Literal(value), _) => value.to_string(),
        (Test::Not(operand), _) => format!("(not {})", test_text(operand, course)),
        (Test::Connective(left, operator, right), _) => {
            format!("({} {operator} {})", test_text(left, course), test_text(right, course))
        }
        (Test::Comparison(left, operator, right), _) => {
            let (left, right) = (number_text(left, course), number_text(right, course));
            // While′ lacks these comparisons, and negates their opposites.
            match [("<=", ">"), (">=", "<"), ("!=", "=")]
                .iter()
                .find(|(lacking, _)| lacking == operator && course == "while-prime")
            {
                Some((_, opposite)) => format!("(not ({left} {opposite} {right}))"),
                None => format!("({left} {operator} {right})"),
            }
        }
    }
}

/// The program as this course writes it, or `None` if it has a loop and the course has no `while`.
pub fn text_in_course(statement: &Statement, course: &str) -> Option<String> {
    let (end_if, end_while) = match course {
        "nielson" => return Some(statement.to_string()),
        "cs536" | "csc447" => (" fi", Some(" od")),
        "while-prime" => (" end", None),
        _ => ("", Some("")),
    };
    let text_of = |inner: &Statement| text_in_course(inner, course);
    Some(match statement {
        Statement::Skip if course == "csc447" => "0".to_owned(),
        Statement::Skip => "skip".to_owned(),
        Statement::Assign(name, value) => format!("{name} := {}", number_text(value, course)),
        Statement::Sequence(first, second) => {
            format!("({}; {})", text_of(first)?, text_of(second)?)
        }
        Statement::If(test, then_branch, else_branch) => {
            format!(
                "(if {} then {} else {}{end_if})",
                test_text(test, course),
                text_of(then_branch)?,
                text_of(else_branch)?
            )
        }
        Statement::While(test, body) => {
            format!("(while {} do {}{})", test_text(test, course), text_of(body)?, end_while?)
        }
        Statement::Repeat(body, test) => {
            let rest = Statement::While(Test::Not(test.clone().into()), body.clone());
            format!("({}; {})", text_of(body)?, text_of(&rest)?)
        }
    })
}
