//! Runs each fuzz target on some of the files from which fuzzing starts, so that the targets keep working.

use crate::support::{files_in, repository_root, targets};

#[test]
fn each_target_reads_its_files_without_a_panic() {
    type Target = fn(&[u8]);
    let cases: [(Target, _, &[_]); 3] = [
        (targets::program, "tests/cases/messages", &["while"]),
        (targets::rule_file, "tests/cases/messages", &["rules"]),
        (targets::answer, "tests/cases/answers", &["tex", "txt", "md", "json"]),
    ];
    for (target, folder, extensions) in cases {
        for path in files_in(folder, extensions) {
            let bytes = std::fs::read(repository_root().join(&path)).unwrap();
            assert!(std::panic::catch_unwind(|| target(&bytes)).is_ok(), "{path}");
        }
    }
}
