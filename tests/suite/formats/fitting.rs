//! How a tree is fitted to a width, seen through the plain formats. Long phrases and states get
//! *names*, and a tree that is still too wide is cut into *pieces*. docs/student/fitting.md has the options.

use std::collections::HashMap;

use unicode_width::UnicodeWidthStr;

use crate::support::programs::long_programs;
use crate::support::{FACTORIAL, applied_rules, tree};

/// One rule application in an outline.
#[derive(Debug, PartialEq)]
struct Line {
    depth: usize,
    /// With names written out, and normalised.
    judgement: String,
    rule: String,
}

/// The lines of an outline, with its names and pieces put back in their places.
fn expand(outline: &str) -> Vec<Line> {
    let mut paragraphs: Vec<&str> = outline.split("\n\n").collect();
    let definitions = if outline.starts_with('<') { "" } else { paragraphs.remove(0) };
    let mut names: HashMap<&str, String> = HashMap::new();
    for (name, value) in definitions.lines().map(|line| line.split_once(" = ").unwrap()) {
        assert!(names.insert(name.trim(), value.to_owned()).is_none(), "{name} is defined twice");
    }
    let pieces: HashMap<&str, &str> =
        paragraphs[1..].iter().map(|paragraph| paragraph.split_once(" =\n").unwrap()).collect();
    let (mut lines, mut pending) =
        (Vec::new(), paragraphs[0].lines().rev().map(|line| (0, line)).collect::<Vec<_>>());
    while let Some((piece_depth, line)) = pending.pop() {
        let depth = piece_depth + (line.len() - line.trim_start().len()) / 2;
        match pieces.get(line.trim()) {
            Some(piece) => pending.extend(piece.lines().rev().map(|line| (depth - 1, line))),
            None => {
                let (judgement, rule) = line.rsplit_once(" by ").unwrap();
                let judgement = normalise(&substitute(judgement.trim(), &names));
                lines.push(Line { depth, judgement, rule: rule.to_owned() });
            }
        }
    }
    lines
}

/// Replaces each name by its definition, and the names in that by theirs.
fn substitute(text: &str, names: &HashMap<&str, String>) -> String {
    let is_break = |c: char| !(c.is_alphanumeric() || c == '_' || c == '\'');
    let parts = text.split_inclusive(is_break).map(|part| {
        let word = part.trim_end_matches(is_break);
        names.get(word).map_or(word.to_owned(), |value| substitute(value, names))
            + &part[word.len()..]
    });
    parts.collect()
}

/// Applies each state's updates, and drops the brackets that a name makes unnecessary.
fn normalise(judgement: &str) -> String {
    let flat = judgement.replace("][", ", ").replace(['(', ')'], "");
    let parts = flat.split(['[', ']']).enumerate().map(|(index, part)| {
        let state: std::collections::BTreeMap<_, _> =
            part.split(", ").filter_map(|cell| cell.split_once(" -> ")).collect();
        if index % 2 == 0 { part.to_owned() } else { format!("{state:?}") }
    });
    parts.collect()
}

#[test]
fn names_and_pieces_expand_to_the_tree_in_full() {
    for (program, state) in long_programs(40) {
        let full = tree(&program, &format!("--state {state} -f outline --names off --no-split"));
        let fitted = tree(&program, &format!("--state {state} -f outline --width 50"));
        assert_eq!(expand(&fitted.stdout), expand(&full.stdout), "{}", fitted.stdout);
    }
}

#[test]
fn text_fits_its_width_and_shows_every_rule() {
    for ((program, state), width) in
        long_programs(45).into_iter().zip([50, 80, 120].into_iter().cycle())
    {
        let output = tree(&program, &format!("--state {state} --width {width}"));
        assert!(
            output.stdout.lines().all(|line| line.width() <= width) && output.stderr.is_empty(),
            "{}{}",
            output.stdout,
            output.stderr
        );
        let nodes =
            applied_rules(&tree(&program, &format!("--state {state} -f json")).json()).len();
        assert_eq!(output.stdout.matches("─ [").count(), nodes);
    }
}

#[test]
fn a_tree_that_fits_stays_whole_and_spelled_out() {
    let expected = "\
─────────────────────────────── [ass]
⟨x := x + 1, [x ↦ 0]⟩ → [x ↦ 1]
";
    assert_eq!(tree("x := x + 1", "--state x=0").stdout, expected);
    let wide = tree(FACTORIAL, "--state x=3 --width 500").stdout;
    assert!(!wide.contains(['W', '₁']) && !wide.contains("\n\n"), "{wide}");
    assert!(
        tree(FACTORIAL, "--state x=3 --width 500 --names on")
            .stdout
            .contains("⟨y := 1; W, s₀⟩ → s₅")
    );
}

