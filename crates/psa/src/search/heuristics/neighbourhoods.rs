//! Neighbourhoods of an incumbent that follow the rows of a sparse program.

use psa_model::Number;
use psa_projection::{Domain, Network};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::search::window::Root;

/// A component of the LP optimum this far from a value disagrees with it.
const DISAGREES: f64 = 1e-6;
/// The longest part of a row that a walk follows. A long row would spread it over the whole program at once.
const ROW_SAMPLE: usize = 30;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// It frees the variables on which the incumbent and the LP optimum disagree (RINS), near each other first.
    Disagreement,
    /// It frees the variables near one.
    Ball,
    /// It frees every variable at its lower bound, and of the others those near one. In a partition, fixing the rest
    /// settles most of the first.
    Support,
}

/// Fixes all decisions at the incumbent but for about `size` that the shape counts.
pub(super) fn fix_outside(
    shape: Shape,
    size: usize,
    (root, incumbent): (&Root, &[Number]),
    domains: &mut [Domain],
    random: &mut ChaCha8Rng,
) {
    let mut is_fixed: Vec<bool> = (0..domains.len()).map(|j| root.is_decision(j) && domains[j].is_open()).collect();
    let disagrees = |j: usize| (incumbent[j].to_f64() - root.relaxation.point[j]).abs() > DISAGREES;
    for j in (0..domains.len()).filter(|_| shape == Shape::Support) {
        is_fixed[j] &= domains[j].lower.as_ref() < Some(&incumbent[j]);
    }
    let seeds: Vec<usize> = (0..domains.len()).filter(|&j| is_fixed[j] && disagrees(j)).collect();
    let seed = seeds.choose(random).copied().unwrap_or_else(|| random.random_range(0..domains.len()));
    let mut order = root.network().map_or_else(Vec::new, |network| walk(network, seed, domains.len(), random));
    order.retain(|&j| is_fixed[j]);
    if shape == Shape::Disagreement {
        order.sort_by_key(|&j| !disagrees(j));
    }
    order.iter().take(size).for_each(|&j| is_fixed[j] = false);
    for j in (0..domains.len()).filter(|&j| is_fixed[j]) {
        domains[j] = Domain::only(&domains[j].nearest(incumbent[j].clone()));
    }
}

/// Every variable, roughly by its distance through the rows from one.
fn walk(network: &Network, seed: usize, variables: usize, random: &mut ChaCha8Rng) -> Vec<usize> {
    let (mut order, mut is_met) = (vec![seed], vec![false; variables]);
    is_met[seed] = true;
    let (mut next, mut work) = (0, 4 * network.size());
    while next < order.len() && order.len() < variables && work > 0 {
        // Drawing from the first few that wait makes each walk another.
        let drawn = random.random_range(next..order.len().min(2 * next + 1));
        order.swap(next, drawn);
        for row in network.neighbours(order[next]) {
            let first = random.random_range(0..=row.len().saturating_sub(ROW_SAMPLE));
            work = work.saturating_sub(row.len().min(ROW_SAMPLE));
            order.extend(row.skip(first).take(ROW_SAMPLE).filter(|&j| !std::mem::replace(&mut is_met[j], true)));
        }
        next += 1;
    }
    let reached = order.len();
    order.extend((0..variables).filter(|&j| !is_met[j]));
    order[reached..].shuffle(random);
    order
}
