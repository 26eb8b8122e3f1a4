//! Each rewritten feature against enumeration.

use psa_pilp::{Condition, Error, Logic, Model, Number, Row, Settings, Var, Variable, solve};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const VARIABLES: usize = 4;
const REACH: i64 = 3;

fn logic(kind: u64, rng: &mut ChaCha8Rng) -> Logic {
    let mut vars: Vec<Var> = (0..VARIABLES).map(Var::at).collect();
    vars.shuffle(rng);
    let (result, members) = (vars[0], vars[..rng.random_range(1..=VARIABLES)].to_vec());
    // An operand may be the result, or stand twice.
    let of: Vec<Var> =
        (0..rng.random_range(1..4)).map(|_| vars[rng.random_range(0..3 * VARIABLES - 2).div_ceil(3)]).collect();
    let constant = rng.random::<bool>().then(|| Number::from(rng.random_range(-4..5)) / Number::from(2));
    match kind {
        0 => Logic::Sos1(members),
        1 => Logic::Sos2(members),
        2 => {
            let terms = of.iter().map(|var| (*var, rng.random_range(-3..4).into())).collect();
            let (side, sides) = (Number::from(rng.random_range(-3..4)), rng.random_range(0..3));
            let row = Row::new(terms, (sides < 2).then(|| side.clone()), (sides > 0).then_some(side));
            Logic::Indicator { switch: result, on: rng.random(), row }
        }
        3 => Logic::Max { result, of, constant },
        4 => Logic::Min { result, of, constant },
        5 => Logic::Abs { result, of: of[0] },
        6 => Logic::And { result, of },
        _ => Logic::Or { result, of },
    }
}

/// Some bounds are rows, so that they must be derived.
fn program(seed: u64) -> Model {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut model = Model::new("conditions");
    for _ in 0..VARIABLES {
        let mut variable = Variable::integer("").with_cost(rng.random_range(-5..6));
        variable.semi = rng.random_range(0..4) == 0;
        let (lower, upper) = match variable.semi {
            true => (rng.random_range(-REACH..=REACH), rng.random_range(-REACH..=REACH)),
            false => (rng.random_range(-REACH..=0), rng.random_range(0..=REACH)),
        };
        let by_row = rng.random_range(0..3) == 0;
        (variable.lower, variable.upper) = (Some(lower.into()), (!by_row).then(|| upper.into()));
        let var = model.add_variable(variable);
        if by_row {
            model.add_row((2 * var).at_most(2 * upper.abs() + 1)).unwrap();
        }
    }
    for kind in [seed % 8].into_iter().chain((0..seed / 8 % 3).map(|_| rng.random_range(0..8)).collect::<Vec<_>>()) {
        model.add_condition(Condition::new("", logic(kind, &mut rng))).unwrap();
    }
    model
}

fn feasible_points(model: &Model) -> Vec<Vec<Number>> {
    let side = 2 * REACH + 1;
    let point = |code: i64| (0..VARIABLES as u32).map(|j| Number::from(code / side.pow(j) % side - REACH)).collect();
    (0..side.pow(VARIABLES as u32))
        .map(point)
        .filter(|point: &Vec<Number>| model.check(point.clone()).is_ok())
        .collect()
}

#[test]
fn the_k_best_are_exactly_the_points_that_meet_the_conditions_once_each() {
    let mut with_points = 0;
    for seed in 0..400 {
        let model = program(seed);
        let mut expected = feasible_points(&model);
        let report = solve(&model, &Settings::new().threads(1).best(expected.len() + 1)).unwrap();
        let mut found: Vec<Vec<Number>> = report.solutions.iter().map(|solution| solution.values().to_vec()).collect();
        found.sort();
        expected.sort();
        assert_eq!(found, expected, "{model:?}");
        with_points += usize::from(expected.len() > 1);
    }
    assert!(with_points > 300);
}

#[test]
fn a_mixed_model_has_the_optimum_of_enumeration() {
    for seed in 400..1000 {
        let mut model = program(seed);
        let points = feasible_points(&model);
        let expected = points.iter().map(|point| model.objective_at(point)).min();
        // Each variable becomes continuous, and whole only through a twin.
        for j in 0..VARIABLES {
            model.variables_mut()[j].integer = false;
            let twin = model.add_variable(Variable::integer("").free());
            model.add_row((twin - Var::at(j)).equals(0)).unwrap();
        }
        let mut settings = Settings::new().threads(1);
        if let Some(start) = points.last().filter(|_| seed % 2 == 0) {
            settings = settings.start(start.iter().chain(start));
        }
        let report = solve(&model, &settings).unwrap();
        assert_eq!(report.outcome.solution().map(|best| best.objective()), expected.as_ref(), "{model:?}");
    }
}

#[test]
fn a_bound_is_derived_from_several_rows_or_from_both_cases_or_asked_for_by_name() {
    let mut model = Model::new("open");
    let x = model.add_variable(Variable::continuous("load").at_least(2).or_zero());
    let y = model.add_variable(Variable::continuous("y").free());
    model.maximize(x).unwrap();
    let Err(Error::NeedsBound(missing)) = solve(&model, &Settings::new()) else { panic!("it has no bound") };
    assert!(missing.to_string().contains("needs an upper bound on \"load\""), "{missing}");

    let mut by_rows = model.clone();
    by_rows.add_row((x + y).at_most(5)).unwrap();
    by_rows.add_row((x - y).at_most(4)).unwrap();
    let switch = model.add_variable(Variable::binary("switch"));
    for (on, most) in [(true, "4.5"), (false, "0")] {
        let row = (1 * x).at_most(most.parse::<Number>().unwrap());
        model.add_condition(Condition::new("", Logic::Indicator { switch, on, row })).unwrap();
    }
    for model in [by_rows, model] {
        assert_eq!(solve(&model, &Settings::new()).unwrap().solutions[0][x].to_string(), "4.5");
    }
}
