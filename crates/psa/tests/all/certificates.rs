//! Every answer gets a certificate that the checker accepts, and no damaged one passes for more than is true.

use std::io::Cursor;

use psa_pilp::certificate::{self, Claim};
use psa_pilp::{Model, Number, Outcome, Reading, Reason, Report, Settings, solve};
use rand::RngExt;

use crate::cases::catalogue;
use crate::programs::{correlated, general, knapsack, mixed, seeded};

fn solved(model: &Model) -> Report {
    solve(model, &Settings::new().threads(1).statistics(false)).unwrap()
}

fn text(model: &Model, report: &Report) -> String {
    let (proof, mut text) = (certificate::prove(model, report, &Settings::new(), Cursor::new(Vec::new())), Vec::new());
    proof.unwrap_or_else(|error| panic!("{}: {error}", model.name())).write(&mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn claim(outcome: &Outcome) -> Claim {
    let value = outcome.solution().map(|optimum| optimum.objective().clone());
    value.map_or(Claim::Infeasible, |value| Claim::Range { reached: Some(value.clone()), bound: Some(value) })
}

fn certify(models: impl Iterator<Item = Model>) {
    for model in models {
        let report = solved(&model);
        if !matches!(report.outcome, Outcome::Unbounded) {
            let checked = certificate::check(&model, &Reading::literal(), text(&model, &report).as_bytes());
            assert_eq!(checked.map(|checked| checked.claim), Ok(claim(&report.outcome)), "{}", model.name());
        }
    }
}

#[test]
fn random_programs_are_certified() {
    certify((0..500).flat_map(|seed| [general(seed), mixed(seed), knapsack(seed, 14)]));
}

#[test]
fn programs_with_open_bounds_are_certified() {
    certify((0..150).map(mixed).map(|mut model| {
        model
            .variables_mut()
            .iter_mut()
            .filter(|variable| !variable.integer)
            .for_each(|variable| variable.upper = None);
        model
    }));
}

#[test]
fn the_cases_and_larger_knapsacks_are_certified() {
    certify(catalogue().into_iter().map(|case| case.0));
    certify(
        (0..)
            .zip([(60, 2, 1), (40, 5, 1), (15, 3, 5), (8, 3, 100)])
            .map(|(seed, (n, m, copies))| correlated(seed, n, m, copies)),
    );
}

#[test]
fn a_wrong_answer_gets_no_certificate_and_a_limit_ends_the_work() {
    let (model, scratch) = (correlated(1, 20, 2, 1), || Cursor::new(Vec::new()));
    let mut report = solve(&model, &Settings::new().best(30)).unwrap();
    let stopped = certificate::prove(&model, &report, &Settings::new().time_limit(Default::default()), scratch());
    assert!(matches!(stopped, Err(certificate::Error::Stopped(Reason::Time))));
    for wrong in [Outcome::Optimal(report.solutions[29].clone()), Outcome::Infeasible] {
        report.outcome = wrong;
        let error = certificate::prove(&model, &report, &Settings::new(), scratch()).err().unwrap();
        assert!(error.to_string().contains("a better point"), "{error}");
    }
}

#[test]
fn a_corrupted_line_of_each_kind_is_refused_by_its_number() {
    let model = correlated(2, 14, 3, 1);
    let (text, random) = (text(&model, &solved(&model)), &mut seeded(0));
    let lines: Vec<&str> = text.lines().collect();
    let check = |text: &str| certificate::check(&model, &Reading::literal(), text.as_bytes());
    for kind in ["{ lin", "{ rnd", "{ uns", "{ asm", "optimum", "_upper L", "r1 L", "RTP"] {
        let places: Vec<usize> = (0..lines.len()).filter(|&at| lines[at].contains(kind)).collect();
        for _ in 0..20 {
            let at = places[random.random_range(0..places.len())];
            let mut words: Vec<String> = lines[at].split(' ').map(String::from).collect();
            // The last multiplier or the last assumption that it sheds, or else its side or its last value.
            let place = match kind {
                "{ lin" | "{ rnd" | "{ uns" => words.len() - 3,
                "optimum" => words.len() - 1,
                _ => 2,
            };
            let change = Number::from(if kind == "{ uns" { -1 } else { random.random_range(1..9) });
            words[place] = (words[place].parse::<Number>().unwrap() + change).to_string();
            let damaged = words.join(" ");
            let refusal = check(&[&lines[..at], &[&damaged], &lines[at + 1..]].concat().join("\n")).unwrap_err();
            let is_own_fault = matches!(kind, "{ lin" | "{ rnd" | "{ uns" | "optimum" | "_upper L" | "r1 L");
            assert!(
                if is_own_fault { refusal.line() == Some(at as u64 + 1) } else { refusal.line() > Some(at as u64) },
                "{damaged}: {refusal}"
            );
        }
    }
    for _ in 0..100 {
        assert!(check(&text[..random.random_range(0..text.len() - 3)]).is_err());
    }
}
