//! Seeded sparse programs of the kinds that the techniques for sparse models look for, small enough to enumerate.

use psa_pilp::{Model, Number, Row, Sense, Var, Variable};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::programs::seeded;

fn add(model: &mut Model, terms: impl IntoIterator<Item = (Var, i64)>, lower: Option<i64>, upper: Option<i64>) {
    let terms = terms.into_iter().map(|(var, a)| (var, Number::from(a))).collect();
    model.add_row(Row::new(terms, lower.map(Number::from), upper.map(Number::from))).unwrap();
}

/// Short rows over narrow integers, which propagate and conflict. About a third have no point.
pub fn clauses(seed: u64) -> Model {
    let (random, mut model) = (&mut seeded(seed), Model::new(format!("clauses {seed}")));
    let (n, top) = (random.random_range(6..=11), [0, 1, 20][seed as usize % 3]);
    model.set_sense(if random.random() { Sense::Maximize } else { Sense::Minimize });
    for j in 0..n {
        let variable = if j < 2 { Variable::integer("").between(-1, 1) } else { Variable::binary("") };
        model.add_variable(variable.with_cost(random.random_range(-top..=top)));
    }
    for _ in 0..random.random_range(n..3 * n) {
        let largest = [1, 1, 5][random.random_range(0..3)];
        let members = rand::seq::index::sample(random, n, 4).into_vec();
        let mut draw = || random.random_range(1..=largest) * if random.random() { 1 } else { -1 };
        let terms: Vec<(Var, i64)> = members.into_iter().map(|j| (Var::at(j), draw())).collect();
        let most: i64 = terms.iter().map(|term| term.1.max(0)).sum();
        let side = most - random.random_range(1..=largest + 1);
        add(&mut model, terms, random.random_bool(0.04).then_some(side), Some(side));
    }
    model
}

/// Items, some in conflict, in bins that are all alike or all but one.
pub fn bins(seed: u64) -> Model {
    let (random, mut model) = (&mut seeded(seed), Model::new(format!("bins {seed}")));
    let (items, bins) = [(3, 3), (5, 2), (2, 4)][seed as usize % 3];
    let sizes: Vec<i64> = (0..items).map(|_| random.random_range(2..=4)).collect();
    let (capacity, odd) = (random.random_range(4..=8), i64::from(random.random_bool(0.3)));
    let mut places = Vec::new();
    for bin in 0..bins {
        let used = model.add_variable(Variable::binary("").with_cost(3));
        let inside: Vec<Var> =
            sizes.iter().map(|size| model.add_variable(Variable::binary("").with_cost(-size))).collect();
        let room = capacity + if bin == 0 { odd } else { 0 };
        add(&mut model, inside.iter().copied().zip(sizes.clone()).chain([(used, -room)]), None, Some(0));
        places.push(inside);
    }
    for item in 0..items {
        add(&mut model, places.iter().map(|inside| (inside[item], 1)), random.random::<bool>().then_some(1), Some(1));
        if item > 0 && random.random_bool(0.4) {
            places.iter().for_each(|inside| add(&mut model, [(inside[item - 1], 1), (inside[item], 1)], None, Some(1)));
        }
    }
    model
}

/// A network with fixed charges. Some have a gain, a half in a bound or a shared capacity, and then are no network.
pub fn flows(seed: u64) -> Model {
    let (random, mut model) = (&mut seeded(seed), Model::new(format!("flows {seed}")));
    let nodes = random.random_range(3..=4);
    let (mut balances, mut arcs) = (vec![Vec::new(); nodes], Vec::new());
    let rarely = |random: &mut ChaCha8Rng| random.random_bool(0.05);
    for arc in 0..random.random_range(5..=8) {
        let ends = rand::seq::index::sample(random, nodes, 2).into_vec();
        let upper = Number::from(random.random_range(2..=9)) / Number::from(if rarely(random) { 2 } else { 1 });
        let flow = model.add_variable(Variable::continuous("").at_most(upper).with_cost(random.random_range(-1..=5)));
        balances[ends[0].min(ends[1])].push((flow, -1));
        balances[ends[0].max(ends[1])].push((flow, if rarely(random) { 2 } else { 1 }));
        if arc < 5 {
            let open = model.add_variable(Variable::binary("").with_cost(random.random_range(1..=20)));
            add(&mut model, [(flow, 1), (open, -random.random_range(3..=9))], None, Some(0));
        }
        arcs.push(flow);
    }
    for terms in balances.into_iter().skip(1) {
        let demand = random.random_range(0..=3);
        add(&mut model, terms, Some(demand), random.random::<bool>().then_some(demand));
    }
    if random.random_bool(0.3) {
        add(&mut model, arcs.into_iter().step_by(2).map(|flow| (flow, 1)), None, Some(random.random_range(2..=7)));
    }
    model
}

/// Jobs that must not overlap, by big Ms whose switches cost nothing, and options whose overtime is paid in tenths.
pub fn switches(seed: u64) -> Model {
    let (mut model, mut random) = (Model::new(format!("switches {seed}")), ChaCha8Rng::seed_from_u64(seed));
    let tenths = |random: &mut ChaCha8Rng| Number::from(random.random_range(1..=40)) / Number::from(10);
    let options: Vec<Var> =
        (0..2).map(|_| model.add_variable(Variable::binary("").with_cost(-tenths(&mut random)))).collect();
    for _ in 0..random.random_range(1..=2) {
        let overtime = model.add_variable(Variable::continuous("").at_most(tenths(&mut random)).with_cost(1));
        let mut terms: Vec<_> = options.iter().map(|&option| (option, tenths(&mut random))).collect();
        terms.push((overtime, Number::from(-random.random_range(1..=2))));
        model.add_row(Row::new(terms, None, Some(tenths(&mut random)))).unwrap();
    }
    let jobs = if random.random_bool(0.7) { 3 } else { 0 };
    let starts: Vec<Var> = (0..jobs)
        .map(|_| Variable::continuous("").between(random.random_range(0..6), 9).with_cost(random.random_range(0..4)))
        .collect::<Vec<_>>()
        .into_iter()
        .map(|start| model.add_variable(start))
        .collect();
    for (first, second) in [(0, 1), (0, 2), (1, 2)].into_iter().take(jobs) {
        let (switch, length) = (model.add_variable(Variable::binary("")), random.random_range(1..=5));
        let terms = [(starts[second], 1), (starts[first], -1), (switch, -20)];
        add(&mut model, terms, Some(length - 20), Some(-random.random_range(1..=5)));
    }
    model
}
