//! From the model as given to a bounded program that can be swept.

use psa_model::{Model, Number, Var};
use psa_presolve::{Confined, Options, Presolved, Reduction, confine, presolve};
use psa_projection::{Domain, ExactLp, Halt, Program, Settled, Slice};

use super::context::{Cause, Fault, Host, Levels, Method, SolutionPool, Technique, work};
use super::inspectors::Cluster;
use super::state::{End, Goal, Hints, OpenWindow, Paused, Priorities, Subject};
use super::sweep::{self, Earlier, Restart};

/// Searches the pool's model, or goes on with a paused sweep. That has its own presolved model, which today's may
/// differ from.
pub(crate) fn run<'a>(
    pool: &'a SolutionPool<'a>,
    host: &'a dyn Host,
    cluster: Option<&'a dyn Cluster>,
    paused: Option<Paused<'a>>,
) -> Result<End, Halt> {
    pool.control.require(0)?;
    let subject =
        Subject { goal: Goal::Best, model: pool.model, priorities: Priorities::default(), postsolves: Vec::new() };
    let given = Stage { subject, pool, host, cluster };
    let Some(Paused { subject, hints, open }) = paused else { return given.solve() };
    let goal = subject.goal;
    Stage { subject, ..given }.run_sweep(hints, open, &Earlier::default())?;
    if goal == Goal::AnyPoint && pool.has_solution() { given.solve() } else { Ok(End::Complete) }
}

/// One of the models on the way from the given one to the swept one.
struct Stage<'a> {
    subject: Subject<'a>,
    pool: &'a SolutionPool<'a>,
    host: &'a dyn Host,
    cluster: Option<&'a dyn Cluster>,
}

