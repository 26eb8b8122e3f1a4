use psa_model::{Model, Sense, Variable};
use psa_projection::Program;

use super::violations::Violations;
use super::{Dives, PseudoCosts};
use crate::search::context::{Options, Techniques};
use crate::search::sweep::open_root;
use crate::search::testing::solutions_of;

#[test]
fn a_climb_stops_at_a_row_however_large_its_other_coefficients() {
    for large in [10i64, 100_000_000, 1_000_000_000_000] {
        let mut model = Model::new("climb");
        model.set_sense(Sense::Maximize);
        let x = model.add_variable(Variable::integer("x").between(0, 100).with_cost(1));
        let y = model.add_variable(Variable::binary("y"));
        model.add_row((1 * x - large * y).at_most(3)).unwrap();
        let (program, _) = Program::new(&model);
        let mut point = Violations::new(&program, None);
        point.climb();
        assert_eq!(point.values, [3.0, 0.0]);
    }
}

#[test]
fn a_dive_through_many_fractions_finds_a_point() {
    let mut model = Model::new("triples");
    for _ in 0..100 {
        let [a, b, c] = [9, 5, 1].map(|profit| model.add_variable(Variable::binary("").with_cost(-profit)));
        model.add_row((10 * a + 10 * b + 10 * c).at_most(13)).unwrap();
    }
    let options = Options { techniques: Techniques::eager(), ..Options::default() };
    let solutions = solutions_of(&model, options, |program, levels| {
        let root = open_root(program, &Default::default(), levels, None).unwrap().unwrap();
        Dives::new(&root, 0).search(1e6, &PseudoCosts::new(program.variables() + 1)).unwrap();
    });
    assert!(solutions.first().is_some_and(|solution| solution.objective().is_negative()));
}
