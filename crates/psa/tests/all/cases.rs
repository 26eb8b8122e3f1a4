//! The catalogue of awkward models in `tests/cases`, by every method that can take them.

use std::path::Path;
use std::time::Duration;

use psa_pilp::{Method, Number, Settings, solve};

#[test]
fn every_case_has_its_exact_answer() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases");
    let expected = std::fs::read_to_string(folder.join("expected.csv")).unwrap();
    assert!(expected.lines().count() > 30);
    for line in expected.lines().skip(1) {
        let [file, status, objective, ..] = line.split(',').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let bytes = std::fs::read(folder.join(file)).unwrap();
        let model = psa_formats::read(&bytes, &psa_formats::Options::new()).unwrap().models.remove(0);
        for method in [Method::Auto, Method::Split] {
            let report = solve(&model, &Settings::new().method(method).time_limit(Duration::from_secs(120))).unwrap();
            let found = report.outcome.solution().map(|solution| solution.objective().clone());
            assert_eq!(
                (report.outcome.status(), found),
                (status, objective.parse::<Number>().ok()),
                "{file}, {method}"
            );
        }
    }
}
