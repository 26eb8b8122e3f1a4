//! The JSON that scripts rely on, and the report that people read.

use serde_json::json;

use crate::harness::{Folder, UKP, finish};

#[test]
fn the_papers_example_gives_the_documented_json() {
    for method in ["auto", "paper", "split", "join"] {
        let run = Folder::new().run(&format!("solve ukp.lp --json --method {method}"));
        let mut result = run.json();
        assert!(result.as_object_mut().unwrap().remove("seconds").unwrap().is_f64());
        assert!(result.as_object_mut().unwrap().remove("nodes").unwrap().is_u64());
        let expected = json!({
            "name": "ukp", "status": "optimal", "objective": "11", "bound": "11", "exact": true,
            "levels": 3, "active_percent": 66.7, "solution": {"x2": "1", "x3": "1"},
        });
        assert_eq!((result, run.err.as_str()), (expected, ""), "{method}");
    }
}

#[test]
fn a_result_without_a_point_has_nulls() {
    for (limit, status) in [("= 1", "infeasible"), (">= 12", "unbounded")] {
        let result = Folder::new().run_with_input("solve - --json", &UKP.replace("<= 12", limit)).json();
        assert_eq!([&result["name"], &result["status"]], ["stdin", status]);
        assert!(["objective", "bound", "solution"].iter().all(|key| result.get(key).unwrap().is_null()), "{result}");
    }
}

#[test]
fn several_instances_come_in_order() {
    let folder = Folder::new();
    let results = folder.run("solve pair.txt --json").lines();
    let pairs: Vec<_> = results.iter().map(|result| [&result["name"], &result["objective"]]).collect();
    assert_eq!(pairs, [["pair-0", "11"], ["pair-1", "4.5"]]);
    assert_eq!(folder.run("solve pair.txt --json --index 1").json()["name"], "pair-1");
    assert!(folder.run("solve pair.txt").out.ends_with(": 2 optimal\n"));
}

#[test]
fn the_sense_can_be_overridden() {
    let folder = Folder::new();
    assert_eq!(folder.run("solve ukp.lp --json --minimize").json()["objective"], "0");
    let flipped = folder.run_with_input("solve - --json --maximize", &UKP.replace("Maximize", "Minimize"));
    assert_eq!(flipped.json()["objective"], "11");
}

#[test]
fn a_small_report_lists_everything() {
    let report = Folder::new().run("solve ukp.lp").out;
    let timeless: Vec<&str> = report.lines().filter(|line| !line.starts_with("Time ")).collect();
    assert_eq!(
        timeless.join("\n"),
        "ukp: maximise over 3 integer variables and 1 row

Status     optimal (proven in exact arithmetic)
Objective  11
Levels     3
Active     66.7% of the variables, at the optimal level

Variable  Value
x2            1
x3            1
(1 other at 0)

Row     Used  Limit  Slack   Share
weight    12  <= 12      0  100.0%  [##########]"
    );
}

#[test]
fn a_large_report_fits_a_screen_unless_asked_in_full() {
    let folder = Folder::new();
    folder.write("wide.txt", &format!("1\n10000 1 0\n{0}\n{0}\n20001\n", "1 ".repeat(10_000)));
    let brief = folder.run("solve wide.txt").out;
    assert!(brief.lines().count() < 30 && brief.lines().all(|line| line.len() <= 80), "{brief}");
    assert!(brief.contains("10000 of 10000 variables are 1") && brief.contains("49.9%  [####......]"), "{brief}");
    let full = folder.run("solve wide.txt --full").out;
    assert_eq!(full.split_whitespace().filter(|word| word.starts_with('x')).count(), 10_000);
}

#[test]
fn names_stay_text() {
    let folder = Folder::new();
    let name = "a\x1b[2J\u{202e}b";
    folder.write("odd.csv", &format!("item,value,{name}\n{name},5,1\ncapacity,,1\n"));
    let report = folder.run("solve odd.csv");
    assert_eq!(report.out.matches(r"a\u{1b}[2J\u{202e}b").count(), 4, "{}{}", report.out, report.err);
    assert!(!report.out.contains(['\x1b', '\u{202e}']));
    assert_eq!(folder.run("solve odd.csv --json").json()["solution"][name], "1");
    assert!(folder.run(&format!("solve {name}")).err.contains(r"a\u{1b}[2J"));
}

#[test]
fn colour_follows_the_environment() {
    let folder = Folder::new();
    let coloured = |variables: &[(&str, &str)]| {
        finish(folder.command("solve ukp.lp").envs(variables.iter().copied()).spawn().unwrap()).out.contains('\x1b')
    };
    assert!(!coloured(&[]));
    assert!(coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}

#[test]
fn help_has_examples_and_the_formats() {
    let folder = Folder::new();
    for command in ["", "solve", "check", "convert", "completions"] {
        let help = folder.run(&format!("{command} --help"));
        assert!(help.code == 0 && help.out.contains("Example"), "{command}");
    }
    let help = folder.run("solve --help").out;
    assert!(psa_formats::Format::ALL.iter().all(|format| help.contains(format.name())));
    for shell in ["bash", "zsh", "fish"] {
        assert!(folder.run(&format!("completions {shell}")).out.contains("time-limit"), "{shell}");
    }
}
