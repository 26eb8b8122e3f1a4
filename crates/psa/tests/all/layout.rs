//! The jobs of this crate stay apart. They are folders and not crates, so the compiler does not see to that.

use std::path::Path;

/// Each place where the code in a folder names a top module of the crate that is not `allowed`.
fn strangers(folder: &Path, allowed: &[&str], found: &mut Vec<String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            strangers(&path, allowed, found);
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        for line in text.lines().filter(|line| !line.trim_start().starts_with("//")) {
            let mut paths = line.split("crate::").skip(1);
            if paths.any(|rest| !allowed.iter().any(|module| rest.starts_with(module))) {
                found.push(format!("{}: {line}", path.display()));
            }
        }
    }
}

#[test]
fn the_search_knows_no_other_job_and_long_runs_know_only_the_search() {
    let (source, mut found) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), Vec::new());
    strangers(&source.join("search"), &["search::"], &mut found);
    strangers(&source.join("long_runs"), &["search::", "long_runs"], &mut found);
    assert!(found.is_empty(), "{found:#?}");

    strangers(&source.join("study"), &["search::"], &mut found);
    assert!(!found.is_empty(), "the check must see that `study` uses the settings");
}
