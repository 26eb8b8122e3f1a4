//! The tree one node at a time, for its top and for estimates of its size.

use std::ops::RangeInclusive;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::tuning::{IMPORTANCE, SAMPLE};
use crate::{Frame, Pruning};

/// A choice of the multiples of the last few basis vectors.
#[derive(Debug, Clone)]
pub struct Node {
    /// The last vector's first.
    pub multiples: Vec<i32>,
    /// The squared length of `projection`.
    pub(crate) square: f64,
    /// What every point below it has along the directions that are settled.
    pub(crate) projection: Vec<f32>,
    /// For each multiple that is open, the value that would add nothing to the projection.
    pub(crate) centres: Vec<f64>,
}

impl Frame {
    /// Includes every next multiple that stays within the limit.
    fn choices(&self, node: &Node, pruning: &Pruning) -> RangeInclusive<i32> {
        let i = self.dimension() - 1 - node.multiples.len();
        let room = (pruning.limits[i] - node.square).max(0.0).sqrt() / self.lengths[i];
        (node.centres[i] - room).floor() as i32..=(node.centres[i] + room).ceil() as i32
    }

    fn child(&self, node: &Node, multiple: i32, pruning: &Pruning) -> Option<Node> {
        let i = self.dimension() - 1 - node.multiples.len();
        let step = self.lengths[i] * (f64::from(multiple) - node.centres[i]);
        let square = node.square + step * step;
        (square <= pruning.limits[i]).then_some(())?;
        let projection: Vec<f32> =
            node.projection.iter().zip(&self.directions[i]).map(|(w, q)| w + step as f32 * q).collect();
        let absolute: f32 = projection.iter().map(|entry| entry.abs()).sum();
        (square as f32 <= absolute + self.margin).then(|| Node {
            multiples: node.multiples.iter().copied().chain([multiple]).collect(),
            centres: node
                .centres
                .iter()
                .zip(&self.shifts[i])
                .map(|(c, shift)| c + f64::from(multiple) * shift)
                .collect(),
            square,
            projection,
        })
    }

    /// The nodes of the first depth that has `wanted` of them, or of the last before there would be far more. They are in
    /// the order of their multiples, and between them have every point that the pruning keeps.
    pub fn top(&self, wanted: usize, pruning: &Pruning) -> Vec<Node> {
        let mut nodes = vec![self.root.clone()];
        for _ in 0..self.dimension() {
            let choices: usize = nodes.iter().map(|node| self.choices(node, pruning).size_hint().0).sum();
            if nodes.len() >= wanted || choices > 16 * wanted {
                break;
            }
            let children = |node| self.choices(node, pruning).filter_map(move |z| self.child(node, z, pruning));
            nodes = nodes.iter().flat_map(children).collect();
        }
        nodes
    }

    /// About how many nodes a walk would keep, from a sample of each depth.
    pub fn estimate(&self, pruning: &Pruning) -> f64 {
        /// The most children of one node that are tried.
        const TRIED: usize = 8;
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let (mut nodes, mut total) = (vec![(self.root.clone(), 1.0)], 1.0);
        for _ in 0..self.dimension() {
            let mut children = Vec::new();
            for (node, weight) in &nodes {
                let choices = self.choices(node, pruning);
                let stride = choices.size_hint().0.div_ceil(TRIED).max(1);
                let tried = choices.skip(rng.random_range(0..stride)).step_by(stride);
                children.extend(tried.filter_map(|z| Some((self.child(node, z, pruning)?, weight * stride as f64))));
            }
            total += children.iter().map(|child| child.1).sum::<f64>();
            nodes = resample(children, &mut rng);
        }
        total
    }
}

/// About [`SAMPLE`] nodes whose weights stand for all. Short projections have most of the tree below them, so they are
/// the likeliest to be kept.
fn resample(nodes: Vec<(Node, f64)>, rng: &mut ChaCha8Rng) -> Vec<(Node, f64)> {
    if nodes.len() <= SAMPLE {
        return nodes;
    }
    let least = nodes.iter().map(|node| node.0.square).fold(f64::INFINITY, f64::min);
    let importance = |(node, weight): &(Node, f64)| weight / (1.0 + (node.square - least) * IMPORTANCE / 16.0).powi(16);
    let unit = nodes.iter().map(importance).sum::<f64>() / SAMPLE as f64;
    let mut credit: f64 = rng.random();
    let keep = |node: (Node, f64)| {
        let chance = (importance(&node) / unit).min(1.0);
        credit += chance;
        (credit >= 1.0).then(|| {
            credit -= 1.0;
            (node.0, node.1 / chance)
        })
    };
    nodes.into_iter().filter_map(keep).collect()
}
