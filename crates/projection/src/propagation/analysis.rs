//! Conflict analysis (Marques-Silva and Sakallah; for linear rows, Achterberg; from LPs, Witzig, Berthold and Heinz).
//!
//! It begins with some bounds that contradict a constraint, and replaces the latest by those that implied it until only
//! one is from the last decision. Each step keeps the set contradictory, so wherever it stops, the set is a nogood.

use std::collections::BinaryHeap;

use psa_simplex::engine::Kernel;

use super::network::{Term, term};
use super::{Change, Literal, NONE, Propagator, Reason};
use crate::Prover;
use crate::proof::{UNDERFLOW, gamma};
use crate::tuning::ACTIVITY_GROWTH;

#[derive(Default)]
pub(super) struct Analysis {
    /// The places on the trail of the bounds in the set. One may be there several times.
    places: BinaryHeap<u32>,
    /// For a constraint: what giving up each bound would cost its activity, the bound's place, and the coefficient.
    losses: Vec<(f64, u32, f64)>,
    /// How much each variable has been in conflicts, in units that shrink with each of them.
    activities: Vec<f64>,
    unit: f64,
    involved: Vec<u32>,
}

impl Propagator {
    /// How much a variable has been in recent conflicts. Each adds 1, and fades.
    #[inline]
    pub fn activity(&self, j: usize) -> f64 {
        self.analysis.activities.get(j).map_or(0.0, |activity| activity / self.analysis.unit)
    }

    /// The variables that were in the last conflict.
    pub fn involved(&self) -> &[u32] {
        &self.analysis.involved
    }

    /// Learns from the contradiction that [`propagate`](Self::propagate) has just met, if that takes at most `longest`
    /// bounds. Returns the least depth at which the nogood implies something, or `None` if it has learnt none.
    pub fn learn(&mut self, longest: usize) -> Option<usize> {
        self.analysis.places.clear();
        match self.broken {
            Reason::Constraint(constraint) => self.add_constraint(constraint, self.trail.len(), None),
            Reason::Nogood(id) => self.add_nogood(id, NONE),
            Reason::Given | Reason::Fact => return None,
        }
        self.resolve(longest)
    }

    /// The same from row multipliers that put the present box under the level.
    pub fn learn_from(&mut self, kernel: Kernel, prover: &mut Prover, longest: usize) -> Option<usize> {
        let side = prover.constant(kernel) - self.threshold;
        let costs = (0..self.least.len() / 2).map(|j| (j, -prover.reduced_cost(j)));
        let terms: Vec<Term> = costs.filter(|cost| cost.1 != 0.0).map(|(j, a)| term(j, a)).collect();
        self.analysis.places.clear();
        self.work += 2 * self.least.len() + self.network.size() / 2;
        if self.add_needed(&terms, side, self.trail.len(), None) { self.resolve(longest) } else { None }
    }

