//! Proven bounds from floating-point multipliers.
//!
//! For *any* multipliers y, with d = c - yA, every point of the relaxation has
//!
//! ```text
//! c·x = y·Ax + d·x <= sum_i max(y_i lower_i, y_i upper_i) + sum_j max(d_j l_j, d_j u_j) = U(y)
//! ```
//!
//! and loses `|d_j|` more for each unit that x_j is away from the bound that d_j favours. So the simplex is never
//! trusted: U(y) is worked out again from the program's own data, and raised by a bound on its rounding error.
//!
//! A sum of products in which each term meets at most k roundings is off by at most `k u / (1 - k u)` times the sum of
//! the terms' magnitudes, with u = 2^-53, in any order and with or without fused operations (Higham, *Accuracy and
//! Stability of Numerical Algorithms*, section 3.1). [`gamma`] takes twice that, which also covers the rounding of the
//! error bound itself.

mod floats;

use fearless_simd::{f64x8, prelude::*};

use psa_simplex::engine::Kernel;
use psa_simplex::on_kernel;

pub use floats::Floats;
use floats::{LANES, Matrix};

/// Multipliers outside this factor of 1 are replaced by 0, so that no product overflows or underflows.
const WILD: f64 = 1e100;
/// Covers any underflow in the products with bounds.
pub(crate) const UNDERFLOW: f64 = 1e-200;

pub(crate) fn gamma(roundings: usize) -> f64 {
    (roundings + 4) as f64 * f64::EPSILON
}

/// Proves bounds on a program within a box that the caller narrows and widens.
#[derive(Clone)]
pub struct Prover<'a> {
    floats: &'a Floats,
    /// The box. It must stay within the program's own.
    pub lower: Vec<f64>,
    /// See `lower`.
    pub upper: Vec<f64>,
    /// The multipliers of the next proof: any numbers at all. There is a spare one, for an added row.
    pub duals: Vec<f64>,
    reduced_costs: Vec<f64>,
    magnitudes: Vec<f64>,
}

