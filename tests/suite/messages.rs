//! Each program or rule file in tests/cases/messages/ has its message beside it.

use crate::support::{assert_current, files, whiletree};

#[test]
fn each_faulty_input_gets_its_message() {
    for path in files("tests/cases/messages", &["while", "rules"]) {
        let (stem, extension) = path.rsplit_once('.').unwrap();
        let ran = match extension {
            "rules" => whiletree(&["run", "-e", "skip", "--course", &path]),
            _ => whiletree(&["run", &path]),
        };
        assert_current(
            &format!("{stem}.txt"),
            format!("{}exit status {}\n", ran.stderr, ran.status),
        );
        assert!(ran.status != 0 && ran.stderr.contains('^'), "{path}: {}", ran.stderr);
        assert!(
            ran.stderr.contains("= help: ") || ran.stderr.starts_with("loops"),
            "{path}: {}",
            ran.stderr
        );
    }
}
