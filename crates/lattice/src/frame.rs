//! Nearly orthonormal directions for a lattice and a point, with proven bounds on how far they are from exact.
//!
//! Every solution is `y = t + B z` in scaled coordinates, for whole z. Take the computed directions q_i as they are,
//! and let `u_i = <q_i, y>`, exactly. The walk computes `û_i = r_ii (z_i - centre_i)` from the z_j with `j >= i` alone.
//! For a y in the cube:
//!
//! - `|û_i - u_i| <= η`, once z is bounded. That bound comes from an approximate left inverse P of B, since
//!   `z = P (y - t) + (I - P B) z`.
//! - `Σ u_i² <= (1 + δ) n`, where δ bounds the rows of `Q Qᵀ - I`. This gives the ball.
//! - With `v = Σ û_i q_i`, `Σ û_i u_i = <v, y> <= |v|_1`, so `Σ û_i² <= |v|_1 + η Σ |û_i|`. This is Hölder's test.
//!
//! One more direction, with no z of its own, takes the part of t that is orthogonal to the lattice.

use crate::basis::{add_multiple, scaled};
use crate::tuning::LARGEST_ERROR;
use crate::{Halt, Lattice, Node, dot};

/// The unit roundoffs, doubled so that the bounds' own roundings and second-order terms are covered.
const ROUNDOFF: f64 = f64::EPSILON;
const SINGLE_ROUNDOFF: f64 = f32::EPSILON as f64;

/// Projections are padded to a multiple of this many floats, and centres to half as many.
pub(crate) const LANES: usize = 8;

/// What the walk needs of a lattice and of one of its cosets.
pub struct Frame {
    origin: Vec<i64>,
    vectors: Vec<Vec<i64>>,
    pub(crate) widths: Vec<i64>,
    /// The directions q_i.
    pub(crate) directions: Vec<Vec<f32>>,
    /// r_ii: how far a step of z_i moves along q_i.
    pub(crate) lengths: Vec<f64>,
    /// `shifts[j][i]`, for `i < j`: how far a step of z_j moves the centre of z_i.
    pub(crate) shifts: Vec<Vec<f64>>,
    pub(crate) root: Node,
    /// No solution's computed `Σ û²` is above this,
    pub(crate) ball: f64,
    /// or above its computed `|v|_1` by more than this.
    pub(crate) margin: f32,
}

fn absolute_sum(vector: &[f64]) -> f64 {
    vector.iter().map(|entry| entry.abs()).sum()
}

/// The largest, or NaN if any is.
fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |most, value| if value > most || value.is_nan() { value } else { most })
}

/// The unit vector along what the directions leave of a vector, if that is not lost in rounding.
fn orthonormal(vector: &[f64], directions: &[Vec<f64>]) -> Option<Vec<f64>> {
    let mut rest = vector.to_vec();
    for direction in directions.iter().chain(directions) {
        let part = dot(&rest, direction);
        rest.iter_mut().zip(direction).for_each(|(entry, q)| *entry -= part * q);
    }
    let length = dot(&rest, &rest).sqrt();
    (length > 1e-6 * dot(vector, vector).sqrt()).then(|| rest.iter().map(|entry| entry / length).collect())
}

/// A bound on every |z_j| of a point in the cube. `r[j][i]` is `<q_i, b_j>`.
fn bound_multiples(basis: &[Vec<f64>], q: &[Vec<f64>], r: &[Vec<f64>], offset: f64) -> Option<f64> {
    let mut inverse = q[..basis.len()].to_vec();
    for i in (0..basis.len()).rev() {
        let (row, later) = inverse[i..].split_first_mut().expect("i is a row");
        for (j, other) in (i + 1..).zip(later) {
            row.iter_mut().zip(other).for_each(|(entry, other)| *entry -= r[j][i] * *other);
        }
        row.iter_mut().for_each(|entry| *entry /= r[i][i]);
    }
    let size = largest(inverse.iter().map(|row| absolute_sum(row)));
    let entries: f64 = basis.iter().map(|b| largest(b.iter().map(|entry| entry.abs()))).sum();
    let row_defect = |(i, row): (usize, &Vec<f64>)| -> f64 {
        basis.iter().enumerate().map(|(j, b)| (dot(row, b) - f64::from(u8::from(i == j))).abs()).sum()
    };
    let rounding = (q.first().map_or(0, Vec::len) + 4) as f64 * ROUNDOFF * size * entries;
    // A defect up to 1/2 would do for the factor of 2; the rest covers the rounding of `size` and `offset`.
    (largest(inverse.iter().enumerate().map(row_defect)) + rounding < 0.25).then_some(2.0 * size * (1.0 + offset))
}