impl<'a> Prover<'a> {
    /// A prover on the program's own box.
    pub fn new(floats: &'a Floats) -> Prover<'a> {
        Prover {
            floats,
            lower: floats.lower.clone(),
            upper: floats.upper.clone(),
            duals: vec![0.0; floats.sides.len() + 1],
            reduced_costs: floats.costs.clone(),
            magnitudes: Vec::new(),
        }
    }

    /// After a proof of the bound U, every point is worth at most U less `|reduced_cost(j)|` for each unit that x_j is
    /// under its upper bound (if the reduced cost is positive) or over its lower bound (if negative).
    #[inline(always)]
    pub fn reduced_cost(&self, j: usize) -> f64 {
        self.reduced_costs[j]
    }

    /// How many whole units x_j can move from its favoured bound, when the last proof's bound was `bound`, before it
    /// is under `threshold`. Infinite if its reduced cost is 0.
    #[inline(always)]
    pub fn leeway(&self, j: usize, bound: f64, threshold: f64) -> f64 {
        // Three roundings to nearest lose less than this factor adds.
        let units = (bound - threshold) / self.reduced_costs[j].abs() * (1.0 + 4.0 * f64::EPSILON);
        if units >= 0.0 { units.floor() } else { f64::INFINITY }
    }

    /// Zeroes the multipliers that cannot be used, and gives each other one to `visit` with the side that it prices.
    #[inline(always)]
    fn price_rows(&mut self, mut visit: impl FnMut(usize, f64, f64)) {
        for (i, (y, &(lower, upper))) in self.duals.iter_mut().zip(&self.floats.sides).enumerate() {
            let side = if *y > 0.0 { upper } else { lower };
            let usable = (y.abs() > 1.0 / WILD) & (y.abs() < WILD) & side.is_finite();
            *y = if usable { *y } else { 0.0 };
            visit(i, *y, if usable { side } else { 0.0 });
        }
    }

    /// A bound on the objective, at the cost of about one pivot.
    ///
    /// Its error term is fixed by the program's own box, so it is weak where that is very wide, and NaN or infinite
    /// where it is unbounded. Callers ask whether it is *less* than a threshold, which then fails.
    #[inline(always)]
    pub fn quick<S: Simd>(&mut self, simd: S) -> f64 {
        let floats = self.floats;
        let (mut bound, mut size) = (0.0, floats.objective_size);
        self.price_rows(|i, y, side| {
            bound += y * side;
            size += y.abs() * floats.row_sizes[i];
        });
        let (rows, zero) = (floats.sides.len(), f64x8::splat(simd, 0.0));
        let duals = &self.duals[..rows];
        let mut best = zero;
        let boxes = self.lower.as_chunks::<LANES>().0.iter().zip(self.upper.as_chunks::<LANES>().0);
        let mut add = |d: f64x8<S>, (lower, upper)| {
            let end = d.simd_gt(zero).select(f64x8::load_array_ref(simd, upper), f64x8::load_array_ref(simd, lower));
            best = d.mul_add(end, best);
        };
        match &floats.matrix {
            Matrix::Dense(lines) => {
                let columns = floats.costs.as_chunks::<LANES>().0.iter().zip(lines.chunks_exact(rows));
                for (((costs, lines), reduced_costs), ends) in
                    columns.zip(self.reduced_costs.as_chunks_mut().0).zip(boxes)
                {
                    let mut priced = zero;
                    for (line, &y) in lines.iter().zip(duals) {
                        priced = f64x8::load_array_ref(simd, &line.0).mul_add(y, priced);
                    }
                    let d = f64x8::load_array_ref(simd, costs) - priced;
                    d.store_array(reduced_costs);
                    add(d, ends);
                }
            }
            Matrix::Sparse(terms) => {
                self.reduced_costs.copy_from_slice(&floats.costs);
                for (terms, &y) in terms.iter().zip(duals).filter(|row| *row.1 != 0.0) {
                    terms.iter().for_each(|&(j, a)| self.reduced_costs[j as usize] -= y * a);
                }
                for (reduced_costs, ends) in self.reduced_costs.as_chunks::<LANES>().0.iter().zip(boxes) {
                    add(f64x8::load_array_ref(simd, reduced_costs), ends);
                }
            }
        }
        let roundings = 2 * rows + self.reduced_costs.len() / LANES + 2 * LANES;
        bound + best.reduce_sum() + (gamma(roundings) * size + UNDERFLOW)
    }

    /// A number K for which every point of the program's own box has `c·x <= K + d·x`, where d holds the
    /// [reduced costs](Self::reduced_cost) that this leaves. It may be infinite or NaN.
    pub fn constant(&mut self, kernel: Kernel) -> f64 {
        on_kernel!(kernel, simd => self.quick(simd));
        let floats = self.floats;
        let (mut constant, mut size) = (0.0, floats.objective_size);
        self.price_rows(|i, y, side| {
            constant += y * side;
            size += y.abs() * floats.row_sizes[i];
        });
        constant + (gamma(2 * floats.sides.len() + 2 * LANES) * size + UNDERFLOW)
    }

    /// A bound on the objective whose error term follows the present box, column by column. It may be infinite.
    pub fn careful(&mut self) -> f64 {
        self.reduced_costs.copy_from_slice(&self.floats.costs);
        self.careful_from_costs()
    }

    /// Whether the multipliers show that the box holds no point: their bound on a zero objective is negative.
    pub fn refutes(&mut self) -> bool {
        self.reduced_costs.fill(0.0);
        self.careful_from_costs() < 0.0
    }

    fn careful_from_costs(&mut self) -> f64 {
        let (mut bound, mut size) = (0.0, 0.0);
        self.price_rows(|_, y, side| {
            bound += y * side;
            size += (y * side).abs();
        });
        let rows = self.floats.sides.len();
        self.magnitudes.clear();
        self.magnitudes.extend(self.reduced_costs.iter().map(|cost| cost.abs()));
        match &self.floats.matrix {
            Matrix::Dense(lines) => {
                let reduced_costs = self.reduced_costs.as_chunks_mut::<LANES>().0.iter_mut();
                for ((d, sizes), lines) in
                    reduced_costs.zip(self.magnitudes.as_chunks_mut::<LANES>().0).zip(lines.chunks(rows))
                {
                    for (line, y) in lines.iter().zip(&self.duals) {
                        *d = std::array::from_fn(|lane| d[lane] - y * line.0[lane]);
                        *sizes = std::array::from_fn(|lane| sizes[lane] + (y * line.0[lane]).abs());
                    }
                }
            }
            Matrix::Sparse(terms) => {
                for (terms, &y) in terms.iter().zip(&self.duals).filter(|row| *row.1 != 0.0) {
                    for &(j, a) in terms {
                        self.reduced_costs[j as usize] -= y * a;
                        self.magnitudes[j as usize] += (y * a).abs();
                    }
                }
            }
        }
        let boxes = self.lower.iter().zip(&self.upper);
        for ((d, &magnitude), (&lower, &upper)) in self.reduced_costs.iter_mut().zip(&self.magnitudes).zip(boxes) {
            // The true d_j is within `error` of this one.
            let error = gamma(rows + 2) * magnitude;
            let term = if d.abs() > error {
                let end = if *d > 0.0 { upper } else { lower };
                let term = if end.is_finite() { *d * end + error * end.abs() } else { f64::INFINITY };
                *d -= error.copysign(*d);
                term
            } else {
                *d = 0.0;
                if magnitude == 0.0 { 0.0 } else { 2.0 * error * lower.abs().max(upper.abs()) }
            };
            bound += term;
            size += term.abs();
        }
        bound + (gamma(rows + self.reduced_costs.len()) * size + UNDERFLOW)
    }
}
