//! Small random programs with the structures that the rules look for.

use psa_model::{Model, Number, Row, Sense, Var, Variable};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub struct Dice(ChaCha8Rng);

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn int(&mut self, low: i64, high: i64) -> i64 {
        self.0.random_range(low..=high)
    }

    pub fn number(&mut self, low: i64, high: i64) -> Number {
        self.int(low, high).into()
    }

    pub fn index(&mut self, count: usize) -> usize {
        self.0.random_range(0..count)
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.index(count) == 0
    }
}

/// Adds a row with one coefficient for each of the first variables.
pub fn add_row(model: &mut Model, coefficients: &[Number], lower: Option<Number>, upper: Option<Number>) {
    let terms = coefficients.iter().enumerate().map(|(j, a)| (Var::at(j), a.clone())).collect();
    model.add_row(Row::new(terms, lower, upper)).unwrap();
}

pub fn sum(coefficients: &[Number], point: &[Number]) -> Number {
    coefficients.iter().zip(point).map(|(a, x)| a * x).sum()
}

fn huge() -> Number {
    "100000000000000000003".parse().unwrap()
}

/// A program with finite bounds and a few hundred integer points at most. Most are built round a feasible point.
pub fn boxed(dice: &mut Dice) -> Model {
    let (binary, mixed, far) = (dice.one_in(3), dice.one_in(3), dice.one_in(8));
    let count = dice.int(1, if binary && !mixed { 8 } else { 5 }) as usize;
    let mut model = Model::new("boxed");
    let mut point = Vec::new();
    for _ in 0..count {
        let mut lower = if binary && !dice.one_in(6) { Number::ZERO } else { dice.number(-3, 2) };
        if far && dice.one_in(2) {
            lower += huge() * dice.number(-1, 1);
        }
        let width = if binary { 1 } else { dice.int(0, 16 / count as i64) };
        point.push(&lower + dice.number(0, width));
        let mut fringe = || Number::from(i32::from(dice.one_in(8))) / Number::from(3);
        let mut variable = Variable::integer("").between(&lower - fringe(), lower + Number::from(width) + fringe());
        variable.integer = !(mixed && dice.one_in(2));
        variable.cost = if dice.one_in(3) { Number::ZERO } else { dice.number(-4, 4) / dice.number(1, 2) };
        model.add_variable(variable);
    }
    let mut matrix = matrix(dice, count);
    if dice.one_in(3) {
        let (j, k, ratio) = (dice.index(count), dice.index(count), Number::from([1, 1, -1, 2][dice.index(4)]));
        matrix.iter_mut().for_each(|row| row[k] = &row[j] * &ratio);
        model.variables_mut()[k].cost = &model.variables()[j].cost * ratio + Number::from(i32::from(dice.one_in(3)));
    }
    for row in matrix {
        let value = sum(&row, &point) + Number::from(i32::from(dice.one_in(15)));
        let mut slack = || if dice.one_in(2) { Number::ZERO } else { dice.number(0, 6) / dice.number(1, 2) };
        let (lower, upper) = (Some(&value - slack()), Some(&value + slack()));
        match dice.index(7) {
            0 | 1 => add_row(&mut model, &row, lower, None),
            2 | 3 => add_row(&mut model, &row, None, upper),
            4 => add_row(&mut model, &row, lower, upper),
            _ => add_row(&mut model, &row, Some(value.clone()), Some(value)),
        }
    }
    model.set_sense(if dice.one_in(2) { Sense::Maximize } else { Sense::Minimize });
    model.set_constant(dice.int(-3, 3));
    model
}

fn matrix(dice: &mut Dice, columns: usize) -> Vec<Vec<Number>> {
    let (least, most) = [(1, 1), (-1, 1), (-2, 3), (-6, 9)][dice.index(4)];
    let (sparsity, odd) = (dice.int(2, 4) as usize, dice.one_in(3));
    let mut rows: Vec<Vec<Number>> = Vec::new();
    for _ in 0..dice.int(0, 5) {
        let entry = |dice: &mut Dice| match dice.index(12) {
            _ if dice.one_in(sparsity) => Number::ZERO,
            0 if odd => huge() * dice.number(-1, 1),
            1 if odd => dice.number(-99, 99) * Number::from(1000),
            2 | 3 if odd => dice.number(-20, 20) / dice.number(1, 10),
            _ => dice.number(least, most),
        };
        let mut row: Vec<Number> = (0..columns).map(|_| entry(dice)).collect();
        if !rows.is_empty() && dice.one_in(4) {
            let (other, ratio, exact) = (&rows[dice.index(rows.len())], dice.number(-2, 2), dice.one_in(2));
            for (a, b) in row.iter_mut().zip(other).filter(|(_, b)| exact || !b.is_zero()) {
                *a = b * &ratio;
            }
        }
        rows.push(row);
    }
    rows
}

/// A boxed program with some of its bounds taken away, and that program.
pub fn open(dice: &mut Dice) -> (Model, Model) {
    let boxed = boxed(dice);
    let (mut model, odds, costless) = (boxed.clone(), dice.int(1, 3) as usize, dice.one_in(3));
    for variable in model.variables_mut() {
        variable.lower.take_if(|_| dice.one_in(odds + 1));
        variable.upper.take_if(|_| dice.one_in(odds));
        if costless || dice.one_in(4) {
            variable.cost = Number::ZERO;
        }
    }
    let mut window = boxed;
    window.variables_mut().iter_mut().zip(model.variables()).for_each(|(to, from)| to.cost = from.cost.clone());
    (model, window)
}
