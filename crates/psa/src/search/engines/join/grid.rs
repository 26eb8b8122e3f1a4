//! The grid that turns "this entry fits this query" into "they share a key".
//!
//! Each priced row is an axis, measured in cost. An entry e matches a query with room r and g of the budget left
//! only if the slack r - e is non-negative on every axis and adds up to at most g - cost(e). For any `pivot`,
//!
//! ```text
//! g - cost(e) <= max(pivot - cost(e), 0) + max(g - pivot, 0)
//! ```
//!
//! so some point lies within the first radius above e and within the second below r. Each side is keyed by every
//! cell within its own radius, and a match therefore shares a cell. Most subsets spend nearly all they may, so with a
//! good pivot most radii are tiny and most subsets have one key.
//!
//! Positions are rounded down flip by flip. That never makes a slack negative, and it overstates one by less than
//! the number of flips: `padding` adds that to the query's radius.

use dashu_base::DivRemEuclid;
use dashu_int::IBig;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::flips::{Flips, Price};

/// More axes would multiply the keys faster than they thin out the cells.
pub(super) const MAX_AXES: usize = 12;

/// A hash of a cell and of the rows without slack. It is linear, so that a subset's key is the sum of its flips'.
pub(super) type Key = [i32; 2];

/// A position: its cell's key, and the offset within the cell on each axis.
#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    pub key: Key,
    pub offsets: [i32; MAX_AXES],
}

/// The choices that set the cost of a join, and never its result.
#[derive(Clone)]
pub(super) struct Shape {
    /// Indices of priced constraints.
    pub axes: Vec<usize>,
    pub side: i32,
    pub pivot: i32,
}

pub(super) struct Grid {
    pub side: i32,
    pub pivot: i32,
    pub padding: i32,
    /// For each axis, what a step to the next cell adds to a key.
    pub steps: Vec<Key>,
    pub flips: Vec<Point>,
    /// Where queries start. They walk in mirror image, -1 - r, so that both sides add flips and spread upward; the
    /// cell of -1 - r is -1 minus the cell of r, and so the negated key of the image is the key of r.
    pub query_origin: Point,
}

impl Grid {
    pub fn new(flips: &Flips, shape: &Shape) -> Grid {
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let mut random_key = || [random.next_u32() as i32 | 1, random.next_u32() as i32 | 1];
        let steps: Vec<Key> = shape.axes.iter().map(|_| random_key()).collect();
        let mut points = vec![Point::default(); flips.flips.len()];
        let mut origin = Point::default();

        let side = IBig::from(shape.side);
        for (index, constraint) in flips.constraints.iter().enumerate() {
            match (&constraint.price, shape.axes.iter().position(|&axis| axis == index)) {
                (Price::Prohibitive, _) => {
                    let step = random_key();
                    points.iter_mut().zip(&constraint.uses).for_each(|(point, uses)| point.add_cells(uses, step));
                    origin.add_cells(&-&constraint.room, step);
                }
                (Price::Each(price), Some(axis)) => {
                    let place = |point: &mut Point, position: IBig| {
                        let (cells, offset) = position.div_rem_euclid(&side);
                        point.add_cells(&cells, steps[axis]);
                        point.offsets[axis] = i32::try_from(offset).expect("it is less than a side");
                    };
                    for (point, uses) in points.iter_mut().zip(&constraint.uses) {
                        place(point, flips.scaled(price, uses));
                    }
                    place(&mut origin, IBig::NEG_ONE - flips.scaled(price, &constraint.room));
                    origin.add_cells(&IBig::ONE, steps[axis]);
                }
                _ => {}
            }
        }
        let padding = (steps.len() * flips.most_at_once()) as i32;
        Grid { side: shape.side, pivot: shape.pivot, padding, steps, flips: points, query_origin: origin }
    }

    /// The position after one more flip.
    #[inline(always)]
    pub fn moved(&self, point: &Point, flip: u32) -> Point {
        let flip = &self.flips[flip as usize];
        let mut sum = Point { key: add(point.key, flip.key, -1), ..*point };
        for ((offset, added), step) in sum.offsets.iter_mut().zip(flip.offsets).zip(&self.steps) {
            let carry = -i32::from(*offset + added >= self.side);
            *offset += added - (self.side & carry);
            sum.key = add(sum.key, *step, carry);
        }
        sum
    }
}

/// `key`, plus `step` if the mask is all ones.
#[inline(always)]
fn add(key: Key, step: Key, mask: i32) -> Key {
    [key[0].wrapping_add(step[0] & mask), key[1].wrapping_add(step[1] & mask)]
}

impl Point {
    fn add_cells(&mut self, cells: &IBig, step: Key) {
        let low_bits = u32::try_from(cells & IBig::from(u32::MAX)).expect("it is masked") as i32;
        self.key = [0, 1].map(|half| self.key[half].wrapping_add(low_bits.wrapping_mul(step[half])));
    }
}

/// The mean number of cells that a simplex of this radius, in sides, touches.
pub(super) fn cells_touched(axes: usize, radius: f64) -> f64 {
    touch_terms(axes, radius).sum()
}

/// C(axes, k) radius^k / k!, for k from 0 to `axes`.
pub(super) fn touch_terms(axes: usize, radius: f64) -> impl Iterator<Item = f64> {
    (0..=axes).scan(1.0, move |term, k| {
        let current = *term;
        *term *= radius * (axes - k) as f64 / ((k + 1) * (k + 1)) as f64;
        Some(current)
    })
}
