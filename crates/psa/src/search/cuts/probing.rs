//! Cuts from what fixing one 0-1 variable implies: implied bounds, and cliques of values that exclude each other.
//!
//! A *choice* is a value of a 0-1 variable j: its upper one for 2j, and its lower for 2j + 1.

use std::collections::HashMap;
use std::sync::Arc;

use psa_model::Number;
use psa_projection::{Literal, Propagator, Stop};

use super::cut::Cut;
use super::inequality::{Inequality, Term};
use super::space::{Form, Space};
use crate::search::context::work;
use crate::search::window::Root;

/// A choice that the LP optimum takes less of than this is not taken, and a cut must be broken by the second.
const TAKEN: f64 = 1e-6;
const LEAST_VIOLATION: f64 = 0.02;
/// A round may take the work of opening so many windows, and all rounds may keep so many implied bounds.
const OPENINGS: f64 = 5.0;
const MOST_KEPT: usize = 1 << 21;
/// The most implied-bound cuts of one choice in a round.
const MOST_OF_A_CHOICE: usize = 30;

#[derive(Default)]
struct Implied {
    /// The choices that it excludes, in order, and the bounds on other kinds of variable.
    excluded: Vec<u32>,
    bounds: Vec<Literal>,
    is_impossible: bool,
}

/// It knows no level, so what it finds holds at every feasible point.
pub(super) struct Probing {
    propagator: Propagator,
    is_binary: Vec<bool>,
    known: HashMap<u32, Arc<Implied>>,
    kept: usize,
    round_work: f64,
    work_left: f64,
}

/// The distance of a variable from a bound.
fn distance(space: &Space, axis: usize, from_upper: bool, coefficient: Number) -> Term {
    let (value, integer) = (space.axes[axis].room[usize::from(from_upper)], space.axes[axis].integer);
    Term { axis, from_upper, coefficient, integer, value }
}

/// 1 where a choice is made, and otherwise 0.
fn indicator(space: &Space, choice: u32, coefficient: Number) -> Term {
    distance(space, choice as usize / 2, choice % 2 == 1, coefficient)
}

fn share(space: &Space, choice: u32) -> f64 {
    space.axes[choice as usize / 2].room[choice as usize % 2]
}

impl Probing {
    pub fn new(root: &Root) -> Option<Probing> {
        let (program, mut propagator) = (root.program, Propagator::new(root.network()?));
        propagator.propagate().then_some(())?;
        let is_binary =
            program.domains().iter().zip(program.integer()).map(|(x, &whole)| whole && x.is_binary()).collect();
        let round_work = OPENINGS * work::opening(program);
        Some(Probing { propagator, is_binary, known: HashMap::new(), kept: 0, round_work, work_left: 0.0 })
    }

    /// What a choice implies. Nothing, once the work or the memory is used up.
    fn implied(&mut self, space: &Space, choice: u32) -> Arc<Implied> {
        if self.work_left < 0.0 || self.kept > MOST_KEPT || self.known.contains_key(&choice) {
            return self.known.get(&choice).cloned().unwrap_or_default();
        }
        let (j, time, propagator) = (choice as usize / 2, self.propagator.time(), &mut self.propagator);
        let [lower, upper] = space.axes[j].ends;
        propagator.decide();
        propagator.assume(if choice.is_multiple_of(2) {
            Literal::at_least(j, upper)
        } else {
            Literal::at_most(j, lower)
        });
        let mut implied = Implied { is_impossible: !propagator.propagate(), ..Implied::default() };
        for literal in propagator.since(time).filter(|literal| literal.variable() != j) {
            let (lower, upper) = propagator.bounds(literal.variable());
            if self.is_binary[literal.variable()] {
                implied.excluded.push(2 * literal.variable() as u32 + u32::from(!literal.is_upper()));
            } else if literal.value() == if literal.is_upper() { upper } else { lower } {
                implied.bounds.push(literal);
            }
        }
        propagator.undo_to(0);
        implied.excluded.sort_unstable();
        self.kept += implied.excluded.len() + 4 * implied.bounds.len();
        self.work_left -= propagator.take_work();
        self.known.entry(choice).or_insert(Arc::new(implied)).clone()
    }

    pub fn cuts(&mut self, space: &Space, form: &mut Form, stop: Stop) -> Vec<Cut> {
        self.work_left = self.round_work;
        let is_fractional =
            |&choice: &u32| self.is_binary[choice as usize / 2] && space.axes[choice as usize / 2].distance() > TAKEN;
        let mut choices: Vec<u32> = (0..2 * self.is_binary.len() as u32).filter(is_fractional).collect();
        choices.sort_by(|&a, &b| share(space, b).total_cmp(&share(space, a)));
        let (mut found, mut covered) = (Vec::new(), vec![false; 2 * self.is_binary.len()]);
        for choice in choices.into_iter().take_while(|_| !stop()) {
            let implied = self.implied(space, choice);
            if implied.is_impossible {
                found.push(Inequality { terms: vec![indicator(space, choice, Number::ONE)], side: Number::ZERO });
                continue;
            }
            found.extend(
                implied.bounds.iter().filter_map(|&bound| implied_bound(space, choice, bound)).take(MOST_OF_A_CHOICE),
            );
            if !covered[choice as usize]
                && let Some(members) = self.clique(space, choice, &implied)
            {
                members.iter().for_each(|&member| covered[member as usize] = true);
                let terms = members.into_iter().map(|member| indicator(space, member, Number::ONE)).collect();
                found.push(Inequality { terms, side: Number::ONE });
            }
        }
        found.iter().filter_map(|inequality| Cut::new(space, inequality, form)).collect()
    }

    /// Choices that each exclude all later ones, if the LP optimum takes more than one of them. It is grown greedily.
    fn clique(&mut self, space: &Space, first: u32, implied: &Implied) -> Option<Vec<u32>> {
        let (mut members, mut total, mut candidates) = (vec![first], share(space, first), implied.excluded.clone());
        while let Some(&next) = candidates.iter().max_by(|&&a, &&b| share(space, a).total_cmp(&share(space, b))) {
            if total + candidates.iter().map(|&choice| share(space, choice)).sum::<f64>() < 1.0 + LEAST_VIOLATION {
                return None;
            }
            members.push(next);
            total += share(space, next);
            self.work_left -= 20.0 * candidates.len() as f64;
            let excluded = &self.implied(space, next).excluded;
            candidates.retain(|choice| self.work_left > -self.round_work && excluded.binary_search(choice).is_ok());
        }
        (total > 1.0 + LEAST_VIOLATION).then_some(members)
    }
}

/// A variable is at least as far from its own bound as a choice, where it is made, takes it.
fn implied_bound(space: &Space, choice: u32, bound: Literal) -> Option<Inequality> {
    let (j, from_upper) = (bound.variable(), bound.is_upper());
    let (axis, side) = (&space.axes[j], usize::from(from_upper));
    let step = (bound.value() - axis.ends[side]).abs();
    (step * share(space, choice) - axis.room[side] > LEAST_VIOLATION * step.min(1.0)).then_some(())?;
    let own = distance(space, j, from_upper, -Number::ONE);
    let step = Number::from_f64_exact(bound.value())? - own.origin(space);
    let terms = vec![own, indicator(space, choice, if from_upper { -step } else { step })];
    Some(Inequality { terms, side: Number::ZERO })
}
