//! `whiletree slides`: what each overlay shows, in the beamer source and on the pages of a PDF.
//!
//! A *deck* is a list of *frames*. A frame is shown several times, with more of its derivation each
//! time, and each of those pages is an *overlay*. A frame's *legend* defines the names that it uses.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::pdf::{Page, Word, pages, poppler};
use crate::support::programs::long_programs_in;
use crate::support::tex::compile;
use crate::support::{FACTORIAL, MAIN_COURSES, ProcessOutput, on_program, samples, whiletree};

fn slides(program: &str, options: &str) -> ProcessOutput {
    on_program("slides", program, options)
}

/// A frame's source as one overlay shows it, with `«…»` round what is highlighted and `—` for a bar.
fn on_overlay(source: &str, overlay: usize) -> String {
    // The first argument of each is the overlay on which its second appears, or for `\wtnow` the
    // overlays on which that is highlighted.
    let commands = [r"\wtfrom{", r"\wtnow{", r"\wtresult{", r"\wtbar{"];
    let Some((start, command)) =
        commands.iter().filter_map(|command| Some((source.find(command)?, *command))).min()
    else {
        return source.to_owned();
    };
    let (numbers, rest) = source[start + command.len()..].split_once("}{").unwrap();
    let numbers: Vec<usize> = numbers.split(',').map(|number| number.parse().unwrap()).collect();
    // Finds the brace that closes the second argument.
    let mut depth = 1;
    let end = rest.find(|character| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        depth == 0
    });
    let (inside, after) = (on_overlay(&rest[..end.unwrap()], overlay), &rest[end.unwrap() + 1..]);
    let shown = match (command, overlay >= numbers[0]) {
        (r"\wtnow{", _) if numbers.contains(&overlay) => format!("«{inside}»"),
        (r"\wtbar{", true) => "—".to_owned(),
        (r"\wtnow{", _) | (_, true) => inside,
        (r"\wtresult{", _) => "?".to_owned(),
        _ => String::new(),
    };
    format!("{}{shown}{}", &source[..start], on_overlay(after, overlay))
}

/// Each page of a deck's source, as the number of its frame and that frame as the page shows it.
/// `\againframe` returns to an earlier frame.
fn overlays(deck: &str) -> Vec<(usize, String)> {
    let deck = deck.replace(r"\againframe<", r"\begin{frame}<");
    let (mut frames, mut shown): (Vec<&str>, _) = (Vec::new(), Vec::new());
    for text in deck.split(r"\begin{frame}<").skip(1) {
        let (span, frame) = text.split_once('>').unwrap();
        let index = if frame.contains(r"\end{frame}") {
            frames.push(frame.split(r"\end{frame}").next().unwrap());
            frames.len() - 1
        } else {
            let label = format!("label={}]", frame.split(['{', '}']).nth(1).unwrap());
            frames.iter().position(|earlier| earlier.contains(&label)).unwrap()
        };
        let [first, last] = [0, 1].map(|position| {
            span.split(['-', '|']).nth(position).unwrap().parse::<usize>().unwrap()
        });
        shown.extend((first..=last).map(|overlay| (index, on_overlay(frames[index], overlay))));
    }
    shown
}

/// A frame's tree as plain words: only its bars, labels and judgements, with premises first.
fn tree_in_words(frame: &str) -> String {
    let tree = frame.split(r"\wttree{").nth(1).unwrap().split(r"\DisplayProof").next().unwrap();
    let markup = [
        "RightLabel",
        "wtlabel",
        "wtrule",
        "wtjudge",
        "wtkw",
        "AxiomC",
        "UnaryInfC",
        "BinaryInfC",
        "{ns}",
    ];
    let plain = markup.iter().fold(tree.to_owned(), |text, command| text.replace(command, ""));
    plain
        .replace(['\\', '$', '%', '{', '}', '_'], " ")
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
        .replace("« ", "«")
        .replace(" »", "»")
}

