//! Holds the source against the table of folders in docs/architecture.md.
#![allow(clippy::disallowed_methods, clippy::disallowed_types, clippy::unwrap_used)]

mod modules;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::process::Command;

use modules::{Modules, file_of};
use petgraph::graphmap::DiGraphMap;

/// The most files that a reader is asked to take in side by side.
const MAX_FILES: usize = 15;

fn in_backticks(cell: &str) -> impl Iterator<Item = String> {
    cell.split('`').skip(1).step_by(2).map(str::to_owned)
}

/// Each folder in the table, with the folders that it may import.
fn allowed_imports() -> BTreeMap<String, BTreeSet<String>> {
    let page = std::fs::read_to_string("docs/architecture.md").unwrap();
    let table = page.lines().skip_while(|line| !line.starts_with("| Folder |"));
    let mut allowed: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for row in table.skip(2).take_while(|line| line.starts_with('|')) {
        let cells: Vec<_> = row.split('|').collect();
        let (folder, listed) = (in_backticks(cells[1]).next().unwrap(), cells[3]);
        let mut imports = BTreeSet::new();
        if listed.contains("all above") {
            imports.extend(allowed.keys().cloned());
        }
        for import in in_backticks(listed) {
            assert!(allowed.contains_key(&import), "`{folder}` must stand below `{import}`");
            if listed.contains(&format!("`{import}` and all that it may import")) {
                imports.extend(allowed[&import].iter().cloned());
            }
            imports.insert(import);
        }
        imports.extend(["base".to_owned(), folder.clone()]);
        allowed.insert(folder, imports);
    }
    allowed
}

fn entries(folder: impl AsRef<std::path::Path>) -> Vec<PathBuf> {
    std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect()
}

#[test]
fn the_table_lists_every_folder() {
    let names = entries("src").into_iter().map(|path| path.file_name().unwrap().to_owned());
    let names: BTreeSet<_> = names.map(|name| name.into_string().unwrap()).collect();
    let listed = allowed_imports().into_keys().chain(["lib.rs", "main.rs"].map(str::to_owned));
    assert_eq!(names, listed.collect());
}

#[test]
fn each_folder_imports_only_what_the_table_allows() {
    let (allowed, modules) = (allowed_imports(), Modules::read());
    let mut imports = modules.named_folders();
    // This also finds an item that reaches a folder through another's re-export.
    imports.extend(
        modules
            .dependencies()
            .into_iter()
            .filter_map(|(user, definer)| definer.first().map(|folder| (user, folder.clone()))),
    );
    assert!(imports.contains(&(vec!["engine".to_owned()], "course".to_owned())));
    let forbidden: Vec<_> = imports
        .iter()
        .filter(|(user, folder)| match user.first().map(String::as_str) {
            None => folder != "api",
            Some(importer) => !allowed[importer].contains(folder),
        })
        .map(|(user, folder)| format!("{} imports {folder}", file_of(user)))
        .collect();
    assert!(forbidden.is_empty(), "{}", forbidden.join("\n"));
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let files: Vec<_> = Modules::read()
        .dependencies()
        .into_iter()
        .map(|(user, definer)| (file_of(&user), file_of(&definer)))
        .collect();
    assert!(files.len() > 100, "the imports were not found");
    let graph = DiGraphMap::<&str, ()>::from_edges(
        files.iter().map(|(user, definer)| (user.as_str(), definer.as_str())),
    );
    let mut circles = Vec::new();
    for circle in petgraph::algo::tarjan_scc(&graph).into_iter().filter(|files| files.len() > 1) {
        for &user in &circle {
            let used: Vec<_> = graph.neighbors(user).filter(|file| circle.contains(file)).collect();
            circles.push(format!("{user} imports {}", used.join(", ")));
        }
    }
    assert!(circles.is_empty(), "{}", circles.join("\n"));
}

#[test]
fn no_folder_of_code_or_docs_is_a_heap() {
    let mut pending = ["src", "tests/suite", "benches", "docs"].map(PathBuf::from).to_vec();
    let mut heaps = Vec::new();
    while let Some(folder) = pending.pop() {
        let (folders, files): (Vec<_>, Vec<_>) =
            entries(&folder).into_iter().partition(|path| path.is_dir());
        if files.len() > MAX_FILES {
            heaps.push(format!("{} has {} files", folder.display(), files.len()));
        }
        pending.extend(folders);
    }
    assert!(heaps.is_empty(), "{}", heaps.join("\n"));
}

/// `cargo install --git URL` looks at every manifest in the repository, and refuses to choose among
/// several packages that have binaries.
#[test]
fn only_the_main_package_has_a_binary() {
    let (mut pending, mut packages_with_binaries) = (vec![PathBuf::from(".")], BTreeSet::new());
    while let Some(folder) = pending.pop() {
        let is_searched = |path: &PathBuf| {
            let name = path.file_name().unwrap().to_string_lossy();
            path.is_dir() && !name.starts_with('.') && !["target", "node_modules"].contains(&&*name)
        };
        pending.extend(entries(&folder).into_iter().filter(is_searched));
        if !folder.join("Cargo.toml").exists() {
            continue;
        }
        let arguments = ["metadata", "--no-deps", "--offline", "--format-version=1"];
        let output =
            Command::new(env!("CARGO")).args(arguments).current_dir(&folder).output().unwrap();
        let metadata: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        for package in metadata["packages"].as_array().unwrap() {
            if package["targets"]
                .as_array()
                .unwrap()
                .iter()
                .any(|target| target["kind"][0] == "bin")
            {
                packages_with_binaries.insert(package["name"].as_str().unwrap().to_owned());
            }
        }
    }
    assert_eq!(Vec::from_iter(packages_with_binaries), ["whiletree"]);
}
