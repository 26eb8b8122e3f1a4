use psa_model::Number;
use psa_simplex::engine::Kernel;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Assignment;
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