impl Stage<'_> {
    fn solve(&self) -> Result<End, Halt> {
        if self.subject.model.variables().iter().all(|variable| !variable.integer) {
            return self.solve_linear();
        }
        if self.pool.control.options.method == Method::Paper && self.has_bounded_region()? {
            return self.sweep();
        }
        self.presolved(&|stage| stage.confined(None))
    }

    fn after<'b>(&'b self, reduction: &'b Reduction) -> Stage<'b> {
        let Subject { goal, priorities: Priorities { order, implied }, postsolves, .. } = &self.subject;
        let postsolves = postsolves.iter().copied().chain([reduction.postsolve()]).collect();
        let order: Vec<Var> = match reduction.branching_order() {
            Some(order) => order.to_vec(),
            None => order.iter().filter_map(|&j| reduction.successor(Var::at(j))).collect(),
        };
        let implied = implied.iter().filter_map(|&j| reduction.successor(Var::at(j)));
        let implied = implied.chain(reduction.implied_integers().iter().copied()).map(Var::index).collect();
        let priorities = Priorities { order: order.into_iter().map(Var::index).collect(), implied };
        Stage { subject: Subject { goal: *goal, model: reduction.model(), priorities, postsolves }, ..*self }
    }

    /// The same stage with another model over the same variables.
    fn with_model<'b>(&'b self, model: &'b Model, goal: Goal) -> Stage<'b> {
        Stage { subject: Subject { goal, model, ..self.subject.clone() }, ..*self }
    }

    fn require_room_for_lp(&self) -> Result<(), Halt> {
        self.pool.control.require(work::bytes_to_relax(self.subject.model))
    }

    fn with_options<T>(&self, job: impl FnOnce(&Options) -> T) -> T {
        let control = self.pool.control;
        let _timer = control.tally.time("presolve");
        job(&Options {
            keep_all: self.subject.goal == Goal::Best && control.options.best > 1,
            symmetry: control.options.techniques.has(Technique::Symmetry),
            networks: control.options.techniques.has(Technique::Networks),
            is_eager: control.options.techniques.is_eager,
            implied: self.subject.priorities.implied.len(),
            stop: &|| control.stopped(),
        })
    }

    /// Goes on with the presolved model, or with this one where presolve is off.
    fn presolved(&self, next: &dyn Fn(&Stage) -> Result<End, Halt>) -> Result<End, Halt> {
        let options = &self.pool.control.options;
        if !options.presolve || options.method == Method::Paper {
            return next(self);
        }
        match self.with_options(|options| presolve(self.subject.model, options)) {
            Presolved::Infeasible => Ok(End::Complete),
            Presolved::Unchanged => next(self),
            Presolved::Reduced(reduction) => next(&self.after(&reduction)),
        }
    }

    /// Gives every variable finite bounds, and sweeps.
    fn confined(&self, cutoff: Option<&Number>) -> Result<End, Halt> {
        let control = self.pool.control;
        self.require_room_for_lp()?;
        match self.with_options(|options| confine(self.subject.model, cutoff, options)) {
            Confined::Infeasible => Ok(End::Complete),
            Confined::Unchanged => self.sweep(),
            Confined::Reduced(reduction) => self.after(&reduction).presolved(&|stage| stage.sweep()),
            Confined::UnboundedRelaxation => Ok(if self.find_any_point()? { End::Unbounded } else { End::Complete }),
            Confined::NeedsCutoff if cutoff.is_some() || self.subject.goal == Goal::AnyPoint => {
                Err(control.halt(Cause::Fault(Fault::Internal("a cutoff left the variables unbounded".into()))))
            }
            Confined::NeedsCutoff if control.options.best == 1 => {
                self.find_any_point()?;
                self.pool.to_beat().map_or(Ok(End::Complete), |value| self.confined(Some(&value)))
            }
            Confined::NeedsCutoff | Confined::Endless => {
                if !self.find_any_point()? {
                    return Ok(End::Complete);
                }
                let cause = "the K best solutions need a bounded region: give the variables bounds";
                Err(control.halt(Cause::Fault(Fault::Setting(cause.into()))))
            }
            Confined::Stopped => Err(Halt::Stopped),
            Confined::Refused(error) => Err(Halt::Refused(error)),
        }
    }

    /// Whether there is a feasible point. If so, the pool holds one.
    fn find_any_point(&self) -> Result<bool, Halt> {
        if !self.pool.has_solution() {
            let mut model = self.subject.model.clone();
            model.variables_mut().iter_mut().for_each(|variable| variable.cost = Number::ZERO);
            self.with_model(&model, Goal::AnyPoint).presolved(&|stage| stage.confined(None))?;
        }
        Ok(self.pool.has_solution())
    }

    /// The paper's one assumption. With it, the paper's method needs no change to the model.
    fn has_bounded_region(&self) -> Result<bool, Halt> {
        let (program, _) = Program::new(self.subject.model);
        Ok(Slice::unbounded_variable(&program, &Domain::ALL, &|| self.pool.control.stopped())?.is_none())
    }

    fn solve_linear(&self) -> Result<End, Halt> {
        let control = self.pool.control;
        self.require_room_for_lp()?;
        let (program, scale) = Program::new(self.subject.model);
        let _timer = control.tally.time("root LP");
        match ExactLp::new(&program).solve(None, &|| control.stopped())? {
            Settled::Optimal(vertex) => {
                let Subject { goal, postsolves, .. } = &self.subject;
                Levels::new(self.pool, self.host, postsolves, scale, *goal, &program).offer(vertex.point)?;
                Ok(End::Complete)
            }
            Settled::Infeasible => Ok(End::Complete),
            Settled::Unbounded => Ok(End::Unbounded),
        }
    }

    fn sweep(&self) -> Result<End, Halt> {
        self.sweep_from(&Hints::default(), &Earlier::default()).map(|()| End::Complete)
    }

    fn sweep_from(&self, hints: &Hints, earlier: &Earlier) -> Result<(), Halt> {
        let control = self.pool.control;
        control.proceed()?;
        // The paper's method has no subproblems for a host to keep: the bound says how far it has come.
        if control.options.method != Method::Paper {
            self.host.sweep_began(&self.subject, hints);
        }
        self.run_sweep(hints, None, earlier)
    }

    fn run_sweep(&self, hints: &Hints, open: Option<&OpenWindow>, earlier: &Earlier) -> Result<(), Halt> {
        let Subject { goal, model, priorities, postsolves } = &self.subject;
        let (program, scale) = Program::new(model);
        let levels = Levels::new(self.pool, self.host, postsolves, scale, *goal, &program);
        let Some(Restart { tightening, hints }) =
            sweep::run(&program, priorities, &levels, hints, open, self.cluster, earlier)?
        else {
            self.host.sweep_ended();
            return Ok(());
        };
        drop(program);
        let mut model = (*model).clone();
        let mut rows = model.take_rows();
        rows.truncate(rows.len() - earlier.cuts);
        for (variable, domain) in model.variables_mut().iter_mut().zip(tightening.domains) {
            (variable.lower, variable.upper) = (domain.lower, domain.upper);
        }
        let earlier = Earlier { cuts: tightening.cuts.len(), basis: tightening.basis };
        for row in rows.into_iter().chain(tightening.cuts) {
            model.add_row(row).expect("a cut is over the model's variables");
        }
        self.with_model(&model, *goal).sweep_from(&hints, &earlier)
    }
}