#[test]
fn a_goal_comes_first_then_its_rule_and_premises_and_last_its_result() {
    let shown = overlays(&slides("x := 1; y := x", "--states named").stdout);
    let expected = [
        "«x := 1; y := x s 0 ?»",
        "x := 1 s 0 ? — «comp» «x := 1; y := x s 0 ?»",
        "— «ass» «x := 1 s 0 s 1» y := x s 1 ? — comp x := 1; y := x s 0 ?",
        "— ass x := 1 s 0 s 1 — «ass» «y := x s 1 s 2» — comp x := 1; y := x s 0 ?",
        "— ass x := 1 s 0 s 1 — ass y := x s 1 s 2 — «comp» «x := 1; y := x s 0 s 2»",
    ];
    assert_eq!(shown.iter().map(|(_, frame)| tree_in_words(frame)).collect::<Vec<_>>(), expected);
    let first_page_with = |name| shown.iter().position(|(_, frame)| frame.contains(name));
    assert_eq!(
        ["s_0", "s_1", "s_2"].map(first_page_with),
        [Some(0), Some(2), Some(3)],
        "the legend gives no state away"
    );
}

#[test]
fn a_label_waits_for_the_premise_that_decides_it() {
    let first_page_with = |program, options, text: &str| {
        overlays(&slides(program, options).stdout)
            .iter()
            .position(|(_, frame)| frame.contains(text))
            .unwrap()
            + 1
    };
    let repeat = "repeat x := 1 until x = 1";
    assert_eq!(
        [r"\wtrule{ass}", r"\wtrule{repeat}", r"\wtconst{tt}"]
            .map(|text| first_page_with(repeat, "", text)),
        [3, 4, 4]
    );
    let choice = "if true then skip else skip";
    assert_eq!(
        ["{true}{}", "{if-true}", "{skip}{}"].map(|text| first_page_with(
            choice,
            "--course winskel",
            text
        )),
        [3, 3, 4]
    );
    assert_eq!(first_page_with(choice, "", r"\wtrule{if}"), 2, "a side condition decides at once");
}

#[test]
fn a_cited_piece_is_derived_where_it_is_needed() {
    let shown = overlays(&slides(FACTORIAL, "--state x=3").stdout);
    let mut frames: Vec<_> = shown.iter().map(|(frame, _)| *frame).collect();
    frames.dedup();
    assert_eq!(frames, [0, 1, 2, 1, 0]);
    assert!(!shown.last().unwrap().1.contains('?'));
}

/// The names of states and phrases in the text, such as `s_3`, `\xi_{12}`, `S_1` and `W`. The names
/// of pieces do not count.
fn names_in(text: &str) -> BTreeSet<String> {
    let words = text
        .replace("_{", "_")
        .split(|character: char| !character.is_alphanumeric() && character != '_')
        .map(String::from)
        .collect::<Vec<_>>();
    let is_name = |word: &String| {
        let (letter, index) = word.split_once('_').unwrap_or((word, ""));
        ["s", "sigma", "xi", "S", "W", "c"].contains(&letter) && index.parse::<u32>().is_ok()
            || word == "W"
    };
    words.into_iter().filter(is_name).collect()
}

/// The names that a frame's legend defines. The legend ends where a tree begins, or the table of a
/// sequence, whose columns are declared with `@{}`.
fn names_defined_in(frame: &str) -> BTreeSet<String> {
    let legend = frame.split(r"\wttree{").next().unwrap().split("@{}").next().unwrap();
    // A name is defined in the heading of a table of states, or on the left of an equation.
    let defining_parts = legend.lines().map(|line| {
        if line.contains(r"\hline") { line } else { line.split(" = ").next().unwrap() }
    });
    defining_parts.flat_map(names_in).collect()
}

