//! `psa why`, `--differ` and certificates.

use std::fs;

use serde_json::{Value, json};

use crate::harness::Folder;

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/why");
const DATA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../data");

fn with_data(name: &str) -> Folder {
    let folder = Folder::new();
    fs::copy(format!("{DATA}/{name}"), folder.path(name)).unwrap();
    folder
}

#[test]
fn each_infeasible_case_gives_exactly_its_rows() {
    let (folder, expected) = (Folder::new(), fs::read_to_string(format!("{CASES}/expected.csv")).unwrap());
    for (file, rows) in expected.lines().skip(1).map(|line| line.split_once(',').unwrap()) {
        fs::copy(format!("{CASES}/{file}"), folder.path(file)).unwrap();
        let conflict = folder.run(&format!("why {file} --json")).json()["conflict"].take();
        let mut found: Vec<&str> = conflict["rows"].as_array().unwrap().iter().filter_map(Value::as_str).collect();
        let mut rows: Vec<&str> = rows.split(' ').collect();
        found.sort_unstable();
        rows.sort_unstable();
        assert_eq!((found, &conflict["irreducible"]), (rows, &json!(true)), "{file}");
        assert_eq!(conflict["integrality"], file.starts_with("pairs"), "{file}");
        assert!(folder.run(&format!("solve {file}")).out.contains("`psa why`"));
    }
}

#[test]
fn a_variable_and_a_row_are_explained_in_json() {
    let folder = Folder::new();
    let changes = json!({"x1": ["0", "1"], "x2": ["1", "0"], "x3": ["1", "0"]});
    let expected = json!({"name": "x1", "from": "0", "to": "1", "objective": "9", "cost": "2", "changes": changes});
    assert_eq!(folder.run("why ukp.lp x1 --json").json()["variable"], expected);
    let row = folder.run("why ukp.lp WEIGHT --json").json()["row"].take();
    assert_eq!([&row["from"], &row["to"], &row["objective"], &row["gain"]], ["12", "14", "16", "5"]);
    folder.run("why ukp.lp wieght").assert_refused("the nearest name is `weight`");
}

#[test]
fn a_table_is_explained_in_items_and_limits() {
    let run = with_data("projects.xlsx").run("why projects.xlsx --limit Cost<=100000 --limit count>=4");
    assert!(run.code == 0 && run.out.contains("Cost: at most $100,000") && run.out.contains("2 limits"), "{}", run.out);
}

#[test]
fn a_condition_takes_part_in_a_conflict() {
    let folder = Folder::new();
    let rows = "a: x >= 1\n b: y >= 1\n c: x + y <= 9\nBounds\n x <= 5\n y <= 5\nSOS\n one: S1:: x:1 y:2\nEnd\n";
    folder.write("set.lp", &format!("Minimize\n x\nSubject To\n {rows}"));
    assert_eq!(folder.run("why set.lp --json").json()["conflict"]["rows"], json!(["a", "b", "one"]));
    assert_eq!(folder.run("solve set.lp --json --certificate c").json()["certificate"], true);
    assert!(folder.run("check set.lp c").out.contains("the model is infeasible"));
}

#[test]
fn a_certificate_passes_for_its_own_model_alone() {
    let folder = Folder::new();
    folder.write("other.lp", &folder.read("ukp.lp").replace("12", "13"));
    for name in ["c.vipr", "c.vipr.gz"] {
        assert_eq!(folder.run(&format!("solve ukp.lp --json --certificate {name}")).json()["certificate"], true);
        let (own, other) = (folder.run(&format!("check ukp.lp {name}")), folder.run(&format!("check other.lp {name}")));
        assert!(own.code == 0 && own.out.contains("the optimum is 11"), "{}{}", own.out, own.err);
        assert!(other.code == 1 && other.out.contains("another model"), "{}{}", other.out, other.err);
        let whole = fs::read(folder.path(name)).unwrap();
        fs::write(folder.path("cut"), &whole[..whole.len() - 6]).unwrap();
        assert_eq!(folder.run("check ukp.lp cut").code, 1);
    }
    folder.run("solve ukp.lp --certificate ukp.lp").assert_refused("the model's own file");
    folder.run("solve ukp.lp --certificate c --solution c").assert_refused("another flag");
    folder.run("solve pair.txt --certificate c").assert_refused("--index");
}

#[test]
fn a_certificate_is_about_the_model_as_meant() {
    let folder = Folder::new();
    folder.write("mean.lp", "Minimize\n x\nSubject To\n 0.333333333333 x >= 2\nGeneral\n x\nEnd\n");
    for (flag, other, optimum) in [("", "--literal", "is 6"), ("--literal", "", "is 7")] {
        folder.run(&format!("solve mean.lp --json --certificate c {flag}")).json();
        assert!(folder.run(&format!("check mean.lp c {flag}")).out.contains(optimum));
        assert_eq!(folder.run(&format!("check mean.lp c {other}")).code, 1);
    }
}

#[test]
fn without_a_certificate_the_result_stands_and_the_file_is_untouched() {
    let folder = Folder::new();
    // Presolve sees that the sum is even, once `one` stands for `two`. Splitting cannot.
    let terms: String = (0..60).map(|j| format!(" + {} x{j}", 2000 + 2 * j * j)).collect();
    let names: String = (0..60).map(|j| format!(" x{j}")).collect();
    let rows = format!("sum:{terms} + one + two = 120001\n none: one - two = 0");
    folder.write("odd.lp", &format!("Minimize\n one\nSubject To\n {rows}\nBinary\n one two{names}\nEnd\n"));
    folder.write("c", "old");
    let run = folder.run("solve odd.lp --json --time-limit 2 --certificate c");
    assert_eq!((&run.json()["status"], &run.json()["certificate"]), (&json!("infeasible"), &json!(false)));
    assert!(run.err.contains("there is no certificate: the time ran out"), "{}", run.err);
    assert_eq!((folder.read("c"), folder.names().len()), ("old".into(), 4));
}

#[test]
fn solutions_differ_as_asked() {
    let folder = Folder::new();
    let result = folder.run("solve ukp.lp --json --best 3 --differ 2").json();
    let values: Vec<&Value> = result["solutions"].as_array().unwrap().iter().map(|it| &it["objective"]).collect();
    assert_eq!(values, ["11", "9", "6"]);
    folder.run("solve ukp.lp --differ 2").assert_refused("--best");
    folder.run("solve ukp.lp --best 2 --differ 2 --checkpoint c").assert_refused("a search each");
}
