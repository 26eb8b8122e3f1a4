use psa_model::{Model, Number, Var, Variable};
use psa_projection::Domain;

use super::Range;
use super::Step::{self, Candidate, Level, Ranges};
use crate::search::context::{Context, Options};
use crate::search::testing::solutions_of;

fn ukp() -> Model {
    let mut model = Model::new("ukp");
    let [x1, x2, x3] = ["x1", "x2", "x3"].map(|name| model.add_variable(Variable::integer(name)));
    model.maximize(9 * x1 + 3 * x2 + 8 * x3).unwrap();
    model.add_row((10 * x1 + 5 * x2 + 7 * x3).at_most(12)).unwrap();
    model
}

fn ranges(ends: &[(usize, i64, i64)]) -> Step {
    Ranges(ends.iter().map(|&(j, lower, upper)| (Var::at(j - 1), Range::new(Domain::between(lower, upper)))).collect())
}

#[test]
fn the_example_of_section_3_2_goes_step_by_step_as_printed() {
    let mut steps = Vec::new();
    let solutions = solutions_of(&ukp(), Options::default(), |program, levels| {
        levels.refute(program.level_above(&"96/7".parse().unwrap()));
        super::sweep(program, Context::new(levels), None, &mut |step| steps.push(step)).unwrap();
    });

    let point = |values: [i64; 3]| Candidate(values.map(Number::from).to_vec());
    let expected = [
        // The range of x3 is empty, so there is no candidate.
        Level(13.into()),
        ranges(&[(1, 0, 0), (2, 0, 0), (3, 2, 1)]),
        // One candidate, which is feasible and worth only 8.
        Level(12.into()),
        ranges(&[(1, 0, 0), (2, 0, 0), (3, 1, 1)]),
        point([0, 0, 1]),
        // x3 is fixed, then x1, then x2.
        Level(11.into()),
        ranges(&[(1, 0, 1), (2, 0, 1), (3, 1, 1)]),
        ranges(&[(1, 0, 0), (2, 0, 1)]),
        ranges(&[(2, 1, 1)]),
        point([0, 1, 1]),
    ];
    assert_eq!(steps, expected);
    assert_eq!(*solutions[0].objective(), 11);
}
