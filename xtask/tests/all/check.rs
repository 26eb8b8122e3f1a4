//! `cargo xtask check`.

use crate::{RIGHT_ANSWERS, suite, xtask};

#[test]
fn right_answers_pass() {
    let run = xtask(suite(RIGHT_ANSWERS).path(), "check suite --require-solved");
    assert!(
        run.success && run.out.ends_with("4 right, 0 open, 0 unchecked, 0 wrong, 0 failed\n"),
        "{}{}",
        run.out,
        run.err
    );
}

#[test]
fn every_kind_of_wrong_answer_fails() {
    for (answer, cause) in [
        ("pair.txt,0,optimal,12", "pair.txt: WRONG"),
        ("pair.txt,1,optimal,4.4999999999999999", "pair.txt #1: WRONG"),
        ("pair.txt,0,infeasible,", "expected infeasible"),
        ("pair.txt,0,unsupported,", "expected a refusal"),
        ("=odd.lp,0,optimal,0", "infeasible, but expected 0"),
        ("square.lp,0,optimal,1", "quadratic"),
        ("missing.lp,0,disputed,", "FAILED"),
        ("pair.txt,0,optimum,11", "line 2"),
        ("", "no instance matches"),
    ] {
        let run = xtask(suite(answer).path(), "check suite");
        assert!(!run.success && run.err.contains(cause), "{answer}: {}", run.err);
    }
}

#[test]
fn a_value_that_a_solver_found_may_be_rounded_or_beaten() {
    let folder = suite("");
    for (answer, passes) in [
        ("0,feasible,10,best found", true),
        ("0,feasible,12,best found", false),
        ("0,optimal,10,HiGHS", false),
        ("1,optimal,4.500001,HiGHS", true),
        ("1,optimal,4.500001,", false),
        ("1,optimal,4.5001,HiGHS", false),
    ] {
        let answers = format!("file,index,status,objective,by\npair.txt,{answer}\n");
        std::fs::write(folder.path().join("found.csv"), answers).unwrap();
        let run = xtask(folder.path(), "check suite --answers found.csv");
        assert_eq!(run.success, passes, "{answer}: {}{}", run.out, run.err);
        assert_eq!(run.err.contains("WRONG"), !passes, "{answer}: {}", run.err);
    }
}

#[test]
fn filters_choose_files_and_indices() {
    let folder = suite(RIGHT_ANSWERS);
    for (flags, count) in [("--only pair,odd", 3), ("--skip .lp", 2), ("--index 1-5", 1), ("--only pair --index 0", 1)]
    {
        assert!(
            xtask(folder.path(), &format!("check suite {flags}")).out.contains(&format!("\n{count} right")),
            "{flags}"
        );
    }
}

#[test]
fn a_limit_passes_unless_a_solution_is_required() {
    let folder = suite("hard.txt,0,optimal,\n");
    assert!(xtask(folder.path(), "gen --kind weakly-correlated -n 400 -m 30 --seed 1 --out suite/hard.txt").success);
    let run = xtask(folder.path(), "check suite --time-limit 0.05");
    assert!(run.success && run.out.contains("0 right, 1 open"), "{}{}", run.out, run.err);
    assert!(!xtask(folder.path(), "check suite --time-limit 0.05 --require-solved").success);
}
