//! Wide integers: the change of basis loses no point, and makes hopeless searches short.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use psa_model::{Model, Number, Variable};

use super::generate::{Dice, add_row, sum};
use super::oracle::{Point, loss, points, verify};
use super::search::{Answer, Search};
use crate::options::Run;
use crate::program::WorkingModel;
use crate::{Options, Presolved, presolve};

fn integers(count: usize, lower: Option<i64>, upper: Option<i64>) -> Model {
    let mut model = Model::new("wide");
    let mut variable = Variable::integer("");
    (variable.lower, variable.upper) = (lower.map(Number::from), upper.map(Number::from));
    (0..count).for_each(|_| _ = model.add_variable(variable.clone()));
    model
}

fn vector(dice: &mut Dice, count: usize, low: i64, high: i64) -> Point {
    (0..count).map(|_| dice.number(low, high)).collect()
}

fn solve(model: &Model, nodes_left: usize) -> Answer {
    Search { presolve: true, nodes_left }.solve(model)
}

/// The answer must be a point at least as good as a planted one.
fn assert_beats(model: &Model, planted: &[Number], nodes: usize, seed: u64) {
    let Answer::Optimal(point) = solve(model, nodes) else { panic!("seed {seed}: {:?}", solve(model, nodes)) };
    assert!(loss(model, &point) <= loss(model, planted), "seed {seed}");
}

#[test]
fn the_change_of_basis_is_a_bijection() {
    let mut changed = 0;
    for seed in 0..500 {
        let mut dice = Dice::new(seed);
        let (count, low, high) = [(3, -6, 5), (4, 0, 5)][dice.index(2)];
        let mut model = integers(count, Some(low), Some(high));
        model.variables_mut().iter_mut().for_each(|variable| variable.cost = dice.number(-9, 9));
        model.variables_mut()[0].integer = !dice.one_in(6);
        let planted = vector(&mut dice, count, low, high);
        for _ in 0..dice.int(1, 2) {
            let row = vector(&mut dice, count, -300, 300);
            let value = sum(&row, &planted) + Number::from(i32::from(dice.one_in(5)));
            add_row(&mut model, &row, Some(value.clone()), Some(value + dice.number(0, 1) * dice.number(0, 30)));
        }
        let options = Options::default();
        let mut program = WorkingModel::new(&model).unwrap();
        let outcome = crate::lattice::reformulate(&mut program, &Run::new(&options));
        if outcome.is_err() || program.changes > 0 {
            verify(&model, &points(&model), outcome.ok().map(|()| program.finish(&model)).as_ref(), true);
            changed += 1;
        }
    }
    assert!(changed > 50, "{changed}");
}

/// The largest amount that sizes with no common factor cannot make, by shortest paths over residues.
fn frobenius(sizes: &[i64]) -> i64 {
    let (mut seen, mut queue) = (BTreeSet::new(), BinaryHeap::from([Reverse(0)]));
    let mut last = 0;
    while let Some(Reverse(amount)) = queue.pop() {
        if seen.insert(amount % sizes[0]) {
            last = amount;
            queue.extend(sizes.iter().map(|size| Reverse(amount + size)));
        }
    }
    last - sizes[0]
}

#[test]
fn equality_knapsacks_end_at_the_frobenius_number() {
    for seed in 0..20 {
        let mut dice = Dice::new(seed);
        let (count, base) = (dice.int(4, 10) as usize, dice.int(10_000, 20_000));
        let mut sizes = vec![base, base + 1];
        sizes.extend((2..count).map(|_| base * dice.int(2, 9) + dice.int(-3, 9)));
        for (amount, feasible) in [(frobenius(&sizes), false), (frobenius(&sizes) + 1, true)] {
            let mut model = integers(count, Some(0), None);
            model.variables_mut().iter_mut().for_each(|variable| variable.cost = dice.number(1, 5));
            let row: Point = sizes.iter().map(|&size| size.into()).collect();
            add_row(&mut model, &row, Some(amount.into()), Some(amount.into()));
            let answer = solve(&model, 500);
            assert!(
                if feasible { matches!(answer, Answer::Optimal(_)) } else { answer == Answer::Infeasible },
                "{seed}"
            );
        }
    }
}

#[test]
fn a_clash_hidden_in_a_sum_of_rows_is_found_for_any_modulus() {
    for seed in 0..40 {
        let mut dice = Dice::new(seed);
        let (rows, modulus) = (dice.int(2, 8) as usize, Number::from([2, 3, 11, 101, 1 << 20][dice.index(5)]));
        let (count, reach) = (2 * rows + 1, dice.one_in(2).then_some(1_000_000_000_000));
        let mut model = integers(count, reach.map(|reach| -reach), reach);
        // The rows add up to multiples of the modulus on the left, and to 1 on the right.
        let mut last: Point = vector(&mut dice, count, -5, 5).iter().map(|a| a * &modulus).collect();
        let mut rest = Number::ONE;
        for _ in 1..rows {
            let (row, value) = (vector(&mut dice, count, -9, 9), dice.number(-99, 99));
            last.iter_mut().zip(&row).for_each(|(a, b)| *a -= b);
            rest -= &value;
            add_row(&mut model, &row, Some(value.clone()), Some(value));
        }
        add_row(&mut model, &last, Some(rest.clone()), Some(rest));
        assert!(matches!(presolve(&model, &Options::default()), Presolved::Infeasible), "seed {seed}");
    }
}

