//! Knapsacks with enough items for the lanes and the hunts, against enumeration.

use psa_pilp::{Method, Model, Number, Outcome, Row, Sense, Settings, Var, Variable, solve};
use psa_simplex::engine::Kernel;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::finely::Finely;
use crate::programs::values;

const ITEMS: usize = 21;
const HALF: usize = ITEMS / 2;

/// The sums of all subsets of the first items, and of the rest.
fn half_sums(numbers: &[i64]) -> [Vec<i64>; 2] {
    let sums = |part: &[i64]| {
        part.iter().fold(vec![0], |sums: Vec<i64>, a| {
            [0, *a].map(|a| sums.iter().map(|sum| sum + a).collect::<Vec<_>>()).concat()
        })
    };
    [sums(&numbers[..HALF]), sums(&numbers[HALF..])]
}

/// One with capacities, demands and ranges, in numbers that may be too long for the lanes, and its best values.
fn knapsack(random: &mut ChaCha8Rng, wanted: usize) -> (Model, Vec<i64>) {
    let size = [8, 1000, 1000, 1_000_000_000_000][random.random_range(0..4)];
    let rows: Vec<Vec<i64>> =
        (0..random.random_range(2..9)).map(|_| (0..ITEMS).map(|_| random.random_range(1..size)).collect()).collect();
    let profit = |j: usize| rows.iter().map(|row| row[j]).sum::<i64>() / rows.len() as i64;
    let profits: Vec<i64> = (0..ITEMS).map(|j| profit(j) + random.random_range(0..size / 2)).collect();
    let sum = |sums: &[Vec<i64>; 2], set: usize| sums[0][set % (1 << HALF)] + sums[1][set >> HALF];

    let (mut model, mut points) = (Model::new("knapsack"), (0..1 << ITEMS).collect::<Vec<usize>>());
    model.set_sense(Sense::Maximize);
    // Two values need not be 0 and 1.
    let shift: i64 = [0, 0, 0, 0, 3, -1, -5][random.random_range(0..7)];
    for (j, &profit) in profits.iter().enumerate() {
        let lower = if j == 0 { shift } else { 0 };
        model.add_variable(Variable::integer("").between(lower, lower + 1).with_cost(profit));
    }
    for row in &rows {
        let (sums, side) = (half_sums(row), row.iter().sum::<i64>() / 2);
        let (lower, upper) = match random.random_range(0..6) {
            0 => (Some(side), None),
            1 => (Some(side - size / 100), Some(side)),
            _ => (None, Some(side)),
        };
        points.retain(|&set| (lower.unwrap_or(0)..=upper.unwrap_or(i64::MAX)).contains(&sum(&sums, set)));
        let terms = (0..ITEMS).map(|j| (Var::at(j), row[j].into())).collect();
        let shifted = |side: i64| Number::from(side + shift * row[0]);
        model.add_row(Row::new(terms, lower.map(shifted), upper.map(shifted))).unwrap();
    }
    let sums = half_sums(&profits);
    let mut best: Vec<i64> = points.into_iter().map(|set| sum(&sums, set) + shift * profits[0]).collect();
    if best.len() > wanted {
        best.select_nth_unstable_by_key(wanted, |&value| -value);
        best.truncate(wanted);
    }
    best.sort_by_key(|&value| -value);
    (model, best)
}

#[test]
fn the_lanes_find_the_best_points_or_that_there_are_none() {
    let (mut random, kernels, mut infeasible) = (ChaCha8Rng::seed_from_u64(1), Kernel::available(), 0);
    for round in 0..80 {
        let wanted = [1, 5, 60][round % 3];
        let (model, expected) = knapsack(&mut random, wanted);
        let settings = Settings::new().method(Method::Split).best(wanted).finely().presolve(false).statistics(false);
        let report =
            solve(&model, &settings.threads(1 + round % 2).kernel(kernels[round / 3 % kernels.len()])).unwrap();
        infeasible += usize::from(matches!(report.outcome, Outcome::Infeasible));
        assert_eq!(values(&report), expected, "round {round}");
    }
    assert!(infeasible >= 2, "{infeasible}");
}
