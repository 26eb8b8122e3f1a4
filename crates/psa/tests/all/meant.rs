//! Models whose numbers went through floats give the answer of the model that was meant.

use psa_pilp::{Error, Model, Number, Outcome, Reading, Report, Row, Sense, Settings, Var, Variable, solve};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

fn as_meant() -> Settings {
    Settings::new().threads(1).statistics(false).reading(Reading::meant())
}

fn n(text: &str) -> Number {
    text.parse().unwrap()
}

fn printed(value: f64, digits: usize) -> Number {
    n(&format!("{value:.*e}", digits - 1))
}

/// The model with each number replaced; `change` gets the number and the common denominator of its row.
fn with_numbers(model: &Model, change: impl Fn(&Number, &Number) -> Number) -> Model {
    let mut changed = model.clone();
    for mut row in changed.take_rows() {
        let step = row.terms.iter().fold(Number::ONE, |step, term| step.gcd(&term.1));
        let numbers = row.terms.iter_mut().map(|term| &mut term.1).chain(&mut row.lower).chain(&mut row.upper);
        numbers.for_each(|number| *number = change(number, &step.denominator()));
        changed.add_row(row).unwrap();
    }
    changed
}

/// A small program of fractions whose rows are tight at a point, so that the last digit matters.
fn fractional_program(seed: u64) -> Model {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut model = Model::new("fractions");
    model.set_sense(if rng.random() { Sense::Maximize } else { Sense::Minimize });
    let largest = [7, 13, 30, 100, 1000][seed as usize % 5];
    let size = [1, 10, 300][seed as usize % 3];
    let point: Vec<Number> = (0..rng.random_range(2..7)).map(|_| rng.random_range(0..6).into()).collect();
    for _ in &point {
        model.add_variable(Variable::integer("").at_most(5).with_cost(rng.random_range(-9..20)));
    }
    for _ in 0..rng.random_range(1..4) {
        let shared: Option<i64> = rng.random::<bool>().then(|| rng.random_range(3..=largest));
        let mut fraction = || {
            let denominator = shared.unwrap_or_else(|| rng.random_range(3..=largest));
            Number::from(rng.random_range(-denominator..=3 * size * denominator)) / Number::from(denominator)
        };
        let mut row = Row::new((0..point.len()).map(|j| (Var::at(j), fraction())).collect(), None, None);
        let (side, kind) = (row.activity(&point), rng.random_range(0..5));
        (row.lower, row.upper) = ((kind < 3).then(|| side.clone()), (kind > 1).then_some(side));
        model.add_row(row).unwrap();
    }
    model
}

fn objective(report: &Report) -> Option<&Number> {
    report.outcome.solution().map(|solution| solution.objective())
}

#[test]
fn fractions_printed_with_12_15_or_17_digits_give_the_answer_of_their_integer_multiples() {
    let (mut wrong, mut wrong_by_digits) = (Vec::new(), 0);
    for seed in 0..400 {
        let model = fractional_program(seed);
        let literally = as_meant().reading(Reading::literal());
        let scaled = solve(&with_numbers(&model, |number, scale| number * scale), &literally).unwrap();
        for digits in [12, 15, 17] {
            let written = with_numbers(&model, |number, _| printed(number.to_f64(), digits));
            if objective(&solve(&written, &as_meant()).unwrap()) != objective(&scaled) {
                wrong.push((seed, digits, written.rows().to_vec()));
            }
            wrong_by_digits += usize::from(objective(&solve(&written, &literally).unwrap()) != objective(&scaled));
        }
    }
    assert!(wrong.is_empty(), "{} are wrong: {:?}", wrong.len(), &wrong[..wrong.len().min(3)]);
    assert!(wrong_by_digits > 300, "the programs must be ones that the digits get wrong");
}

#[test]
fn a_previous_optimum_as_a_side_keeps_its_point() {
    for seed in 0..300 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let scale = 10f64.powi(rng.random_range(-3..4));
        let lengths: Vec<f64> = (0..8).map(|_| scale * f64::from(rng.random_range(2..2000)).sqrt()).collect();
        let total: f64 = lengths.iter().step_by(2).sum();
        for digits in [12, 13, 15, 17] {
            let mut model = Model::new("second stage");
            let x: Vec<Var> = (0..8).map(|j| model.add_variable(Variable::binary("").at_least(1 - j % 2))).collect();
            let terms = x.iter().zip(&lengths).map(|(x, length)| (*x, printed(*length, digits))).collect();
            model.add_row(Row::new(terms, Some(printed(total, digits)), Some(printed(total, digits)))).unwrap();
            assert_eq!(solve(&model, &as_meant()).unwrap().outcome.status(), "optimal", "{:?}", model.rows());
        }
    }
}

