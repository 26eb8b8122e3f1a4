//! Rows that are multiples of each other.

use crate::options::Run;
use crate::program::terms::mix;
use crate::program::{Infeasible, Outcome, WorkingModel};

/// How many terms of a row are hashed: enough to tell nearly all rows apart without reading long ones.
const HASHED_TERMS: usize = 32;
/// How many earlier rows of the same hash a row is compared with, which bounds the work on near copies.
const COMPARISONS: usize = 8;

/// Merges parallel rows into one with the tighter sides. Propagation has scaled them alike, up to their sign.
pub(crate) fn merge_parallel_rows(program: &mut WorkingModel, run: &Run) -> Outcome {
    let hash = |i: usize| {
        let terms = &program.rows[i].terms;
        let sample = terms.iter().step_by(terms.len() / HASHED_TERMS + 1);
        sample.fold(terms.len() as u64, |hash, (j, a)| mix(mix(hash, *j as u64), a.to_f64().abs().to_bits()))
    };
    let rows = (0..program.rows.len()).filter(|&i| !program.rows[i].terms.is_empty());
    let mut hashed: Vec<(u64, usize)> = rows.map(|i| (hash(i), i)).collect();
    hashed.sort_unstable();
    for group in hashed.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1) {
        let mut distinct: Vec<usize> = Vec::new();
        for &(_, i) in group {
            let terms = &program.rows[i].terms;
            if !run.proceed(terms.len()) {
                return Ok(());
            }
            let twin = distinct.iter().rev().take(COMPARISONS).find_map(|&k| {
                let other = &program.rows[k].terms;
                let ratio = &other[0].1 / &terms[0].1;
                let parallel = other.len() == terms.len()
                    && other.iter().zip(terms).all(|(x, y)| x.0 == y.0 && x.1 == &y.1 * &ratio);
                parallel.then_some((k, ratio))
            });
            let Some((k, ratio)) = twin else {
                distinct.push(i);
                continue;
            };
            let sides = program.take_row(i).sides.scaled(&ratio);
            program.rows[k].sides = program.rows[k].sides.intersection(&sides);
            if program.rows[k].sides.is_empty() {
                return Err(Infeasible);
            }
        }
    }
    Ok(())
}
