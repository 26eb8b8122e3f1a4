//! Programs with open bounds.

use psa_model::{Model, Number, Variable};
use psa_simplex::exact::Outcome;

use super::generate::{Dice, open};
use super::oracle::{loss, points, relax, restore};
use super::search::{Answer, Search};
use crate::{Confined, Options, confine};

/// The number of points in the box of the integers.
fn box_size(model: &Model) -> f64 {
    let width = |variable: &Variable| variable.upper.clone().unwrap() - variable.lower.clone().unwrap();
    model
        .variables()
        .iter()
        .filter(|variable| variable.integer)
        .map(|variable| width(variable).to_f64() + 1.0)
        .product()
}

#[test]
fn answers_agree_with_and_without_presolve_and_beat_a_window() {
    let mut counts = [0; 4];
    for seed in 0..5000 {
        let (model, window) = open(&mut Dice::new(seed));
        let known = points(&window).iter().map(|point| loss(&model, point)).min();
        let answers = [true, false].map(|presolve| Search { presolve, nodes_left: 300 }.solve(&model));
        for answer in &answers {
            match answer {
                Answer::Optimal(point) => {
                    assert!(known.as_ref().is_none_or(|known| loss(&model, point) <= *known), "seed {seed}");
                    assert!(matches!(relax(&model, false), Outcome::Optimal(_)), "seed {seed}");
                }
                Answer::Infeasible => assert_eq!(known, None, "seed {seed}"),
                Answer::Unbounded => assert!(matches!(relax(&model, false), Outcome::Unbounded { .. }), "seed {seed}"),
                Answer::Unknown => {}
            }
        }
        match &answers {
            [Answer::Optimal(a), Answer::Optimal(b)] => assert_eq!(loss(&model, a), loss(&model, b), "seed {seed}"),
            [Answer::Unknown, _] | [_, Answer::Unknown] => {}
            [a, b] => assert_eq!(a, b, "seed {seed}"),
        }
        counts[match answers[0] {
            Answer::Optimal(_) => 0,
            Answer::Infeasible => 1,
            Answer::Unbounded => 2,
            Answer::Unknown => 3,
        }] += 1;
    }
    assert!(counts[..3].iter().all(|&count| count > 100) && counts[3] == 0, "{counts:?}");
}

#[test]
fn every_confined_point_restores_and_keep_all_loses_none() {
    let (mut reduced, mut endless) = (0, 0);
    for seed in 10_000..14_000 {
        let (model, window) = open(&mut Dice::new(seed));
        let (known, keep_all) = (points(&window), seed % 2 == 0);
        let Some(pivot) = known.first() else { continue };
        match confine(&model, Some(&model.objective_at(pivot)), &Options { keep_all, ..Options::default() }) {
            Confined::Reduced(reduction) if box_size(reduction.model()) < 500.0 => {
                let all = points(reduction.model());
                let restored: Vec<_> = all.iter().map(|point| restore(&model, &reduction, point)).collect();
                let best = restored.iter().map(|point| loss(&model, point)).min().unwrap();
                assert!(known.iter().all(|point| best <= loss(&model, point)), "seed {seed}");
                if keep_all && model.is_pure_integer() {
                    let mut good = known.iter().filter(|point| loss(&model, point) <= loss(&model, pivot));
                    assert!(good.all(|point| restored.contains(point)), "seed {seed}");
                }
                reduced += 1;
            }
            Confined::Endless if keep_all => endless += 1,
            Confined::Reduced(_) | Confined::Unchanged | Confined::UnboundedRelaxation => {}
            other => panic!("seed {seed}: {other:?}"),
        }
    }
    assert!(reduced > 500 && endless > 100, "{reduced} {endless}");
}

#[test]
fn a_cutoff_bounds_a_covering_row_and_leaves_no_row_of_its_own() {
    let mut model = Model::new("cover");
    let [x, y] = ["x", "y"].map(|name| model.add_variable(Variable::integer(name)));
    model.minimize(3 * x + 5 * y).unwrap();
    model.add_row((2 * x + 3 * y).at_least(11)).unwrap();
    assert!(matches!(confine(&model, None, &Options::default()), Confined::NeedsCutoff));
    assert!(matches!(confine(&model, None, &Options { stop: &|| true, ..Options::default() }), Confined::Stopped));
    let Confined::Reduced(reduction) = confine(&model, Some(&20.into()), &Options::default()) else { panic!() };
    let uppers: Vec<_> = reduction.model().variables().iter().map(|variable| variable.upper.clone()).collect();
    assert_eq!(uppers, [6, 4].map(|upper| Some(Number::from(upper))));
    assert_eq!(reduction.model().rows().len(), 1);
}
