//! The README's console examples, run from the top of the repository.

use crate::harness::{Folder, finish};

#[test]
fn each_console_example_prints_what_the_readme_shows() {
    let root = concat!(env!("CARGO_MANIFEST_DIR"), "/../..");
    let readme = std::fs::read_to_string(format!("{root}/README.md")).unwrap().replace('\r', "");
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
