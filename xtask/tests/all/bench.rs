//! `cargo xtask bench`.

use std::fs;

use serde_json::Value;

use crate::{RIGHT_ANSWERS, suite, xtask};

fn only_row(flags: &str) -> Value {
    let run = xtask(tempfile::tempdir().unwrap().path(), &format!("bench --json {flags}"));
    assert!(run.success, "{}", run.err);
    serde_json::from_str(&run.out).unwrap()
}

#[test]
fn a_row_of_the_tables_is_solved_and_measured() {
    let row = only_row("--table 1 --only 1000x3");
    assert_eq!(row["kind"], "uncorrelated");
    assert_eq!([&row["n"], &row["m"], &row["solved"]], [1000, 3, 5]);
    for figure in ["levels", "active_percent"] {
        let ratio = row[figure].as_f64().unwrap() / row["paper"][figure].as_f64().unwrap();
        assert!((0.6..1.4).contains(&ratio), "{row}");
    }
    assert!(row["megabytes"].as_f64().unwrap() > 1.0 && row["seconds"].as_f64().unwrap() > 0.0, "{row}");
    assert_eq!([&row["ratio_to"], &row["ratio_relation"]], ["paper", "="]);
}

#[test]
fn an_unsolved_row_gives_only_a_bound() {
    let row = only_row("--table 2 --only 1000x5 --index 0 --method paper --time-limit 0.05");
    assert!(row["solved"] == 0 && row["levels"].is_null() && row["ratio_relation"] == ">", "{row}");
}

#[test]
fn a_suite_writes_its_csv_and_plot() {
    let folder = suite(RIGHT_ANSWERS);
    let run = xtask(folder.path(), "bench --suite suite --data . --out results");
    assert!(run.success && run.out.contains("psa: 3 of 3 solved"), "{}{}", run.out, run.err);
    let csv = fs::read_to_string(folder.path().join("results/suite.csv")).unwrap();
    assert!(csv.contains("\npair.txt,1,psa,optimal,right,4.5,4.5,4.5,true,"), "{csv}");
    assert!(csv.contains("\n'=odd.lp,0,psa,infeasible,right,"), "{csv}");
    assert!(fs::read_to_string(folder.path().join("results/suite.svg")).unwrap().contains("psa: 3 solved"));
}

#[test]
fn a_wrong_value_fails_a_suite_and_is_not_counted_as_solved() {
    let run = xtask(suite("pair.txt,0,optimal,10").path(), "bench --suite suite --data suite --out results");
    assert!(!run.success && run.out.contains("psa: 0 of 1 solved, 1 wrong"), "{}{}", run.out, run.err);
    assert!(run.err.contains("found 11, which beats the known optimum 10"), "{}", run.err);
}

#[test]
fn a_missing_peer_or_suite_is_reported_before_any_work() {
    let folder = suite(RIGHT_ANSWERS);
    for (arguments, cause) in
        [("bench --peer highs", "PSA_PYTHON"), ("bench --suite orlib --data .", "no CSV of answers")]
    {
        let run = xtask(folder.path(), arguments);
        assert!(!run.success && run.out.is_empty() && run.err.contains(cause), "{}", run.err);
    }
}