#[test]
fn every_overlay_adds_something_and_defines_the_names_that_it_shows() {
    let mut names_checked = 0;
    for (course, subcommands) in MAIN_COURSES {
        for ((program, state), aspect) in
            long_programs_in(course, 8).into_iter().zip(["16:9", "4:3"].into_iter().cycle())
        {
            for steps in subcommands
                .iter()
                .map(|&subcommand| if subcommand == "steps" { "--steps" } else { "" })
            {
                let deck = slides(
                    &program,
                    &format!("--course {course} --state {state} --aspect {aspect} {steps}"),
                );
                assert!(
                    deck.status < 2 && !deck.stderr.contains("does not fit"),
                    "{program}: {}",
                    deck.stderr
                );
                let sizes = deck.stdout.split(r"\fontsize{").chain(deck.stdout.split(r"\wtslide{"));
                assert!(
                    sizes
                        .filter_map(|rest| rest.split("pt}").next()?.parse::<f32>().ok())
                        .all(|size| size >= 8.0)
                );

                let shown = overlays(&deck.stdout);
                // A legend that is too large for its frame has frames of its own.
                let is_legend =
                    |frame: &str| !frame.contains(r"\wttree{") && !frame.contains("@{}");
                let defined_apart: BTreeSet<_> = shown
                    .iter()
                    .filter(|(_, frame)| is_legend(frame))
                    .flat_map(|(_, frame)| names_in(frame))
                    .collect();
                let mut latest_by_frame = BTreeMap::new();
                for (index, frame) in &shown {
                    let before = latest_by_frame.insert(index, frame.replace(['«', '»'], ""));
                    assert_ne!(before.as_ref(), latest_by_frame.get(index), "{program}");
                    let body = frame.split_once('\n').unwrap().1;
                    let defined = names_defined_in(body);
                    let used = names_in(body);
                    assert!(
                        used.iter()
                            .all(|name| defined.contains(name) || defined_apart.contains(name)),
                        "{program}\n{frame}"
                    );
                    names_checked += used.len();
                }
            }
        }
    }
    assert!(names_checked > 5_000, "{names_checked}");
}

#[test]
fn a_sequence_comes_line_by_line_and_a_new_frame_repeats_the_last() {
    let shown = overlays(&slides(FACTORIAL, "--state x=3 --steps").stdout);
    let arrows: Vec<_> =
        shown.iter().map(|(_, frame)| frame.matches(r"\Rightarrow").count()).collect();
    assert_eq!(arrows, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 2, 3, 4]);
    assert!(shown.iter().skip(1).all(|(_, frame)| frame.matches(r"«\Rightarrow").count() == 1));
}

#[test]
fn a_legend_that_is_too_large_for_its_frame_gives_no_result_away() {
    let program: Vec<_> =
        (0..12).map(|index| format!("variable_{index} := {}", 1000 + index)).collect();
    let state: Vec<_> = (0..50).map(|index| format!("another_variable_{index}=0")).collect();
    for options in ["", "--steps"] {
        let shown = overlays(
            &slides(
                &program.join("; "),
                &format!("--state {} --aspect 4:3 {options}", state.join(",")),
            )
            .stdout,
        );
        let first_page_with =
            |text| shown.iter().position(|(_, frame)| frame.contains(text)).unwrap();
        assert!(
            first_page_with(r"\mapsto 1011") > 10 && first_page_with(r"another\_variable\_49") < 4
        );
    }
}

#[test]
fn a_cited_goal_shows_beneath_its_piece_s_name_and_a_long_title_makes_way() {
    let deck = whiletree(&[
        "slides",
        "samples/while-prime-sum.while",
        "--title",
        "Lecture 4: the natural semantics of a loop over the elements of a list",
    ])
    .stdout;
    let cited: Vec<_> = deck
        .lines()
        .zip(deck.lines().skip(1))
        .filter(|(line, _)| line.contains("AxiomC") && line.contains("D_"))
        .collect();
    assert!(!cited.is_empty() && cited.iter().all(|(_, below)| below.contains(r"\noLine")));
    assert!(deck.contains("]{$D_1$}") && deck.contains("of a list}"), "{deck}");
}

