use approx::assert_relative_eq;
use psa_model::Number;
use psa_projection::{
    Domain, Effort, ExactLp, Half, Level, LowerProjections, Outline, Program, Projector, Settled, Slice,
};
use psa_simplex::engine::Kernel;

use crate::{NEVER, random_program, relax};

fn exact_value(program: &Program, j: usize, within: &Domain) -> Option<Number> {
    let mut lp = ExactLp::new(program);
    lp.set_domain(j, &program.domains()[j].intersection(within));
    match lp.solve(None, NEVER).unwrap() {
        Settled::Optimal(vertex) => Some(vertex.value),
        _ => None,
    }
}

#[test]
fn an_added_row_and_a_moved_bound_give_the_same_projections() {
    for seed in (0..300).filter(|seed| seed % 3 < 2) {
        let program = random_program(seed);
        let relaxation = relax(&program);
        let projector = |effort| Projector::new(&program, &relaxation, Level::at_least(0), effort, NEVER);
        let (mut added_row, mut moved_bound) = (projector(Effort::Sharp), projector(Effort::Quick));
        for (j, domain) in program.domains().iter().enumerate() {
            let (lower, upper) = domain.ends().unwrap();
            for (half, end) in [(Half::AtMost(lower.clone()), lower), (Half::AtLeast(upper.clone()), upper)] {
                let exact = exact_value(&program, j, &Domain::only(end)).map_or(f64::NEG_INFINITY, |z| z.to_f64());
                assert_relative_eq!(added_row.value(j, &half).unwrap(), exact, epsilon = 1e-6);
                assert_relative_eq!(moved_bound.value(j, &half).unwrap(), exact, epsilon = 1e-6);
            }
        }
    }
}

#[test]
fn sharp_ranges_are_the_exact_ones_and_quick_ranges_hold_them() {
    let mut narrowed = 0;
    for seed in 0..400 {
        let program = random_program(seed);
        let relaxation = relax(&program);
        let top = exact_value(&program, 0, &Domain::default()).unwrap();
        let lower_projections = LowerProjections::new(&program, Kernel::best(), NEVER).unwrap();
        let depth = &top - program.least_objective().unwrap();
        for share in [0, 1, 10, 60] {
            let level = (&top - &depth * Number::from(share) / Number::from(100)).floor();
            let projector = |effort| Projector::new(&program, &relaxation, Level::at_least(&level), effort, NEVER);
            let (mut sharp, mut quick) = (projector(Effort::Sharp), projector(Effort::Quick));
            let first = relaxation.reduced_cost_fixing(&program, &Level::at_least(&level));
            let mut above = Slice::new(&program, &Domain { lower: Some(level.clone()), upper: None });
            let mut at = Slice::new(&program, &Domain::only(&level));
            let mut ranges: Vec<Domain> = (0..program.variables()).map(|j| sharp.range(j).unwrap()).collect();
            let values = |range: Domain| Some(range).filter(|range| !range.is_empty());
            for (j, range) in ranges.iter().enumerate() {
                let exact = above.extent(j, NEVER).unwrap().integers();
                assert_eq!(values(range.clone()), values(exact.clone()), "seed {seed}, level {level}, x{j}");
                let kept = exact.intersection(&quick.range(j).unwrap()).intersection(&first[j]);
                assert_eq!(values(kept), values(exact), "seed {seed}, level {level}, x{j}");
                narrowed += usize::from(first[j] != program.domains()[j]);
            }
            lower_projections.narrow(&level, &mut ranges, false, NEVER).unwrap();
            if at.extent(0, NEVER).unwrap() != Domain::empty() {
                for (j, range) in ranges.into_iter().enumerate() {
                    assert_eq!(values(range), values(at.extent(j, NEVER).unwrap().integers()), "seed {seed}, x{j}");
                }
            }
        }
    }
    assert!(narrowed > 1000, "phase 1 narrowed only {narrowed} ranges");
}

#[test]
fn an_outline_is_exact_at_the_middle_of_every_edge() {
    for seed in 0..100 {
        let program = random_program(seed);
        let outline = Outline::new(&program, 0, NEVER).unwrap().unwrap();
        for (program, corners, sign) in [(&program, outline.upper, 1), (&program.negated(), outline.lower, -1)] {
            for edge in corners.windows(2) {
                let (x, z) =
                    ((&edge[0].0 + &edge[1].0) / Number::from(2), (&edge[0].1 + &edge[1].1) / Number::from(2 * sign));
                assert_eq!(exact_value(program, 0, &Domain::only(&x)), Some(z), "seed {seed}");
            }
        }
    }
}
