//! Propagation: the bounds that single rows imply within a box, and what can be learnt when they leave no point.
//!
//! A constraint `sum a y <= b` with positive coefficients has the slack `s = b - sum a least(y)`, and so no y can be over
//! `least(y) + s / a`. A running slack only says when to look at a constraint. Each inference works the slack out again
//! and raises it by a bound on its rounding error, as a [`Prover`](crate::Prover) does.
//!
//! [`analysis`] turns a contradiction into a nogood: a few bounds that no point at the level obeys together.

mod analysis;
mod network;
mod nogoods;

use std::collections::VecDeque;
use std::sync::Arc;

use crate::proof::{UNDERFLOW, gamma};
use crate::tuning::{LEAST_SHRINK, LONG_CONSTRAINT, NARROW_DOMAIN, PROPAGATION_PASSES};
use analysis::Analysis;
pub use network::Network;
use nogoods::Nogoods;

const NONE: u32 = u32::MAX;

/// A bound on a variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Literal {
    /// The signed variable, and the least value that it has.
    signed: u32,
    least: f64,
}

impl Literal {
    /// `x_j >= value`.
    pub fn at_least(j: usize, value: f64) -> Literal {
        Literal { signed: 2 * j as u32, least: value }
    }

    /// `x_j <= value`.
    pub fn at_most(j: usize, value: f64) -> Literal {
        Literal { signed: 2 * j as u32 + 1, least: -value }
    }

    /// The variable.
    #[inline]
    pub fn variable(self) -> usize {
        self.signed as usize / 2
    }

    /// Whether it is an upper bound.
    pub fn is_upper(self) -> bool {
        self.signed % 2 == 1
    }

