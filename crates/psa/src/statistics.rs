//! The paper's *levels* and *AV*, measured on the model as given.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use psa_model::{Model, Number};
use psa_projection::{
    Domain, Effort, ExactLp, Halt, Level, LowerProjections, ObjectiveScale, Program, Projector, Relaxation, Relaxed,
    Settled, Stop,
};

use crate::search::context::{Control, Threads, work};

/// The measurements are given up after one part in this many of the solve's time.
const ALLOWANCE_PARTS: u32 = 20;
/// They may always take this long, which nobody notices. With the few rows that the paper's figures are for, they may
/// take the second.
const LEAST_ALLOWANCE: Duration = Duration::from_millis(10);
const FEW_ROWS_ALLOWANCE: Duration = Duration::from_millis(500);

/// Setting up a relaxation takes about this long for each variable and term.
const SETUP_NANOSECONDS: u128 = 100;

/// With no more rows than this, the root LP takes about as long as presolve.
const FEW_ROWS: usize = 8;

/// The model as given, with its relaxation solved.
pub(crate) struct Given {
    program: Program,
    scale: ObjectiveScale,
    root: Relaxation,
}

impl Given {
    fn new(model: &Model, relax: impl FnOnce(&Program) -> Option<Relaxed>) -> Option<Given> {
        let (program, scale) = Program::new(model);
        let Relaxed::Bounded(root) = relax(&program)? else { return None };
        Some(Given { program, scale, root })
    }
}

/// Runs a search. Where it pays, another thread solves the relaxation meanwhile: it would be idle during presolve.
pub(crate) fn beside<T>(model: &Model, control: &Control, search: impl FnOnce() -> T) -> (T, Option<Given>) {
    let (options, rows) = (&control.options, model.rows().len());
    let wanted = options.memory_limit.is_none() && rows <= FEW_ROWS && model.is_pure_integer();
    let threads = control.threads(if wanted { 100.0 * (model.variables().len() * (rows + 3)) as f64 } else { 0.0 });
    if !wanted || threads.count() == 1 {
        return (search(), None);
    }
    let in_floats =
        |program: &Program| Relaxation::solve_in_floats(program, None, options.kernel, &|| control.stopped()).ok()?;
    threads.both(search, || Given::new(model, in_floats))
}

/// The levels and the percentage of active variables, for a model whose optimum is known.
pub(crate) fn measure(
    model: &Model,
    known: Option<Given>,
    optimum: &Number,
    control: &Control,
) -> (Option<Number>, Option<f64>) {
    let variables = model.variables().len();
    if !model.is_pure_integer() || variables == 0 {
        return (None, None);
    }
    let _timer = control.tally.time("statistics");
    let least = if model.rows().len() <= FEW_ROWS { FEW_ROWS_ALLOWANCE } else { LEAST_ALLOWANCE };
    let allowance = (control.elapsed() / ALLOWANCE_PARTS).max(least);
    let (deadline, terms) =
        (control.elapsed() + allowance, model.rows().iter().map(|row| row.terms.len()).sum::<usize>());
    let stop = || control.stopped() || control.elapsed() > deadline;
    let needed = work::bytes_to_relax(model);
    // Setting the relaxation up cannot be stopped.
    if needed > control.memory()
        || known.is_none() && SETUP_NANOSECONDS * (variables + terms) as u128 > allowance.as_nanos()
    {
        return (None, None);
    }
    let Some(Given { program, scale, root }) = known
        .or_else(|| Given::new(model, |program| Relaxation::solve(program, None, control.options.kernel, &stop).ok()))
    else {
        return (None, None);
    };
    let optimum = scale.to_program(optimum);
    let levels = top_level(&program, &root, &stop).map(|top| top - &optimum + Number::ONE);
    let active = active_variables(&program, &root, &optimum, control, &stop).ok();
    (levels, active.map(|active| 100.0 * active as f64 / variables as f64))
}

/// The LP's value, rounded down.
fn top_level(program: &Program, root: &Relaxation, stop: Stop) -> Option<Number> {
    let top = root.bound.floor();
    if root.clearly_reaches(&Level::at_least(&top)) {
        return Some(top);
    }
    match ExactLp::new(program).solve(Some(&root.basis), stop) {
        Ok(Settled::Optimal(vertex)) => Some(vertex.value.floor()),
        _ => None,
    }
}

type SharedStop<'a> = &'a (dyn Fn() -> bool + Sync);

fn active_variables(
    program: &Program,
    root: &Relaxation,
    optimum: &Number,
    control: &Control,
    stop: SharedStop,
) -> Result<usize, Halt> {
    let level = Level::at_least(optimum);
    let mut ranges = root.reduced_cost_fixing(program, &level);
    let mut settled: Vec<bool> = ranges.iter().map(|range| !range.is_open()).collect();

    // The reduced problem is a part of the whole, with far shorter rows: a range that is full there is full here.
    if let Some(reduced) = program.reduce(&ranges).filter(|reduced| 2 * reduced.program.variables() < ranges.len())
        && let Relaxed::Bounded(inner) =
            Relaxation::solve(&reduced.program, Some(&reduced.lifting.restrict(&root.basis)), root.simplex, stop)?
    {
        let all: Vec<usize> = (0..reduced.program.variables()).collect();
        for (place, range) in sharp_ranges(&reduced.program, &inner, &level, &all, control, stop)? {
            settled[reduced.lifting.variables()[place]] = range == reduced.program.domains()[place];
        }
    }
    let unsettled: Vec<usize> = (0..ranges.len()).filter(|&j| !settled[j]).collect();
    for (j, range) in sharp_ranges(program, root, &level, &unsettled, control, stop)? {
        ranges[j] = range;
    }
    LowerProjections::new(program, root.simplex.kernel, stop)?.narrow(optimum, &mut ranges, true, stop)?;
    Ok(ranges.into_iter().filter(Domain::is_open).count())
}

/// The upper projections' ranges of some variables, on all threads.
fn sharp_ranges(
    program: &Program,
    relaxation: &Relaxation,
    level: &Level,
    variables: &[usize],
    control: &Control,
    stop: SharedStop,
) -> Result<Vec<(usize, Domain)>, Halt> {
    let (rows, columns) = (program.rows().len(), program.variables());
    let threads = control.threads(variables.len() as f64 * 8.0 * relaxation.pivot_work());
    let threads = if threads.count() * Relaxation::bytes_to_solve(rows, columns, program.nonzeros()) < control.memory()
    {
        threads
    } else {
        Threads::ALONE
    };
    let next = AtomicUsize::new(0);
    let shares = threads.each(|| {
        let mut projector = Projector::new(program, relaxation, level.clone(), Effort::Sharp, stop);
        let taken = std::iter::from_fn(|| variables.get(next.fetch_add(1, Ordering::Relaxed)));
        taken.map(|&j| Ok((j, projector.range(j)?))).collect::<Result<Vec<_>, Halt>>()
    });
    Ok(shares.into_iter().collect::<Result<Vec<_>, _>>()?.concat())
}
