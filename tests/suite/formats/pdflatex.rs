//! The LaTeX format, as pdflatex sets it. `compile` fails on any error or overfull box.

use std::collections::BTreeSet;

use crate::support::programs::{long_programs, long_programs_in};
use crate::support::tex::{article, compile};
use crate::support::{
    FACTORIAL, MAIN_COURSES, applied_rules, files_in, on_program, repository_root, steps, tree,
    tree_with_rules, whiletree,
};

const PACKAGES: [&str; 3] = ["bussproofs", "ebproof", "mathpartir"];

/// Each rule application has a label with the subscript "ns", which no variable here contains.
fn labels_on_pages(text: &str) -> usize {
    text.matches("ns").count()
}

/// A tree as LaTeX without a preamble. It must fit its width.
fn fragment(program: &str, options: &str) -> String {
    let output = tree(program, &format!("--fragment {options}"));
    assert!(
        !output.stdout.is_empty() && !output.stderr.contains("does not fit"),
        "{program}: {}",
        output.stderr
    );
    output.stdout
}

#[test]
#[ignore = "needs pdflatex"]
fn the_samples_compile() {
    for path in files_in("out", &["tex"]) {
        assert!(
            compile(&std::fs::read_to_string(repository_root().join(&path)).unwrap()).pages <= 4,
            "{path}"
        );
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn a_hundred_random_programs_fit_345pt_under_each_package() {
    let programs = long_programs(100);
    let loop_count =
        |program: &str| program.matches("> 0 do").count() + program.matches("until").count();
    assert!(programs.iter().filter(|(program, _)| loop_count(program) > 1).count() > 20);
    for batch in programs.chunks(50) {
        let json = |(program, state): &(String, String)| {
            tree(program, &format!("--state {state} -f json")).json()
        };
        let nodes: usize = batch.iter().map(|program| applied_rules(&json(program)).len()).sum();
        for package in PACKAGES {
            let body: String = batch
                .iter()
                .map(|(program, state)| {
                    fragment(program, &format!("--state {state} --package {package}"))
                })
                .collect();
            assert_eq!(
                labels_on_pages(&compile(&article(package, "", &body)).text),
                nodes,
                "{package}"
            );
        }
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn predicted_bussproofs_widths_are_within_one_percent() {
    // This makes bussproofs write the width of each tree to the log.
    let log_widths = r"\let\shown\DisplayProof \def\DisplayProof{\typeout{MEASURED \the\wd\thecur{myBox}}\shown}";
    let mut body = String::new();
    let sizes = ["10", "11", "12"].into_iter().cycle();
    for ((program, state), size) in
        long_programs(30).into_iter().chain([(FACTORIAL.into(), "x=12".into())]).zip(sizes)
    {
        body += &fragment(&program, &format!("--state {state} --font-size {size}"));
    }
    body += &fragment(FACTORIAL, "--state x=4 --states values");
    body += &fragment(FACTORIAL, "--state x=9 --elide --no-labels");
    let length = |text: &str| text.split("pt").next().unwrap().parse::<f64>().unwrap();
    let predicted: Vec<_> = body.split(r"\wtsetup % ").skip(1).map(length).collect();
    for fonts in [r"\usepackage[T1]{fontenc}\usepackage{lmodern}", ""] {
        let log = compile(&article("bussproofs", &format!("{fonts}{log_widths}"), &body)).log;
        let measured: Vec<_> = log.split("MEASURED ").skip(1).map(length).collect();
        assert!(measured.len() == predicted.len() && measured.len() > 100);
        // In OT1 an underscore is narrower, which does no harm.
        let error = |(ours, tex): (&f64, &f64)| {
            if fonts.is_empty() { (tex - ours) / tex } else { (tex - ours).abs() / tex }
        };
        let errors =
            predicted.iter().zip(&measured).map(error).zip(body.split(r"\wtsetup % ").skip(1));
        let (worst, piece) = errors.max_by(|first, second| first.0.total_cmp(&second.0)).unwrap();
        println!(
            "{} pieces, off by at most {:.3}% with fonts `{fonts}`",
            measured.len(),
            100.0 * worst
        );
        assert!(worst < 0.01, "{piece}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn the_factorial_of_3_takes_one_page_and_of_60_at_most_14() {
    for (x, most_pages) in [(3, 1), (60, 14)] {
        let options = format!("--state x={x} --width 345pt");
        let whole = tree(FACTORIAL, &format!("{options} -f latex")).stdout;
        for document in [whole, article("bussproofs", "", &fragment(FACTORIAL, &options))] {
            let compiled = compile(&document);
            println!("the factorial of {x} takes {} pages", compiled.pages);
            assert!(compiled.pages <= most_pages);
            assert_eq!(labels_on_pages(&compiled.text), 4 * x - 1);
        }
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn legends_wrap_and_break_across_pages() {
    let number = "1234567890".repeat(8);
    let state: Vec<_> = (0..30).map(|index| format!("variable_{index}={index}")).collect();
    let statements: Vec<_> =
        (0..40).map(|index| format!("variable_{} := {number} + {index}", index % 30)).collect();
    let program = format!("if false then {0} else ({0})", statements.join("; "));
    let compiled = compile(
        &tree(&program, &format!("--state {} --width 345pt -f latex", state.join(","))).stdout,
    );
    let text: String = compiled.text.split_whitespace().collect();
    assert!(compiled.pages > 2 && text.contains(&format!("{}929]", &number[..77])), "{text}");
    assert!(text.contains("variable_29"));
}

#[test]
#[ignore = "needs pdflatex"]
fn every_option_compiles_under_each_package() {
    let tall = format!("{}skip{}", "if true then ".repeat(70), " else skip".repeat(70));
    for package in PACKAGES {
        let cases = [
            (FACTORIAL, "--state x=100 --elide"),
            (FACTORIAL, "--state x=5 --depth 3"),
            (FACTORIAL, "--state x=5 --no-labels"),
            (FACTORIAL, "--state x=5 --no-labels --no-conditions --states values"),
            (FACTORIAL, "--state x=3 --states inline"),
            (FACTORIAL, "--state x=-1 --max-steps 14"),
            ("repeat skip until y = 0; skip", ""),
            ("while true do skip", ""),
            (&tall, "--no-labels --no-conditions"),
        ];
        let body: String = cases
            .iter()
            .map(|(program, options)| fragment(program, &format!("{options} --package {package}")))
            .collect();
        assert!(compile(&article(package, "", &body)).text.contains("97 iterations"));
        for page in [
            "--paper a5 --font-size 12",
            "--paper a5 --landscape --font-size 11",
            "--width 180pt",
            "--width 1700pt",
        ] {
            for (program, state) in [(FACTORIAL, "x=12"), (&tall, "[]")] {
                let output = tree(program, &format!("--state {state} --package {package} {page}"));
                assert_eq!(output.stderr, "");
                compile(&output.stdout);
            }
        }
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn any_name_stays_text() {
    let names = [
        "fac_x", "a_b_c", "x'_1'", "plus", "minus", "blå", "_", "office''", "x₁₂", "αβ", "Ω'",
        "счёт", "変数",
    ];
    let program = names.map(|name| format!("{name} := 1")).join("; ");
    let output = tree(&program, "-f latex");
    assert!(output.stderr.contains("[U+5909]"), "{}", output.stderr);
    let text = compile(&output.stdout).text;
    assert!(
        ["fac_x", "a_b_c", "plus", "minus", "blå", "[U+5909]"]
            .iter()
            .all(|name| text.contains(name)),
        "{text}"
    );

    let letters =
        ('À'..='ț').chain('Ά'..='ϖ').chain('Ѐ'..='џ').filter(|letter| letter.is_alphabetic());
    let alphabet = letters
        .map(|letter| format!("{letter} := 1; x{letter} := 1"))
        .collect::<Vec<_>>()
        .join("; ");
    compile(&article("bussproofs", "", &(fragment(&program, "") + &fragment(&alphabet, ""))));

    let rule_file = "extends nielson\ndrop skip\n[plus]\n<x := 1, s> -> s\ndrop ass\n[a_b\\c{%$#&~^<>|--]\n<skip, s> -> s";
    for package in PACKAGES {
        let text = compile(
            &tree_with_rules(rule_file, "x := 1; skip", &format!("--package {package}")).stdout,
        )
        .text;
        assert!(text.contains("[plus") && text.contains("a_b\\c{%$#&~^<>|--"), "{text}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn a_document_can_redefine_the_macros() {
    let macros = r"\newcommand\wtjudge[3]{#1\textrm{ from }#2\textrm{ gives }#3}\newcommand\wtkw[1]{\textrm{do-#1}}";
    let text = compile(&article("bussproofs", macros, &fragment("skip", ""))).text;
    assert!(text.replace("[ ]", "[]").contains("do-skip from [] gives []"), "{text}");
}

#[test]
#[ignore = "needs pdflatex"]
fn every_course_fits_345pt() {
    for ((course, subcommands), package) in
        MAIN_COURSES.into_iter().zip(PACKAGES.into_iter().cycle())
    {
        for package in BTreeSet::from([package, "bussproofs"]) {
            let page = format!("--course {course} --fragment --package {package}");
            let mut outputs =
                vec![whiletree(&["rules"].into_iter().chain(page.split(' ')).collect::<Vec<_>>())];
            for ((program, state), extra) in long_programs_in(course, 6)
                .into_iter()
                .zip(["", "--elide", "--expressions"].into_iter().cycle())
            {
                outputs.extend(subcommands.iter().map(|subcommand| {
                    on_program(subcommand, &program, &format!("{page} --state {state} {extra}"))
                }));
                if subcommands.contains(&"steps") {
                    let options = format!("{page} --state {state} --trees --max-steps 40");
                    outputs.push(steps(&program, &options));
                }
            }
            let prefix = format!("samples/{course}-");
            // Each sample names its own course, which may be an extension of this one.
            let page = format!("--fragment --package {package}");
            // The samples of `bims-da` also begin with `bims-`.
            let is_for_course = |sample: &&String| {
                sample.starts_with(&prefix) && (!sample.contains("-da-") || course.ends_with("-da"))
            };
            for sample in files_in("samples", &["while"]).iter().filter(is_for_course) {
                let subcommand = if sample.ends_with("-steps.while") { "steps" } else { "tree" };
                outputs.push(whiletree(
                    &[subcommand, sample].into_iter().chain(page.split(' ')).collect::<Vec<_>>(),
                ));
            }
            for output in &outputs {
                assert!(
                    !output.stdout.is_empty() && !output.stderr.contains("does not fit"),
                    "{course}: {}",
                    output.stderr
                );
            }
            let body: String = outputs.iter().map(|output| output.stdout.as_str()).collect();
            assert!(compile(&article(package, "", &body)).pages > 5);
        }
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn a_long_sequence_breaks_across_pages_with_every_step() {
    let compiled = compile(&steps(FACTORIAL, "--state x=120 --width 345pt -f latex").stdout);
    assert!(compiled.pages > 10);
    assert_eq!(compiled.text.matches('⇒').count(), 4 * 120);
}

#[test]
#[ignore = "needs pdflatex"]
fn cases_formulas_and_narrow_rule_tables_compile() {
    let mut body = fragment(FACTORIAL, "--unset symbolic");
    body += &steps(
        "while x < 3 do x := x + 1; y := y * y * x / 2 od",
        "--course cs536 --unset symbolic --fragment",
    )
    .stdout;
    body += &fragment(&format!("1{}", " + x * 1234567".repeat(30)), "--state x=3");
    assert!(compile(&article("bussproofs", "", &body)).text.contains("Case 6"));
    for (course, _) in MAIN_COURSES {
        compile(&whiletree(&["rules", course, "-f", "latex", "--width", "200pt"]).stdout);
    }
}
