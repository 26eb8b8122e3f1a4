//! The catalogue of awkward models in `tests/cases`, by every method that can take them.

use std::path::Path;
use std::time::Duration;

use psa_pilp::{Method, Model, Number, Report, Settings, solve};

/// Each case's model, status and optimum.
pub fn catalogue() -> Vec<(Model, String, Option<Number>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases");
    let expected = std::fs::read_to_string(folder.join("expected.csv")).unwrap();
    assert!(expected.lines().count() > 30);
    let case = |line: &str| {
        let [file, status, objective, ..] = line.split(',').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let bytes = std::fs::read(folder.join(file)).unwrap();
        let mut model = psa_formats::read(&bytes, &psa_formats::Options::new()).unwrap().models.remove(0);
        model.set_name(file);
        (model, status.into(), objective.parse().ok())
    };
    expected.lines().skip(1).map(case).collect()
}

pub fn answer(report: &Report) -> (String, Option<Number>) {
    (report.outcome.status().into(), report.outcome.solution().map(|solution| solution.objective().clone()))
}

#[test]
fn every_case_has_its_exact_answer() {
    for (model, status, optimum) in catalogue() {
        for method in [Method::Auto, Method::Split] {
            let report = solve(&model, &Settings::new().method(method).time_limit(Duration::from_secs(120))).unwrap();
            assert_eq!(answer(&report), (status.clone(), optimum.clone()), "{}, {method}", model.name());
        }
    }
}

fn status(text: &str, method: Method) -> (&'static str, Option<Number>) {
    let model = psa_formats::read(text.as_bytes(), &psa_formats::Options::new()).unwrap().models.remove(0);
    let report = solve(&model, &Settings::new().method(method).time_limit(Duration::from_secs(120))).unwrap();
    (report.outcome.status(), report.outcome.bound().cloned())
}

#[test]
fn a_long_thin_region_without_a_point_ends() {
    for sides in [[1, 1, -2], [2, 0, -3]] {
        let [a, b, c] = sides;
        let text = format!(
            "max\n x\nst\n 3x - 2y - z >= {a}\n -x + 3y - 2z >= {b}\n -2x - y + 3z >= {c}\n\
             bounds\n x <= 1e9\n y <= 1e9\n z <= 1e9\ngeneral\n x y z\nend\n"
        );
        assert_eq!(status(&text, Method::Auto), ("infeasible", None), "{sides:?}");
    }
}

#[test]
fn a_ridge_of_ties_is_not_walked() {
    for (costs, row, side, optimum) in [
        ("3a + 6c + 20b", "7a + 14c + 9b", "15000000000", "6428571429"),
        ("3a + 6c + 20000b", "7a + 14c + 9000b", "15000000", "57857159/9"),
        ("6a + 9c + 20b", "14a + 21c + 9b", "15000000", "57857159/9"),
    ] {
        let text = format!("min\n {costs}\nst\n {row} >= {side}\nbounds\n a <= 1e9\n c <= 1e9\ngeneral\n a c\nend\n");
        let model = psa_formats::read(text.as_bytes(), &psa_formats::Options::new()).unwrap().models.remove(0);
        let report = solve(&model, &Settings::new().threads(1).time_limit(Duration::from_secs(120))).unwrap();
        assert_eq!(answer(&report), ("optimal".into(), optimum.parse().ok()), "{row}");
        assert!(report.nodes < 1000, "{row}: {} nodes", report.nodes);
    }
}

#[test]
fn the_papers_sweep_ends_at_the_least_value_of_the_relaxation() {
    let text = "max\n -y\nst\n 2x + 2y = 1\nbounds\n -5 <= x <= 5\ngeneral\n x y\nend\n";
    assert_eq!(status(text, Method::Paper), ("infeasible", None));
}

#[test]
fn costs_too_small_for_floats_still_move_the_level() {
    let text = "max\n 1e-400 x + 1e-400 y\nst\n 2x + 3y <= 13\n 4y - 4x <= 1\n 3x - y <= 9\ngeneral\n x\nend\n";
    assert_eq!(status(text, Method::Auto), ("optimal", Some("16e-400/3".parse().unwrap())));
}

#[test]
fn every_method_reports_the_examples_levels_and_active_variables() {
    let text = "max\n 9 x1 + 3 x2 + 8 x3\nst\n 10 x1 + 5 x2 + 7 x3 <= 12\ngeneral\n x1 x2 x3\nend\n";
    let ukp = psa_formats::read(text.as_bytes(), &psa_formats::Options::new()).unwrap().models.remove(0);
    for &method in Method::ALL {
        let report = solve(&ukp, &Settings::new().method(method)).unwrap();
        assert_eq!(report.outcome.solution().unwrap().values(), [0, 1, 1]);
        assert_eq!((report.levels, report.active_percent), (Some(3.into()), Some(200.0 / 3.0)));
    }
}