#[test]
fn a_long_loop_is_cut_between_iterations() {
    let text = tree(FACTORIAL, "--state x=9 --width 90").stdout;
    let pieces: Vec<_> = text.split("\n\nT").skip(1).collect();
    assert!(pieces.len() == 9, "{text}");
    let conclusion =
        |piece: &str| piece.lines().rfind(|line| line.contains('→')).unwrap().trim().to_owned();
    assert!(
        pieces.iter().filter(|piece| conclusion(piece).starts_with("⟨W, ")).count() == 8,
        "{text}"
    );
    assert!(
        pieces.iter().all(|piece| piece.matches('→').count() > 1),
        "no piece is a lone axiom: {text}"
    );
}

#[test]
fn no_name_is_one_of_the_programs_variables() {
    let outline = tree(
        "while s0 < 30 do (W := s0; T := S1; s0 := s0 + 1)",
        "--state s0=0,S1=0 -f outline --width 60",
    )
    .stdout;
    assert!(
        outline.starts_with("L  = while s0 < 30 do C1\nC1 = W := s0; T := S1; s0 := s0 + 1\nσ0 = "),
        "{outline}"
    );
    assert!(outline.contains("\nD1 =\n"), "{outline}");
}

#[test]
fn states_are_named_by_value_without_ambiguity() {
    let text = tree(FACTORIAL, "--state x=3,y=0 --states values").stdout;
    assert!(
        text.contains("⟨y := 1; W, s₀₃⟩ → s₆₁") && text.contains("its values of y, x"),
        "{text}"
    );
    assert!(
        tree(FACTORIAL, "--state x=4 --states values").stdout.contains("⟨y := 1; W, s⊥₄⟩ → s₂₄,₁")
    );
    let long = tree(FACTORIAL, "--state x=30 --states values");
    assert!(
        long.stdout.contains("⟨y := 1; W, s₀⟩") && long.stderr.contains("numbered"),
        "{}",
        long.stderr
    );
}

#[test]
fn elision_keeps_the_first_and_last_iterations() {
    let expected = "\
<while 0 < x do x := x - 1, [x -> 99]> -> [x -> 0]          by while-tt
  <x := x - 1, [x -> 99]> -> [x -> 98]                      by ass
  <while 0 < x do x := x - 1, [x -> 98]> -> [x -> 0]
    ... // 97 iterations
      <while 0 < x do x := x - 1, [x -> 1]> -> [x -> 0]     by while-tt
        <x := x - 1, [x -> 1]> -> [x -> 0]                  by ass
        <while 0 < x do x := x - 1, [x -> 0]> -> [x -> 0]   by while-ff
";
    assert_eq!(
        tree("while 0 < x do x := x - 1", "--state x=99 --elide -f outline").stdout,
        expected
    );
    assert!(
        tree("repeat x := x - 1 until x = 0", "--state x=99 --elide")
            .stdout
            .contains("⋮ 97 iterations")
    );
    let unfolding = "--state x=100 --elide --course tests/cases/rules/unfolding-while.rules";
    assert!(tree(FACTORIAL, unfolding).stdout.contains("⋮ 97 iterations"));
    assert_eq!(
        tree(FACTORIAL, "--state x=4 --elide").stdout,
        tree(FACTORIAL, "--state x=4").stdout
    );
}

#[test]
fn depth_cuts_the_tree() {
    let expected = "\
<skip; skip; skip, []> -> []   by comp
  <skip, []> -> []             by skip
  <skip; skip, []> -> []
    ...
";
    assert_eq!(tree("skip; skip; skip", "--depth 2 -f outline").stdout, expected);
}

#[test]
fn labels_and_conditions_can_be_left_out() {
    let label_and_condition_counts = |options: &str| {
        let text = tree(FACTORIAL, &format!("--state x=3 {options}")).stdout;
        (text.matches("[while").count(), text.matches("B⟦").count())
    };
    assert_eq!(
        ["", "--no-labels", "--no-conditions"].map(label_and_condition_counts),
        [(3, 3), (0, 3), (3, 0)]
    );
}

#[test]
fn what_does_not_fit_or_is_very_long_gets_a_warning() {
    for (options, warning) in [
        ("--state x=9 --no-split", "does not fit"),
        ("--state x=9 --names off --width 40", "does not fit"),
        ("--state x=300 -f latex", "pages"),
        ("--state x=800 -f dot", "3,199 nodes"),
    ] {
        let output = tree(FACTORIAL, options);
        assert!(
            output.status == 0 && output.stderr.contains(warning),
            "{options}: {}",
            output.stderr
        );
    }
    assert_eq!(tree(FACTORIAL, "--state x=60 -f latex").stderr, "");
}

#[test]
fn the_state_table_marks_each_change() {
    let latex = tree(FACTORIAL, "--state x=3 -f latex").stdout;
    assert!(latex.contains(r"x & 3 & 3 & 3 & \wtchanged{2} & 2 & \wtchanged{1} \\"), "{latex}");
    assert!(
        latex.contains(r"y &  & \wtchanged{1} & \wtchanged{3} & 3 & \wtchanged{6} & 6"),
        "{latex}"
    );
}
