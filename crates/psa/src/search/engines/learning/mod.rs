//! A search with no LP: it fixes a variable, propagates, and learns a nogood from each dead end, as a SAT solver does.
//!
//! It asks for any point that beats the incumbent. When the nogoods leave none, that level is refuted. It suits programs
//! whose relaxation says little: puzzles, colourings and schedules.

mod order;

use psa_model::Number;
use psa_projection::{Halt, Literal, Propagator};

use crate::search::context::Prune;
use crate::search::window::Root;
use order::Order;

/// The conflicts in the shortest run between two restarts. Fewer leaves bad decisions sooner, and repeats more.
const RESTART_UNIT: u64 = 50;
/// Conflicts are late if they take decisions on this share of the variables, in an average that fades by the second.
const LATE_CONFLICT: f64 = 0.2;
const DEPTH_FADING: f64 = 0.001;

pub(crate) struct Learning<'a> {
    root: &'a Root<'a>,
    propagator: Propagator,
    order: Order,
    /// The value that each variable is tried at: the last that it had.
    phases: Vec<f64>,
    /// The context's version when the level was read.
    version: Option<u64>,
    restarts: u64,
    conflicts_left: u64,
    involved: Vec<u32>,
    /// The variables that it decides on, and a moving average of how many decisions it takes to reach a conflict.
    decisions: usize,
    depth: f64,
}

/// The terms of Luby, Sinclair and Zuckerman's sequence 1, 1, 2, 1, 1, 2, 4, ..., counted from 1.
fn luby(index: u64) -> u64 {
    if (index + 1).is_power_of_two() { index.div_ceil(2) } else { luby(index + 1 - (1 << index.ilog2())) }
}

impl<'a> Learning<'a> {
    /// For a pure integer program. `None` if floats cannot hold it.
    pub fn new(root: &'a Root<'a>) -> Option<Learning<'a>> {
        let point = &root.relaxation.point;
        let mut decisions: Vec<usize> = (0..point.len()).filter(|&j| root.is_decision(j)).collect();
        decisions.sort_by(|&a, &b| point[a].total_cmp(&point[b]));
        Some(Learning {
            root,
            decisions: decisions.len(),
            depth: 0.0,
            propagator: Propagator::new(root.network()?),
            order: Order::new(point.len(), decisions.into_iter()),
            // A fraction is tried upward, which settles more.
            phases: point.iter().map(|value| (value - 1e-6).ceil()).collect(),
            version: None,
            restarts: 0,
            conflicts_left: RESTART_UNIT,
            involved: Vec::new(),
        })
    }

    /// Whether its conflicts come so late that it is little more than plain enumeration.
    pub fn is_enumerating(&self) -> bool {
        self.depth > LATE_CONFLICT * self.decisions as f64
    }

    /// Searches for about `work_limit`. Returns the work that it was, or `None` if it can do no more.
    pub fn search(&mut self, work_limit: f64) -> Result<Option<f64>, Halt> {
        let context = self.root.context;
        let (mut evidence, mut spent, mut polled) = (context.evidence(), 0.0, 0.0);
        while spent < work_limit && !context.is_closed() {
            self.follow_level();
            while spent < polled + context.granularity().poll {
                spent += self.propagator.take_work() + 30.0;
                if self.propagator.propagate() {
                    if self.decide() {
                        evidence.branched(1);
                        continue;
                    }
                    spent += 100.0 * self.phases.len() as f64;
                    if !self.offer()? {
                        return Ok(None);
                    }
                    break;
                }
                evidence.pruned(Prune::Nogood, 1);
                self.depth += DEPTH_FADING * (self.propagator.depth() as f64 - self.depth);
                match self.propagator.learn(usize::MAX) {
                    Some(depth) => self.jump_back(depth),
                    None if self.propagator.is_refuted() => {
                        // The level only rises, so this one is no lower than any that the nogoods rest on.
                        context.refute(context.needed().expect("the program is bounded"));
                        return Ok(None);
                    }
                    None => self.undo_to(0),
                }
            }
            polled = spent;
            context.poll(None)?;
        }
        Ok(Some(spent))
    }

    /// After a better point, starts again from its values.
    fn follow_level(&mut self) {
        let context = self.root.context;
        if self.version.replace(context.version()) != Some(context.version()) {
            self.undo_to(0);
            let (floats, level) = self.root.relaxation.floats.as_ref().zip(context.needed()).expect("it has a network");
            self.propagator.raise_level(floats.threshold(&level));
            if let Some(incumbent) = context.incumbent() {
                self.phases = incumbent.iter().map(Number::to_f64).collect();
            }
        }
    }

    fn jump_back(&mut self, depth: usize) {
        self.propagator.involved().clone_into(&mut self.involved);
        self.order.promote(&mut self.involved);
        self.undo_to(depth);
        self.conflicts_left = self.conflicts_left.saturating_sub(1);
    }

    fn undo_to(&mut self, depth: usize) {
        for j in self.propagator.since(self.propagator.time_at(depth)).map(Literal::variable) {
            let (lower, upper) = self.propagator.bounds(j);
            self.phases[j] = self.phases[j].clamp(lower, upper);
            self.order.release(j);
        }
        self.propagator.undo_to(depth);
    }

    /// Moves an open variable towards its phase, or restarts if that is due. Says whether any was open.
    fn decide(&mut self) -> bool {
        if self.conflicts_left == 0 {
            self.restarts += 1;
            self.conflicts_left = RESTART_UNIT * luby(self.restarts);
            self.undo_to(0);
            return true;
        }
        let propagator = &self.propagator;
        let is_open = |j: usize| propagator.bounds(j).0 < propagator.bounds(j).1;
        // An implied integer goes last, and to the end that costs less.
        let implied = |j: usize| (j, if self.root.program.costs()[j].is_positive() { f64::MAX } else { f64::MIN });
        let chosen = self.order.next(is_open).map(|j| (j, self.phases[j]));
        let Some((j, phase)) = chosen.or_else(|| (0..self.phases.len()).find(|&j| is_open(j)).map(implied)) else {
            return false;
        };
        let (lower, upper) = propagator.bounds(j);
        self.propagator.decide();
        self.propagator.assume(if phase <= lower {
            Literal::at_most(j, lower)
        } else {
            Literal::at_least(j, phase.min(upper))
        });
        true
    }

    /// Offers the point that the box has become. Says whether the level has risen, as it does unless rounding hid a fault.
    fn offer(&mut self) -> Result<bool, Halt> {
        let Root { program, context, .. } = self.root;
        let point: Vec<Number> = (0..self.phases.len()).map(|j| (self.propagator.bounds(j).0 as i64).into()).collect();
        if program.is_feasible(&point) {
            context.offer(point)?;
        }
        Ok(Some(context.version()) != self.version)
    }
}
