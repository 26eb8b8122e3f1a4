//! The rows as the proof knows them, and their propagation.

use std::collections::VecDeque;
use std::rc::Rc;

use psa_model::Number;
use psa_projection::{Side, Stop};

use crate::Error;
use crate::proof::{Fact, Inequality, Multiples, Proof, Terms, Verdict};

/// A row as `-terms <= -lower` and `terms <= upper`.
pub type Halves = [Option<Rc<Inequality>>; 2];

/// The rows without the variables that were fixed at some node. It holds throughout that node's subtree.
pub struct Layer {
    /// The last says that the objective reaches the level, if there is one.
    halves: Vec<Halves>,
    /// How many variables were open then.
    pub open: usize,
}

pub struct Rows {
    pub layer: Rc<Layer>,
    /// The layer of the root, from which the LPs are made.
    root: Rc<Layer>,
    level: Option<Fact>,
    /// For each variable, the rows that hold it.
    columns: Vec<Vec<u32>>,
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
}

fn turned(terms: &Terms) -> Terms {
    terms.iter().map(|(j, a)| (*j, -a)).collect()
}

/// A row's terms, and its lower and its upper side.
fn as_row(halves: &Halves) -> (Terms, [Option<Number>; 2]) {
    let [lower, upper] = halves.each_ref().map(Option::as_ref);
    let terms = upper.map(|upper| upper.terms.clone()).or(lower.map(|lower| turned(&lower.terms))).unwrap_or_default();
    (terms, [lower.map(|lower| -&lower.side), upper.map(|upper| upper.side.clone())])
}

impl Rows {
    /// Tells the proof the bounds, the rows and the level, and propagates them. That may close the root.
    pub fn new(proof: &mut Proof, stop: Stop) -> Result<(Rows, Verdict), Error> {
        let (given, mut verdict, mut halves) = (proof.given, None, Vec::<Halves>::new());
        for (bound, end) in given.bounds.iter().flat_map(|bound| Side::BOTH.map(|end| (bound, end))) {
            verdict = verdict.or_else(|| proof.admit(bound, end).and_then(|bound| proof.impose(&bound)));
        }
        for row in given.rows.iter().filter(|row| row.sides.iter().any(Option::is_some)) {
            if stop() {
                return Err(Error::Stopped);
            }
            halves.push(Side::BOTH.map(|end| proof.admit(row, end)));
            if let Some([Some(lower), Some(upper)]) = halves.last().filter(|_| verdict.is_none()) {
                verdict = proof.propagate_sum(&vec![(lower.clone(), Number::ONE), (upper.clone(), Number::ONE)]);
            }
        }
        for (j, direction) in (given.bounds.len() as u32..).zip(proof.directions) {
            let terms: Terms = direction.iter().cloned().chain([(j, -Number::ONE)]).collect();
            let half = |terms| Some(Rc::new(Inequality { terms, side: Number::ZERO, fact: None }));
            halves.push([half(turned(&terms)), half(terms)]);
        }
        let with_step = given.objective.as_ref().filter(|objective| objective.has_step);
        let level = with_step.map(|objective| proof.assume(objective.terms.clone(), &objective.optimum, Side::Lower));
        let reached = given.objective.as_ref().map(|objective| {
            let side = -&objective.optimum - Number::from(i64::from(objective.has_step));
            Rc::new(Inequality { terms: turned(&objective.terms), side, fact: level })
        });
        halves.push([reached, None]);

        // An objective without a step is no fact, and is not propagated.
        let count = halves.len() - usize::from(level.is_none());
        let mut columns = vec![Vec::new(); proof.domains.len()];
        for (i, row) in (0..).zip(&halves[..count]) {
            for term in row.iter().flatten().take(1).flat_map(|half| &half.terms) {
                columns[term.0 as usize].push(i);
            }
        }
        let (queue, is_queued) = ((0..count as u32).collect(), vec![true; count]);
        let root = Rc::new(Layer { halves, open: proof.domains.len() });
        let mut rows = Rows { layer: root.clone(), root, level, columns, queue, is_queued };
        let verdict = verdict.or_else(|| rows.propagate(proof, proof.mark().time));
        Ok((rows, verdict))
    }

    /// The assumption that a point beats the optimum, where the objective has a step.
    pub fn level(&self) -> Option<Fact> {
        self.level
    }

    pub fn count(&self) -> usize {
        self.root.halves.len() - 1
    }

    pub fn nonzeros(&self) -> usize {
        self.columns.iter().map(Vec::len).sum()
    }

    /// The rows of an LP, each with its lower and its upper side.
    pub fn for_lp(&self) -> impl Iterator<Item = (Terms, [Option<Number>; 2])> {
        self.root.halves[..self.count()].iter().map(as_row)
    }

    /// The objective of an LP, and the value that a node's must be under, or without a step, not over.
    pub fn objective(&self) -> (Terms, Option<Number>) {
        let (terms, [level, _]) = as_row(&self.root.halves[self.count()]);
        (terms, level)
    }

    /// Propagates the changes to bounds from this one on, and all that follow from them.
    pub fn propagate(&mut self, proof: &mut Proof, mut time: usize) -> Verdict {
        let mut verdict = None;
        loop {
            for &i in proof.changed_since(time).flat_map(|j| &self.columns[j]) {
                if !std::mem::replace(&mut self.is_queued[i as usize], true) {
                    self.queue.push_back(i);
                }
            }
            time = proof.mark().time;
            let Some(i) = self.queue.pop_front() else { return verdict };
            self.is_queued[i as usize] = false;
            for half in self.layer.halves[i as usize].iter().flatten() {
                verdict = verdict.or_else(|| proof.propagate(half));
            }
        }
    }

    /// Makes a layer for the present node, which has so many open variables.
    pub fn restate(&mut self, proof: &mut Proof, open: usize) {
        let restated = |row: &Halves| row.each_ref().map(|half| half.as_ref().map(|half| proof.without_fixed(half)));
        self.layer = Rc::new(Layer { halves: self.layer.halves.iter().map(restated).collect(), open });
    }

    /// Adds up `weight` times the level and the rows under an LP's multipliers, and draws what follows.
    pub fn apply(&self, proof: &mut Proof, multipliers: impl Iterator<Item = Number>, weight: Number) -> Verdict {
        let mut sum = Multiples::new();
        for (row, y) in self.layer.halves.iter().zip(multipliers.take(self.count()).chain([-&weight])) {
            if let Some(half) = row[usize::from(y.is_positive())].as_ref().filter(|_| !y.is_zero()) {
                sum.push((half.clone(), y.abs()));
            }
        }
        let is_fact = self.level.is_some() || weight.is_zero() || proof.given.objective.is_none();
        if is_fact { proof.propagate_sum(&sum) } else { proof.bound_objective(sum, &weight) }
    }
}
