//! From the model as given to a bounded program that can be swept.

use psa_model::{Model, Number, Var};
use psa_presolve::{Confined, Options, Presolved, Reduction, WayBack, confine, presolve};
use psa_projection::{Domain, ExactLp, Halt, Program, Settled, Slice};

use crate::checkpoint::End;
use crate::control::Cause;
use crate::dispatch::Lead;
use crate::findings::Findings;
use crate::portable::{Goal, Notes, OpenWindow, PlainModel, Subject, Sweep};
use crate::sweep::{self, Restart};
use crate::window::Ledger;
use crate::{Error, Method};

/// A model, with the way back from each reduction that leads to it from the one that was given, in order.
#[derive(Clone)]
pub(crate) struct Stage<'a> {
    model: &'a Model,
    way_back: Vec<&'a WayBack>,
    /// The variables that the last reformulation wants split first.
    order: Vec<usize>,
    goal: Goal,
    findings: &'a Findings<'a>,
    lead: Option<&'a Lead>,
}

impl<'a> Stage<'a> {
    pub fn new(model: &'a Model, findings: &'a Findings<'a>, lead: Option<&'a Lead>) -> Stage<'a> {
        Stage { model, way_back: Vec::new(), order: Vec::new(), goal: Goal::Best, findings, lead }
    }

    /// Solves, from a saved sweep if there is one. That has its own presolved model, which today's may differ from.
    pub fn resume(&self, saved: Option<&Sweep>) -> Result<End, Halt> {
        let Some(saved) = saved else { return self.solve() };
        let Subject { goal, model, order, way_back } = &*saved.subject;
        let (model, way_back) = (&model.to_model(), way_back.iter().collect());
        Stage { model, way_back, order: order.clone(), goal: *goal, ..*self }
            .run_sweep(&saved.notes, saved.window.as_ref())?;
        if *goal == Goal::AnyPoint && self.findings.has_solution() { self.solve() } else { Ok(End::Complete) }
    }

    fn solve(&self) -> Result<End, Halt> {
        if self.model.variables().iter().all(|variable| !variable.integer) {
            return self.solve_linear();
        }
        if self.findings.control.settings.method == Method::Paper && self.has_bounded_region()? {
            return self.sweep();
        }
        self.presolved(&|stage| stage.confined(None))
    }

    fn after<'b>(&'b self, reduction: &'b Reduction) -> Stage<'b> {
        let way_back = self.way_back.iter().copied().chain([reduction.way_back()]).collect();
        let order: Vec<Var> = match reduction.branching_order() {
            Some(order) => order.to_vec(),
            None => self.order.iter().filter_map(|&j| reduction.successor(Var::at(j))).collect(),
        };
        Stage { model: reduction.model(), way_back, order: order.into_iter().map(Var::index).collect(), ..*self }
    }

    fn with_options<T>(&self, job: impl FnOnce(&Options) -> T) -> T {
        let control = self.findings.control;
        job(&Options { keep_all: self.goal == Goal::Best && control.settings.best > 1, stop: &|| control.stopped() })
    }

    /// Goes on with the presolved model, or with this one where presolve is off.
    fn presolved(&self, next: &dyn Fn(&Stage) -> Result<End, Halt>) -> Result<End, Halt> {
        let settings = self.findings.control.settings;
        if !settings.presolve || settings.method == Method::Paper {
            return next(self);
        }
        match self.with_options(|options| presolve(self.model, options)) {
            Presolved::Infeasible => Ok(End::Complete),
            Presolved::Unchanged => next(self),
            Presolved::Reduced(reduction) => next(&self.after(&reduction)),
        }
    }

    /// Gives every variable finite bounds, and sweeps.
    fn confined(&self, cutoff: Option<&Number>) -> Result<End, Halt> {
        let control = self.findings.control;
        control.require(sweep::root_bytes(self.model.rows().len(), self.model.variables().len()))?;
        match self.with_options(|options| confine(self.model, cutoff, options)) {
            Confined::Infeasible => Ok(End::Complete),
            Confined::Unchanged => self.sweep(),
            Confined::Reduced(reduction) => self.after(&reduction).presolved(&|stage| stage.sweep()),
            Confined::UnboundedRelaxation => Ok(if self.find_any_point()? { End::Unbounded } else { End::Complete }),
            Confined::NeedsCutoff if cutoff.is_some() || self.goal == Goal::AnyPoint => {
                Err(control.halt(Cause::Fault(Error::Internal("a cutoff left the variables unbounded".into()))))
            }
            Confined::NeedsCutoff if control.settings.best == 1 => {
                self.find_any_point()?;
                self.findings.to_beat().map_or(Ok(End::Complete), |value| self.confined(Some(&value)))
            }
            Confined::NeedsCutoff | Confined::Endless => {
                if !self.find_any_point()? {
                    return Ok(End::Complete);
                }
                let cause = "the K best solutions need a bounded region: give the variables bounds";
                Err(control.halt(Cause::Fault(Error::Setting(cause.into()))))
            }
            Confined::Stopped => Err(Halt::Stopped),
            Confined::Refused(error) => Err(Halt::Refused(error)),
        }
    }

    /// Whether there is a feasible point. If so, the findings hold one.
    fn find_any_point(&self) -> Result<bool, Halt> {
        if !self.findings.has_solution() {
            let mut model = self.model.clone();
            model.variables_mut().iter_mut().for_each(|variable| variable.cost = Number::ZERO);
            Stage { model: &model, goal: Goal::AnyPoint, ..self.clone() }.presolved(&|stage| stage.confined(None))?;
        }
        Ok(self.findings.has_solution())
    }

    /// The paper's one assumption. With it, the paper's method needs no change to the model.
    fn has_bounded_region(&self) -> Result<bool, Halt> {
        let (program, _) = Program::new(self.model);
        let mut slice = None;
        for j in (0..program.variables()).filter(|&j| program.domains()[j].ends().is_none()) {
            let slice = slice.get_or_insert_with(|| Slice::new(&program, &Domain::default()));
            if slice.extent(j, &|| self.findings.control.stopped())?.ends().is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn solve_linear(&self) -> Result<End, Halt> {
        let control = self.findings.control;
        control.require(sweep::root_bytes(self.model.rows().len(), self.model.variables().len()))?;
        let (program, units) = Program::new(self.model);
        match ExactLp::new(&program).solve(None, &|| control.stopped())? {
            Settled::Optimal(vertex) => {
                Ledger::new(self.findings, &self.way_back, units, self.goal, &program).offer(vertex.point)?;
                Ok(End::Complete)
            }
            Settled::Infeasible => Ok(End::Complete),
            Settled::Unbounded => Ok(End::Unbounded),
        }
    }

    fn sweep(&self) -> Result<End, Halt> {
        self.sweep_from(&Notes::default()).map(|()| End::Complete)
    }

    fn sweep_from(&self, notes: &Notes) -> Result<(), Halt> {
        let control = self.findings.control;
        control.proceed()?;
        // The paper's method has no units: the bound says how far it has come.
        if let Some(journal) = self.findings.journal.as_ref().filter(|_| control.settings.method != Method::Paper) {
            let (model, way_back) = (PlainModel::new(self.model), self.way_back.iter().copied().cloned().collect());
            journal.begin(Subject { goal: self.goal, model, order: self.order.clone(), way_back }, notes.clone());
        }
        self.run_sweep(notes, None)
    }

    fn run_sweep(&self, notes: &Notes, open: Option<&OpenWindow>) -> Result<(), Halt> {
        let (program, units) = Program::new(self.model);
        let ledger = Ledger::new(self.findings, &self.way_back, units, self.goal, &program);
        let Some(Restart { cuts, notes }) = sweep::run(&program, &self.order, &ledger, notes, open, self.lead)? else {
            self.findings.journal.iter().for_each(|journal| journal.end());
            return Ok(());
        };
        drop(program);
        let mut model = self.model.clone();
        cuts.into_iter().for_each(|cut| model.add_row(cut).expect("a cut is over the model's variables"));
        Stage { model: &model, ..self.clone() }.sweep_from(&notes)
    }
}