impl Frame {
    /// For the solutions that differ from `origin` by a lattice vector. `origin` should be near the box.
    pub fn new(lattice: &Lattice, origin: Vec<i64>) -> Result<Frame, Halt> {
        let (scales, k, n) = (&lattice.basis.scales, lattice.dimension(), lattice.widths.len());
        let basis: Vec<Vec<f64>> = lattice.vectors().iter().map(|vector| scaled(vector, scales)).collect();
        let t: Vec<f64> = scaled(&origin, scales).iter().map(|entry| entry - 1.0).collect();
        let mut q = Vec::new();
        for vector in &basis {
            q.push(orthonormal(vector, &q).ok_or(Halt::Unsuited)?);
        }
        let outside = orthonormal(&t, &q);
        let across = outside.as_ref().map_or(0.0, |direction| dot(direction, &t));
        q.push(outside.unwrap_or_else(|| vec![0.0; n]));
        let r: Vec<Vec<f64>> = basis.iter().map(|b| q.iter().map(|q| dot(q, b)).collect()).collect();

        let offset = largest(t.iter().map(|entry| entry.abs()));
        let multiples = bound_multiples(&basis, &q, &r, offset).ok_or(Halt::Unsuited)?;
        // No entry of a direction is above 2, so this bounds the absolute terms of any u_i, and of any centre times r_ii.
        let terms =
            2.0 * (absolute_sum(&t) + n as f64 + multiples * basis.iter().map(|b| absolute_sum(b)).sum::<f64>());
        let ignored = largest((0..=k).map(|i| (0..i).map(|j| r[j][i].abs()).sum::<f64>()));
        let eta = 2.0 * multiples * ignored + (n + 2 * k + 16) as f64 * ROUNDOFF * terms;
        let row_defect = |i: usize| (0..=k).map(|j| dot(&q[i], &q[j]).abs()).sum::<f64>() - 1.0;
        let delta = largest((0..=k).map(row_defect)) + ((k + 1) * (n + 4)) as f64 * ROUNDOFF;
        if !(eta < LARGEST_ERROR && delta < LARGEST_ERROR && multiples < f64::from(1 << 30)) {
            return Err(Halt::Unsuited);
        }

        let (count, size) = ((k + 1) as f64, n as f64);
        let radius = (size * (1.0 + delta)).sqrt() + eta * count.sqrt();
        let ball = radius * radius * (1.0 + 4.0 * (count + 8.0) * SINGLE_ROUNDOFF);
        // Each partial sum of v is shorter than the ball's radius but for δ, so |v|_1 is below about the ball's square.
        // A step rounds û, the direction, their product and the sum; |v|_1 and Σ û² take n and k roundings more.
        let margin = 2.0 * eta * (count * ball).sqrt() + (4.0 * count + size + 16.0) * SINGLE_ROUNDOFF * ball;

        let single = |vector: &[f64], times: f64| {
            let mut floats: Vec<f32> = vector.iter().map(|entry| (entry * times) as f32).collect();
            floats.resize(n.next_multiple_of(LANES), 0.0);
            floats
        };
        let padded = |mut centres: Vec<f64>| {
            centres.resize(centres.len().next_multiple_of(LANES / 2), 0.0);
            centres
        };
        Ok(Frame {
            root: Node {
                multiples: Vec::new(),
                square: across * across,
                projection: single(&q[k], across),
                centres: padded((0..k).map(|i| -dot(&q[i], &t) / r[i][i]).collect()),
            },
            directions: q[..k].iter().map(|direction| single(direction, 1.0)).collect(),
            lengths: (0..k).map(|i| r[i][i]).collect(),
            shifts: (0..k).map(|j| padded((0..j).map(|i| -r[j][i] / r[i][i]).collect())).collect(),
            origin,
            vectors: lattice.vectors().to_vec(),
            widths: lattice.widths.clone(),
            ball,
            margin: margin as f32,
        })
    }

    /// The number of multiples to choose.
    pub fn dimension(&self) -> usize {
        self.vectors.len()
    }

    /// The point with these multiples, from the last vector's to the first's, if it is in the box.
    pub(crate) fn point(&self, multiples: &[i32]) -> Result<Option<Vec<i64>>, Halt> {
        let mut point = self.origin.clone();
        for (times, vector) in multiples.iter().zip(self.vectors.iter().rev()) {
            add_multiple(&mut point, (*times).into(), vector)?;
        }
        Ok(point.iter().zip(&self.widths).all(|(x, width)| (0..=*width).contains(x)).then_some(point))
    }
}
