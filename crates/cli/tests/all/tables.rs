//! Tables as people keep them: the answers, the report and `--out`.

use std::fs;
use std::path::{Path, PathBuf};

use psa_pilp::Number;

use crate::harness::{Finished, Folder, finish, number};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Runs `psa` with arguments that may be in double quotes.
fn run(folder: &Folder, directory: &Path, line: &str) -> Finished {
    let parts = line.split('"').enumerate();
    let words = parts.flat_map(|(at, part)| if at % 2 == 1 { vec![part] } else { part.split_whitespace().collect() });
    finish(folder.command("").args(words).current_dir(directory).spawn().unwrap())
}

#[test]
fn every_sheet_gives_its_expected_result() {
    let (folder, sheets) = (Folder::new(), root().join("tests/sheets"));
    let cases: Vec<Vec<String>> =
        csv::Reader::from_path(sheets.join("expected.csv")).unwrap().deserialize().map(Result::unwrap).collect();
    assert_eq!(cases.len() + 1, fs::read_dir(&sheets).unwrap().count());
    for case in cases {
        let [file, flags, status, objective, _] = &case[..] else { panic!("{case:?}") };
        let finished = run(&folder, &sheets, &format!("solve {file} --json {flags}"));
        if status == "refused" {
            finished.assert_refused(objective);
            continue;
        }
        let json = finished.json();
        assert_eq!(json["status"], **status, "{file}");
        assert_eq!(
            json["objective"].as_str().map(|_| number(&json["objective"])),
            objective.parse::<Number>().ok(),
            "{file}"
        );
        assert!(json["notes"][0].as_str().unwrap().starts_with("The table is "), "{file}");
    }
}

#[test]
fn the_manual_prints_what_it_shows() {
    let page = fs::read_to_string(root().join("docs/spreadsheets.md")).unwrap().replace('\r', "");
    let examples: Vec<&str> = page.split("```console\n$ psa ").skip(1).collect();
    assert!(!examples.is_empty());
    for example in examples {
        let (arguments, shown) = example.split_once("```").unwrap().0.split_once('\n').unwrap();
        let untimed = |text: &str| text.lines().filter(|line| !line.starts_with("Time")).collect::<Vec<_>>().join("\n");
        assert_eq!(untimed(&run(&Folder::new(), &root(), arguments).out), untimed(shown), "psa {arguments}");
    }
}

const ODD: &str =
    "name,code,value,cost,note\n=1+1,007,5,$20,@home\n-dash,12,7,($5),+1 555\nplain,13,1,$90,x\nBudget,,,$30,\n";

fn odd_folder() -> Folder {
    let folder = Folder::new();
    folder.write("odd.csv", ODD);
    folder
}

#[test]
fn out_has_the_chosen_rows_and_keeps_text_as_text() {
    let folder = odd_folder();
    assert_eq!(folder.run("solve odd.csv --out one.csv").code, 0);
    let one = "name,code,value,cost,note,Taken\n'=1+1,007,5,$20,'@home,1\n'-dash,12,7,($5),'+1 555,1\nTotal,,12,$15,,2\nAt most,,,$30,,\n";
    assert_eq!(folder.read("one.csv"), one);
    folder.run("solve odd.csv --best 2 --out two.csv");
    assert!(
        folder
            .read("two.csv")
            .contains("'@home,1,0\n'-dash,12,7,($5),'+1 555,1,1\nTotal 1,,12,$15,,2,\nTotal 2,,7,-5,,,1\n")
    );

    folder.run("solve odd.csv --best 2 --out two.xlsx");
    let again = |sheet: &str| {
        run(&folder, &folder.path(""), &format!("solve two.xlsx --json --value value --sheet \"{sheet}\"")).json()
    };
    assert_eq!(again("Choice 1")["solution"], serde_json::json!({"=1+1": "1", "-dash": "1"}));
    assert_eq!(again("Choice 2")["objective"], "7");
}

#[test]
fn out_never_replaces_what_it_should_not() {
    let folder = odd_folder();
    folder.run("solve odd.csv --out ./odd.csv").assert_refused("the model's own file");
    folder.run("solve odd.csv --out a.csv --solution a.csv").assert_refused("the --solution file too");
    folder.run("solve odd.csv --out a.txt").assert_refused(".xlsx or .csv");
    folder.run("solve ukp.lp --out a.csv").assert_refused("this is none");
    if cfg!(unix) {
        let input = fs::File::open(folder.path("odd.csv")).unwrap();
        finish(folder.command("solve - --out odd.csv").stdin(input).spawn().unwrap())
            .assert_refused("the model's own file");
    }
    assert!(folder.run("solve odd.csv --limit count=4 --out a.csv").err.contains("left as it was"));
    assert_eq!((folder.read("odd.csv").as_str(), folder.path("a.csv").exists()), (ODD, false));
}

#[test]
fn convert_writes_the_model_that_the_flags_ask_for() {
    let folder = odd_folder();
    let converted = folder.run("convert odd.csv odd.lp --limit count<=1 --exclude=-dash");
    assert!(converted.err.contains("note: The number of items taken is at most 1."), "{}", converted.err);
    assert_eq!(folder.run("solve odd.lp --json").json()["objective"], "5");
}
