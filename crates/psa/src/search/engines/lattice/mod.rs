//! Lattice enumeration of a whole program, one level after another. The enumeration itself is `psa-lattice`.

mod equations;
mod stage;
#[cfg(test)]
mod tests;
mod tuning;

use psa_lattice::{Frame, Halt as LatticeHalt, Lattice, Pruning};
use psa_model::Number;
use psa_projection::{Halt, Level, Program};

use crate::search::context::Context;
pub(crate) use equations::Equations;
pub(crate) use stage::Place;
use stage::{Stage, Task};
use tuning::{KERNEL_WORK, MOST_TASKS, NODE_WORK, REDUCTION_GAIN, TASK_BYTES, TASK_NODES, WALK_BYTES};

pub(crate) struct Enumeration {
    equations: Equations,
    lattice: Lattice,
    /// The estimated nodes of one target's proven walk.
    nodes: f64,
    /// Whether the basis is the one for proven walks, which never changes after that.
    is_improved: bool,
    stage: Option<Stage>,
    /// Where an earlier run was, until this one has come as far.
    saved: Option<Place>,
}

/// Passes on a stop, and turns numbers that the lattice cannot take into `None`.
fn suited<T>(result: Result<T, LatticeHalt>, context: Context) -> Result<Option<T>, Halt> {
    context.proceed().map(|()| result.ok())
}

impl Equations {
    /// The work of [`Enumeration::new`].
    pub fn opening_work(&self) -> f64 {
        KERNEL_WORK * self.rows.len() as f64 * (self.variables() as f64).powi(3)
    }

    /// The number of points in the lattice's box.
    pub fn points(&self) -> f64 {
        self.widths.iter().map(|&width| width as f64 + 1.0).product()
    }
}

impl Enumeration {
    /// `None` if the numbers or the memory do not suit.
    pub fn new(equations: Equations, saved: Place, context: Context) -> Result<Option<Enumeration>, Halt> {
        let stop = || context.poll(None).is_err();
        let open = || {
            let mut lattice = Lattice::new(equations.rows.clone(), equations.widths.clone(), &stop)?;
            lattice.improve_for(0.0, &stop)?;
            // Sides that no integer point has tell nothing of the others', so the estimate is then for any near the middle.
            let origin = lattice.point(&equations.sides)?.unwrap_or_else(|| lattice.middle());
            let frame = Frame::new(&lattice, origin)?;
            Ok((lattice, frame.estimate(&Pruning::proven(&frame))))
        };
        let Some((lattice, nodes)) = suited(open(), context)? else { return Ok(None) };
        let (n, nodes) = (equations.variables(), nodes / REDUCTION_GAIN + lattice.frame_work());
        let (threads, tasks) =
            (context.threads(NODE_WORK * nodes).count(), ((nodes / TASK_NODES) as usize).min(MOST_TASKS));
        let fits = threads * WALK_BYTES * n * n + tasks * TASK_BYTES * n <= context.memory() / 2;
        Ok(fits.then_some(Enumeration {
            equations,
            lattice,
            nodes,
            is_improved: false,
            stage: None,
            saved: Some(saved),
        }))
    }

    pub fn equations(&self) -> &Equations {
        &self.equations
    }

    /// The estimated work that is left of the highest open level.
    pub fn work_left(&self) -> f64 {
        NODE_WORK * self.stage.as_ref().map_or(self.nodes, |stage| (stage.nodes - stage.walked).max(stage.walked / 2.0))
    }

    /// The estimated work of one target.
    pub fn target_work(&self) -> f64 {
        NODE_WORK * self.nodes
    }

    pub fn place(&self) -> Place {
        self.saved.or(self.stage.as_ref().map(|stage| stage.place)).unwrap_or_default()
    }

    /// Takes one step, of no more than about `most` work if it can be divided. Returns its work, or `None` if the
    /// program has turned out not to suit.
    pub fn step(&mut self, program: &Program, context: Context, most: f64) -> Result<Option<f64>, Halt> {
        let top = context.refuted().expect("the root's bound is known").value - Number::ONE;
        // A stage that is not flat holds every point, so it is of use whatever the others have refuted.
        if self.stage.as_ref().is_none_or(|stage| self.equations.is_flat && stage.level > top) {
            self.stage = Stage::new(&self.equations, top, self.nodes);
        }
        let Some(stage) = &mut self.stage else { return Ok(None) };
        if stage.is_done() {
            let next = stage.next.as_ref().map(|next| Level::at_least(next.floor() + Number::ONE));
            context.refute(next.or_else(|| context.needed()).expect("the program is bounded"));
            (self.stage, self.saved) = (None, None);
            return Ok(Some(0.0));
        }
        let (task, stop) = (Task { program, equations: &self.equations, context }, || context.poll(None).is_err());
        if let Some(saved) = self.saved {
            stage.place.hunted = stage.place.hunted.max(saved.hunted);
        }
        let nodes = if self.equations.is_flat && stage.is_hunting() {
            self.saved = None;
            stage.hunt(task, &self.lattice)
        } else if !std::mem::replace(&mut self.is_improved, true) {
            self.lattice.improve_for(self.nodes, &stop)
        } else if let Some(saved) = self.saved.take() {
            stage.resume(&self.lattice, saved).map(|_| 0.0)
        } else {
            stage.walk(task, &self.lattice, most / NODE_WORK)
        };
        Ok(if context.is_closed() { Some(0.0) } else { suited(nodes, context)?.map(|nodes| NODE_WORK * nodes) })
    }
}
