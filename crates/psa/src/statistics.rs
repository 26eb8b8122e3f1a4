//! The paper's *levels* and *AV*, measured on the model as given.

use std::time::Duration;

use psa_model::{Model, Number};
use psa_projection::{
    Domain, Effort, ExactLp, Halt, Level, LowerProjections, Program, Projector, Relaxation, Relaxed, Settled, Stop,
};

use crate::control::Control;

/// The measurements may take as long as the solve did, or this long, before they are given up.
const LEAST_ALLOWANCE: Duration = Duration::from_millis(500);

/// The levels and the percentage of active variables, for a model whose optimum is known.
pub(crate) fn measure(model: &Model, optimum: &Number, control: &Control) -> (Option<Number>, Option<f64>) {
    let variables = model.variables().len();
    if !model.is_pure_integer() || variables == 0 {
        return (None, None);
    }
    let deadline = control.elapsed() + control.elapsed().max(LEAST_ALLOWANCE);
    let stop = || control.stopped() || control.elapsed() > deadline;
    let needed = crate::sweep::root_bytes(model.rows().len(), variables);
    if needed > control.memory() {
        return (None, None);
    }
    let (program, units) = Program::new(model);
    let Ok(Relaxed::Bounded(root)) = Relaxation::solve(&program, None, control.settings.kernel, &stop) else {
        return (None, None);
    };
    let optimum = units.to_program(optimum);
    let levels = top_level(&program, &root, &stop).map(|top| top - &optimum + Number::ONE);
    let active = active_variables(&program, &root, &optimum, &stop).ok();
    (levels, active.map(|active| 100.0 * active as f64 / variables as f64))
}

/// The LP's value, rounded down.
fn top_level(program: &Program, root: &Relaxation, stop: Stop) -> Option<Number> {
    let top = root.bound.floor();
    if let Some((floats, tableau)) = root.floats.as_ref().zip(root.tableau.as_ref()) {
        let threshold = floats.threshold(&Level::at_least(&top));
        if tableau.objective() > threshold + floats.margin(threshold) {
            return Some(top);
        }
    }
    match ExactLp::new(program).solve(Some(&root.basis), stop) {
        Ok(Settled::Optimal(vertex)) => Some(vertex.value.floor()),
        _ => None,
    }
}

fn active_variables(program: &Program, root: &Relaxation, optimum: &Number, stop: Stop) -> Result<usize, Halt> {
    let level = Level::at_least(optimum);
    let mut ranges = root.first_ranges(program, &level);
    let mut settled: Vec<bool> = ranges.iter().map(|range| !range.is_open()).collect();

    // The reduced problem is a part of the whole, with far shorter rows: a range that is full there is full here.
    if let Some(reduced) = program.reduce(&ranges).filter(|reduced| 2 * reduced.program.variables() < ranges.len())
        && let Relaxed::Bounded(inner) =
            Relaxation::solve(&reduced.program, Some(&reduced.lifting.restrict(&root.basis)), root.kernel, stop)?
    {
        let mut projector = Projector::new(&reduced.program, &inner, level.clone(), Effort::Sharp, stop);
        for (place, &j) in reduced.lifting.variables().iter().enumerate() {
            settled[j] = projector.range(place)? == reduced.program.domains()[place];
        }
    }
    let mut projector = Projector::new(program, root, level, Effort::Sharp, stop);
    for j in (0..ranges.len()).filter(|&j| !settled[j]) {
        ranges[j] = projector.range(j)?;
    }
    LowerProjections::new(program, root.kernel, stop)?.narrow(optimum, &mut ranges, true, stop)?;
    Ok(ranges.into_iter().filter(Domain::is_open).count())
}
