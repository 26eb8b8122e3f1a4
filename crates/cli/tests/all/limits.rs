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

#[test]
fn the_limits_hold_inside_one_line_of_a_table() {
    let folder = Folder::new();
    folder.write("wide.csv", &format!("name,value,weight\n{}\n", format!("{},", "7".repeat(400)).repeat(90_000)));
    let result = folder.run("solve wide.csv --json --format csv --memory-limit 10").json();
    assert_eq!([&result["status"], &result["reason"]], ["limit", "memory"]);
}

#[test]
#[cfg(target_os = "linux")]
fn under_a_cap_on_address_space_a_run_never_aborts() {
    let folder = Folder::new();
    folder.write("wide.txt", &format!("1\n2000000 1 0\n{0}\n{0}\n7\n", "1 ".repeat(2_000_000)));
    let run = folder.script("ulimit -v 150000; psa solve wide.txt --json");
    assert!(run.code == 1 && run.err.contains("the system refused more memory"), "{} {}", run.code, run.err);

    // The search plans with what the cap leaves, and stops by itself when its list of solutions outgrows that.
    folder.write("many.txt", &format!("1\n80 1 0\n{0}\n{0}\n40\n", "1 ".repeat(80)));
    let run = folder.script("ulimit -v 150000; psa solve many.txt --best 100000 --threads 1 --time-limit 100 --quiet");
    assert!(run.code == 0 && run.out.contains("limit (the memory ran out)"), "{} {}{}", run.code, run.out, run.err);
}

#[test]
#[cfg(target_os = "linux")]
fn an_allocation_that_fails_in_the_search_leaves_the_incumbent() {
    use std::io::{BufRead, BufReader};

    use rustix::process::{Pid, Resource, Rlimit, prlimit};

    let folder = Folder::with_hard_model();
    let solve = "solve hard.txt --json --threads 1 --method join --time-limit 120 --solution x.sol";
    let mut child = folder.command(solve).spawn().unwrap();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(progress.any(|line| line.unwrap().contains(" gap ")));
    let size = std::fs::read_to_string(format!("/proc/{}/statm", child.id())).unwrap();
    let bytes = size.split(' ').next().unwrap().parse::<u64>().unwrap() * 4096;
    prlimit(Some(Pid::from_child(&child)), Resource::As, Rlimit { current: Some(bytes), maximum: Some(bytes) })
        .unwrap();
    let last_words = progress.last().unwrap().unwrap();
    let run = crate::harness::finish(child);
    assert_eq!([&run.lines()[0]["status"], &run.lines()[0]["reason"]], ["limit", "memory"], "{last_words}");
    assert_eq!(run.code, i32::from(last_words.contains("the system refused more memory")));
    assert_eq!(folder.run("check hard.txt x.sol").code, 0);
}
