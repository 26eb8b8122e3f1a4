//! A bare context, for the tests of single parts.

use psa_model::{Model, Solution};
use psa_projection::Program;

use super::context::{Control, Levels, Options, SolutionPool};
use super::state::Goal;

/// Runs `job` on a model as it stands, with no host, and returns the solutions that it has offered, best first.
pub fn solutions_of(model: &Model, options: Options, job: impl FnOnce(&Program, &Levels)) -> Vec<Solution> {
    let control = Control::new(options, 0);
    let pool = SolutionPool::new(model, &control, &());
    let (program, scale) = Program::new(model);
    job(&program, &Levels::new(&pool, &(), &[], scale, Goal::Best, &program));
    pool.take().0
}
