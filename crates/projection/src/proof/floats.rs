//! A program in floating point, with what a proof needs to know about its rounding.

use psa_model::Number;
use psa_simplex::engine::Lp;

use crate::tuning::{ABSOLUTE_MARGIN, DENSE, RELATIVE_MARGIN};
use crate::{Level, Program};

pub(super) const LANES: usize = 8;
/// Coefficients lie within this factor of 1, and finite bounds under it. No product in a proof can then overflow,
/// and none that matters can underflow.
const LARGEST: f64 = 1e40;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Line(pub [f64; LANES]);

pub(super) enum Matrix {
    /// For each eight columns, one line for each row.
    Dense(Vec<Line>),
    Sparse(Vec<Vec<(u32, f64)>>),
}

/// A program with each row and the objective scaled by a power of two, so that its largest coefficient is near 1.
///
/// Coefficients are rounded to nearest, which proofs allow for. Bounds are rounded outward. The objective leaves out
/// the program's constant.
pub struct Floats {
    /// Like `lower` and `upper`, padded with zeros to whole lines.
    pub(super) costs: Vec<f64>,
    pub(super) lower: Vec<f64>,
    pub(super) upper: Vec<f64>,
    pub(super) matrix: Matrix,
    pub(super) sides: Vec<(f64, f64)>,
    /// For each row, a bound on the sum of the magnitudes of its terms and its side.
    pub(super) row_sizes: Vec<f64>,
    /// The same for the objective.
    pub(super) objective_size: f64,
    pub(crate) row_scales: Vec<f64>,
    pub(crate) objective_scale: f64,
    constant: Number,
    lp: Lp,
}

/// The numbers as floats, and the power of two by which they were multiplied.
fn scaled<'a>(numbers: impl Iterator<Item = &'a Number>) -> Option<(Vec<f64>, f64)> {
    let in_range = |value: f64| (1.0 / LARGEST..=LARGEST).contains(&value.abs());
    let float = |number: &Number| Some(number.to_f64()).filter(|&value| number.is_zero() || in_range(value));
    let mut values = numbers.map(float).collect::<Option<Vec<f64>>>()?;
    let largest = values.iter().fold(0.0, |largest, value| value.abs().max(largest));
    // The bits of the exponent alone are the power of two just under a float.
    let scale = if largest == 0.0 { 1.0 } else { 1.0 / f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits()) };
    values.iter_mut().for_each(|value| *value *= scale);
    Some((values, scale))
}

/// Bounds that are at least as wide, and are 0, infinite or within [`LARGEST`] of 1.
fn outward(lower: &Option<Number>, upper: &Option<Number>) -> (f64, f64) {
    let up = |value: f64| match value {
        _ if value > LARGEST => f64::INFINITY,
        _ if value > 0.0 => value.max(1.0 / LARGEST),
        _ if value > -1.0 / LARGEST => 0.0,
        _ => value.max(-LARGEST),
    };
    let lower = lower.as_ref().map_or(f64::NEG_INFINITY, |lower| 0.0 - up(-lower.to_f64_down()));
    (lower, upper.as_ref().map_or(f64::INFINITY, |upper| up(upper.to_f64_up())))
}

impl Floats {
    /// `None` if some coefficient is too large or too small.
    pub fn new(program: &Program) -> Option<Floats> {
        let (n, m) = (program.variables(), program.rows.len());
        let bounds: Vec<_> = program.domains.iter().map(|x| outward(&x.lower, &x.upper)).collect();
        let (mut costs, objective_scale) = scaled(program.costs.iter())?;
        let reach: Vec<f64> = bounds.iter().map(|(lower, upper)| lower.abs().max(upper.abs())).collect();
        let objective_size = costs.iter().zip(&reach).filter(|term| *term.0 != 0.0).map(|(c, x)| c.abs() * x).sum();
        let (mut lower, mut upper): (Vec<f64>, Vec<f64>) = bounds.iter().copied().unzip();
        let mut lp = Lp::new(costs.clone(), bounds);
        for values in [&mut costs, &mut lower, &mut upper] {
            values.resize(n.next_multiple_of(LANES), 0.0);
        }

        let mut matrix = if program.nonzeros() as f64 > DENSE * (n * m) as f64 {
            Matrix::Dense(vec![Line::default(); n.div_ceil(LANES) * m])
        } else {
            Matrix::Sparse(Vec::new())
        };
        let (mut sides, mut row_sizes, mut row_scales) = (Vec::new(), Vec::new(), Vec::new());
        for (i, row) in program.rows.iter().enumerate() {
            let (values, scale) = scaled(row.terms.iter().map(|term| &term.1))?;
            let (lower, upper) = outward(&row.lower, &row.upper);
            let (lower, upper) = (lower * scale, upper * scale);
            let terms = || row.terms.iter().map(|term| term.0.index()).zip(values.iter().copied());
            match &mut matrix {
                Matrix::Dense(lines) => terms().for_each(|(j, a)| lines[j / LANES * m + i].0[j % LANES] = a),
                Matrix::Sparse(rows) => rows.push(terms().map(|(j, a)| (j as u32, a)).collect()),
            }
            if values.len() == n {
                lp.add_dense_row(&values, lower, upper);
            } else {
                lp.add_sparse_row(terms(), lower, upper);
            }
            let side = [lower, upper].into_iter().filter(|side| side.is_finite()).map(f64::abs).fold(0.0, f64::max);
            row_sizes.push(side + terms().map(|(j, a)| a.abs() * reach[j]).sum::<f64>());
            sides.push((lower, upper));
            row_scales.push(scale);
        }
        let constant = program.constant.clone();
        Some(Floats {
            costs,
            lower,
            upper,
            matrix,
            sides,
            row_sizes,
            objective_size,
            row_scales,
            objective_scale,
            constant,
            lp,
        })
    }

    /// The same data, for the simplex.
    pub fn lp(&self) -> &Lp {
        &self.lp
    }

    /// What one unit of the program's objective is here.
    #[inline]
    pub fn objective_scale(&self) -> f64 {
        self.objective_scale
    }

    /// What one unit of each row is here.
    pub fn row_scales(&self) -> &[f64] {
        &self.row_scales
    }

    /// A proven bound under this number is under the level.
    pub fn threshold(&self, level: &Level) -> f64 {
        (&level.value - &self.constant).to_f64_down() * self.objective_scale
    }

    /// How far an LP's value must be from a threshold for its proof to be likely to succeed. It never decides an answer.
    pub fn margin(&self, threshold: f64) -> f64 {
        ABSOLUTE_MARGIN + RELATIVE_MARGIN * threshold.abs()
    }

    /// A proven bound in the program's terms, if it is finite.
    pub fn to_program(&self, bound: f64) -> Option<Number> {
        Some(Number::from_f64_exact(bound / self.objective_scale)? + &self.constant)
    }
}