#[test]
fn the_opening_rules_are_those_used() {
    let shown = overlays(&slides("if true then skip else x := 1", "--rules").stdout);
    let rules: Vec<_> = shown[0]
        .1
        .split(r"\wtrule")
        .skip(1)
        .map(|rest| rest.split("{ns}").next().unwrap())
        .collect();
    assert_eq!(rules, ["{skip}{}", "{if}{tt}"]);
}

#[test]
fn an_unfinished_derivation_says_so_and_shows_no_result() {
    for (program, status, caption) in [
        ("x := 1; y := z", 1, "gets stuck"),
        ("while true do skip", 1, "loops"),
        ("while true do x := x + 1", 3, "do not know"),
    ] {
        for options in ["--state x=0", "--state x=0 --steps"] {
            let deck = slides(program, options);
            let last = overlays(&deck.stdout).pop().unwrap().1;
            assert!(deck.status == status && last.contains(caption), "{program} {options}: {last}");
            assert!(options.contains("steps") || tree_in_words(&last).ends_with('?'), "{last}");
        }
    }
}

#[test]
fn what_cannot_be_a_deck_is_refused() {
    let long = format!("--title {}", "long".repeat(30));
    let cases = [
        ("--state x=600", "the limit is 2,000"),
        ("--state x=2 -f svg", "LaTeX or PDF"),
        ("--state x=2 --width 500pt", "the slide is smaller"),
        ("--state x=2 --height 10pt", "100pt"),
        (&format!("--state x=2 {long}"), "too long"),
    ];
    for (options, reason) in cases {
        let output = slides(FACTORIAL, options);
        assert!(
            output.status == 2 && output.stdout.is_empty() && output.stderr.contains(reason),
            "{options}: {}",
            output.stderr
        );
    }
    assert_eq!(slides(FACTORIAL, "--state x=600 --elide").status, 0);
}

/// Whether `new` is the word `old` of the page before, unmoved. A word that has got a neighbour may
/// be read as a longer one, or as two.
fn is_in_same_place(old: &Word, new: &Word) -> bool {
    let is_near = |first: f32, second: f32| (first - second).abs() < 0.02;
    let starts_alike =
        is_near(new.left, old.left) && new.text.chars().next() == old.text.chars().next();
    let has_grown = new.left <= old.left
        && new.right >= old.right
        && new.text.len() > old.text.len()
        && new.text.contains(&old.text);
    is_near(new.top, old.top) && (starts_alike || has_grown)
}

