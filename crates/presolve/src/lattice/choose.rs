//! The choice of a basis for a block, and whether it is worth the change.

use psa_model::Number;
use psa_projection::{Domain, Side};

use super::block::{Block, Shape, whole_terms};
use super::hermite::{Coset, unit_vector};
use super::lll::Basis;
use super::{WIDE, log2};
use crate::options::{Run, WorkLimit};
use crate::program::Constraint;
use crate::program::terms::{bits, primitive};
use crate::relaxation::{Halt, Relaxation};

/// log2 of the factor by which the estimated tree must shrink to pay for the rows that old bounds become.
const LEAST_GAIN: f64 = 6.0;
/// From this log2 width on, a search that strays is lost, and the smaller gain is enough.
const VAST: f64 = 16.0;
const LEAST_GAIN_IF_VAST: f64 = 2.0;
/// log2 of the number of tied points from which a ridge is worth the change.
const RIDGE: f64 = 10.0;
/// Vectors are reduced between equalities once their entries have grown by this many bits.
const GROWTH_BITS: usize = 96;
/// The most times that the cap is made shallower: a truer shape against two linear programs a form each time.
const CAP_ROUNDS: usize = 4;
/// A cap is shallow enough when it has at most this many bits too much volume for each dimension.
const SPARE_BITS: f64 = 1.0;

/// A coset in a reduced basis, and the shape that it was reduced for.
struct Choice {
    coset: Coset,
    shape: Shape,
    /// For each vector, log2 of how many of its multiples fit once those of the later ones are fixed, or else 0.
    fits: Vec<f64>,
}

/// The integer solutions of the block's integer equalities in a reduced basis, if that promises a much smaller tree.
pub(super) fn better_basis(
    block: &Block,
    whole: bool,
    run: &Run,
    limit: &mut WorkLimit,
) -> Result<Option<Coset>, Halt> {
    let shape = block.shape(None, run, limit)?;
    let widest = shape.widths[block.real..].iter().copied().fold(0.0, f64::max);
    let mut coset = solve_equalities(block, &shape, limit)?;
    let fits = reduce(&mut coset, block.real, &shape, limit)?;
    let mut choice = Choice { coset, shape, fits };
    // A sweep that finds no point near the optimum would crawl along the whole of a long thin region.
    let slender = whole && choice.coset.unimodular && widest >= VAST && gain(block, &choice, 1, limit)? >= VAST;
    // If this reaches the work limit, the last complete choice stands.
    if whole && limit.with_half(|half| focus_on_optimum(block, &mut choice, run, half)) == Err(Halt::Infeasible) {
        return Err(Halt::Infeasible);
    }
    if !slender && (choice.coset.unimodular || widest < WIDE) {
        let least = if whole && widest >= VAST { LEAST_GAIN_IF_VAST } else { LEAST_GAIN };
        // A ridge of ties along the optimum is as long in any basis, but costs one step once it is an axis.
        let is_ridge = whole && widest >= RIDGE && gain(block, &choice, 1, limit)? >= RIDGE;
        if !is_ridge && gain(block, &choice, 0, limit)? < least {
            return Ok(None);
        }
    }
    Ok(Some(choice.coset))
}

/// log2 of how much smaller the tree is than on the axes, without its `skipped` deepest levels. The deepest costs one
/// step however many multiples fit, since the LP finds the best of them.
fn gain(block: &Block, choice: &Choice, skipped: usize, limit: &mut WorkLimit) -> Result<f64, Halt> {
    let axes = (0..block.columns.len()).map(|at| unit_vector(block.columns.len(), at)).collect();
    let old = fitting(&mut Basis::new(axes, block.real, &choice.shape.metric), &choice.shape, limit)?;
    Ok(old.iter().skip(skipped).sum::<f64>() - choice.fits.iter().skip(skipped).sum::<f64>())
}

