//! `--log`, and the count of nodes.

use crate::harness::Folder;

#[test]
fn the_log_goes_to_standard_error_and_ends_with_the_result() {
    let folder = Folder::new();
    folder.generate("items.txt", 30, 5);
    let command = "solve items.txt --json --threads 1 --method split";
    let (plain, logged) = (folder.run(command), folder.run(&format!("{command} --log")));
    let (result, parts) = (logged.json(), logged.err.split("\n\n").collect::<Vec<_>>());
    for key in ["solution", "nodes"] {
        assert_eq!(result[key], plain.json()[key]);
    }
    assert!(result["nodes"].as_u64().unwrap() > 0 && !plain.err.contains("Nodes"));

    let lines: Vec<Vec<&str>> = parts[0].lines().map(|line| line.split_whitespace().collect()).collect();
    assert_eq!(lines[0], ["Time", "Inspector", "Level", "Active", "Done", "Nodes", "Bound", "Incumbent", "Gap"]);
    assert!(lines.iter().any(|line| line[2] == "split"), "{}", logged.err);
    let objective = result["objective"].as_str().unwrap();
    assert_eq!(lines[lines.len() - 1][6..], [&result["nodes"].to_string(), objective, objective, "0%"]);

    let share = |line: &str| line.rsplit(' ').next().unwrap().trim_end_matches('%').parse::<f64>().unwrap();
    assert!((parts[1].lines().skip(1).map(share).sum::<f64>() - 100.0).abs() < 1.0, "{}", parts[1]);
    for part in ["presolve", "root LP", "split"] {
        assert!(parts[1].lines().any(|line| line.starts_with(part)), "{}", parts[1]);
    }
    assert!(parts[2].contains("nodes by their LP bound"), "{}", parts[2]);
}

#[test]
fn without_branching_there_are_no_nodes() {
    let folder = Folder::new();
    folder.write("linear.lp", "max\n x + y\nst\n 2x + y <= 3\n x + 2y <= 2\nend\n");
    folder.write("whole.lp", "max\n x + y\nst\n 2x + y <= 3\n x + 2y <= 3\ngeneral\n x y\nend\n");
    for file in ["linear.lp", "whole.lp"] {
        assert_eq!(folder.run(&format!("solve {file} --json --log")).json()["nodes"], 0, "{file}");
    }
}