#[test]
fn a_modular_recurrence_gives_up_its_start() {
    for seed in 0..30 {
        let mut dice = Dice::new(seed);
        let (steps, modulus) = (dice.int(2, 12) as usize, [1 << 32, (1 << 31) - 1, 1 << 48][dice.index(3)]);
        let (factor, offset) = (dice.int(10_000, 2_000_000_000) | 1, dice.int(1, 99_999));
        let mut model = Model::new("recurrence");
        let start = dice.int(0, 999_999);
        let mut state = (model.add_variable(Variable::integer("").at_most(999_999).with_cost(1)), start);
        for _ in 0..steps {
            let value = ((i128::from(state.1) * i128::from(factor) + i128::from(offset)) % i128::from(modulus)) as i64;
            let [wraps, next] =
                [factor, modulus - 1].map(|most| model.add_variable(Variable::integer("").at_most(most)));
            model.add_row((factor * state.0 - modulus * wraps - next).equals(-offset)).unwrap();
            state = (next, value);
        }
        model.add_row((1 * state.0).equals(state.1)).unwrap();
        let Answer::Optimal(point) = solve(&model, 200) else { panic!("seed {seed}, {steps} steps") };
        assert_eq!(point[0], start, "seed {seed}");
    }
}

#[test]
fn thin_slabs_are_crossed_in_a_few_nodes() {
    for seed in 0..30 {
        let mut dice = Dice::new(seed);
        let count = dice.int(2, 6) as usize;
        let mut model = integers(count, Some(0), Some(1_000_000));
        model.variables_mut().iter_mut().for_each(|variable| variable.cost = dice.number(-9, 9));
        let planted = vector(&mut dice, count, 0, 1_000_000);
        let row = vector(&mut dice, count, -1_000_000_000_000_000, 1_000_000_000_000_000);
        // The second side is parallel to the first, or only nearly so.
        let tilt = dice.int(0, 1);
        let other: Point = row.iter().map(|a| a + dice.number(-tilt, tilt)).collect();
        add_row(&mut model, &row, Some(sum(&row, &planted) - dice.number(0, 9)), None);
        add_row(&mut model, &other, None, Some(sum(&other, &planted) + dice.number(0, 9)));
        assert_beats(&model, &planted, 3000, seed);
    }
}

#[test]
fn an_endless_prism_is_unbounded_exactly_if_its_section_has_a_point() {
    let mut empty = 0;
    for seed in 0..100 {
        let mut dice = Dice::new(seed);
        let count = dice.int(3, 6) as usize;
        // u and v are two rows of a random unimodular matrix, and the section is a triangle in them.
        let mut forms: Vec<Point> =
            (0..count).map(|i| (0..count).map(|j| i32::from(i == j).into()).collect()).collect();
        for _ in 0..6 * count {
            let (i, step, multiple) = (dice.index(count), 1 + dice.index(count - 1), dice.number(-5, 5));
            forms[i] = forms[i].iter().zip(&forms[(i + step) % count]).map(|(a, b)| a + b * &multiple).collect();
        }
        let (mut model, mut section) = (integers(count, None, None), integers(2, Some(-9), Some(9)));
        for (a, b, least) in [(5, -1, dice.int(-3, 3)), (-2, 5, dice.int(-3, 3)), (-3, -4, dice.int(-6, 0))] {
            let (a, b) = (Number::from(a), Number::from(b));
            let row: Point = forms[0].iter().zip(&forms[1]).map(|(u, v)| &a * u + &b * v).collect();
            add_row(&mut model, &row, Some(least.into()), None);
            add_row(&mut section, &[a, b], Some(least.into()), None);
        }
        model.variables_mut().iter_mut().zip(&forms[2]).for_each(|(variable, cost)| variable.cost = cost.clone());
        let expected = if points(&section).is_empty() { Answer::Infeasible } else { Answer::Unbounded };
        empty += usize::from(expected == Answer::Infeasible);
        assert_eq!(solve(&model, 50), expected, "seed {seed}");
    }
    assert!((10..90).contains(&empty), "{empty}");
}

#[test]
fn wide_programs_have_the_same_optimum_with_and_without_presolve() {
    let mut reformulated = 0;
    for seed in 0..400 {
        let mut dice = Dice::new(seed);
        let count = dice.int(3, 4) as usize;
        let mut model = integers(count, Some(-70), Some(70));
        model.variables_mut().iter_mut().for_each(|variable| variable.cost = dice.number(-9, 9));
        model.variables_mut()[0].integer = !dice.one_in(3);
        let planted = vector(&mut dice, count, -70, 70);
        for _ in 0..dice.int(2, 3) {
            let row = vector(&mut dice, count, -300, 300);
            let (value, slack) = (sum(&row, &planted), dice.number(0, 1) * dice.number(0, 30));
            add_row(&mut model, &row, Some(&value - &slack).filter(|_| !dice.one_in(4)), Some(value + slack));
        }
        let Answer::Optimal(point) = (Search { presolve: false, nodes_left: 400 }).solve(&model) else { continue };
        let Answer::Optimal(found) = solve(&model, 400) else { panic!("seed {seed}") };
        assert_eq!(loss(&model, &found), loss(&model, &point), "seed {seed}");
        if let Presolved::Reduced(reduction) = presolve(&model, &Options::default()) {
            reformulated += usize::from(reduction.branching_order().is_some());
        }
    }
    assert!(reformulated > 10, "{reformulated}");
}
