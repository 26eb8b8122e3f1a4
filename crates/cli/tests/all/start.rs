//! `--start`.

use crate::harness::Folder;

#[test]
fn a_feasible_start_is_the_incumbent_at_once() {
    let folder = Folder::new();
    folder.write("start.sol", "x1 1\n");
    let result = folder.run("solve ukp.lp --json --start start.sol --gap 10").json();
    assert_eq!(result["objective"], "9");
    assert_eq!(folder.run("solve ukp.lp --json --start start.sol").json()["objective"], "11");
}

#[test]
fn a_partial_or_infeasible_start_is_mended() {
    let folder = Folder::new();
    let rows = "pair: a + b = 1\n feed: f - 3 a >= 0\n other: c + d = 1";
    folder.write("m.lp", &format!("Minimize\n 5 a + b + f + 7 c + d\nSubject To\n {rows}\nBinary\n a b c d\nEnd\n"));
    for (start, objective) in [("a 1\nc 1\n", "15"), ("a 1\nb 1\nc 1\n", "8"), ("a 1\n", "9")] {
        folder.write("start.sol", start);
        let run = folder.run("solve m.lp --json --start start.sol --gap 10");
        assert!(!run.err.contains("dropped"), "{start}: {}", run.err);
        let found: i64 = run.json()["objective"].as_str().unwrap().parse().unwrap();
        assert!(found <= objective.parse().unwrap(), "{start}: {found}");
    }
}

#[test]
fn a_start_that_cannot_be_mended_is_dropped_with_a_warning() {
    let folder = Folder::new();
    folder.write("m.lp", "Minimize\n a\nSubject To\n odd: 2 a + 2 b = 1\nBinary\n a b\nEnd\n");
    folder.write("start.sol", "a 1\n");
    let run = folder.run("solve m.lp --json --start start.sol");
    assert_eq!(run.json()["status"], "infeasible");
    assert!(run.err.contains("the start is dropped") && run.err.contains("odd"), "{}", run.err);
    folder.write("start.sol", "nobody 1\n");
    folder.run("solve m.lp --start start.sol").assert_refused("nobody");
}
