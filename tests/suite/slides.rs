//! Decks: what each overlay shows, and what pdflatex and we make of it.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::pdf::{Page, Word, pages, poppler};
use crate::support::programs::long_programs_in;
use crate::support::tex::compile;
use crate::support::{COMMANDS, FACTORIAL, Ran, on_program, samples, whiletree};

fn slides(program: &str, options: &str) -> Ran {
    on_program("slides", program, options)
}

/// A frame's source as one overlay shows it, with `«…»` round what is highlighted and `—` for a bar.
fn on_overlay(source: &str, overlay: usize) -> String {
    let commands = [r"\wtfrom{", r"\wtnow{", r"\wtresult{", r"\wtbar{"];
    let Some((start, command)) =
        commands.iter().filter_map(|own| Some((source.find(own)?, *own))).min()
    else {
        return source.to_owned();
    };
    let (numbers, rest) = source[start + command.len()..].split_once("}{").unwrap();
    let numbers: Vec<usize> = numbers.split(',').map(|own| own.parse().unwrap()).collect();
    let mut depth = 1;
    let end = rest.find(|own| {
        depth += i32::from(own == '{') - i32::from(own == '}');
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

/// For each page of a deck: the number of its frame, and that frame as the page shows it.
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
            frames.iter().position(|own| own.contains(&label)).unwrap()
        };
        let [first, last] =
            [0, 1].map(|own| span.split(['-', '|']).nth(own).unwrap().parse::<usize>().unwrap());
        shown.extend((first..=last).map(|overlay| (index, on_overlay(frames[index], overlay))));
    }
    shown
}

/// Only the bars, labels and judgements, premises first.
fn tree_of(frame: &str) -> String {
    let tree = frame.split(r"\wttree{").nth(1).unwrap().split(r"\DisplayProof").next().unwrap();
    let noise = [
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
    let plain = noise.iter().fold(tree.to_owned(), |text, own| text.replace(own, ""));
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
    assert_eq!(shown.iter().map(|(_, own)| tree_of(own)).collect::<Vec<_>>(), expected);
    let first = |name| shown.iter().position(|(_, own)| own.contains(name));
    assert_eq!(
        ["s_0", "s_1", "s_2"].map(first),
        [Some(0), Some(2), Some(3)],
        "the legend gives no state away"
    );
}

#[test]
fn a_label_waits_for_the_premise_that_decides_it() {
    let first = |program, options, text: &str| {
        overlays(&slides(program, options).stdout)
            .iter()
            .position(|(_, own)| own.contains(text))
            .unwrap()
            + 1
    };
    let repeat = "repeat x := 1 until x = 1";
    assert_eq!(
        [r"\wtrule{ass}", r"\wtrule{repeat}", r"\wtconst{tt}"].map(|own| first(repeat, "", own)),
        [3, 4, 4]
    );
    let choice = "if true then skip else skip";
    assert_eq!(
        ["{true}{}", "{if-true}", "{skip}{}"].map(|own| first(choice, "--course winskel", own)),
        [3, 3, 4]
    );
    assert_eq!(first(choice, "", r"\wtrule{if}"), 2, "a side condition decides at once");
}

#[test]
fn a_cited_piece_is_derived_where_it_is_needed() {
    let shown = overlays(&slides(FACTORIAL, "--state x=3").stdout);
    let mut frames: Vec<_> = shown.iter().map(|(frame, _)| *frame).collect();
    frames.dedup();
    assert_eq!(frames, [0, 1, 2, 1, 0]);
    assert!(!shown.last().unwrap().1.contains('?'));
}

/// `s_3`, `\xi_{12}`, `S_1` and `W`, but not the names of pieces.
fn names(text: &str) -> BTreeSet<String> {
    let words = text
        .replace("_{", "_")
        .split(|own: char| !own.is_alphanumeric() && own != '_')
        .map(String::from)
        .collect::<Vec<_>>();
    let is_name = |word: &String| {
        let (letter, index) = word.split_once('_').unwrap_or((word, ""));
        ["s", "sigma", "xi", "S", "W", "c"].contains(&letter) && index.parse::<u32>().is_ok()
            || word == "W"
    };
    words.into_iter().filter(is_name).collect()
}

#[test]
fn every_overlay_adds_something_and_defines_the_names_that_it_shows() {
    let mut checked = 0;
    for (course, commands) in COMMANDS {
        for ((program, state), aspect) in
            long_programs_in(course, 8).into_iter().zip(["16:9", "4:3"].into_iter().cycle())
        {
            for steps in commands.iter().map(|&own| if own == "steps" { "--steps" } else { "" }) {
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
                        .filter_map(|own| own.split("pt}").next()?.parse::<f32>().ok())
                        .all(|own| own >= 8.0)
                );

                let shown = overlays(&deck.stdout);
                // A legend that is too large for its frame has frames of its own.
                let is_legend =
                    |frame: &str| !frame.contains(r"\wttree{") && !frame.contains("@{}");
                let apart: BTreeSet<_> = shown
                    .iter()
                    .filter(|(_, own)| is_legend(own))
                    .flat_map(|(_, own)| names(own))
                    .collect();
                let mut latest = BTreeMap::new();
                for (index, frame) in &shown {
                    let before = latest.insert(index, frame.replace(['«', '»'], ""));
                    assert_ne!(before.as_ref(), latest.get(index), "{program}");
                    let body = frame.split_once('\n').unwrap().1;
                    let legend =
                        body.split(r"\wttree{").next().unwrap().split("@{}").next().unwrap();
                    let heads = legend.lines().map(|own| {
                        if own.contains(r"\hline") { own } else { own.split(" = ").next().unwrap() }
                    });
                    let defined: BTreeSet<_> = heads.flat_map(names).collect();
                    let used = names(body);
                    assert!(
                        used.iter().all(|own| defined.contains(own) || apart.contains(own)),
                        "{program}\n{frame}"
                    );
                    checked += used.len();
                }
            }
        }
    }
    assert!(checked > 5_000, "{checked}");
}

