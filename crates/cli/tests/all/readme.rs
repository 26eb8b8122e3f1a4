//! The console examples of the README and of the page on reasons, run from the top of the repository.

use crate::harness::{Folder, finish};

#[test]
fn each_console_example_prints_what_its_page_shows() {
    ["README.md", "docs/reasons.md"].into_iter().for_each(run_examples);
}

fn run_examples(page: &str) {
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
    let readme = std::fs::read_to_string(format!("{root}/{page}")).unwrap().replace('\r', "");
    let examples: Vec<&str> = readme.split("```console\n$ psa ").skip(1).collect();
    assert!(!examples.is_empty());
    for example in examples {
        let (arguments, shown) = example.split_once("```").unwrap().0.split_once('\n').unwrap();
        let folder = Folder::new();
        let printed = finish(folder.command(arguments).current_dir(root).spawn().unwrap()).out;
        let untimed = |text: &str| text.lines().filter(|line| !line.starts_with("Time")).collect::<Vec<_>>().join("\n");
        assert_eq!(untimed(&printed), untimed(shown), "psa {arguments}");
    }
}
