//! The paper's sweep, told one step at a time.

use std::ops::ControlFlow;

use psa_model::{Model, Number, Var};
use psa_projection::{Domain, ExactLp, Halt, Program, Settled, Slice};

use super::{Range, Unfinished, limited};
use crate::control::{Cause, Control};
use crate::findings::Findings;
use crate::paper::{self, Event};
use crate::portable::Goal;
use crate::window::Ledger;
use crate::{Error, Limit, Method, Outcome, Reason, Settings};

/// One thing that the paper's Algorithms 3 and 4 do.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// The LP relaxation is solved, and has this value.
    Bound(Number),
    /// A level's inspection begins, with no variable fixed. Levels that would repeat the last one are stepped over.
    Level(Number),
    /// The range of each variable that is not fixed yet. An empty one ends the branch; else the single ones are fixed.
    Ranges(Vec<(Var, Range)>),
    /// The relaxation of the reduced problem does not reach the level, which ends the branch.
    OutOfReach,
    /// Every range is open, so each value of this variable becomes a branch.
    Split(Var),
    /// The search takes up the branch of the latest open split in which the variable has this value.
    Branch(Var, Number),
    /// Every variable is fixed, to these values, and the point is checked.
    Candidate(Vec<Number>),
}

/// Solves a pure integer program by the paper's method, and tells `listener` each step. The listener may break off,
/// which counts as an interrupt.
///
/// The LP relaxation must have a bound, and finitely many integer points at each level or better.
pub fn sweep(
    model: &Model,
    settings: &Settings,
    mut listener: impl FnMut(Step) -> ControlFlow<()>,
) -> Result<Outcome, Error> {
    let (given, model) = (model.variables().len(), &*crate::linearize(model)?);
    if model.variables().len() > given {
        let reason = "its steps would be about the helper variables that stand for its sets, extremes or semi-integers";
        return Err(refusal(reason.into()));
    }
    if let Some(continuous) = model.variables().iter().find(|variable| !variable.integer) {
        return Err(refusal(format!("it needs a pure integer program, and {:?} is continuous", continuous.name)));
    }
    let mut found = (Vec::new(), None);
    let end = limited(model, &[], &settings.clone().best(1).gap(0), |control| {
        let findings = Findings::new(model, control, &());
        let end = narrate(model, &findings, &mut |step| {
            if !control.is_halted() && listener(step).is_break() {
                control.halt(Cause::Limit(Reason::Interrupt));
            }
        });
        found = findings.finish();
        end
    });
    let (incumbent, bound) = (found.0.pop(), found.1);
    match end {
        Ok(()) => Ok(incumbent.map_or(Outcome::Infeasible, Outcome::Optimal)),
        Err(Unfinished::Stopped(reason)) => Ok(Outcome::Limit(Limit { reason, incumbent, bound })),
        Err(Unfinished::Failed(error)) => Err(error),
    }
}

fn refusal(reason: String) -> Error {
    Error::Method { method: Method::Paper, reason }
}

fn narrate(model: &Model, findings: &Findings, tell: &mut dyn FnMut(Step)) -> Result<(), Halt> {
    let (program, units) = Program::new(model);
    let Some(top) = bound(model, &program, findings.control)? else { return Ok(()) };
    let ledger = Ledger::new(findings, &[], units.clone(), Goal::Best, &program);
    ledger.refute(program.level_above(&top));
    tell(Step::Bound(units.to_model(&top)));
    paper::sweep(&program, &ledger, &mut |event| {
        tell(match event {
            Event::Level(level) => Step::Level(units.to_model(&level)),
            Event::Ranges(all) => Step::Ranges(all.into_iter().map(|(j, x)| (Var::at(j), Range::new(x))).collect()),
            Event::OutOfReach => Step::OutOfReach,
            Event::Split(j) => Step::Split(Var::at(j)),
            Event::Resume(j, value) => Step::Branch(Var::at(j), value),
            Event::Candidate(point) => Step::Candidate(point),
        });
    })
}

/// The LP's value, or `None` if it has no point. A program that cannot be swept as it stands is refused.
fn bound(model: &Model, program: &Program, control: &Control) -> Result<Option<Number>, Halt> {
    let stop = || control.stopped();
    let refuse = |reason: String| Err(control.halt(Cause::Fault(refusal(reason))));
    let top = match ExactLp::new(program).solve(None, &stop)? {
        Settled::Optimal(vertex) => vertex.value,
        Settled::Infeasible => return Ok(None),
        Settled::Unbounded => return refuse("its LP relaxation is unbounded, so there is no first level".into()),
    };
    // The parts of the relaxation at each level or above all have the same endless directions.
    let mut slice = None;
    for j in (0..program.variables()).filter(|&j| program.domains()[j].ends().is_none()) {
        if slice.get_or_insert_with(|| Slice::new(program, &Domain::only(&top))).extent(j, &stop)?.ends().is_none() {
            return refuse(format!("the range of {:?} has no end; give it bounds", model.variables()[j].name));
        }
    }
    Ok(Some(top))
}
