//! The last parts of subsets, laid out for vectors.
//!
//! A walk visits only the heads of its subsets, and adds a whole run of tails to each head at once.

use fearless_simd::{i32x16, prelude::*};

use super::flips::BUDGET;
use super::grid::{Grid, Point};

/// The number of 32-bit lanes in the kernels' vectors.
pub(super) const LANES: usize = 16;

// The lines of a block. The offsets on each axis follow them.
pub(super) const NEEDS: usize = 0;
pub(super) const COSTS: usize = 1;
pub(super) const KEYS: [usize; 2] = [2, 3];
pub(super) const OFFSETS: usize = 4;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Line(pub [i32; LANES]);

impl Line {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> i32x16<S> {
        i32x16::load_array_ref(simd, &self.0)
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Tail {
    /// A head takes this tail if it has this much of the budget left. It is at least the cost.
    pub needs: i32,
    pub cost: i32,
    pub point: Point,
    /// The flips, as bits counted from `first_flip`.
    pub members: u32,
    pub first_flip: u32,
}

/// Tails in order of need, so that those which a head takes are a prefix of any run.
pub(super) struct Tails {
    /// For each sixteen tails, a block of `height` lines. Lanes past the last tail need more than any budget.
    lines: Vec<Line>,
    height: usize,
    members: Vec<(u32, u32)>,
}

impl Tails {
    /// Tails of equal need keep their order.
    pub fn new(tails: &[Tail], grid: &Grid) -> Tails {
        let mut order: Vec<(i32, usize)> = tails.iter().map(|tail| tail.needs).zip(0..).collect();
        order.sort_unstable();
        let height = OFFSETS + grid.steps.len();
        let mut lines = vec![Line([BUDGET + 1; LANES]); (tails.len() / LANES + 1) * height];
        let mut members = Vec::with_capacity(tails.len());
        for (place, tail) in order.iter().map(|&(_, index)| &tails[index]).enumerate() {
            let block = &mut lines[place / LANES * height..][..height];
            let column = [tail.needs, tail.cost].into_iter().chain(tail.point.key).chain(tail.point.offsets);
            block.iter_mut().zip(column).for_each(|(line, value)| line.0[place % LANES] = value);
            members.push((tail.members, tail.first_flip));
        }
        Tails { lines, height, members }
    }

    pub fn len(&self) -> u32 {
        self.members.len() as u32
    }

    /// The least that any tail needs.
    #[inline(always)]
    pub fn least_need(&self) -> i32 {
        self.lines[NEEDS].0[0]
    }

    #[inline(always)]
    pub fn block(&self, index: usize) -> &[Line] {
        &self.lines[index * self.height..][..self.height]
    }

    /// The flips of a tail.
    pub fn members(&self, tail: u32) -> impl Iterator<Item = u32> {
        let (mut bits, first_flip) = self.members[tail as usize];
        std::iter::from_fn(move || {
            let flip = (bits != 0).then(|| first_flip + bits.trailing_zeros());
            bits &= bits.wrapping_sub(1);
            flip
        })
    }
}
