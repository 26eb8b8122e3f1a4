use psa_model::Number;
use psa_projection::Program;
use psa_simplex::engine::Kernel;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Assignment, Shape, pooled};
use crate::search::context::Options;
use crate::search::sweep::open_root;
use crate::search::testing::{assignment, solutions_of};

#[test]
fn alone_it_finds_the_best_points_or_that_there_are_none() {
    let (mut random, kernels, mut counts) = (ChaCha8Rng::seed_from_u64(1), Kernel::available(), [0, 0]);
    for round in 0..1500 {
        let ((model, mut expected), best) = (assignment(&mut random), [1, 1, 3, 20][round % 4]);
        let (options, mut has_run) =
            (Options { best, kernel: kernels[round % kernels.len()], ..Options::default() }, false);
        let solutions = solutions_of(&model, options, |program, levels| {
            let Some(root) = open_root(program, &Default::default(), levels, None).unwrap() else { return };
            let Some(mut search) = Assignment::new(&root) else { return };
            // Any prices must do.
            if round % 3 == 0 {
                search.whole.prices.iter_mut().for_each(|price| *price = random.random_range(-2e9..2e9));
                search.descents = i32::MAX;
            }
            has_run = search.advance(f64::INFINITY).unwrap();
            assert!(has_run && levels.is_closed());
        });
        expected.truncate(best);
        if has_run {
            let found: Vec<Number> = solutions.iter().map(|solution| solution.objective().clone()).collect();
            assert_eq!(found, expected, "round {round}: {model:?}");
            counts[usize::from(found.is_empty())] += 1;
        }
    }
    assert!(counts[0] > 500 && counts[1] > 30, "{counts:?}");
}

#[test]
fn no_point_is_worth_more_than_the_pooled_knapsack() {
    let (mut random, mut tight) = (ChaCha8Rng::seed_from_u64(2), 0);
    for round in 0..1000 {
        let (model, _) = assignment(&mut random);
        let (program, _) = Program::new(&model);
        let Some((shape, bound)) = Shape::new(&program).and_then(|shape| pooled::bound(&shape).map(|it| (shape, it)))
        else {
            continue;
        };
        let mut points: Vec<Vec<Number>> = vec![vec![Number::ZERO; program.variables()]];
        for group in 0..shape.required.len() as u32 {
            let others = points.clone();
            for choice in shape.choices.iter().filter(|choice| choice.group == group) {
                let first = points.len();
                points.extend_from_slice(&others);
                points[first..].iter_mut().for_each(|point| point[choice.variable as usize] = Number::ONE);
            }
        }
        let best =
            points.iter().filter(|point| program.is_feasible(point)).map(|point| program.objective_at(point)).max();
        let bound = Some(Number::from(bound.div_euclid(shape.scale)));
        assert!(best <= bound, "round {round}: {model:?}");
        tight += usize::from(best == bound);
    }
    assert!(tight > 50, "{tight}");
}
