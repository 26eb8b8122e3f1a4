//! The enumeration itself: depth first over batches of nodes, so that its inner loops have no branch to mispredict.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f64x4};
use psa_simplex::engine::Kernel;
use psa_simplex::on_kernel;

use crate::frame::LANES;
use crate::tuning::{BATCH, POLL_BATCHES};
use crate::{Frame, Halt, Node, Pruning, Stop};

/// A multiple to try below a node of the depth above.
#[derive(Clone, Copy, Default)]
struct Choice {
    /// A whole number.
    multiple: f64,
    /// The child's squared projection, and how far it moves along the new direction.
    square: f64,
    step: f32,
    /// The way to the next multiple further from the centre: 1 or -1.
    outward: f32,
    parent: u16,
    /// Where the parent's projection is; once the child is made, where its own is.
    slot: u16,
}

/// A vector's worth of floats that no cache line splits.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Aligned<T>(T);

fn fill<T: Copy, const N: usize>(target: &mut [Aligned<[T; N]>], values: &[T]) {
    target.iter_mut().zip(values.as_chunks().0).for_each(|(target, chunk)| target.0 = *chunk);
}

/// Each child that is tried has a slot of its own, so that no store waits for the last child's verdict.
const SLOTS: usize = 2 * BATCH;

/// The nodes of one depth that are being expanded.
#[derive(Default)]
struct Depth {
    /// How each node was made.
    nodes: Vec<Choice>,
    len: usize,
    projections: Vec<Aligned<[f32; LANES]>>,
    centres: Vec<Aligned<[f64; 4]>>,
    /// A stack of their children that are still to be tried.
    choices: Vec<Choice>,
    pending: usize,
    /// Whether the child in each slot of the next depth passed.
    verdicts: Vec<bool>,
}

/// The memory of a walk, which can be used again for any frame of the same size.
pub struct Walker {
    /// By the number of multiples that are open.
    depths: Vec<Depth>,
    kernel: Kernel,
    /// How many nodes it has kept.
    pub nodes: u64,
}

impl Walker {
    /// A walker for frames of this one's size.
    pub fn new(frame: &Frame, kernel: Kernel) -> Walker {
        let depth = |open: usize| Depth {
            nodes: vec![Choice::default(); BATCH],
            projections: vec![Aligned::default(); SLOTS * frame.root.projection.len() / LANES],
            centres: vec![Aligned::default(); BATCH * open.div_ceil(4)],
            choices: vec![Choice::default(); 2 * BATCH + 1],
            verdicts: vec![false; SLOTS],
            ..Depth::default()
        };
        Walker { depths: (0..=frame.dimension()).map(depth).collect(), kernel, nodes: 0 }
    }

    /// Gives `found` each point of the box below a node that the pruning keeps.
    pub fn walk(
        &mut self,
        frame: &Frame,
        top: &Node,
        pruning: &Pruning,
        found: &mut dyn FnMut(Vec<i64>),
        stop: Stop,
    ) -> Result<(), Halt> {
        let first = frame.dimension() - top.multiples.len();
        if first == 0 {
            return frame.point(&top.multiples).map(|point| point.into_iter().for_each(found));
        }
        let depth = &mut self.depths[first];
        (depth.nodes[0], depth.len) = (Choice { square: top.square, ..Choice::default() }, 1);
        fill(&mut depth.projections, &top.projection);
        fill(&mut depth.centres, &top.centres);
        on_kernel!(self.kernel, simd => self.descend(simd, frame, top, pruning, found, stop))
    }

    #[inline(always)]
    fn descend<S: Simd>(
        &mut self,
        simd: S,
        frame: &Frame,
        top: &Node,
        pruning: &Pruning,
        found: &mut dyn FnMut(Vec<i64>),
        stop: Stop,
    ) -> Result<(), Halt> {
        let first = frame.dimension() - top.multiples.len();
        let (mut open, mut batches) = (first, 0u32);
        self.depths[open].list_choices(frame, open - 1, pruning);
        while open <= first {
            let (below, above) = self.depths.split_at_mut(open);
            let (parents, children) = (&mut above[0], &mut below[open - 1]);
            if parents.pending == 0 {
                open += 1;
                continue;
            }
            batches = batches.wrapping_add(1);
            if batches % POLL_BATCHES == 0 && stop() {
                return Err(Halt::Stopped);
            }
            parents.expand(simd, children, frame, open - 1, pruning);
            self.nodes += children.len as u64;
            if open == 1 {
                self.report_leaves(frame, top, found)?;
                if self.depths[0].len > 0 && stop() {
                    return Err(Halt::Stopped);
                }
            } else {
                open -= 1;
                children.list_choices(frame, open - 1, pruning);
            }
        }
        Ok(())
    }

