use psa_model::{Model, Number, Row, Sense, Var, Variable};
use psa_projection::{Program, Relaxation, Relaxed};
use psa_simplex::engine::Kernel;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::inequality::Inequality;
use super::space::Form;
use super::{Crew, Separator, Space, select};
use crate::search::context::{Context, Control, Options, SolutionPool, Technique, Techniques};
use crate::search::stages;
use crate::search::testing::solutions_of;
use crate::search::window::Root;

/// Runs `job` with every kind of cut at hand.
fn with_root(model: &Model, job: impl FnOnce(&Root)) {
    with_techniques(model, Techniques::eager(), job);
}

fn with_techniques(model: &Model, techniques: Techniques, job: impl FnOnce(&Root)) {
    solutions_of(model, Options { techniques, ..Options::default() }, |program, levels| {
        let Ok(Relaxed::Bounded(relaxation)) = Relaxation::solve(program, None, Kernel::best(), &|| false) else {
            panic!("the model has a point and bounds")
        };
        job(&Root::new(program, relaxation, &Default::default(), Context::new(levels)));
    });
}

/// A few variables of every kind, and short rows that a hidden point obeys.
fn random_model(random: &mut ChaCha8Rng) -> Model {
    let (mut model, mut hidden) = (Model::new("cuts"), Vec::new());
    let (kinds, largest) = (random.random_range(1..=3), [4i64, 30, 1_000_000_007][random.random_range(0..3)]);
    for _ in 0..random.random_range(2..=7) {
        let (kind, lower) = (random.random_range(0..kinds), random.random_range(-2i64..2));
        let upper = lower + if kind == 0 { 1 } else { random.random_range(0..=5) };
        let variable = if kind == 2 { Variable::continuous("") } else { Variable::integer("") };
        model.add_variable(variable.between(lower, upper).with_cost(random.random_range(-9..=9)));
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
    model.variables_mut().iter_mut().for_each(|variable| variable.cost = Number::ZERO);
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
    for round in 0..2000 {
        let model = random_model(random);
        with_root(&model, |root| {
            let (mut separator, mut all) = (Separator::new(root, root.program.rows().len()), Vec::new());
            for turn in 0..4 {
                let program = root.program.with_rows(&all);
                let Ok(Relaxed::Bounded(optimum)) = Relaxation::solve(&program, None, Kernel::best(), &|| false) else {
                    panic!("round {round}: the cuts leave no point")
                };
                let anywhere = |(lower, upper): (&Number, &Number)| {
                    lower.to_f64() + (upper - lower).to_f64() * random.random_range(-0.3..1.3f64).clamp(0.0, 1.0)
                };
                let point: Vec<f64> = program.domains().iter().map(|x| x.ends().unwrap()).map(anywhere).collect();
                let point = if turn % 2 == 0 { &optimum.point } else { &point };
                let space = Space::new(&program, point, |j| root.is_decision(j));
                let mut form = Form::new(&space);
                separator.rests = Default::default();
                let found = separator.candidates(&Crew::new(&space, root.context), &optimum, 50);
                let cuts: Vec<Row> = found.into_iter().filter_map(|cut| cut.derive(&space, &mut form)).collect();
                for cut in &cuts {
                    let (most, side) = (greatest(&model, cut), cut.upper.as_ref().unwrap());
                    assert!(most <= *side, "round {round}: {cut:?} reaches {most}");
                    assert!(cut.terms.iter().all(|term| term.1.is_integer() && term.1.abs().to_f64() <= 40f64.exp2()));
                    *if model.is_pure_integer() { &mut pure } else { &mut mixed } += 1;
                    touching += usize::from(most == *side);
                }
                all.extend(cuts);
            }
        });
    }
    assert!(pure > 2000 && mixed > 1000 && touching > 1000, "{pure} pure, {mixed} mixed, {touching} touching");
}

fn cuts_at(model: &Model, point: &[f64]) -> Vec<(Vec<i64>, Number)> {
    let mut cuts = Vec::new();
    with_root(model, |root| {
        let space = Space::new(root.program, point, |j| root.is_decision(j));
        let (mut separator, crew) = (Separator::new(root, root.program.rows().len()), Crew::new(&space, root.context));
        cuts = select(separator.candidates(&crew, &root.relaxation, 1), &crew, (1, usize::MAX));
    });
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
    let has_inequality = |count: i64| {
        let mut model = Model::new("denominators");
        let upper = |k: i64| Number::ONE / Number::from(1_000_000_000_000_001 + 2 * k);
        let terms = (0..count).map(|k| (model.add_variable(Variable::continuous("").at_most(upper(k))), Number::ONE));
        let row = Row::new(terms.collect(), None, Some(Number::ONE));
        model.add_row(row).unwrap();
        let (program, _) = Program::new(&model);
        let space = Space::new(&program, &vec![1.0; count as usize], |_| false);
        let mut form = Form::new(&space);
        form.add_row(&program, 0, &Number::ONE);
        Inequality::new(&space, &form).is_some()
    };
    assert_eq!([has_inequality(3), has_inequality(100)], [true, false]);
}

/// A network whose arcs have switches, some of them shut at 1, with demands that the open network meets.
fn random_network(random: &mut ChaCha8Rng) -> Model {
    let (mut model, nodes) = (Model::new("network"), random.random_range(2..=4));
    let mut balances = vec![(Vec::new(), 0i64); nodes];
    for _ in 0..random.random_range(3..=6) {
        let (from, to, capacity) =
            (random.random_range(0..=nodes), random.random_range(0..nodes), random.random_range(1..=20));
        let (lower, hidden) = (random.random_range(-1..=1), random.random_range(0..=capacity));
        let flow = model.add_variable(Variable::continuous("").between(lower, lower + capacity).with_cost(1));
        let switch = model.add_variable(Variable::binary("").with_cost(random.random_range(-5..=30)));
        let (weight, side) = if random.random_bool(0.8) { (-capacity, lower) } else { (capacity, lower + capacity) };
        model.add_row((1 * flow + weight * switch).at_most(side)).unwrap();
        for (node, sign) in [(to, 1), (from, -1)].into_iter().filter(|end| end.0 < nodes && from != to) {
            balances[node].0.push((flow, Number::from(sign)));
            balances[node].1 += sign * (lower + hidden);
        }
    }
    for (terms, demand) in balances {
        model.add_row(Row::new(terms, Some(demand.into()), random.random_bool(0.7).then(|| demand.into()))).unwrap();
    }
    model
}

/// The cuts of one technique alone at the root's optimum.
fn cuts_of(model: &Model, own: Technique) -> Vec<Row> {
    let others = Technique::ALL.into_iter().map(|entry| entry.0).filter(|&other| other != own);
    let mut cuts = Vec::new();
    with_techniques(model, others.fold(Techniques::eager(), Techniques::without), |root| {
        let mut separator = Separator::new(root, root.program.rows().len());
        cuts = separator.separate(root.program, &root.relaxation, 50).unwrap();
    });
    cuts
}

#[test]
fn no_flow_cover_loses_a_point() {
    let (random, mut count) = (&mut ChaCha8Rng::seed_from_u64(2), 0);
    for round in 0..600 {
        let model = random_network(random);
        for cut in cuts_of(&model, Technique::FlowCuts) {
            assert!(Some(greatest(&model, &cut)) <= cut.upper, "round {round}: {cut:?}");
            count += 1;
        }
    }
    assert!(count > 300, "{count} cuts");
}

#[test]
fn an_odd_cycle_is_halved() {
    let mut model = Model::new("cycle");
    let nodes = [(); 5].map(|()| model.add_variable(Variable::binary("").with_cost(-1)));
    (0..5).for_each(|k| model.add_row((1 * nodes[k] + 1 * nodes[(k + 1) % 5]).at_most(1)).unwrap());
    let cuts = cuts_of(&model, Technique::ZeroHalfCuts);
    assert_eq!(cuts, [Row::new(nodes.map(|node| (node, Number::ONE)).to_vec(), None, Some(2.into()))]);
}
