//! A random program in each course's syntax.

use super::programs::{Number, Statement, Test};

pub fn number(own: &Number, course: &str) -> String {
    match own {
        Number::Negation(operand) if course == "while-prime" => {
            format!("(neg {})", number(operand, course))
        }
        Number::Operation(left, operator, right) => {
            format!("({} {operator} {})", number(left, course), number(right, course))
        }
        _ => own.to_string(),
    }
}

pub fn test(own: &Test, course: &str) -> String {
    match (own, course) {
        (Test::Literal(value), "csc447") => u8::from(*value).to_string(),
        (Test::Literal(value), "cs536" | "while-prime") => {
            if *value { "T" } else { "F" }.to_owned()
        }
        (Test::Literal(value), _) => value.to_string(),
        (Test::Not(operand), _) => format!("(not {})", test(operand, course)),
        (Test::Connective(left, operator, right), _) => {
            format!("({} {operator} {})", test(left, course), test(right, course))
        }
        (Test::Comparison(left, operator, right), _) => {
            let (left, right) = (number(left, course), number(right, course));
            match [("<=", ">"), (">=", "<"), ("!=", "=")]
                .iter()
                .find(|(own, _)| own == operator && course == "while-prime")
            {
                Some((_, opposite)) => format!("(not ({left} {opposite} {right}))"),
                None => format!("({left} {operator} {right})"),
            }
        }
    }
}

/// `None` if the course has no loop to say it with.
pub fn in_course(statement: &Statement, course: &str) -> Option<String> {
    let (end_if, end_while) = match course {
        "nielson" => return Some(statement.to_string()),
        "cs536" | "csc447" => (" fi", Some(" od")),
        "while-prime" => (" end", None),
        _ => ("", Some("")),
    };
    let part = |own: &Statement| in_course(own, course);
    Some(match statement {
        Statement::Skip if course == "csc447" => "0".to_owned(),
        Statement::Skip => "skip".to_owned(),
        Statement::Assign(name, value) => format!("{name} := {}", number(value, course)),
        Statement::Sequence(first, second) => format!("({}; {})", part(first)?, part(second)?),
        Statement::If(own, yes, no) => {
            format!("(if {} then {} else {}{end_if})", test(own, course), part(yes)?, part(no)?)
        }
        Statement::While(own, body) => {
            format!("(while {} do {}{})", test(own, course), part(body)?, end_while?)
        }
        Statement::Repeat(body, own) => {
            let rest = Statement::While(Test::Not(own.clone().into()), body.clone());
            format!("({}; {})", part(body)?, part(&rest)?)
        }
    })
}
