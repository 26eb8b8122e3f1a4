//! A change of integer variables to a reduced lattice basis.
//!
//! Branching on wide integers does not end where the polytope is thin in a direction that is not an axis. In a metric
//! that makes the polytope round, the last vectors of an LLL-reduced basis cross its thin directions, so few of their
//! multiples fit. Integer equalities are solved first, and only their kernel is reduced (Aardal, Hurkens and Lenstra);
//! other rows only shape the metric (the range-space reformulation of Krishnamoorthy and Pataki).
//!
//! Floats choose the metric and judge the gain. The change itself is a bijection whatever they choose.

mod block;
mod hermite;
mod lll;
mod select;

use dashu_base::EstimatedLog2;
use psa_model::Number;

use self::block::{Block, Shape, whole_terms};
use self::hermite::{Coset, unit_vector};
use self::lll::{Basis, Vector};
use self::select::Group;
use crate::options::{Budget, Run};
use crate::program::{Column, Constraint, Infeasible, Interval, Outcome, Program, Side, Terms};
use crate::relaxation::{Halt, Relaxation};

/// log2 of the number of values from which an integer counts as wide.
const WIDE: f64 = 7.0;
/// log2 of the factor by which the estimated tree must shrink to pay for the rows that old bounds become.
const LEAST_GAIN: f64 = 6.0;
/// From this log2 width on, a search that strays is lost, and the smaller gain is enough.
const VAST: f64 = 16.0;
const LEAST_GAIN_IF_VAST: f64 = 2.0;
/// The work of a pass, in products of short numbers: about two seconds.
const MOST_WORK: usize = 40_000_000;
/// The units of work that the linear programs of a block cost for each entry of its matrix and each form.
const LP_WORK: usize = 20;
/// Vectors are reduced between equalities once their entries have grown by this many bits.
const GROWTH_BITS: usize = 96;

fn log2(value: &Number) -> f64 {
    f64::from(value.to_rational().log2_est())
}

/// log2 of the number of whole values in a range that starts at one; infinite for an open range.
fn log_width(range: &Interval) -> f64 {
    range.width().map_or(f64::INFINITY, |width| match width.to_i64() {
        Some(width) => (width as f64 + 1.0).log2(),
        None => log2(&(width + Number::ONE)),
    })
}

/// Reformulates each group of columns where that promises a much smaller tree.
pub(crate) fn reformulate(program: &mut Program, run: &Run) -> Outcome {
    let mut budget = run.budget(MOST_WORK);
    for group in select::groups(program) {
        if !budget.spend(program.nonzeros() * group.columns.len()) {
            break;
        }
        if reformulate_group(program, &group, run, &mut budget) == Err(Halt::Infeasible) {
            return Err(Infeasible);
        }
    }
    Ok(())
}

fn reformulate_group(program: &mut Program, group: &Group, run: &Run, budget: &mut Budget) -> Result<(), Halt> {
    let mut block = Block::new(program, group);
    let (rows, columns) = (block.program.rows.len(), block.columns.len());
    budget.spend(LP_WORK * rows * columns * (rows + columns) / 4);
    let shape = block.shape(run)?;
    let (coset, lengths) = reduced_coset(&block, &shape, budget)?;
    let widest = shape.widths[block.real..].iter().copied().fold(0.0, f64::max);
    if coset.unimodular || widest < WIDE {
        let axes = (0..columns).map(|at| unit_vector(columns, at)).collect();
        let old_lengths = Basis::new(axes, block.real, &shape.metric).log_lengths(budget).ok_or(Halt::Stopped)?;
        // So many multiples of each vector fit once the later ones are fixed, and the tree has about their product.
        let tree = |lengths: &[f64]| lengths.iter().map(|length| (shape.scale - length).max(0.0)).sum::<f64>();
        let least = if group.whole && widest >= VAST { LEAST_GAIN_IF_VAST } else { LEAST_GAIN };
        if tree(&old_lengths) - tree(&lengths) < least {
            return Ok(());
        }
    }
    change_basis(&mut block.program, &(0..columns).collect::<Vec<_>>(), &coset);
    bound_multiples(&mut block.program, columns, run)?;
    let first = program.columns.len();
    change_basis(program, &block.columns, &coset);
    for (column, bounded) in program.columns[first..].iter_mut().zip(&block.program.columns[columns..]) {
        column.domain = bounded.domain.clone();
    }
    if group.whole {
        program.order.splice(0..0, (first..program.columns.len()).rev());
    }
    Ok(())
}

/// The integer solutions of the block's integer equalities in a reduced basis, and its orthogonal log lengths.
fn reduced_coset(block: &Block, shape: &Shape, budget: &mut Budget) -> Result<(Coset, Vec<f64>), Halt> {
    let length = block.columns.len();
    let mut coset = Coset::whole(length, block.real..length);
    let reduce = |coset: &mut Coset, budget: &mut Budget| {
        let real = (0..block.real).map(|at| unit_vector(length, at));
        let vectors: Vec<Vector> = real.chain(std::mem::take(&mut coset.vectors)).collect();
        let mut basis = Basis::new(vectors, block.real, &shape.metric);
        basis.reduce(budget)?;
        coset.origin = basis.reduce_point(std::mem::take(&mut coset.origin), budget)?;
        let lengths = basis.log_lengths(budget)?;
        coset.vectors = basis.vectors.split_off(block.real);
        Some(lengths)
    };
    let mut reduced_length = 0;
    for (i, row) in block.program.rows.iter().enumerate() {
        let Some(value) = row.sides.value().filter(|_| block.program.is_integer_row(i)) else { continue };
        if !value.is_integer() {
            return Err(Halt::Infeasible);
        }
        if coset.longest() > reduced_length + GROWTH_BITS {
            reduce(&mut coset, budget).ok_or(Halt::Stopped)?;
            reduced_length = coset.longest();
        }
        coset.intersect(&whole_terms(&row.terms), &value.to_integer(), budget)?;
    }
    let lengths = reduce(&mut coset, budget).ok_or(Halt::Stopped)?;
    Ok((coset, lengths))
}

/// Replaces the integers among `columns` by free multiples of the coset's vectors. Their bounds become rows.
fn change_basis(program: &mut Program, columns: &[usize], coset: &Coset) {
    let first = program.columns.len();
    program.columns.extend(coset.vectors.iter().map(|_| Column {
        domain: Interval::ALL,
        integer: true,
        cost: Number::ZERO,
    }));
    for (at, &j) in columns.iter().enumerate() {
        if program.columns[j].integer {
            let entries = coset.vectors.iter().map(|vector| Number::from_integer(vector[at].clone()));
            let terms: Terms = (first..).zip(entries).filter(|term| !term.1.is_zero()).collect();
            program.rows.push(Constraint::new(vec![(j, Number::ONE)], program.columns[j].domain.clone()));
            program.substitute(j, Number::from_integer(coset.origin[at].clone()), terms, 0..program.rows.len());
        }
    }
}

/// Bounds the columns from `first` on by the relaxation, the thinnest first, so that its rounding narrows the others.
fn bound_multiples(program: &mut Program, first: usize, run: &Run) -> Result<(), Halt> {
    let mut relaxation = Relaxation::new(&program.columns, &program.rows, run)?;
    for j in (first..program.columns.len()).rev() {
        for side in Side::BOTH {
            if let Some(bound) = relaxation.extreme(&[(j, Number::ONE)], side)? {
                program.tighten(j, side, bound)?;
                relaxation.set_domain(j, &program.columns[j].domain);
            }
        }
    }
    Ok(())
}