#[test]
fn a_sequence_comes_line_by_line_and_a_new_frame_repeats_the_last() {
    let shown = overlays(&slides(FACTORIAL, "--state x=3 --steps").stdout);
    let arrows: Vec<_> = shown.iter().map(|(_, own)| own.matches(r"\Rightarrow").count()).collect();
    assert_eq!(arrows, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 2, 3, 4]);
    assert!(shown.iter().skip(1).all(|(_, own)| own.matches(r"«\Rightarrow").count() == 1));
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
        let first = |text| shown.iter().position(|(_, own)| own.contains(text)).unwrap();
        assert!(first(r"\mapsto 1011") > 10 && first(r"another\_variable\_49") < 4);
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
        .filter(|(own, _)| own.contains("AxiomC") && own.contains("D_"))
        .collect();
    assert!(!cited.is_empty() && cited.iter().all(|(_, below)| below.contains(r"\noLine")));
    assert!(deck.contains("]{$D_1$}") && deck.contains("of a list}"), "{deck}");
}

#[test]
fn the_opening_rules_are_those_used() {
    let shown = overlays(&slides("if true then skip else x := 1", "--rules").stdout);
    let rules: Vec<_> =
        shown[0].1.split(r"\wtrule").skip(1).map(|own| own.split("{ns}").next().unwrap()).collect();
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
            assert!(options.contains("steps") || tree_of(&last).ends_with('?'), "{last}");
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
        let ran = slides(FACTORIAL, options);
        assert!(
            ran.status == 2 && ran.stdout.is_empty() && ran.stderr.contains(reason),
            "{options}: {}",
            ran.stderr
        );
    }
    assert_eq!(slides(FACTORIAL, "--state x=600 --elide").status, 0);
}

/// Every word of an overlay is in its place on the frame's next, unless it is part of a result.
fn assert_nothing_moves(deck: &str, pdf: &[u8]) {
    let (shown, pages) = (overlays(deck), pages(pdf));
    assert_eq!(shown.len(), pages.len());
    let mut latest: BTreeMap<usize, &Page> = BTreeMap::new();
    for (number, ((frame, _), page)) in shown.iter().zip(&pages).enumerate() {
        let is_near = |one: f32, other: f32| (one - other).abs() < 0.02;
        // A word may have grown, or been read as two, since it got a neighbour.
        let stays = |old: &Word| {
            page.words.iter().any(|new| {
                is_near(new.top, old.top)
                    && (is_near(new.left, old.left)
                        && new.text.chars().next() == old.text.chars().next()
                        || new.left <= old.left
                            && new.right >= old.right
                            && new.text.len() > old.text.len()
                            && new.text.contains(&old.text))
            })
        };
        let words = latest.insert(*frame, page).into_iter().flat_map(|own| &own.words);
        let moved: Vec<_> = words
            .filter(|own| {
                !own.text.contains('?')
                    && ![",", "⟨", "⟩"].contains(&own.text.as_str())
                    && !stays(own)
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
        let longest = |page: &str| {
            let file = tempfile::tempdir().unwrap();
            std::fs::write(file.path().join("in.pdf"), &pdf).unwrap();
            let mut tool = std::process::Command::new("pdftoppm");
            let grey = crate::support::finish(
                tool.args(["-gray", "-r", "144", "-f", page, "-l", page, "-y", "220", "in.pdf"])
                    .current_dir(&file),
            );
            grey.bytes[20..].split(|&own| own > 200).map(<[u8]>::len).max().unwrap()
        };
        assert!(longest("1") < 30 && longest("2") > 150, "{package}");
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
        for (course, commands) in COMMANDS {
            let (program, state) = long_programs_in(course, themes.len()).swap_remove(index);
            let steps = if commands[index % commands.len()] == "steps" { "--steps" } else { "" };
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
        let own = slides(FACTORIAL, &format!("{options} -f pdf")).bytes;
        assert_nothing_moves(&source, &own);
        assert!(
            !options.contains("title")
                || poppler("pdftotext", &[], &own).contains("50%_&#{é—“’\"”")
        );
    }
}
