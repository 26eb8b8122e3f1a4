use psa_model::{Model, Number, Row, Sense, Var, Variable};
use psa_projection::Program;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Form, Inequality, Paths, Space, candidates, separate};
use crate::search::context::{Control, Options, SolutionPool};
use crate::search::stages;

/// A few variables of every kind, and short rows that a hidden point obeys.
fn random_model(random: &mut ChaCha8Rng) -> Model {
    let (mut model, mut hidden) = (Model::new("cuts"), Vec::new());
    let (kinds, largest) = (random.random_range(1..=3), [4i64, 30, 1_000_000_007][random.random_range(0..3)]);
    for _ in 0..random.random_range(2..=7) {
        let (kind, lower) = (random.random_range(0..kinds), random.random_range(-2i64..2));
        let upper = lower + if kind == 0 { 1 } else { random.random_range(0..=5) };
        let variable = if kind == 2 { Variable::continuous("") } else { Variable::integer("") };
        model.add_variable(variable.between(lower, upper));
        hidden.push(Number::from(random.random_range(lower..=upper)));
    }
    for _ in 0..random.random_range(1..=4) {
        let (density, unit) = (random.random_range(0.3..1.0), Number::from([1, 1, 7][random.random_range(0..3)]));
        let members: Vec<usize> = (0..hidden.len()).filter(|_| random.random_bool(density)).collect();
        let mut draw = |least: i64| Number::from(random.random_range(least..=largest)) / &unit;
        let mut row = Row::new(members.into_iter().map(|j| (Var::at(j), draw(-largest))).collect(), None, None);
        let activity = row.activity(&hidden);
        let (below, above) = (Some(&activity - draw(0)), Some(&activity + draw(0)));
        (row.lower, row.upper) = match random.random_range(0..6) {
            0 | 1 => (None, above),
            2 | 3 => (below, None),
            4 => (below, above),
            _ => (Some(activity.clone()), Some(activity)),
        };
        model.add_row(row).unwrap();
    }
    model
}

/// The most that a cut's left side can be. Models this small are solved before cuts are due.
fn greatest(model: &Model, cut: &Row) -> Number {
    let mut model = model.clone();
    model.set_sense(Sense::Maximize);
    cut.terms.iter().for_each(|(var, a)| model.variables_mut()[var.index()].cost = a.clone());
    let control = Control::new(Options { threads: 1, presolve: false, ..Options::default() }, 0);
    let pool = SolutionPool::new(&model, &control, &());
    stages::run(&pool, &(), None, None).unwrap();
    pool.to_beat().unwrap()
}

#[test]
fn no_cut_loses_a_point_wherever_it_is_aimed() {
    let random = &mut ChaCha8Rng::seed_from_u64(1);
    let (mut pure, mut mixed, mut touching) = (0, 0, 0);
    for round in 0..3000 {
        let model = random_model(random);
        let (mut program, _) = Program::new(&model);
        for _ in 0..3 {
            let anywhere = |(lower, upper): (&Number, &Number)| {
                lower.to_f64() + (upper - lower).to_f64() * random.random_range(-0.3..1.3f64).clamp(0.0, 1.0)
            };
            let point: Vec<f64> = program.domains().iter().map(|x| x.ends().unwrap()).map(anywhere).collect();
            let cuts: Vec<Row> =
                candidates(&program, &point, &|| false).unwrap().into_iter().map(|cut| cut.row).collect();
            for cut in &cuts {
                let (most, side) = (greatest(&model, cut), cut.upper.as_ref().unwrap());
                assert!(most <= *side, "round {round}: {cut:?} reaches {most}");
                assert!(cut.terms.iter().all(|term| term.1.is_integer() && term.1.abs() <= Number::from(1 << 20)));
                *if model.is_pure_integer() { &mut pure } else { &mut mixed } += 1;
                touching += usize::from(most == *side);
            }
            program = program.with_rows(&cuts);
        }
    }
    assert!(pure > 2000 && mixed > 1000 && touching > 1000, "{pure} pure, {mixed} mixed, {touching} touching");
}

fn cuts_at(model: &Model, point: &[f64]) -> Vec<(Vec<i64>, Number)> {
    let cuts = separate(&Program::new(model).0, point, 1, &|| false).unwrap();
    let coefficients = |cut: &Row| cut.terms.iter().map(|term| term.1.to_i64().unwrap()).collect();
    cuts.iter().map(|cut| (coefficients(cut), cut.upper.clone().unwrap())).collect()
}

#[test]
fn a_cover_is_lifted_to_the_heavy_item() {
    let mut model = Model::new("cover");
    let [a, b, c, heavy] = ["a", "b", "c", "heavy"].map(|name| model.add_variable(Variable::binary(name)));
    model.add_row((5 * a + 5 * b + 5 * c + 11 * heavy).at_most(14)).unwrap();
    assert_eq!(cuts_at(&model, &[1.0, 1.0, 0.8, 0.0]), [(vec![1, 1, 1, 2], Number::from(2))]);
}

#[test]
fn a_fixed_charge_is_rounded_through_its_flow() {
    let mut model = Model::new("flow");
    let [flow, rest] = ["flow", "rest"].map(|name| model.add_variable(Variable::continuous(name).at_most(10)));
    let open = model.add_variable(Variable::binary("open"));
    model.add_row((1 * flow + 1 * rest).at_least(4)).unwrap();
    model.add_row((1 * flow - 10 * open).at_most(0)).unwrap();
    assert_eq!(cuts_at(&model, &[4.0, 0.0, 0.4]), [(vec![-1, -4], Number::from(-4))]);
}

#[test]
fn a_sum_with_many_denominators_is_given_up() {
    let cuts = |count: i64| {
        let (mut model, mut point, mut flows) = (Model::new("denominators"), Vec::new(), Vec::new());
        for k in 0..count {
            let flow = model.add_variable(Variable::continuous("").at_most(2));
            let open = model.add_variable(Variable::binary(""));
            model.add_row(((1_000_000_000_000_001 + 2 * k) * flow - (1i64 << 50) * open).at_most(0)).unwrap();
            point.extend(if k == 0 { [0.5, 0.444] } else { [1.1259, 1.0] });
            flows.push((flow, Number::ONE));
        }
        let demand = Number::from_f64(0.5 + 1.1258 * (count - 1) as f64);
        model.add_row(Row::new(flows, demand, None)).unwrap();
        let (program, _) = Program::new(&model);
        let (space, row) = (Space::new(&program, &point), count as usize);
        let (mut form, mut bases) = (Form::new(&space), Vec::new());
        Paths::new(&space).follow(row, &mut form, |form| {
            bases.extend(Inequality::new(&space, form, true));
            true
        });
        bases.len()
    };
    assert_eq!([cuts(3), cuts(100)], [1, 0]);
}
