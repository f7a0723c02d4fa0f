//! `whiletree steps`, which prints a derivation sequence of small steps, and the worked calculation
//! that an expression gets in place of a tree.

use unicode_width::UnicodeWidthStr;

use crate::support::programs::long_programs;
use crate::support::{FACTORIAL, steps, tree};

const SUM: &str = "s := 0; i := n+1; while i > 0 do i := i-1; s := s+i od";

/// The arrow that begins each line of a sequence in the outline format. `->^3` stands for three steps.
fn arrows(outline: &str) -> Vec<&str> {
    outline
        .lines()
        .filter_map(|line| {
            line.split(' ').next().filter(|word| word.starts_with("->") || word.starts_with("=>"))
        })
        .collect()
}

#[test]
fn each_step_has_its_rules_in_the_margin() {
    let expected = "  ⟨if x = 1 then skip; skip else skip, [x ↦ 1]⟩
⇒ ⟨skip; skip, [x ↦ 1]⟩                           [if-tt] B⟦x = 1⟧[x ↦ 1] = tt
⇒ ⟨skip, [x ↦ 1]⟩                                 [comp-2] [skip]
⇒ [x ↦ 1]                                         [skip]
";
    assert_eq!(steps("if x = 1 then skip; skip else skip", "--state x=1").stdout, expected);
}

#[test]
fn a_course_may_give_reasons_instead() {
    let expected = "  ⟨if x > 0 then y := 0 fi, {x = -1}⟩
→ ⟨skip, {x = -1}⟩                      (since {x = -1}(x > 0) = F)
→ ⟨E, {x = -1}⟩                         (skip)
";
    assert_eq!(steps("if x > 0 then y := 0 fi", "--state x=-1 --course cs536").stdout, expected);
}

#[test]
fn a_summary_has_one_line_for_each_iteration() {
    let summary =
        |options: &str| steps(SUM, &format!("--course cs536 -f outline {options}")).stdout;
    assert_eq!(arrows(&summary("--state n=2 --summary")), ["->^2", "->^3", "->^3", "->^3", "->"]);
    assert_eq!(arrows(&summary("--state n=98 --elide")), ["->^2", "->^3", "->^291", "->^3", "->"]);
}

#[test]
fn a_summary_counts_each_loop_on_its_own() {
    let count = "j := 0; while j < 5 do j := j + 1";
    let margins = |program: &str| -> Vec<String> {
        let text = steps(program, "--elide --width 200").stdout;
        text.lines()
            .filter_map(|line| Some(line.rsplit_once("  (")?.1.trim_end_matches(')').to_owned()))
            .collect()
    };
    let inner = ["iteration 1", "3 iterations", "iteration 5"];
    assert_eq!(margins(&format!("{count}; {count}")), [inner, inner].concat());
    assert_eq!(
        margins(&format!("i := 0; while i < 6 do ({count}; i := i + 1)")),
        [&inner[..], &["ends iteration 1", "4 iterations"], &inner, &["ends iteration 6"]].concat()
    );
}

#[test]
fn a_summary_accounts_for_every_step() {
    for (program, state) in long_programs(20) {
        let count = |options: &str| -> usize {
            let outline = steps(&program, &format!("--state {state} -f outline {options}")).stdout;
            arrows(&outline)
                .iter()
                .map(|arrow| arrow.split_once('^').map_or(1, |(_, count)| count.parse().unwrap()))
                .sum()
        };
        let step_count = steps(&program, &format!("--state {state} -f json")).json()["steps"]
            .as_array()
            .unwrap()
            .len();
        assert_eq!(["", "--summary", "--elide"].map(count), [step_count; 3]);
    }
}

#[test]
fn the_trees_of_all_steps_or_of_one() {
    let expected = "\
// Step 2
<(x := 1; skip); skip, []> => <skip; skip, [x -> 1]>   by comp-1
  <x := 1; skip, []> => <skip, [x -> 1]>               by comp-2
    <x := 1, []> => [x -> 1]                           by ass
";
    let program = "skip; (x := 1; skip); skip";
    assert_eq!(steps(program, "--step 2 -f outline").stdout, expected);
    assert_eq!(steps(program, "--trees").stdout.matches("Step ").count(), 4);
    let beyond = steps(program, "--step 5");
    assert!(beyond.status == 2 && beyond.stderr.contains("shows 4"), "{}", beyond.stderr);
}

#[test]
fn a_cycle_ends_at_its_first_return() {
    let output = steps("while 0 = 0 do skip", "--course bims -f json");
    assert_eq!((output.status, output.json()["steps"].as_array().unwrap().len()), (1, 3));
    let dot = steps("x := 1; while 0 = 0 do skip", "--course bims -f dot").stdout;
    assert!(
        ["n0 -> n1", "n1 -> n2", "n2 -> n3", "n3 -> n1"].iter().all(|edge| dot.contains(edge))
            && !dot.contains("n4"),
        "{dot}"
    );
}

#[test]
fn a_stuck_step_is_not_counted() {
    let json = steps("x := 0; y := 1 / x; skip", "-f json").json();
    assert_eq!(
        (json["outcome"].as_str(), json["steps"].as_array().unwrap().len()),
        (Some("stuck"), 1)
    );
    assert_eq!(
        json["nodes"][json["open_step"].as_u64().unwrap() as usize]["judgement"],
        "⟨y := 1 / x; skip, s1⟩ ⇒ ?"
    );
}

#[test]
fn a_sequence_that_meets_the_limit_shows_its_beginning() {
    let output = steps(FACTORIAL, "--state x=0 --max-steps 5000");
    assert!(
        output.status == 3
            && output.stdout.contains("⋮ unfinished")
            && output.stdout.lines().count() < 40,
        "{}",
        output.stdout
    );
}

#[test]
fn sequences_fit_their_width() {
    for ((program, state), width) in long_programs(30).into_iter().zip([40, 80].into_iter().cycle())
    {
        let text = steps(&program, &format!("--state {state} --width {width}")).stdout;
        assert!(text.contains('⇒') && text.lines().all(|line| line.width() <= width), "{text}");
    }
}

#[test]
fn an_expression_gets_its_worked_calculation() {
    let expected = "\
s₀ = [x ↦ 2, y ↦ 4]

  A⟦x + 5 * y⟧s₀
= A⟦x⟧s₀ + A⟦5 * y⟧s₀
= s₀(x) + A⟦5⟧s₀ * A⟦y⟧s₀
= s₀(x) + 5 * s₀(y)
= 2 + 5 * 4
= 2 + 20
= 22
";
    assert_eq!(tree("x + 5 * y", "--state x=2,y=4").stdout, expected);
    assert!(
        tree("(x + 1) * 2 <= 3", "--state x=1")
            .stdout
            .ends_with("= (1 + 1) * 2 ≤ 3\n= 2 * 2 ≤ 3\n= 4 ≤ 3\n= ff\n")
    );
    assert_eq!(tree("not (x = 1)", "--state x=1 -f json").json()["value"], "ff");
    assert!(tree("1 / 0", "").stdout.contains("A⟦1 / 0⟧s₀ = ?"));
}
