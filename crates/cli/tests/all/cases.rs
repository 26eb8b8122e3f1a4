//! Every awkward model of `tests/cases`, from the file to a checked solution.

use std::fs;
use std::path::Path;

use crate::harness::{Folder, finish, number};

/// Turns a hang into a failure that names the model. It is no speed target.
const PATIENCE: &str = "--time-limit 60";

#[test]
fn every_case_gives_exactly_its_answer() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases");
    let expected = fs::read_to_string(cases.join("expected.csv")).unwrap();
    let names = fs::read_dir(&cases).unwrap().map(|entry| entry.unwrap().path());
    let models = names.filter(|path| path.extension().is_some_and(|extension| extension == "lp" || extension == "mps"));
    assert_eq!(expected.lines().count() - 1, models.count(), "every model has an answer");

    let mut faults = Vec::new();
    for line in expected.lines().skip(1) {
        let [file, status, objective, ..] = line.split(',').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let folder = Folder::new();
        let solve = folder.command(&format!("solve --json --solution x.sol {PATIENCE}")).arg(cases.join(file)).spawn();
        let solved = finish(solve.unwrap());
        let right = solved.code == 0 && {
            let result = solved.json();
            let value = (!result["objective"].is_null()).then(|| number(&result["objective"]));
            result["status"] == status && value == objective.parse().ok() && result["exact"] == true
        };
        if !right {
            faults.push(format!("{file}: expected {status} {objective}, got {}{}", solved.out, solved.err));
        } else if status == "optimal" {
            let checked = finish(folder.command("check").arg(cases.join(file)).arg("x.sol").spawn().unwrap());
            let verdict = format!("feasible, with objective {}", number(&objective.into()));
            assert_eq!((checked.code, checked.out.lines().next()), (0, Some(verdict.as_str())), "{file}");
        }
    }
    assert!(faults.is_empty(), "{}", faults.concat());
}
