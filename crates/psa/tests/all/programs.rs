//! Seeded random programs, and their answers by enumeration.

use psa_pilp::{Model, Number, Report, Row, Sense, Var, Variable};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// Draws coefficients of one style: tiny (ties and zeros), ordinary, huge, or huge and nearly equal.
fn coefficients(random: &mut ChaCha8Rng) -> impl FnMut(&mut ChaCha8Rng) -> i64 + use<> {
    let style = random.random_range(0..7);
    move |random| match style {
        0 | 1 => random.random_range(0..4),
        2 => random.random_range(0..30),
        3 | 4 => random.random_range(0..1000),
        5 => random.random_range(0..=1_000_000_000_000_000),
        _ => random.random_range(0..4) * 333_333_333_333_333 + random.random_range(0..2),
    }
}

/// A 0-1 knapsack with duplicate columns, and rows from impossible to slack.
pub fn knapsack(seed: u64, most_items: usize) -> Model {
    let random = &mut seeded(seed);
    let (n, m) = (random.random_range(1..=most_items), random.random_range(0..=5));
    let (mut profit, mut weight) = (coefficients(random), coefficients(random));
    let correlated = random.random_bool(0.3);
    let mut columns: Vec<(i64, Vec<i64>)> = Vec::new();
    for j in 0..n {
        let weights: Vec<i64> = (0..m).map(|_| weight(random)).collect();
        let value =
            if correlated { weights.iter().sum::<i64>() / 5 + random.random_range(0..3) } else { profit(random) };
        let copy = j > 0 && random.random_bool(0.1);
        columns.push(if copy { columns[random.random_range(0..j)].clone() } else { (value, weights) });
    }
    let mut model = Model::new(format!("knapsack {seed}"));
    model.set_sense(Sense::Maximize);
    columns.iter().for_each(|column| _ = model.add_variable(Variable::binary("").with_cost(column.0)));
    for i in 0..m {
        let total: i64 = columns.iter().map(|column| column.1[i]).sum();
        let capacity = match random.random_range(0..40) {
            0 => -1,
            1 | 2 => 0,
            3..=6 => total,
            7..=20 => columns.iter().filter(|_| random.random()).map(|column| column.1[i]).sum(),
            _ => random.random_range(0..=total),
        };
        let terms = columns.iter().enumerate().map(|(j, column)| (Var::at(j), column.1[i].into())).collect();
        model.add_row(Row::new(terms, None, Some(capacity.into()))).unwrap();
    }
    model
}

/// General integers, either sense, fractions, and rows of every kind that pass near a hidden point.
pub fn general(seed: u64) -> Model {
    let random = &mut seeded(seed);
    let (n, m) = (random.random_range(1..=5), random.random_range(0..=4));
    let mut model = Model::new(format!("general {seed}"));
    model.set_sense(if random.random() { Sense::Maximize } else { Sense::Minimize });
    model.set_constant(Number::from(random.random_range(-9..9)) / Number::from(4));
    let signed = |random: &mut ChaCha8Rng| {
        let mut size = coefficients(random);
        let divisor = Number::from([1, 1, 1, 10, 3][random.random_range(0..5)]);
        move |random: &mut ChaCha8Rng| {
            Number::from(size(random) * [1, 1, -1, -1, 0][random.random_range(0..5)]) / &divisor
        }
    };
    let mut cost = signed(random);
    let mut hidden = Vec::new();
    for _ in 0..n {
        let far = if random.random_bool(0.03) { 1 << 60 } else { 0 };
        let (lower, width) = (far + random.random_range(-4i64..3), random.random_range(0..=5));
        hidden.push(Number::from(lower + random.random_range(0..=width)));
        model.add_variable(Variable::integer("").between(lower, lower + width).with_cost(cost(random)));
    }
    for _ in 0..m {
        let mut coefficient = signed(random);
        let mut row = Row::new((0..n).map(|j| (Var::at(j), coefficient(random))).collect(), None, None);
        let (activity, room) = (row.activity(&hidden), coefficient(random));
        let (below, above) = (Some(&activity - room.abs()), Some(&activity + coefficient(random).abs()));
        (row.lower, row.upper) = match random.random_range(0..12) {
            0..=2 => (None, above),
            3..=5 => (below, None),
            6 | 7 => (below, above),
            8 | 9 => (Some(activity.clone()), Some(activity)),
            10 => (Some(&activity + &room), Some(&activity + &room)),
            _ => (None, below),
        };
        model.add_row(row).unwrap();
    }
    model
}

/// Calls `visit` on every assignment of the integer variables; the others stay at 0.
pub fn each_assignment(model: &Model, mut visit: impl FnMut(&[Number])) {
    let variables = model.variables();
    let start = |j: usize| if variables[j].integer { variables[j].lower.clone().unwrap() } else { Number::ZERO };
    let mut point: Vec<Number> = (0..variables.len()).map(start).collect();
    loop {
        visit(&point);
        let can_rise = |&j: &usize| variables[j].integer && Some(&point[j]) < variables[j].upper.as_ref();
        let Some(j) = (0..point.len()).find(can_rise) else { return };
        point[j] += Number::ONE;
        (0..j).for_each(|earlier| point[earlier] = start(earlier));
    }
}

/// The value of every feasible point of a pure integer program, best first.
pub fn all_values(model: &Model) -> Vec<Number> {
    let mut values = Vec::new();
    each_assignment(model, |point| {
        let holds = |row: &Row| {
            let activity = row.activity(point);
            row.lower.as_ref().is_none_or(|lower| *lower <= activity)
                && row.upper.as_ref().is_none_or(|upper| activity <= *upper)
        };
        if model.rows().iter().all(holds) {
            values.push(model.objective_at(point));
        }
    });
    values.sort();
    if model.sense() == Sense::Maximize {
        values.reverse();
    }
    values
}

pub fn values(report: &Report) -> Vec<Number> {
    report.solutions.iter().map(|solution| solution.objective().clone()).collect()
}

/// A [`general`] program in which at most three variables are still integer.
pub fn mixed(seed: u64) -> Model {
    let mut model = general(seed);
    for (j, variable) in model.variables_mut().iter_mut().enumerate() {
        variable.integer = j < 3 && (seed >> j) & 1 == 0;
    }
    model
}

/// A weakly correlated knapsack in the manner of the paper's, where each item may be taken up to `copies` times.
pub fn correlated(seed: u64, items: usize, rows: usize, copies: i64) -> Model {
    let random = &mut seeded(seed);
    let weights: Vec<Vec<i64>> =
        (0..rows).map(|_| (0..items).map(|_| random.random_range(0..=1000)).collect()).collect();
    let mut model = Model::new(format!("correlated {seed}"));
    model.set_sense(Sense::Maximize);
    for j in 0..items {
        let profit = weights.iter().map(|row| row[j]).sum::<i64>() / rows as i64 + random.random_range(0..=200);
        model.add_variable(Variable::integer("").at_most(copies).with_cost(profit));
    }
    for row in weights {
        let terms = row.iter().enumerate().map(|(j, &weight)| (Var::at(j), weight.into())).collect();
        model.add_row(Row::new(terms, None, Some((copies * row.iter().sum::<i64>() / 2).into()))).unwrap();
    }
    model
}