/// Asserts that every word on a page is in the same place on the frame's next page, unless it is
/// part of a result that is being filled in. `deck` is the source that says which frame a page shows.
fn assert_nothing_moves(deck: &str, pdf: &[u8]) {
    let (shown, pages) = (overlays(deck), pages(pdf));
    assert_eq!(shown.len(), pages.len());
    let mut latest_by_frame: BTreeMap<usize, &Page> = BTreeMap::new();
    for (number, ((frame, _), page)) in shown.iter().zip(&pages).enumerate() {
        let stays = |old: &Word| page.words.iter().any(|new| is_in_same_place(old, new));
        let words =
            latest_by_frame.insert(*frame, page).into_iter().flat_map(|previous| &previous.words);
        let moved: Vec<_> = words
            .filter(|word| {
                !word.text.contains('?')
                    && ![",", "⟨", "⟩"].contains(&word.text.as_str())
                    && !stays(word)
            })
            .collect();
        assert!(moved.is_empty(), "page {}: {moved:?}\n{deck}", number + 1);
        assert!(page.has_margin(8.0), "page {}\n{deck}", number + 1);
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn the_decks_of_all_samples_compile_and_nothing_moves() {
    for (command, sample) in samples() {
        let deck = |format| {
            let arguments = ["slides", &sample, "--rules", "-f", format].into_iter();
            whiletree(
                &arguments.chain((command == "steps").then_some("--steps")).collect::<Vec<_>>(),
            )
        };
        let source = deck("latex").stdout;
        assert_nothing_moves(&source, &compile(&source).pdf);
        assert_nothing_moves(&source, &deck("pdf").bytes);
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn each_package_hides_its_bars_and_keeps_still() {
    for package in ["bussproofs", "ebproof", "mathpartir"] {
        let source =
            slides(FACTORIAL, &format!("--state x=3 --aspect 4:3 --package {package}")).stdout;
        let pdf = compile(&source).pdf;
        assert_nothing_moves(&source, &pdf);
        // The longest run of ink in any row of a page, in pixels at 144 dpi.
        let longest_ink_run = |page: &str| {
            let folder = tempfile::tempdir().unwrap();
            std::fs::write(folder.path().join("in.pdf"), &pdf).unwrap();
            let mut tool = std::process::Command::new("pdftoppm");
            let image = crate::support::run_to_end(
                tool.args(["-gray", "-r", "144", "-f", page, "-l", page, "-y", "220", "in.pdf"])
                    .current_dir(&folder),
            );
            // The first bytes are the header of the image, and a light pixel ends a run.
            image.bytes[20..].split(|&grey| grey > 200).map(<[u8]>::len).max().unwrap()
        };
        assert!(longest_ink_run("1") < 30 && longest_ink_run("2") > 150, "{package}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn fragments_fit_other_decks_themes_and_fonts() {
    let themes = [
        ("Madrid", "16:9", "bussproofs"),
        ("Warsaw", "4:3", "bussproofs"),
        ("default", "4:3", "ebproof"),
        ("Boadilla", "16:9", "mathpartir"),
    ];
    for (index, (theme, aspect, package)) in themes.into_iter().enumerate() {
        let mut frames = String::new();
        for (course, subcommands) in MAIN_COURSES {
            let (program, state) = long_programs_in(course, themes.len()).swap_remove(index);
            let steps =
                if subcommands[index % subcommands.len()] == "steps" { "--steps" } else { "" };
            let options = format!(
                "--course {course} --state {state} --fragment --aspect {aspect} --package {package} --rules --elide {steps}"
            );
            frames += &slides(&program, &options).stdout;
        }
        let ratio = aspect.replace(':', "");
        let deck = format!(
            "\\documentclass[aspectratio={ratio},handout]{{beamer}}\\usetheme{{{theme}}}\\usepackage{{{package}}}\n\\begin{{document}}\n{frames}\\end{{document}}\n"
        );
        // A handout has each frame once, as it is at the end.
        let handout = compile(&deck);
        assert_eq!(handout.pages, frames.matches(r"\begin{frame}").count(), "{theme}");
        assert!(!handout.text.contains('?'), "{theme}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn crowded_frames_spill_over_and_titles_stay_text() {
    let state: Vec<_> = (0..60).map(|index| format!("variable_{index}={index}")).collect();
    let crowded = format!("--state {},x=2 --aspect 4:3 --font-size 12", state.join(","));
    for options in [
        &crowded,
        &format!("{crowded} --steps"),
        "--unset symbolic --max-cases 3",
        "--state x=2 --trees --title 50%_&#{é—“’\"”",
    ] {
        let source = slides(FACTORIAL, options).stdout;
        assert!(!source.contains("[U+"));
        assert_nothing_moves(&source, &compile(&source).pdf);
        let our_pdf = slides(FACTORIAL, &format!("{options} -f pdf")).bytes;
        assert_nothing_moves(&source, &our_pdf);
        assert!(
            !options.contains("title")
                || poppler("pdftotext", &[], &our_pdf).contains("50%_&#{é—“’\"”")
        );
    }
}
