//! Cutting planes: rows that every feasible point obeys and the LP optimum does not.
//!
//! Floats choose which rows to add up ([`paths`]), and which [`rounding`] or [`cover`] of the sum to take. The sum, the
//! rule and the shortening of the [`cut`] are then worked out in rationals, and each is valid whatever was chosen.

mod cover;
mod cut;
mod inequality;
mod paths;
mod rounding;
mod space;

use psa_model::Row;
use psa_projection::{Halt, Program, Stop};

use cut::Cut;
use inequality::Inequality;
use paths::Paths;
use space::{Form, Space};

/// Of two cuts whose normals have a larger cosine than this, only the one of higher efficacy is taken.
const MOST_PARALLEL: f64 = 0.9;
/// A round takes no more cuts once they have this many terms.
const MOST_TERMS: usize = 100_000;

/// Up to `most` cuts that cut off the LP optimum `point`, each in another direction. Every variable must be bounded.
pub(crate) fn separate(program: &Program, point: &[f64], most: usize, stop: Stop) -> Result<Vec<Row>, Halt> {
    select(candidates(program, point, stop)?, program.variables(), most, stop)
}

fn candidates(program: &Program, point: &[f64], stop: Stop) -> Result<Vec<Cut>, Halt> {
    let space = &Space::new(program, point);
    let (mut form, mut scratch, mut cuts) = (Form::new(space), Form::new(space), Vec::new());
    let mut cut_from = |form: &Form| {
        let bases = [false, true].into_iter().filter_map(|opposite| Inequality::new(space, form, opposite));
        let rules = bases.flat_map(|base| [cover::lift(space, base.clone()), rounding::round(space, base)]).flatten();
        let best = rules
            .filter_map(|rule| Cut::new(space, &rule, &mut scratch))
            .max_by(|a, b| a.efficacy.total_cmp(&b.efficacy));
        best.map(|cut| cuts.push(cut)).is_some()
    };
    let paths = Paths::new(space);
    for row in 0..program.rows().len() {
        if stop() {
            return Err(Halt::Stopped);
        }
        paths.follow(row, &mut form, &mut cut_from);
    }
    Ok(cuts)
}

fn select(mut cuts: Vec<Cut>, variables: usize, most: usize, stop: Stop) -> Result<Vec<Row>, Halt> {
    cuts.sort_by(|a, b| b.efficacy.total_cmp(&a.efficacy));
    let (mut taken, mut terms, mut normal) = (Vec::<Cut>::new(), 0, vec![0.0; variables]);
    for cut in cuts {
        if stop() {
            return Err(Halt::Stopped);
        }
        if taken.len() == most || terms > MOST_TERMS {
            break;
        }
        cut.normal.iter().for_each(|&(j, a)| normal[j] = a);
        let cosine = |other: &Cut| other.normal.iter().map(|&(j, a)| a * normal[j]).sum::<f64>();
        let is_new = taken.iter().all(|other| cosine(other) <= MOST_PARALLEL);
        cut.normal.iter().for_each(|&(j, _)| normal[j] = 0.0);
        if is_new {
            terms += cut.normal.len();
            taken.push(cut);
        }
    }
    Ok(taken.into_iter().map(|cut| cut.row).collect())
}

#[cfg(test)]
mod tests;
