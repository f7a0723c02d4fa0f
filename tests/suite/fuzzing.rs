//! The fuzz targets, on some of their seeds.

use crate::support::{files, root, targets};

#[test]
fn each_target_reads_its_files_without_a_panic() {
    type Target = fn(&[u8]);
    let all: [(Target, _, &[_]); 3] = [
        (targets::program, "tests/cases/messages", &["while"]),
        (targets::rule_file, "tests/cases/messages", &["rules"]),
        (targets::answer, "tests/cases/answers", &["tex", "txt", "md", "json"]),
    ];
    for (target, folder, extensions) in all {
        for path in files(folder, extensions) {
            let bytes = std::fs::read(root().join(&path)).unwrap();
            assert!(std::panic::catch_unwind(|| target(&bytes)).is_ok(), "{path}");
        }
    }
}
