//! The rules on programs with finite bounds.

use std::cell::Cell;

use psa_model::{Model, Number, Variable};

use super::generate::{Dice, add_row, boxed, sum};
use super::oracle::{points, verify};
use crate::options::Run;
use crate::program::WorkingModel;
use crate::rules::propagate::propagate;
use crate::rules::steps::count_in_steps;
use crate::rules::{CHEAP, DEAR, Rule};
use crate::{Options, Presolved, presolve};

fn all_rules() -> Vec<Rule> {
    [Rule { apply: propagate, lossy: false }].into_iter().chain(CHEAP).chain(DEAR).collect()
}

/// Applies rules in turn, and returns the reduction (`None` for "infeasible") if the last one did anything.
fn apply(model: &Model, rules: &[Rule], keep_all: bool) -> Option<Option<crate::Reduction>> {
    let options = Options { keep_all, ..Options::default() };
    let (run, mut program) = (Run::new(&options), WorkingModel::new(model).ok()?);
    let mut before = 0;
    for rule in rules {
        before = program.changes;
        if !(rule.lossy && keep_all) && (rule.apply)(&mut program, &run).is_err() {
            return Some(None);
        }
    }
    (program.changes > before).then(|| Some(program.finish(model)))
}

#[test]
fn each_rule_alone_agrees_with_enumeration() {
    let rules = all_rules();
    let mut fired = vec![0; rules.len()];
    for seed in 0..2500 {
        let model = boxed(&mut Dice::new(seed));
        let (expected, keep_all) = (points(&model), seed % 3 == 0);
        for (rule, count) in rules.iter().zip(&mut fired) {
            if let Some(reduction) = apply(&model, &[*rule], keep_all) {
                verify(&model, &expected, reduction.as_ref(), keep_all);
                *count += 1;
            }
        }
    }
    assert!(fired.iter().all(|&count| count >= 30), "a rule is hardly tested: {fired:?}");
}

#[test]
fn rules_in_any_order_agree_with_enumeration() {
    let rules = all_rules();
    for seed in 10_000..14_000 {
        let mut dice = Dice::new(seed);
        let (model, keep_all) = (boxed(&mut dice), seed % 3 == 0);
        let expected = points(&model);
        let order: Vec<Rule> = (0..12).map(|_| rules[dice.index(rules.len())]).collect();
        if let Some(reduction) = (1..=order.len()).rev().find_map(|count| apply(&model, &order[..count], keep_all)) {
            verify(&model, &expected, reduction.as_ref(), keep_all);
        }
    }
}

#[test]
fn the_whole_agrees_with_enumeration() {
    for seed in 20_000..24_000 {
        let model = boxed(&mut Dice::new(seed));
        let expected = points(&model);
        for keep_all in [false, true] {
            match presolve(&model, &Options { keep_all, ..Options::default() }) {
                Presolved::Infeasible => verify(&model, &expected, None, keep_all),
                Presolved::Reduced(reduction) => verify(&model, &expected, Some(&reduction), keep_all),
                Presolved::Unchanged => {}
            }
        }
    }
}

#[test]
fn a_stop_at_any_poll_leaves_a_valid_reduction() {
    let mut stopped = 0;
    for seed in 30_000..31_500 {
        let mut dice = Dice::new(seed);
        let model = boxed(&mut dice);
        let polls = Cell::new(0);
        let stop = || polls.replace(polls.get() + 1) == 0;
        let options = Options { stop: &stop, ..Options::default() };
        // Work done beforehand brings the first poll forward to a random place.
        let run = Run::new(&options);
        run.proceed(crate::options::POLL_INTERVAL - 501 - dice.index(150));
        let Ok(mut program) = WorkingModel::new(&model) else { continue };
        let reduction = crate::rules::reduce(&mut program, &run).ok().map(|()| program.finish(&model));
        verify(&model, &points(&model), reduction.as_ref(), false);
        assert!(polls.get() <= 1, "the rule is not asked again once it has fired");
        stopped += polls.get();
    }
    assert!(stopped > 200, "only {stopped} runs were stopped");
}

#[test]
fn reachable_sums_move_the_sides_to_the_least_and_greatest_value() {
    for seed in 0..300 {
        let mut dice = Dice::new(seed);
        let mut model = Model::new("sums");
        let row: Vec<Number> = (0..4).map(|_| dice.number(1, 200) * Number::from(2 * dice.int(0, 1) - 1)).collect();
        (0..4).for_each(|_| _ = model.add_variable(Variable::integer("").between(-1, dice.int(0, 3))));
        let lower = dice.number(-100, 100);
        add_row(&mut model, &row, Some(lower.clone()), Some(lower + dice.number(0, 20)));
        let sums: Vec<Number> = points(&model).iter().map(|point| sum(&row, point)).collect();
        let (options, mut program) = (Options::default(), WorkingModel::new(&model).unwrap());
        let least = program.activity(0).range().lower;
        if program.rows[0].sides.lower >= least {
            let outcome = (DEAR[0].apply)(&mut program, &Run::new(&options));
            let sides = &program.rows[0].sides;
            let found = outcome.ok().and(sides.lower.as_ref().zip(sides.upper.as_ref()));
            assert_eq!(found, sums.iter().min().zip(sums.iter().max()), "seed {seed}");
        }
    }
}

#[test]
fn lights_out_is_solved_by_parity_alone() {
    // Press cells of a 6 by 6 board so that each is toggled an odd number of times. The one way has 28 presses.
    let mut model = Model::new("lights");
    let presses: Vec<_> = (0..36).map(|_| model.add_variable(Variable::binary("").with_cost(1))).collect();
    for cell in 0..36usize {
        let near = |other: &usize| (cell / 6).abs_diff(other / 6) + (cell % 6).abs_diff(other % 6) <= 1;
        let mut terms: Vec<_> = (0..36).filter(near).map(|other| (presses[other], Number::ONE)).collect();
        terms.push((model.add_variable(Variable::integer("")), Number::from(-2)));
        model.add_row(psa_model::Row::new(terms, Some(Number::ONE), Some(Number::ONE))).unwrap();
    }
    let Presolved::Reduced(reduction) = presolve(&model, &Options::default()) else { panic!("nothing was reduced") };
    assert!(reduction.model().variables().is_empty());
    assert_eq!(*model.check(reduction.postsolve().restore(&[])).unwrap().objective(), 28);
}

#[test]
fn a_column_is_counted_in_steps_only_while_floats_hold_their_number() {
    let is_counted = |upper: i64| {
        let mut model = Model::new("overtime");
        let job = model.add_variable(Variable::binary("job").with_cost(-1));
        let overtime = model.add_variable(Variable::continuous("overtime").at_most(upper).with_cost(1));
        model.add_row((1000 * overtime - 1251 * job).at_least(-1000)).unwrap();
        apply(&model, &[Rule { apply: count_in_steps, lossy: true }], false).is_some()
    };
    assert_eq!([is_counted(1_000_000), is_counted(10_000_000_000_000)], [true, false]);
}
