//! The paper's sweep, told one step at a time.

use std::ops::ControlFlow;

use psa_model::Model;
use psa_projection::{Domain, ExactLp, Halt, Program, Settled, Slice};

use super::{Unfinished, limited};
use crate::report::{Error, Limit, Outcome};
use crate::search::context::{Cause, Context, Levels, Method, Reason, SolutionPool};
use crate::search::engines::paper::{self, Step};
use crate::search::state::Goal;
use crate::settings::Settings;

/// Solves a pure integer program by the paper's method, and tells `listener` each step. The listener may break off,
/// which counts as an interrupt.
///
/// The LP relaxation must have a bound, and finitely many integer points at each level or better.
pub fn sweep(
    model: &Model,
    settings: &Settings,
    mut listener: impl FnMut(Step) -> ControlFlow<()>,
) -> Result<Outcome, Error> {
    let (given, model) = (model.variables().len(), &*crate::reading::linearize(model)?);
    if model.variables().len() > given {
        let reason = "its steps would be about the helper variables that stand for its sets, extremes or semi-integers";
        return Err(refusal(reason.into()));
    }
    if let Some(continuous) = model.variables().iter().find(|variable| !variable.integer) {
        return Err(refusal(format!("it needs a pure integer program, and {:?} is continuous", continuous.name)));
    }
    let mut found = (Vec::new(), None);
    let end = limited(model, &[], &settings.clone().best(1).gap(0), |control| {
        let pool = SolutionPool::new(model, control, &());
        let end = narrate(&pool, &mut |step| {
            if !control.is_halted() && listener(step).is_break() {
                control.halt(Cause::Limit(Reason::Interrupt));
            }
        });
        found = pool.take();
        end
    });
    let (incumbent, bound) = (found.0.pop(), found.1);
    match end {
        Ok(Some(reason)) => Err(refusal(reason)),
        Ok(None) => Ok(incumbent.map_or(Outcome::Infeasible, Outcome::Optimal)),
        Err(Unfinished::Stopped(reason)) => Ok(Outcome::Limit(Limit { reason, incumbent, bound })),
        Err(Unfinished::Failed(error)) => Err(error),
    }
}

fn refusal(reason: String) -> Error {
    Error::Method { method: Method::Paper, reason }
}

/// Returns why the program cannot be swept as it stands, if it cannot.
fn narrate(pool: &SolutionPool, tell: &mut dyn FnMut(Step)) -> Result<Option<String>, Halt> {
    let ((program, scale), stop) = (Program::new(pool.model), || pool.control.stopped());
    let top = match ExactLp::new(&program).solve(None, &stop)? {
        Settled::Optimal(vertex) => vertex.value,
        Settled::Infeasible => return Ok(None),
        Settled::Unbounded => return Ok(Some("its LP relaxation is unbounded, so there is no first level".into())),
    };
    // The parts of the relaxation at each level or above all have the same endless directions, so one level tells.
    if let Some(j) = Slice::unbounded_variable(&program, &Domain::only(&top), &stop)? {
        return Ok(Some(format!("the range of {:?} has no end; give it bounds", pool.model.variables()[j].name)));
    }
    let levels = Levels::new(pool, &(), &[], scale, Goal::Best, &program);
    levels.refute(program.level_above(&top));
    tell(Step::Bound(levels.scale.to_model(&top)));
    paper::sweep(&program, Context::new(&levels), None, tell).map(|()| None)
}
