//! Each faulty program or rule file in tests/cases/messages/ must get the message that is stored
//! beside it. `BLESS=1` rewrites those messages.

use crate::support::{assert_current, files_in, whiletree};

#[test]
fn each_faulty_input_gets_its_message() {
    for path in files_in("tests/cases/messages", &["while", "rules"]) {
        let (stem, extension) = path.rsplit_once('.').unwrap();
        let output = match extension {
            "rules" => whiletree(&["run", "-e", "skip", "--course", &path]),
            _ => whiletree(&["run", &path]),
        };
        assert_current(
            &format!("{stem}.txt"),
            format!("{}exit status {}\n", output.stderr, output.status),
        );
        assert!(output.status != 0 && output.stderr.contains('^'), "{path}: {}", output.stderr);
        assert!(
            output.stderr.contains("= help: ") || output.stderr.starts_with("loops"),
            "{path}: {}",
            output.stderr
        );
    }
}
