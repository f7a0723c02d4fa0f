//! Measures the figures of docs/performance.md, and prints them as Markdown tables. Each time is given
//! as a ratio to another, so that it means the same on any machine. Needs pdflatex and GNU time.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, clippy::disallowed_types)]
#![allow(clippy::unwrap_used)]

mod by_hand;

use std::cell::Cell;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use whiletree::{Course, Derivation, Outcome, Settings, Source};

const WHILETREE: &str = env!("CARGO_BIN_EXE_whiletree");
const FACTORIAL: &str = include_str!("../../samples/factorial.while");

/// The workload: a loop that goes round `from` times. The tables call that number N.
fn countdown(from: usize) -> String {
    format!("// course: winskel\nx := {from}; while not (x = 0) do x := x - 1")
}

/// How many nodes the tree of [`countdown`] has.
fn node_count(from: usize) -> usize {
    9 * from + 8
}

/// The median time of each, in milliseconds. The two take turns, so that a slow spell of the machine
/// affects both.
fn median_times(runs: usize, measured: impl Fn(), baseline: impl Fn()) -> [f64; 2] {
    let time = |work: &dyn Fn()| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64() * 1000.0
    };
    let (measured_times, baseline_times): (Vec<_>, Vec<_>) =
        (0..runs).map(|_| (time(&measured), time(&baseline))).unzip();
    [measured_times, baseline_times].map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[runs / 2]
    })
}

/// Runs a command that must succeed, with arguments that contain no spaces.
fn run(folder: &Path, program: &str, arguments: &str) {
    let output =
        Command::new(program).args(arguments.split(' ')).current_dir(folder).output().unwrap();
    assert!(
        output.status.success(),
        "{program} {arguments}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
}

/// The largest resident size of a run, in bytes.
fn peak_memory(folder: &Path, arguments: &str) -> f64 {
    let mut command = Command::new("time");
    command.args(["-f", "%M", "-o", "peak", WHILETREE]).args(arguments.split(' '));
    assert!(command.current_dir(folder).output().unwrap().status.success());
    fs::read_to_string(folder.join("peak")).unwrap().trim().parse::<f64>().unwrap() * 1024.0
}

/// Prints two times and their ratio, and whether that is at most `max_ratio`.
fn print_row(what: &str, [measured, baseline]: [f64; 2], max_ratio: f64) {
    let verdict = if measured / baseline <= max_ratio { "met" } else { "missed" };
    println!(
        "| {what} | {measured:.1} ms | {baseline:.1} ms | {:.3} | {max_ratio:.3} | {verdict} |",
        measured / baseline
    );
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let whiletree = |arguments: &'static str| move || run(folder, WHILETREE, arguments);
    let pdflatex = || run(folder, "pdflatex", "-interaction=batchmode factorial.tex");
    fs::write(folder.join("factorial.while"), FACTORIAL).unwrap();
    for from in [100, 1_000, 10_000, 100_000] {
        fs::write(folder.join(format!("{from}.while")), countdown(from)).unwrap();
    }
    run(folder, WHILETREE, "tree factorial.while -o factorial.tex");

    println!(
        "| What | Time | Against | Ratio | At most | |\n| --- | --- | --- | --- | --- | --- |"
    );
    let pdf = median_times(21, whiletree("tree factorial.while -o ours.pdf"), pdflatex);
    print_row("The factorial as our PDF, against pdflatex", pdf, 1.0 / 15.0);
    // Each run writes a new file, so that it is not charged with removing the last one's.
    let files_written = Cell::new(0);
    let latex = |from: usize| {
        let file = files_written.replace(files_written.get() + 1);
        run(folder, WHILETREE, &format!("tree {from}.while -o tree-{file}.tex"));
    };
    print_row(
        "N = 10,000 as fitted LaTeX, against pdflatex",
        median_times(21, || latex(10_000), pdflatex),
        1.0 / 3.0,
    );
    let tenfold = median_times(5, || latex(100_000), || latex(10_000));
    print_row("The same for N = 100,000, against N = 10,000", tenfold, 13.0);

    let (course, program) =
        (Course::built_in("winskel").unwrap(), Source::new("", &countdown(10_000)));
    let derive = || {
        let derivation = Derivation::new(&course, &program, &Settings::default()).unwrap();
        assert_eq!(derivation.outcome(), Outcome::Terminates);
    };
    let by_hand = || assert_eq!(by_hand::countdown(10_000), node_count(10_000));
    print_row(
        "Deriving N = 10,000, against a hand-written evaluator",
        median_times(201, derive, by_hand),
        4.0,
    );

    for from in [100, 1_000] {
        run(folder, WHILETREE, &format!("tree {from}.while -o {from}.tex"));
    }
    let checking = median_times(
        5,
        whiletree("check 1000.tex --course winskel"),
        whiletree("check 100.tex --course winskel"),
    );
    print_row("Checking the LaTeX for N = 1,000, against N = 100", checking, 13.0);
    fs::create_dir(folder.join("answers")).unwrap();
    for number in 0..1_000 {
        fs::copy(folder.join("factorial.tex"), folder.join(format!("answers/{number}.tex")))
            .unwrap();
    }
    let checking_a_class =
        median_times(5, whiletree("check answers --program factorial.while"), pdflatex);
    print_row("Checking 1,000 answers, against pdflatex", checking_a_class, 5.0);

    println!("\n| Peak memory for N = 100,000 | Bytes a node | At most |\n| --- | --- | --- |");
    for (what, arguments) in
        [("Deriving", "run 100000.while"), ("Fitted LaTeX", "tree 100000.while -o tree.tex")]
    {
        println!(
            "| {what} | {:.0} | 150 |",
            peak_memory(folder, arguments) / node_count(100_000) as f64
        );
    }
}