    #[cold]
    fn report_leaves(&self, frame: &Frame, top: &Node, found: &mut dyn FnMut(Vec<i64>)) -> Result<(), Halt> {
        for leaf in 0..self.depths[0].len {
            let (mut multiples, mut at) = (top.multiples.clone(), leaf);
            multiples.resize(frame.dimension(), 0);
            for (multiple, depth) in multiples[top.multiples.len()..].iter_mut().rev().zip(&self.depths) {
                (*multiple, at) = (depth.nodes[at].multiple as i32, depth.nodes[at].parent as usize);
            }
            if let Some(point) = frame.point(&multiples)? {
                found(point);
            }
        }
        Ok(())
    }
}

impl Depth {
    /// The centre of multiple i, the last that is open, at a node.
    #[inline(always)]
    fn centre(&self, node: usize, i: usize) -> f64 {
        self.centres[node * (i / 4 + 1) + i / 4].0[i % 4]
    }

    /// Lists the whole number on each side of each node's centre for multiple i. Each goes on the stack, and stays there
    /// only if it is within the limit.
    #[inline(always)]
    fn list_choices(&mut self, frame: &Frame, i: usize, pruning: &Pruning) {
        let (length, limit, mut pending) = (frame.lengths[i], pruning.limits[i], 0);
        for parent in 0..self.len {
            let (centre, Choice { slot, square, .. }) = (self.centre(parent, i), self.nodes[parent]);
            let below = centre.floor();
            for (multiple, outward) in [(below, -1.0), (below + 1.0, 1.0)] {
                let step = length * (multiple - centre);
                let square = square + step * step;
                self.choices[pending] =
                    Choice { parent: parent as u16, slot, outward, multiple, square, step: step as f32 };
                pending += usize::from(square <= limit);
            }
        }
        self.pending = pending;
    }

    /// Tries choices until `children` is full or none is left.
    ///
    /// A choice that fails Hölder's test ends its side: its projection v has `<v, y> > |v|_1` for the points below it,
    /// and a multiple further out only adds to `<v, y>`.
    #[inline(always)]
    fn expand<S: Simd>(&mut self, simd: S, children: &mut Depth, frame: &Frame, i: usize, pruning: &Pruning) {
        let (direction, shifts) = (frame.directions[i].as_chunks::<LANES>().0, frame.shifts[i].as_chunks::<4>().0);
        let (width, length, limit) = (direction.len(), frame.lengths[i], pruning.limits[i]);
        let (mut len, mut slots, mut pending) = (0, 0, self.pending);
        while pending > 0 && len < BATCH * 7 / 8 && slots < SLOTS {
            // Never more than there is room for, so that the loop need not ask.
            let (start, before) = (pending - pending.min(BATCH - len).min(SLOTS - slots), len);
            let made = children.projections[slots * width..].chunks_exact_mut(width);
            for (choice, child) in self.choices[start..pending].iter().zip(made) {
                let (step, mut absolute) = (f32x8::splat(simd, choice.step), f32x8::splat(simd, 0.0));
                let parent = &self.projections[usize::from(choice.slot) * width..][..width];
                for ((w, q), out) in parent.iter().zip(direction).zip(child) {
                    let sum = f32x8::from_slice(simd, q).mul_add(step, f32x8::from_slice(simd, &w.0));
                    sum.store_slice(&mut out.0);
                    absolute += sum.abs();
                }
                let (low, high) = absolute.split();
                let quarter: [f32; 4] = (low + high).into();
                let absolute = (quarter[0] + quarter[2]) + (quarter[1] + quarter[3]);
                self.verdicts[slots] = choice.square as f32 <= absolute + frame.margin;
                slots += 1;
            }
            for (slot, choice) in (slots - (pending - start)..).zip(&self.choices[start..pending]) {
                children.nodes[len] = Choice { slot: slot as u16, ..*choice };
                len += usize::from(self.verdicts[slot]);
            }
            pending = start;
            for node in &children.nodes[before..len] {
                let (parent, multiple) = (usize::from(node.parent), node.multiple + f64::from(node.outward));
                let step = length * (multiple - self.centre(parent, i));
                let square = self.nodes[parent].square + step * step;
                if square <= limit {
                    self.choices[pending] =
                        Choice { slot: self.nodes[parent].slot, multiple, square, step: step as f32, ..*node };
                    pending += 1;
                }
            }
        }
        (children.len, self.pending) = (len, pending);
        let made = children.centres.chunks_exact_mut(shifts.len().max(1));
        for (node, child) in children.nodes[..len].iter().zip(made) {
            let multiple = f64x4::splat(simd, node.multiple);
            let parent = &self.centres[usize::from(node.parent) * (i / 4 + 1)..][..shifts.len()];
            for ((centre, shift), out) in parent.iter().zip(shifts).zip(child) {
                f64x4::from_slice(simd, shift)
                    .mul_add(multiple, f64x4::from_slice(simd, &centre.0))
                    .store_slice(&mut out.0);
            }
        }
    }
}
