//! Columns that are alike in every row and in the objective.

use psa_model::Number;

use crate::options::Run;
use crate::program::terms::mix;
use crate::program::{Outcome, Step, Transpose, WorkingModel};

/// Merges integer columns that are equal up to their sign, and continuous ones that are multiples of each other.
pub(crate) fn merge_identical_columns(program: &mut WorkingModel, run: &Run) -> Outcome {
    let hashes = hash_columns(program);
    // An open-addressed table of the first column with each hash.
    let shift = (2 * hashes.len() as u64 + 1).leading_zeros();
    let mut table = vec![u32::MAX; 1 << (64 - shift)];
    let mut transpose = None;
    for (k, &(hash, scale)) in hashes.iter().enumerate().take(u32::MAX as usize) {
        if scale == 0.0 || program.columns[k].is_fixed() {
            continue;
        }
        let mut slot = (hash >> shift) as usize;
        while table[slot] != u32::MAX && hashes[table[slot] as usize].0 != hash {
            slot = (slot + 1) & (table.len() - 1);
        }
        if table[slot] == u32::MAX {
            table[slot] = k as u32;
            continue;
        }
        let (j, transpose) = (table[slot] as usize, &*transpose.get_or_insert_with(|| Transpose::of(program)));
        if !run.proceed(transpose.places(k).len()) {
            break;
        }
        if let Some(ratio) = ratio(program, transpose, j, k) {
            merge(program, j, k, ratio);
        }
    }
    Ok(())
}

/// For each column, a hash of its coefficients and cost after scaling, and that scale: 0 for a column in no row.
fn hash_columns(program: &WorkingModel) -> Vec<(u64, f64)> {
    let mut hashes = vec![(0u64, 0.0); program.columns.len()];
    for (i, row) in program.rows.iter().enumerate() {
        for (j, a) in &row.terms {
            let ((hash, scale), a) = (&mut hashes[*j], a.to_f64());
            if *scale == 0.0 {
                *scale = if program.columns[*j].integer { a.signum() } else { a };
            }
            *hash = mix(hash.wrapping_add(i as u64), (a / *scale).to_bits());
        }
    }
    for ((hash, scale), column) in hashes.iter_mut().zip(&program.columns) {
        // Adding 0 makes a negative zero positive.
        *hash = mix(*hash ^ u64::from(column.integer), (column.cost.to_f64() / *scale + 0.0).to_bits());
    }
    hashes
}

/// The r with column k = r * column j, if the two can merge.
fn ratio(program: &WorkingModel, transpose: &Transpose, j: usize, k: usize) -> Option<Number> {
    let entry = |&(i, at): &(usize, usize)| &program.rows[i].terms[at].1;
    let (first, second) = (transpose.places(j), transpose.places(k));
    let ratio = entry(&second[0]) / entry(&first[0]);
    let (kept, other) = (&program.columns[j], &program.columns[k]);
    let alike = kept.integer == other.integer
        && (!kept.integer || ratio.abs() == 1)
        && other.cost == &kept.cost * &ratio
        && first.len() == second.len()
        && first.iter().zip(second).all(|(x, y)| x.0 == y.0 && *entry(y) == entry(x) * &ratio);
    alike.then_some(ratio)
}

/// Column j now stands for x_j + ratio * x_k.
fn merge(program: &mut WorkingModel, j: usize, k: usize, ratio: Number) {
    let (sides, domain) = (program.columns[j].domain.clone(), program.columns[k].domain.clone());
    program.columns[j].domain = sides.plus(&domain.scaled(&ratio));
    program.fix(k, Number::ZERO);
    let terms = vec![(j, Number::ONE), (k, -&ratio)];
    program.steps.push(Step::Assign { column: j, constant: Number::ZERO, terms });
    program.steps.push(Step::Choose { column: k, domain, a: -ratio, rest: vec![(j, Number::ONE)], sides });
}
