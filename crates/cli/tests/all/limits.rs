//! Runs that stop early, and what they show on the way.

use crate::harness::{Folder, number};

#[test]
fn a_time_limit_gives_an_incumbent_and_a_bound() {
    let folder = Folder::with_hard_model();
    let run = folder.run("solve hard.txt --json --time-limit 2 --threads 1 --solution x.sol");
    let result = run.json();
    assert_eq!([&result["status"], &result["reason"]], ["limit", "time"]);
    assert!(number(&result["objective"]) < number(&result["bound"]));
    assert_eq!(folder.run("check hard.txt x.sol").code, 0);

    assert!((1..=2).contains(&run.err.lines().count()), "{}", run.err);
    assert!(run.err.contains(" bound ") && !run.err.contains(['\r', '\x1b']), "{:?}", run.err);
}

#[test]
fn quiet_shows_no_progress() {
    let run = Folder::with_hard_model().run("solve hard.txt --time-limit 1.5 --threads 1 --quiet");
    assert_eq!((run.code, run.err.as_str()), (0, ""));
    assert!(
        ["limit (the time ran out)", "\nBound ", "\nGap "].iter().all(|part| run.out.contains(part)),
        "{}",
        run.out
    );
}

#[test]
fn a_gap_ends_the_search() {
    let result = Folder::with_hard_model().run("solve hard.txt --json --gap 0.05").json();
    assert_eq!([&result["status"], &result["reason"]], ["limit", "gap"]);
    let (objective, bound) = (number(&result["objective"]), number(&result["bound"]));
    assert!((bound - &objective) * psa_pilp::Number::from(20) <= objective);
}

#[test]
fn the_memory_limit_holds_while_reading() {
    let folder = Folder::new();
    folder.write("wide.txt", &format!("1\n500000 1 0\n{0}\n{0}\n7\n", "1 ".repeat(500_000)));
    let result = folder.run("solve wide.txt --json --memory-limit 10").json();
    assert_eq!([&result["name"], &result["status"], &result["reason"]], ["wide", "limit", "memory"]);
    assert!(result["solution"].is_null() && result["bound"].is_null());
}

#[test]
fn huge_limits_are_no_limits() {
    let result = Folder::new().run("solve ukp.lp --json --time-limit 1e300 --memory-limit 1e300").json();
    assert_eq!(result["status"], "optimal");
}
