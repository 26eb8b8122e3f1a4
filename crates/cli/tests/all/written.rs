//! Models as other programs write them, and the flags that say how to read their numbers.

use std::fs;
use std::path::{Path, PathBuf};

use crate::harness::{Folder, finish, number};

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests").join(name)
}

/// With `mean.lp`, whose optimum is 6 as meant and 7 by its digits.
fn folder() -> Folder {
    let folder = Folder::new();
    fs::copy(stored("written/thirds-mean.lp"), folder.path("mean.lp")).unwrap();
    folder
}

#[test]
fn every_written_model_gives_its_answer_and_passes_the_check() {
    let expected = fs::read_to_string(stored("written/expected.csv")).unwrap();
    assert_eq!(expected.lines().count(), fs::read_dir(stored("written")).unwrap().count(), "every model has an answer");
    for line in expected.lines().skip(1) {
        let [file, status, objective, ..] = line.split(',').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let (folder, model) = (Folder::new(), stored("written").join(file));
        let result = finish(folder.command("solve --json --solution x.sol").arg(&model).spawn().unwrap()).json();
        let value = (!result["objective"].is_null()).then(|| number(&result["objective"]));
        assert_eq!((result["status"].as_str(), value), (Some(status), objective.parse().ok()), "{file}");
        assert!(!file.starts_with("control") || result.get("notes").is_none(), "{file}");
        if status == "optimal" {
            assert!(!folder.read("x.sol").contains("aux_"), "{file}");
            let checked = finish(folder.command("check").arg(&model).arg("x.sol").spawn().unwrap());
            assert_eq!(checked.code, 0, "{file}: {}{}", checked.out, checked.err);
        }
    }
}

#[test]
fn the_report_says_what_was_read_otherwise_and_the_flags_change_that() {
    let folder = folder();
    let meant = folder.run("solve mean.lp --json").json();
    let note = "Read 3 rounded numbers as what they stand for, such as 0.333333333333 in row \"mean\" as 1/3.";
    assert_eq!((&meant["objective"], &meant["notes"][0]), (&"6".into(), &note.into()));
    assert!(folder.run("solve mean.lp").out.contains(note));

    let literal = folder.run("solve mean.lp --json --literal").json();
    assert_eq!((&literal["objective"], literal.get("notes")), (&"7".into(), None));
    for (tolerance, objective) in [("1.9e-12", "7"), ("2e-12", "6"), ("0.34", "5")] {
        let result = folder.run(&format!("solve mean.lp --json --literal --tolerance {tolerance}")).json();
        assert_eq!(result["objective"], objective);
        assert!(result["notes"][0].as_str().unwrap().contains("exact for the widened model"));
    }
    folder.run("solve mean.lp --tolerance -1").assert_refused("a number from 0 up");
}

#[test]
fn the_studies_read_as_solve_does_and_convert_keeps_the_digits() {
    let folder = folder();
    let ranges = folder.run("ranges mean.lp --level 6 --json").json();
    assert_eq!((&ranges["status"], ranges["notes"].as_array().map(Vec::len)), (&"complete".into(), Some(1)));
    assert_eq!(folder.run("ranges mean.lp --level 6 --json --literal").json()["status"], "impossible");
    let story = folder.run("explain mean.lp");
    assert!(story.out.contains("is worth 6,") && story.err.contains("as 1/3"), "{}{}", story.out, story.err);
    assert!(folder.run("plot mean.lp --out p.svg").err.contains("as 1/3"));
    assert_eq!(folder.run("convert mean.lp same.lp").code, 0);
    assert!(folder.read("same.lp").contains("0.333333333333 a"));
}

#[test]
fn a_checkpoint_of_the_first_release_resumes_by_the_digits() {
    let folder = Folder::new();
    fs::copy(stored("checkpoints/rounded.lp"), folder.path("m.lp")).unwrap();
    fs::copy(stored("checkpoints/rounded.ckpt"), folder.path("c")).unwrap();
    assert_eq!(folder.run("solve m.lp --json").json()["objective"], "6");
    for _ in 0..2 {
        let resumed = folder.run("solve m.lp --json --checkpoint c").json();
        assert_eq!((&resumed["objective"], &resumed["resumed"]), (&"7".into(), &true.into()));
        assert!(resumed["notes"][0].as_str().unwrap().contains("by its digits"));
    }
}

#[test]
fn a_checkpoint_follows_a_solve_into_its_wider_reading() {
    let folder = Folder::new();
    folder.write(
        "m.lp",
        "min\n x + k\nst\n 1.41421356237 x >= 2.82842712475\n k >= 0.5\nbounds\n x <= 2\ngeneral\n k\nend\n",
    );
    assert_eq!(folder.run("solve m.lp --json --literal").json()["status"], "infeasible");
    let [first, second] = [0; 2].map(|_| folder.run("solve m.lp --json --checkpoint c").json());
    assert_eq!((&first["status"], &second["resumed"]), (&"optimal".into(), &true.into()));
    assert_eq!((&first["objective"], &first["notes"]), (&second["objective"], &second["notes"]));
}
