//! A change of integer variables to a reduced lattice basis.
//!
//! Branching on wide integers does not end where the polytope is thin in a direction that is not an axis. In a metric
//! that makes the polytope round, the last vectors of an LLL-reduced basis cross its thin directions, so few of their
//! multiples fit. Integer equalities are solved first, and only their kernel is reduced (Aardal, Hurkens and Lenstra);
//! other rows only shape the metric (the range-space reformulation of Krishnamoorthy and Pataki).
//!
//! Floats choose the metric and judge the gain. The change itself is a bijection whatever they choose.

mod block;
mod choose;
mod coordinates;
mod hermite;
mod lll;
mod select;

use dashu_base::EstimatedLog2;
use psa_model::Number;
use psa_projection::{Domain, Side};

use self::block::Block;
pub use self::coordinates::reduced_coordinates;
use self::hermite::Coset;
use self::select::Group;
use crate::options::{Run, WorkLimit};
use crate::program::{Column, Constraint, Infeasible, Outcome, Terms, WorkingModel};
use crate::relaxation::{Halt, Relaxation};

/// log2 of the number of values from which an integer counts as wide.
const WIDE: f64 = 7.0;
/// The work of a pass, in products of short numbers: a few seconds.
const MOST_WORK: usize = 100_000_000;

fn log2(value: &Number) -> f64 {
    f64::from(value.to_rational().log2_est())
}

/// log2 of the number of whole values in a range that starts at one; infinite for an open range.
fn log_width(range: &Domain) -> f64 {
    range.width().map_or(f64::INFINITY, |width| match width.to_i64() {
        Some(width) => (width as f64 + 1.0).log2(),
        None => log2(&(width + Number::ONE)),
    })
}

/// Reformulates each group of columns where that promises a much smaller tree.
pub(crate) fn reformulate(program: &mut WorkingModel, run: &Run) -> Outcome {
    let mut limit = run.work_limit(MOST_WORK);
    for group in select::groups(program) {
        if !limit.spend(program.nonzeros() * group.columns.len()) {
            break;
        }
        if reformulate_group(program, &group, run, &mut limit) == Err(Halt::Infeasible) {
            return Err(Infeasible);
        }
    }
    Ok(())
}

fn reformulate_group(program: &mut WorkingModel, group: &Group, run: &Run, limit: &mut WorkLimit) -> Result<(), Halt> {
    let mut block = Block::new(program, group);
    let columns = block.columns.len();
    let Some(coset) = choose::better_basis(&block, group.whole, run, limit)? else { return Ok(()) };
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

/// Replaces the integers among `columns` by free multiples of the coset's vectors. Their bounds become rows.
fn change_basis(program: &mut WorkingModel, columns: &[usize], coset: &Coset) {
    let first = program.columns.len();
    program.columns.extend(coset.vectors.iter().map(|_| Column {
        domain: Domain::ALL,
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
fn bound_multiples(program: &mut WorkingModel, first: usize, run: &Run) -> Result<(), Halt> {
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
