use psa_model::{Model, Number, Row, Sense, Var, Variable};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Pareto, Round};
use crate::search::context::{Context, Options};
use crate::search::testing::solutions_of;

/// What the lists find when they run to their end, which must be within their memory.
fn optimum(model: &Model, options: Options, prepare: impl FnOnce(Pareto) -> Pareto) -> Option<Number> {
    let solutions = solutions_of(model, options, |program, levels| {
        let mut pareto = prepare(Pareto::new(program).unwrap());
        assert!(pareto.advance(f64::INFINITY, Context::new(levels)).unwrap() && levels.is_closed());
    });
    solutions.first().map(|best| best.objective().clone())
}

#[test]
fn each_list_alone_matches_a_table_over_every_weight() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    for round in 0..1200 {
        let (mut model, mut terms) = (Model::new("one row"), Vec::new());
        model.set_sense(Sense::Maximize);
        // The best profit for each exact weight, which is offset to be an index.
        let mut table = vec![Some(0i64)];
        let mut lightest = 0;
        for j in 0..random.random_range(1..110) {
            let (weight, most) = (random.random_range(-10i64..30), random.random_range(0..4i64));
            let profit = weight + [3, random.random_range(-3..3), random.random_range(-30..30)][round % 3];
            model.add_variable(Variable::integer("").at_most(most).with_cost(profit));
            terms.push((Var::at(j), Number::from(if round % 2 == 0 { weight } else { -weight })));
            let shift = (weight * most).min(0);
            let mut next = vec![None; table.len() + (weight * most).unsigned_abs() as usize];
            for ((used, value), count) in (0..).zip(&table).flat_map(|cell| (0..=most).map(move |count| (cell, count)))
            {
                let cell = &mut next[(used + count * weight - shift) as usize];
                *cell = (*cell).max(value.map(|value| value + count * profit));
            }
            (table, lightest) = (next, lightest + shift);
        }
        let room = random.random_range(0..table.len());
        let capacity = Number::from(lightest + room as i64);
        let sides = if round % 2 == 0 { (None, Some(capacity)) } else { (Some(-capacity), None) };
        model.add_row(Row::new(terms, sides.0, sides.1)).unwrap();

        // Rounds that start this small have coarse outlooks, and thin their lists.
        let found = optimum(&model, Options::default(), |pareto| match round / 6 % 2 {
            0 => Pareto { round: Round::Over, ..pareto },
            _ => Pareto { outward: None, round_work: random.random_range(1.0..5000.0), ..pareto },
        });
        assert_eq!(found, table[..=room].iter().max().unwrap().map(Number::from), "round {round}");
    }
}

/// In the manner of Jooken, Leyman and De Causmaecker (2022): weights just over a half, a quarter, ... of the capacity.
#[test]
fn weights_on_many_scales_need_few_states() {
    let (mut random, capacity) = (ChaCha8Rng::seed_from_u64(1), 1i64 << 27);
    let (mut model, mut terms) = (Model::new("scales"), Vec::new());
    model.set_sense(Sense::Maximize);
    for j in 0..400 {
        let size = if j < 360 { capacity >> (1 + j / 40) } else { 0 };
        model.add_variable(Variable::binary("").with_cost(size + random.random_range(1..=100)));
        terms.push((Var::at(j), Number::from(size + random.random_range(1..=100))));
    }
    model.add_row(Row::new(terms, None, Some(capacity.into()))).unwrap();

    let found = optimum(&model, Options { memory_limit: Some(32 << 20), ..Options::default() }, |pareto| pareto);
    // One part in 512 of the capacity cannot be filled, and no item adds more than 100 to its size.
    let beyond_sizes = found.unwrap() - Number::from(capacity / 512 * 511);
    assert!(beyond_sizes.is_positive() && beyond_sizes <= Number::from(400 * 100));
}
