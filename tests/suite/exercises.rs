//! `whiletree exercise`.

use std::collections::BTreeSet;

use tempfile::TempDir;

use crate::support::{Ran, command, finish, pdf, root, samples, tex};

const GCD: &str = "while not (x = y) do if x < y then y := y - x else x := x - y";

fn exercise(folder: &TempDir, program: &[&str], options: &str) -> Ran {
    finish(
        command(&["exercise"]).args(program).args(options.split_whitespace()).current_dir(folder),
    )
}

fn read(folder: &TempDir, name: &str) -> String {
    std::fs::read_to_string(folder.path().join(name)).unwrap()
}

/// The verdict, and the number of problems.
fn verdict(folder: &TempDir, name: &str, course: &str) -> (String, usize) {
    let json =
        finish(command(&["check", name, "--course", course, "-f", "json"]).current_dir(folder))
            .json();
    let answer = &json["answers"][0];
    (answer["verdict"].as_str().unwrap().to_owned(), answer["problems"].as_array().unwrap().len())
}

#[test]
fn a_solution_is_correct_and_its_blank_sheet_incomplete() {
    let (folder, mut made) = (tempfile::tempdir().unwrap(), 0);
    let has_no_sheet = ["forever", "cycle", "unknown", "nielson-expression", "assignment"];
    for (kind, sample) in samples() {
        if has_no_sheet.iter().any(|own| sample.contains(own)) {
            continue;
        }
        let path = root().join(&sample);
        let text = std::fs::read_to_string(&path).unwrap();
        let course =
            text.lines().find_map(|own| own.strip_prefix("// course: ")).unwrap_or("nielson");
        let semantics = if kind == "steps" { "--steps" } else { "" };
        for blank in ["rules", "states", "subtrees", "rules,states,subtrees", "mistake"] {
            for extension in ["outline", "tex", "md"] {
                let [sheet, solution] =
                    ["sheet", "solution"].map(|own| format!("{own}.{extension}"));
                let options =
                    format!("{semantics} --blank {blank} -o {sheet} --solution {solution}");
                let (ran, context) =
                    (exercise(&folder, &[path.to_str().unwrap()], &options), (&sample, &options));
                assert_eq!(ran.status, 0, "{context:?}: {}", ran.stderr);
                assert_eq!(verdict(&folder, &solution, course).0, "correct", "{context:?}");
                match verdict(&folder, &sheet, course) {
                    found if blank == "mistake" => {
                        assert_eq!(found, ("wrong".into(), 1), "{context:?}")
                    }
                    (found, _) => assert_eq!(found, "incomplete", "{context:?}"),
                }
                made += 1;
            }
        }
    }
    assert!(made >= 300);
}

#[test]
fn a_sheet_gives_no_result_away() {
    let folder = tempfile::tempdir().unwrap();
    for format in ["text", "outline", "latex", "typst", "markdown", "dot", "html"] {
        for semantics in ["", "--steps"] {
            let options = format!("--state x=4321 {semantics} -f {format} --solution solution");
            let sheet = exercise(&folder, &["-e", "y := x * x; z := y + 1"], &options).stdout;
            let tells = |text: &str| text.contains("18671041") || text.contains("18671042");
            assert!(sheet.contains("4321") && !tells(&sheet), "{options}: {sheet}");
            assert!(tells(&read(&folder, "solution")), "{options}");
        }
    }
}

#[test]
fn variants_differ_have_the_chosen_size_and_follow_the_seed() {
    let folder = tempfile::tempdir().unwrap();
    let key = |seed| {
        let options = format!(
            "--state x=1..30,y=1..30 --variants 12 --size 7..10 --seed {seed} --key key.csv \
             -o sheet-{{i}}.outline --solution all.outline"
        );
        assert_eq!(exercise(&folder, &["-e", GCD], &options).status, 0);
        read(&folder, "key.csv")
    };
    assert_eq!(key(1), key(1));
    assert_ne!(key(1), key(2));

    let text = key(2);
    let rows: Vec<_> =
        csv::Reader::from_reader(text.as_bytes()).into_records().map(Result::unwrap).collect();
    assert_eq!(rows.iter().map(|own| &own[1]).collect::<BTreeSet<_>>().len(), 12);
    for row in &rows {
        let json =
            finish(&mut command(&["tree", "-e", GCD, "--state", &row[1], "-f", "json"])).json();
        let (size, x) =
            (json["nodes"].as_array().unwrap().len(), json["final"]["x"].as_str().unwrap());
        assert!((7..=10).contains(&size) && row[2] == size.to_string());
        assert_eq!(row[3], format!("[x -> {x}, y -> {x}]"));
        assert!(read(&folder, &format!("sheet-{:0>2}.outline", &row[0])).contains(&row[1]));
    }
    assert_eq!(verdict(&folder, "all.outline", "nielson").0, "correct");
}

#[test]
fn too_few_variants_are_refused_with_the_sizes_that_there_are() {
    let folder = tempfile::tempdir().unwrap();
    let ran =
        exercise(&folder, &["-e", GCD], "--state x=1..2,y=1..2 --variants 3 --size 4 -o a.tex");
    assert!(ran.status == 2 && ran.stderr.contains("only 2 of 3 variants"), "{}", ran.stderr);
    assert!(!folder.path().join("a.tex").exists());
}

#[test]
#[ignore = "needs pdflatex and Poppler"]
fn sheets_print_with_a_page_for_each_variant() {
    let folder = tempfile::tempdir().unwrap();
    for blank in ["rules,states", "subtrees", "mistake", "rules,states --steps"] {
        let options = format!("--state x=2..9,y=2..9 --variants 3 --size 4..13 --blank {blank}");
        let made = |format| exercise(&folder, &["-e", GCD], &format!("{options} -f {format}"));
        assert_eq!(tex::compile(&made("latex").stdout).pages, 3, "{blank}");
        assert_eq!(pdf::pages(&made("pdf").bytes).len(), 3, "{blank}");
    }
}
