//! The pieces of a long tree differ mostly in their numbers, so the LaTeX of one is copied for the
//! next with other numbers. Each copy must be what the piece would be if it were written by itself.

use whiletree::{Course, Derivation, Format, Options, Package, Settings, Source};

use crate::support::{repository_root, whiletree};

/// Counts up through zero and past a power of ten, with branches, equal values and constants.
const PROGRAM: &str = "x := -12; y := 1; z := 999999950;
    while x < 120 do ((if x * 2 < y then y := y - 1 else (y := y + 3; z := z + 1)); x := x + 1)";

/// Writes the tree twice and compares the results. The second time, whiletree's templates are given
/// as if they were the user's, which turns copying off.
fn assert_copies_are_right(course: &str, program: &str, adjust: impl Fn(&mut Options)) {
    let (course, program) = (Course::built_in(course).unwrap(), Source::new("long", program));
    let derivation = Derivation::new(&course, &program, &Settings::default()).unwrap();
    let template = |&name: &&str| {
        let text = std::fs::read_to_string(repository_root().join("templates").join(name)).unwrap();
        (name.to_owned(), Source::new(name, &text))
    };
    let [copied, written] = [&[][..], &["piece.tex", "legend.tex"]].map(|names| {
        let (mut options, mut bytes) = (Options::new(Format::Latex), Vec::new());
        options.templates.extend(names.iter().map(template));
        adjust(&mut options);
        derivation.write(&options, &mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    });
    assert!(written.matches(r"\begin{minipage}").count() > 40, "{}", course.name());
    assert_eq!(copied.lines().zip(written.lines()).find(|(copy, original)| copy != original), None);
    assert_eq!(copied.len(), written.len());
}

#[test]
fn copied_pieces_have_their_own_numbers() {
    for course in ["nielson", "bims", "winskel", "csc447"] {
        for package in [Package::Bussproofs, Package::Ebproof, Package::Mathpartir] {
            assert_copies_are_right(course, PROGRAM, |options| options.package = package);
        }
    }
    assert_copies_are_right("winskel", "y := 7; x := 1200; while -300 < x do x := x - 1", |_| {});
    assert_copies_are_right("bims-da", PROGRAM, |options| options.fragment = true);
}

#[test]
fn a_template_for_pieces_sees_each_of_them() {
    let (course, program) = (Course::built_in("winskel").unwrap(), Source::new("long", PROGRAM));
    let (mut options, mut bytes) = (Options::new(Format::Latex), Vec::new());
    let template = r#"<% if name == "T_{77}" %>% here<% endif %>"#;
    options.templates.push(("piece.tex".into(), Source::new("", template)));
    let derivation = Derivation::new(&course, &program, &Settings::default()).unwrap();
    derivation.write(&options, &mut bytes).unwrap();
    assert_eq!(String::from_utf8(bytes).unwrap().matches("% here").count(), 1);
}

#[test]
fn a_long_tree_checks_as_correct() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("tree.tex");
    let file = file.to_str().unwrap();
    for course in ["nielson", "winskel"] {
        let exercise = ["-e", PROGRAM, "--course", course];
        assert_eq!(whiletree(&[&["tree", "-o", file], &exercise[..]].concat()).status, 0);
        let checked = whiletree(&[&["check", file], &exercise[..]].concat());
        assert_eq!(checked.status, 0, "{}{}", checked.stdout, checked.stderr);
    }
}
