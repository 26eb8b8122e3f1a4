//! The generator against its documented rule.

use psa_instances::{Error, Family, Kind};
use psa_model::{Model, Number, Sense};

/// The profits, the dense weights and the capacities.
fn numbers(model: &Model) -> (Vec<i64>, Vec<Vec<i64>>, Vec<i64>) {
    let whole = |number: &Number| number.to_i64().unwrap();
    let weights = model.rows().iter().map(|row| {
        let mut dense = vec![0; model.variables().len()];
        row.terms.iter().for_each(|(var, weight)| dense[var.index()] = whole(weight));
        dense
    });
    let capacities = model.rows().iter().map(|row| whole(row.upper.as_ref().unwrap()));
    (model.variables().iter().map(|variable| whole(&variable.cost)).collect(), weights.collect(), capacities.collect())
}

/// The values come from a separate implementation of the rule in the crate's docs, cipher included.
#[test]
fn a_seed_always_gives_the_same_instance() {
    let instance = |kind| numbers(&Family::new(kind, 4, 2).unwrap().generate(7));
    assert_eq!(
        instance(Kind::Uncorrelated),
        (vec![458, 629, 888, 888], vec![vec![500, 489, 3, 108], vec![522, 24, 57, 978]], vec![550, 790])
    );
    assert_eq!(
        instance(Kind::WeaklyCorrelated),
        (vec![621, 716, 217, 638], vec![vec![341, 676, 243, 704], vec![766, 674, 114, 565]], vec![982, 1059])
    );
}

#[test]
fn draws_cover_their_whole_ranges() {
    let ends = |values: Vec<i64>| (*values.iter().min().unwrap(), *values.iter().max().unwrap());
    let model = Family::new(Kind::Uncorrelated, 20_000, 1).unwrap().generate(1);
    assert!(model.sense() == Sense::Maximize && model.is_pure_integer());
    let (profits, weights, _) = numbers(&model);
    assert_eq!([ends(profits), ends(weights.concat())], [(0, 1000); 2]);

    let (profits, weights, _) = numbers(&Family::new(Kind::WeaklyCorrelated, 20_000, 3).unwrap().generate(1));
    let mean = |j: usize| weights.iter().map(|row| row[j]).sum::<i64>() / 3;
    assert_eq!(ends((0..20_000).map(|j| profits[j] - mean(j)).collect()), (-100, 100));
    assert_eq!(ends(profits).0, 0);
}

#[test]
fn alpha_is_exact_and_changes_only_the_capacities() {
    let family = Family::new(Kind::Uncorrelated, 4, 2).unwrap();
    let with = |alpha: &str| numbers(&family.clone().alpha(alpha.parse().unwrap()).unwrap().generate(7));
    // The rows sum to 1100 and 1581. In floats, 0.69 * 1100 is just under 759.
    let (profits, weights, _) = with("0.5");
    assert_eq!(with("0.69"), (profits, weights, vec![759, 1090]));
    assert_eq!(with("1/3").2, [366, 527]);
    assert_eq!(with("0.99999999999999999999").2, [1099, 1580]);
}

#[test]
fn bad_parameters_are_errors() {
    for (n, m) in [(0, 1), (1, 0), (usize::MAX, 2), (100_000, 1_000)] {
        assert_eq!(Family::new(Kind::Uncorrelated, n, m), Err(Error::Size));
    }
    for alpha in [-1, 2] {
        let family = Family::new(Kind::Uncorrelated, 1, 1).unwrap();
        assert_eq!(family.alpha(alpha.into()), Err(Error::Alpha(alpha.into())));
    }
    assert!("strongly-correlated".parse::<Kind>().is_err());
}