fn solve_equalities(block: &Block, shape: &Shape, limit: &mut WorkLimit) -> Result<Coset, Halt> {
    let length = block.columns.len();
    let mut coset = Coset::whole(length, block.real..length);
    let mut reduced_length = 0;
    for (i, row) in block.program.rows.iter().enumerate() {
        let Some(value) = row.sides.single().filter(|_| block.program.is_integer_row(i)) else { continue };
        if !value.is_integer() {
            return Err(Halt::Infeasible);
        }
        if coset.longest() > reduced_length + GROWTH_BITS {
            reduce(&mut coset, block.real, shape, limit)?;
            reduced_length = coset.longest();
        }
        coset.intersect(&whole_terms(&row.terms), &value.to_integer(), limit)?;
    }
    Ok(coset)
}

/// Reduces the basis for a shape, and returns how many multiples fit. If that is over the work limit, nothing changes.
fn reduce(coset: &mut Coset, real: usize, shape: &Shape, limit: &mut WorkLimit) -> Result<Vec<f64>, Halt> {
    let axes = (0..real).map(|at| unit_vector(coset.origin.len(), at));
    let mut basis = Basis::new(axes.chain(coset.vectors.iter().cloned()).collect(), real, &shape.metric);
    basis.reduce(limit).ok_or(Halt::Stopped)?;
    let fits = fitting(&mut basis, shape, limit)?;
    coset.origin = basis.reduce_point(coset.origin.clone(), limit).ok_or(Halt::Stopped)?;
    coset.vectors = basis.vectors.split_off(real);
    Ok(fits)
}

fn fitting(basis: &mut Basis, shape: &Shape, limit: &mut WorkLimit) -> Result<Vec<f64>, Halt> {
    let lengths = basis.log_lengths(limit).ok_or(Halt::Stopped)?;
    Ok(lengths.iter().map(|length| (shape.scale - length).max(0.0)).collect())
}

/// Reduces the basis for the cap of the polytope round the relaxation's optimum, where the search will be.
///
/// The cap is to hold a few points, going by its volume. It is about a simplex, which in k dimensions fills 1/k! of its
/// box and shrinks with the k-th power of its depth.
fn focus_on_optimum(block: &Block, choice: &mut Choice, run: &Run, limit: &mut WorkLimit) -> Result<(), Halt> {
    let objective = primitive(block.program.objective());
    let mut cap: Option<(Number, f64)> = None;
    for _ in 0..CAP_ROUNDS {
        let dimensions = choice.fits.iter().filter(|&&fit| fit > 0.0).count();
        let wanted: f64 = (1..=dimensions).map(|k| (k as f64).log2()).sum();
        let excess = (choice.fits.iter().sum::<f64>() - wanted) / dimensions.max(1) as f64;
        if objective.is_empty() || excess <= 2.0 * SPARE_BITS {
            break;
        }
        let (best, depth) = match cap {
            Some(cap) => cap,
            None => {
                let mut relaxation = Relaxation::new(&block.program.columns, &block.program.rows, run)?;
                let Some(best) = relaxation.extreme(&objective, Side::Lower)? else { break };
                let reach = objective.iter().map(|(j, c)| choice.shape.widths[*j] + bits(c) as f64).fold(0.0, f64::max);
                let depth = relaxation.extreme(&objective, Side::Upper)?.map_or(reach, |worst| log2(&(worst - &best)));
                (best, depth)
            }
        };
        if depth <= 0.0 {
            break;
        }
        let depth = (depth - excess + SPARE_BITS).max(0.0);
        let upper = best.ceil() + Number::from_integer(dashu_int::IBig::ONE << depth.round() as usize);
        let row = Constraint::new(objective.clone(), Domain { lower: None, upper: Some(upper) });
        let shape = block.shape(Some(row), run, limit)?;
        choice.fits = reduce(&mut choice.coset, block.real, &shape, limit)?;
        (choice.shape, cap) = (shape, Some((best, depth)));
    }
    Ok(())
}
