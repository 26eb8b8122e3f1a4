//! Our readers beside those of `lp_parser_rs`, an independent crate that reads into floats.

use std::collections::BTreeMap;

use lp_parser_rs::model::{Coefficient, ComparisonOp, Constraint, Sense as TheirSense, VariableKind};
use lp_parser_rs::problem::LpProblem;
use psa_formats::{write_lp, write_mps};
use psa_model::{Model, Number, Sense};
use rand::RngExt;

use crate::common::*;
use crate::round_trip::random_model;

type Terms = BTreeMap<String, f64>;

/// A model in floats. Each finite side of a row is an entry of its own, as the other crate splits ranges.
#[derive(Debug, PartialEq)]
struct Floats {
    maximize: bool,
    constant: f64,
    costs: Terms,
    domains: BTreeMap<String, (f64, f64, bool)>,
    sides: Vec<String>,
}

fn side(terms: &Terms, sign: &str, value: f64) -> String {
    format!("{terms:?} {sign} {:.11e}", value + 0.0)
}

fn sorted(mut sides: Vec<String>) -> Vec<String> {
    sides.sort();
    sides
}

fn ours(model: &Model) -> Floats {
    let float = |value: &Option<Number>, absent| value.as_ref().map_or(absent, Number::to_f64);
    let mut sides = Vec::new();
    for row in model.rows() {
        let terms =
            row.terms.iter().map(|(var, factor)| (model.variables()[var.index()].name.clone(), factor.to_f64()));
        let terms = terms.collect();
        sides.extend(row.lower.iter().map(|lower| side(&terms, ">=", lower.to_f64())));
        sides.extend(row.upper.iter().map(|upper| side(&terms, "<=", upper.to_f64())));
    }
    let variables = || model.variables().iter().map(|variable| (variable.name.clone(), variable));
    Floats {
        maximize: model.sense() == Sense::Maximize,
        constant: model.constant().to_f64(),
        costs: variables()
            .map(|(name, variable)| (name, variable.cost.to_f64()))
            .filter(|cost| cost.1 != 0.0)
            .collect(),
        domains: variables()
            .map(|(name, x)| (name, (float(&x.lower, f64::NEG_INFINITY), float(&x.upper, f64::INFINITY), x.integer)))
            .collect(),
        sides: sorted(sides),
    }
}

fn theirs(problem: &LpProblem) -> Floats {
    let terms = |coefficients: &[Coefficient]| {
        let mut terms = Terms::new();
        coefficients.iter().for_each(|term| *terms.entry(problem.resolve(term.name).into()).or_default() += term.value);
        terms.retain(|_, value| *value != 0.0);
        terms
    };
    let mut sides = Vec::new();
    for constraint in problem.constraints.values() {
        let Constraint::Standard { coefficients, operator, rhs, .. } = constraint else { panic!("{constraint:?}") };
        let signs: &[&str] = match operator {
            _ if rhs.is_infinite() => &[],
            ComparisonOp::EQ => &[">=", "<="],
            ComparisonOp::GT | ComparisonOp::GTE => &[">="],
            _ => &["<="],
        };
        sides.extend(signs.iter().map(|sign| side(&terms(coefficients), sign, *rhs)));
    }
    let domains = problem.variables.values().map(|variable| {
        let top = if variable.kind == VariableKind::Binary { 1.0 } else { f64::INFINITY };
        let (lower, upper) = (variable.bounds.lower.unwrap_or(0.0), variable.bounds.upper.unwrap_or(top));
        (problem.resolve(variable.name).to_owned(), (lower, upper, variable.kind.is_integer()))
    });
    let objective = problem.objectives.values().next();
    Floats {
        maximize: problem.sense == TheirSense::Maximize,
        constant: objective.map_or(0.0, |objective| objective.constant),
        costs: objective.map(|objective| terms(&objective.coefficients)).unwrap_or_default(),
        domains: domains.collect(),
        sides: sorted(sides),
    }
}

#[test]
fn the_other_crate_reads_what_we_write() {
    for seed in 0..500 {
        let model = random_model(
            seed,
            |_| String::new(),
            |random| Number::from(random.random_range(-12..40)) / Number::from(4),
        );
        if model.variables().is_empty() {
            continue;
        }
        let (lp, mps) = (write_lp(&model).unwrap().text, write_mps(&model).unwrap().text);
        assert_eq!(theirs(&LpProblem::parse(&lp).expect(&lp)), ours(&model), "{lp}");
        assert_eq!(theirs(&LpProblem::parse_mps(&mps).expect(&mps)), ours(&model), "{mps}");
    }
}

#[test]
fn both_crates_read_the_same_models_from_files() {
    let folders = [Some(workspace().join("tests/cases")), public_data("formats"), public_data("miplib/mixed")];
    let mut agreed = 0;
    for entry in folders.into_iter().flatten().flat_map(|folder| folder.read_dir().unwrap()) {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let is_lp = path.extension().is_some_and(|extension| extension == "lp");
        let problem = if is_lp { LpProblem::parse(&text) } else { LpProblem::parse_mps(&text) };
        // What either crate refuses is passed over; other tests hold ours to reading every file that it should.
        let (Ok(problem), Ok(document)) = (problem, read_file(path.clone())) else { continue };
        if !document.models[0].is_linear() {
            continue;
        }
        let mut expected = theirs(&problem);
        // The other crate skips PuLP's comment.
        expected.maximize |= text.starts_with("*SENSE:Maximize");
        assert_eq!(ours(&document.models[0]), expected, "{}", path.display());
        agreed += 1;
    }
    assert!(agreed >= 25, "only {agreed} files were compared");
}