    /// Whether it is proven that no point reaches the level.
    pub fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    fn resolve(&mut self, longest: usize) -> Option<usize> {
        let (mut kept, analysis) = (Vec::<Change>::new(), &mut self.analysis);
        analysis.activities.resize(self.least.len() / 2, 0.0);
        analysis.involved.clear();
        if analysis.unit > 1e100 {
            analysis.activities.iter_mut().for_each(|activity| *activity /= analysis.unit);
            analysis.unit = 1.0;
        }
        analysis.unit = (analysis.unit * ACTIVITY_GROWTH).max(1.0);
        while let Some(place) = self.analysis.places.pop() {
            while self.analysis.places.peek() == Some(&place) {
                self.analysis.places.pop();
            }
            let change = self.trail[place as usize];
            self.analysis.activities[change.literal.variable()] += self.analysis.unit;
            self.analysis.involved.push(change.literal.variable() as u32);
            self.work += 60;
            // A bound on a continuous variable seldom comes again, and its opposite is weak.
            let is_last =
                self.analysis.places.peek().is_none_or(|&next| self.trail[next as usize].depth < change.depth);
            let is_at_top = kept.first().is_none_or(|first| first.depth == change.depth);
            let is_replaced =
                is_at_top && !(is_last && kept.is_empty()) || !self.network.integer[change.literal.variable()];
            match change.reason {
                Reason::Fact => {}
                Reason::Constraint(constraint) if is_replaced => {
                    self.add_constraint(constraint, place as usize, Some(self.opposite(change.literal)));
                }
                Reason::Nogood(id) if is_replaced => self.add_nogood(id, change.literal.signed ^ 1),
                // A later bound on the same side makes this one redundant.
                _ if self.latest[change.literal.signed as usize] != place
                    && kept.iter().any(|later| later.literal.signed == change.literal.signed) => {}
                _ if kept.len() == longest => return None,
                _ => kept.push(change),
            }
        }
        self.is_refuted |= kept.is_empty();
        kept.first()?;
        let glue = 1 + kept.windows(2).filter(|two| two[0].depth != two[1].depth).count();
        let depth = kept.get(1).map_or(0, |change| change.depth as usize);
        self.keep_nogood(kept.iter().map(|change| change.literal).collect(), glue as u32, depth);
        Some(depth)
    }

    /// Adds the bounds of a nogood, but for that on one signed variable, each from when it first held.
    fn add_nogood(&mut self, id: u32, except: u32) {
        for literal in self.nogoods.cite(id).iter().filter(|literal| literal.signed != except) {
            if self.base[literal.signed as usize] < literal.least {
                let mut place = self.latest[literal.signed as usize];
                while self.trail[place as usize].old >= literal.least {
                    place = self.trail[place as usize].previous;
                }
                self.analysis.places.push(place);
            }
        }
    }

    fn add_constraint(&mut self, constraint: u32, time: usize, supposed: Option<Literal>) {
        let network = self.network.clone();
        self.add_needed(network.terms(constraint as usize), self.side(constraint), time, supposed);
    }

    /// Adds those bounds before a time that it takes to break `terms <= side`, together with a `supposed` one. Says
    /// whether they are proven to break it. If not, it has added all that there were.
    fn add_needed(&mut self, terms: &[Term], side: f64, time: usize, supposed: Option<Literal>) -> bool {
        let (mut excess, mut size, losses) = (-side, side.abs(), &mut self.analysis.losses);
        losses.clear();
        for &(k, a) in terms {
            let (mut least, mut place) = (self.least[k as usize], self.latest[k as usize]);
            while place != NONE && place as usize >= time {
                (least, place) = (self.trail[place as usize].old, self.trail[place as usize].previous);
            }
            match supposed.filter(|literal| literal.signed == k) {
                Some(literal) => least = literal.least,
                None if least > self.base[k as usize] => losses.push((a * (least - self.base[k as usize]), place, a)),
                None => {}
            }
            excess += a * least;
            size += (a * least).abs();
        }
        self.work += 20 + 3 * terms.len() + 15 * losses.len();
        // The factor covers the rounding of the losses, and of their subtraction.
        let error = gamma(terms.len() + 2);
        let mut excess = (excess - (error * size + UNDERFLOW)) * (1.0 - 4.0 * error);
        let is_broken = excess > 0.0;
        if losses.iter().any(|loss| loss.0 < excess) {
            losses.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
        }
        for &(loss, mut place, a) in losses.iter() {
            if loss < excess {
                excess -= loss;
                continue;
            }
            // An earlier and weaker bound may do. These steps may outnumber the terms, so each is rounded down.
            while let Change { literal, old, previous, .. } = self.trail[place as usize]
                && old > self.base[literal.signed as usize]
                && a * (literal.least - old) < excess
            {
                (excess, place) = ((excess - a * (literal.least - old)).next_down(), previous);
            }
            self.analysis.places.push(place);
        }
        is_broken
    }
}
