//! The catalogue of awkward models in `tests/cases`, and the examples in `data`.

use psa_formats::Format;

use crate::common::*;
use crate::round_trip::assert_survives;

#[test]
fn every_case_is_read_as_its_kind_and_survives_writing() {
    let folder = workspace().join("tests/cases");
    for case in index(folder.join("expected.csv")) {
        let file = &case["file"];
        let document = read_file(folder.join(file)).unwrap_or_else(|error| panic!("{file}: {error}"));
        assert_eq!(document.format, if file.ends_with(".lp") { Format::Lp } else { Format::Mps }, "{file}");
        assert_eq!(
            document.warnings.len(),
            usize::from(file.contains("negative-up") || file.contains("pulp")),
            "{file}"
        );
        let variables = document.models[0].variables();
        let class = match variables.iter().filter(|variable| variable.integer).count() {
            0 => "lp",
            integers if integers == variables.len() => "integer",
            _ => "mixed",
        };
        assert_eq!(class, case["class"], "{file}");
        assert_survives(&document.models[0]);
    }
}

#[test]
fn the_cases_that_turn_on_the_reading_have_their_expected_optimum() {
    let folder = workspace().join("tests/cases");
    let reaches =
        [11, 25, 26, 28, 29, 32, 33, 34, 35, 36, 37, 38, 43].map(|case| (case, 12)).into_iter().chain([(39, 5)]);
    let cases = index(folder.join("expected.csv"));
    for (prefix, reach) in reaches {
        let case = cases.iter().find(|case| case["file"].starts_with(&format!("{prefix}-"))).unwrap();
        let model = &read_file(folder.join(&case["file"])).unwrap().models[0];
        assert_eq!(enumerate(model, reach), case["objective"].parse().ok(), "{}", case["file"]);
    }
}

#[test]
fn the_papers_example_is_read_as_printed() {
    let ukp = model(UKP);
    assert_eq!(ukp.name(), "ukp");
    assert_eq!(
        outline(&ukp),
        "max 0; x1 int 0.. cost 9; x2 int 0.. cost 3; x3 int 0.. cost 8; weight ..12 of 10 x1 5 x2 7 x3"
    );
}