/// Three products take computed shares of each batch, and together are the whole of it.
fn shares(batches: Variable, least: i64) -> Model {
    let mut model = Model::new("shares");
    let batches = model.add_variable(batches.between(least, 9));
    let roots = [2f64, 5.0, 7.0].map(f64::sqrt);
    let mut rest = 1 * batches;
    for root in roots {
        let product = model.add_variable(Variable::continuous(""));
        model.add_row((product - printed(root / roots.iter().sum::<f64>(), 12) * batches).equals(0)).unwrap();
        rest = rest - product;
    }
    model.add_row(rest.equals(0)).unwrap();
    model.maximize(batches).unwrap();
    model
}

#[test]
fn shares_that_miss_a_sum_of_one_do_not_stop_the_plant() {
    for (batches, least) in
        [(Variable::integer("b"), 0), (Variable::continuous("b"), 0), (Variable::continuous("b"), 1)]
    {
        for with_integer in [false, true] {
            let mut model = shares(batches.clone(), least);
            if with_integer {
                model.add_variable(Variable::binary("other"));
            }
            assert_ne!(objective(&solve(&model, &Settings::new()).unwrap()), Some(&n("9")));
            let report = solve(&model, &as_meant()).unwrap();
            assert_eq!(objective(&report), Some(&n("9")));
            assert!(report.notes.last().unwrap().starts_with("The solution needs this reading"), "{:?}", report.notes);
        }
    }
}

#[test]
fn a_row_that_defines_the_objective_from_free_variables_keeps_its_digits() {
    for with_integer in [false, true] {
        let mut model = Model::new("balance");
        let free = || Variable::continuous("").free();
        let total = model.add_variable(free());
        let mut rest = 1 * total;
        for weight in [2f64, 3.0, 5.0, 7.0].map(|square| printed(square.sqrt(), 12)) {
            let [bought, sold] = [(); 2].map(|()| model.add_variable(free()));
            model.add_row((1 * bought).at_least(1)).unwrap();
            model.add_row((1 * sold).at_most(1)).unwrap();
            rest = rest - weight.clone() * bought + weight * sold;
        }
        model.add_row(rest.equals(0)).unwrap();
        model.minimize(total).unwrap();
        if with_integer {
            model.add_variable(Variable::binary("other"));
        }
        let report = solve(&model, &as_meant()).unwrap();
        assert_eq!((objective(&report), report.notes.as_slice()), (Some(&n("0")), &[][..]));
    }
}

#[test]
fn our_own_answer_is_feasible_after_a_trip_through_floats() {
    for seed in 0..60 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut model = Model::new("mixed");
        let x: Vec<Var> =
            (0..5).map(|_| model.add_variable(Variable::continuous("").at_most(50).with_cost(1))).collect();
        model.variables_mut()[0].integer = true;
        for _ in 0..3 {
            let terms = x.iter().map(|x| (*x, rng.random_range(1..[9, 999][seed as usize % 2]).into())).collect();
            model.add_row(Row::new(terms, Some(rng.random_range(20..200).into()), None)).unwrap();
        }
        let best = solve(&model, &as_meant()).unwrap().solutions.remove(0);
        let floats: Vec<Number> = best.values().iter().map(|value| Number::from_f64(value.to_f64()).unwrap()).collect();
        assert!(solve(&model, &as_meant().start(&floats)).is_ok(), "{seed}");
        for (variable, value) in model.variables_mut().iter_mut().zip(&floats) {
            (variable.lower, variable.upper) = (Some(value.clone()), Some(value.clone()));
        }
        assert_eq!(solve(&model, &as_meant()).unwrap().outcome.status(), "optimal", "{seed}: {floats:?}");
    }
}

#[test]
fn a_start_that_misses_by_more_than_its_rounding_is_refused() {
    let mut model = Model::new("third");
    let x = model.add_variable(Variable::continuous("x").with_cost(1));
    model.add_row((3 * x).at_least(1)).unwrap();
    assert!(solve(&model, &as_meant().start([n("0.3333333333333333")])).is_ok());
    for settings in [as_meant().start([n("0.333333333331")]), Settings::new().start([n("0.3333333333333333")])] {
        assert!(matches!(solve(&model, &settings), Err(Error::Start(_))));
    }
}

#[test]
fn the_library_is_literal_unless_it_is_asked() {
    let mut model = Model::new("mean");
    let sum = model.add_variable(Variable::integer("sum").with_cost(1));
    model.add_row((n("0.333333333333") * sum).at_least(2)).unwrap();
    let (literal, meant) = (solve(&model, &Settings::new()).unwrap(), solve(&model, &as_meant()).unwrap());
    assert!(matches!(&literal.outcome, Outcome::Optimal(best) if best[sum] == 7));
    assert!(literal.notes.is_empty() && literal.model_as_read.is_none());
    assert_eq!(objective(&meant), Some(&n("6")));
    assert_eq!(meant.model_as_read.unwrap().rows()[0].terms[0].1, n("1/3"));
}