    /// The bound.
    pub fn value(self) -> f64 {
        if self.is_upper() { -self.least } else { self.least }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Reason {
    /// The caller said so.
    Given,
    /// It holds at every point at the level.
    Fact,
    Constraint(u32),
    Nogood(u32),
}

#[derive(Clone, Copy)]
struct Change {
    literal: Literal,
    /// The bound before, and the place on the trail where that was set.
    old: f64,
    previous: u32,
    reason: Reason,
    depth: u32,
}

/// A box that decisions narrow, with all that follows from them. Its inferences hold for the points that reach the level.
pub struct Propagator {
    network: Arc<Network>,
    /// For each signed variable: its least value now and before any decision, and the place of its last change.
    least: Vec<f64>,
    base: Vec<f64>,
    latest: Vec<u32>,
    trail: Vec<Change>,
    /// The changes that the slacks and the nogoods have seen.
    head: usize,
    /// For each decision: the length of the trail before it, and the head then.
    decisions: Vec<(usize, usize)>,
    slacks: Vec<f64>,
    /// The short constraints that are due, and the long ones, which wait for them.
    queues: [VecDeque<u32>; 2],
    is_queued: Vec<bool>,
    threshold: f64,
    /// What the last contradiction broke.
    broken: Reason,
    /// The depth at which the caller's bounds crossed, and whether no point is left at all.
    crossed: Option<usize>,
    is_refuted: bool,
    nogoods: Nogoods,
    analysis: Analysis,
    work: usize,
}

impl Propagator {
    /// On the program's own box, with no level.
    pub fn new(network: &Arc<Network>) -> Propagator {
        let (signed, constraints) = (network.least.len(), network.sides.len());
        let mut propagator = Propagator {
            network: network.clone(),
            least: network.least.clone(),
            base: network.least.clone(),
            latest: vec![NONE; signed],
            trail: Vec::new(),
            head: 0,
            decisions: Vec::new(),
            slacks: vec![f64::NEG_INFINITY; constraints],
            queues: Default::default(),
            is_queued: vec![false; constraints],
            threshold: f64::NEG_INFINITY,
            broken: Reason::Given,
            crossed: None,
            is_refuted: false,
            nogoods: Nogoods::default(),
            analysis: Analysis::default(),
            work: 0,
        };
        (0..constraints as u32).for_each(|constraint| propagator.enqueue(constraint));
        propagator
    }

    /// Wants only points whose objective is at least a [threshold](crate::Floats::threshold). It cannot be lowered.
    pub fn raise_level(&mut self, threshold: f64) {
        if threshold > self.threshold {
            self.threshold = threshold;
            for constraint in self.network.first_level..self.slacks.len() {
                self.slacks[constraint] = f64::NEG_INFINITY;
                self.enqueue(constraint as u32);
            }
        }
    }

    /// The constraints that it reads.
    pub fn network(&self) -> &Arc<Network> {
        &self.network
    }

    /// A variable's bounds.
    #[inline]
    pub fn bounds(&self, j: usize) -> (f64, f64) {
        (self.least[2 * j], -self.least[2 * j + 1])
    }

    /// The number of decisions.
    pub fn depth(&self) -> usize {
        self.decisions.len()
    }

    /// The number of changes to the box so far.
    pub fn time(&self) -> usize {
        self.trail.len()
    }

    /// The bounds that have been set since a time, in order.
    pub fn since(&self, time: usize) -> impl Iterator<Item = Literal> {
        self.trail[time..].iter().map(|change| change.literal)
    }

    /// The time before the decision that follows a depth.
    pub fn time_at(&self, depth: usize) -> usize {
        self.decisions.get(depth).map_or(self.trail.len(), |decision| decision.0)
    }

    /// The estimated nanoseconds of work since the last call.
    pub fn take_work(&mut self) -> f64 {
        std::mem::take(&mut self.work) as f64
    }

    /// Goes one decision deeper. What is [assumed](Self::assume) next is a part of it.
    pub fn decide(&mut self) {
        self.decisions.push((self.trail.len(), self.head));
    }

    /// Narrows the box. Before any decision, the bound is taken to hold at every point at the level.
    pub fn assume(&mut self, literal: Literal) {
        if literal.least > -self.least[literal.signed as usize ^ 1] {
            self.crossed = self.crossed.or(Some(self.depth()));
        } else {
            self.tighten(literal, Reason::Given);
        }
    }

    #[inline]
    fn holds(&self, literal: Literal) -> bool {
        self.least[literal.signed as usize] >= literal.least
    }

    /// A bound that holds wherever this one does not.
    #[inline]
    fn opposite(&self, literal: Literal) -> Literal {
        let step = if self.network.integer[literal.variable()] { 1.0 } else { 0.0 };
        Literal { signed: literal.signed ^ 1, least: step - literal.least }
    }

    #[inline]
    fn tighten(&mut self, literal: Literal, reason: Reason) {
        let (signed, depth) = (literal.signed as usize, self.depth() as u32);
        if !self.holds(literal) {
            let old = std::mem::replace(&mut self.least[signed], literal.least);
            let previous = std::mem::replace(&mut self.latest[signed], self.trail.len() as u32);
            self.trail.push(Change { literal, old, previous, reason, depth });
            if depth == 0 {
                self.base[signed] = literal.least;
            }
        }
    }

    /// Takes back the decisions beyond a depth, with all that followed from them.
    pub fn undo_to(&mut self, depth: usize) {
        let Some(&(length, head)) = self.decisions.get(depth) else { return };
        for Change { literal, old, .. } in &self.trail[head..self.head] {
            let users = self.network.users(literal.signed);
            users.iter().for_each(|&(constraint, a)| self.slacks[constraint as usize] += a * (literal.least - old));
            self.work += 8 + users.len();
        }
        for Change { literal, old, previous, .. } in self.trail.drain(length..).rev() {
            (self.least[literal.signed as usize], self.latest[literal.signed as usize]) = (old, previous);
        }
        self.decisions.truncate(depth);
        (self.head, self.crossed) = (head, self.crossed.filter(|&at| at <= depth));
        self.nogoods.is_review_due = true;
    }

    #[inline]
    fn enqueue(&mut self, constraint: u32) {
        if !std::mem::replace(&mut self.is_queued[constraint as usize], true) {
            let is_long = self.network.terms(constraint as usize).len() > LONG_CONSTRAINT;
            self.queues[usize::from(is_long)].push_back(constraint);
        }
    }

    /// Narrows the box as far as the rows and the nogoods say. Returns `false` if it is proven to hold no point.
    pub fn propagate(&mut self) -> bool {
        self.broken = Reason::Given;
        let network = self.network.clone();
        let is_open = !self.is_refuted && self.crossed.is_none() && self.review_nogoods() && self.follow(&network);
        for constraint in self.queues.iter_mut().flat_map(|queue| queue.drain(..)) {
            self.is_queued[constraint as usize] = false;
        }
        self.is_refuted |= !is_open && self.depth() == 0;
        is_open
    }

    fn follow(&mut self, network: &Network) -> bool {
        let limit = self.work + PROPAGATION_PASSES * (network.size() + 1000);
        loop {
            while let Some(&Change { literal, old, .. }) = self.trail.get(self.head) {
                self.head += 1;
                let users = network.users(literal.signed);
                for &(constraint, a) in users {
                    let slack = &mut self.slacks[constraint as usize];
                    *slack -= a * (literal.least - old);
                    if *slack < network.reaches[constraint as usize] {
                        self.enqueue(constraint);
                    }
                }
                self.work += 15 + 2 * users.len();
                if !self.wake_nogoods(literal) {
                    return false;
                }
            }
            let [short, long] = &mut self.queues;
            let Some(constraint) = short.pop_front().or_else(|| long.pop_front()) else { return true };
            self.is_queued[constraint as usize] = false;
            if !self.visit(network, constraint) {
                return false;
            } else if self.work > limit {
                return true;
            }
        }
    }

    fn side(&self, constraint: u32) -> f64 {
        let side = self.network.sides[constraint as usize];
        if (constraint as usize) < self.network.first_level { side } else { side - self.threshold }
    }

    fn visit(&mut self, network: &Network, constraint: u32) -> bool {
        let (terms, side) = (network.terms(constraint as usize), self.side(constraint));
        let (mut slack, mut size, mut reach) = (side, side.abs(), 0.0f64);
        for &(k, a) in terms {
            let least = self.least[k as usize];
            slack -= a * least;
            size += (a * least).abs();
            reach = reach.max(a * -(least + self.least[k as usize ^ 1]));
        }
        self.slacks[constraint as usize] = slack;
        self.work += 15 + 2 * terms.len();
        let slack = slack + (gamma(terms.len() + 2) * size + UNDERFLOW);
        if slack < 0.0 {
            self.broken = Reason::Constraint(constraint);
            return false;
        }
        for &(k, a) in if slack < reach { terms } else { &[] } {
            let least = self.least[k as usize];
            let width = -(least + self.least[k as usize ^ 1]);
            if a * width > slack {
                // The coefficient and the two operations lose less than this factor adds.
                let room = slack / a * (1.0 + 4.0 * f64::EPSILON);
                let is_integer = network.integer[k as usize / 2];
                let most = if is_integer { least + room.floor() } else { (least + room).next_up() };
                let is_narrow = is_integer && width <= NARROW_DOMAIN;
                // A wide domain could shrink for ever in small steps, and a continuous one down to rounding error.
                if is_narrow || room < (1.0 - LEAST_SHRINK) * width && width > 1e-6 * (1.0 + least.abs()) {
                    self.tighten(Literal { signed: k ^ 1, least: -most }, Reason::Constraint(constraint));
                }
            }
        }
        true
    }
}
