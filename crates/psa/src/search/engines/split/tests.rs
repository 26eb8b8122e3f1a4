use psa_model::Number;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{PseudoCosts, Role, Split};
use crate::search::context::{Granularity, Options, Techniques};
use crate::search::sweep::open_root;
use crate::search::testing::{assignment, solutions_of};
use crate::search::window::Window;

#[test]
fn no_point_is_lost_or_over_the_bound_whenever_the_order_changes_or_the_memory_fills() {
    let (mut random, mut bounds, mut changes) = (ChaCha8Rng::seed_from_u64(1), 0, 0);
    for round in 0..1500 {
        let ((model, mut expected), best) = (assignment(&mut random), [1, 3, 20][round % 3]);
        expected.truncate(best);
        let granularity = Granularity { worth_threads: 0.0, poll: 0.0, ..Granularity::default() };
        let (threads, techniques) = (1 + round % 2, Techniques::eager());
        let options = Options { best, threads, granularity, techniques, ..Options::default() };
        let (depth_first, ranked_bytes) = (random.random_range(0.0..3e4), random.random_range(0..3000));
        let mut claims = Vec::new();
        let solutions = solutions_of(&model, options, |program, levels| {
            let Some(root) = open_root(program, &Default::default(), levels, None).unwrap() else { return };
            let level = levels.needed().unwrap();
            let Some(window) = Window::open(&root, &root.ranges(&level), level).unwrap() else { return };
            let split = Split::new(&window, &PseudoCosts::new(program.variables() + 1)).unwrap();
            let mut split = Split { ranked_bytes, ..split.ranked(depth_first) };
            while !split.is_done() && !levels.is_closed() {
                split.search(random.random_range(1.0..1e4), Role::Proof).unwrap();
                if let Some(bound) = split.bound() {
                    let known = levels.incumbent().map(|point| program.objective_at(&point));
                    claims.push(root.context.in_model(&known.into_iter().fold(bound, Number::max)));
                }
            }
            changes += usize::from(split.is_ranked && split.depth_first < 0.0);
        });
        let found: Vec<Number> = solutions.iter().map(|solution| solution.objective().clone()).collect();
        assert_eq!(found, expected, "round {round}: {model:?}");
        assert!(claims.iter().all(|claim| Some(claim) >= expected.first()), "round {round}: {claims:?}");
        bounds += claims.len();
    }
    assert!(bounds > 1000 && changes > 200, "{bounds} bounds, {changes} changes of order");
}
