//! `cargo xtask gen`.

use std::fs;

use crate::xtask;

#[test]
fn a_seed_always_gives_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    assert!(xtask(folder.path(), "gen --kind uncorrelated -n 4 -m 2 --seed 7 --out a.txt").success);
    let expected = " 1\n 4 2 0\n 458 629 888 888\n 500 489 3 108\n 522 24 57 978\n 550 790\n";
    assert_eq!(fs::read_to_string(folder.path().join("a.txt")).unwrap(), expected);

    assert!(xtask(folder.path(), "gen --kind weakly-correlated -n 24 -m 3 --seed 1 --out b.txt").success);
    let example = include_str!("../../../data/knapsack.txt").replace('\r', "");
    assert_eq!(fs::read_to_string(folder.path().join("b.txt")).unwrap(), example);
}

#[test]
fn every_format_and_count_holds_the_same_instance() {
    let folder = tempfile::tempdir().unwrap();
    let last_model = |flags: &str, name: &str| {
        let run =
            xtask(folder.path(), &format!("gen --kind weakly-correlated -n 30 -m 2 --alpha 0.25 {flags} --out {name}"));
        assert!(run.success, "{}", run.err);
        let document = psa_formats::read(&fs::read(folder.path().join(name)).unwrap(), &Default::default()).unwrap();
        let mut model = document.models.last().unwrap().clone();
        model.set_name("");
        (document.format.name(), model)
    };
    let (format, model) = last_model("--seed 3 --count 3", "three.txt");
    assert_eq!(format, "orlib");
    assert_eq!(last_model("--seed 5", "one.lp"), ("lp", model.clone()));
    assert_eq!(last_model("--seed 5", "one.mps"), ("mps", model));
}

#[test]
fn a_bad_call_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (flags, cause) in [
        ("-n 0 --out a.txt", "at least 1"),
        ("-n 5 --alpha 1.5 --out a.txt", "alpha"),
        ("-n 5 --count 2 --out a.lp", "one instance"),
        ("-n 5000 --count 4000000 --out a.txt", "coefficients"),
        ("-n 5 --out nowhere/a.txt", "does not exist"),
    ] {
        let run = xtask(folder.path(), &format!("gen --kind uncorrelated -m 2 --seed 1 {flags}"));
        assert!(!run.success && run.err.contains(cause), "{flags}: {}", run.err);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
}
