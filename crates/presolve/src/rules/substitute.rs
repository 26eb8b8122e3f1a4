//! Equalities that eliminate a column: doubletons, and those with a column whose bounds the rows imply.

use psa_model::Number;
use psa_projection::Side;

use crate::options::{Run, WorkLimit};
use crate::program::terms::{bits, coefficient};
use crate::program::{Activity, Outcome, WorkingModel};

/// The most coefficients that one substitution may write: fewer rows against denser ones, which propagate less.
const LARGEST_FILL: usize = 400;
/// The longest product of two coefficients that a substitution may form, in bits: fewer rows against conditioning.
const PRODUCT_BITS: usize = 44;
/// The work of a pass, in passes over the matrix, and a floor for small models.
const PASSES: usize = 30;
const LEAST_WORK: usize = 10_000;
/// So many entries of a list of rows are moved for one unit of work.
const MOVED_PER_UNIT: usize = 256;

/// The rows of each column (a superset, in increasing order), and the activities that are still current.
struct Index {
    rows: Vec<Vec<usize>>,
    activities: Vec<Option<Activity>>,
}

/// Solves equalities for a column each, the shortest first.
pub(crate) fn substitute(program: &mut WorkingModel, run: &Run) -> Outcome {
    let mut equalities: Vec<usize> = (0..program.rows.len()).filter(|&i| program.rows[i].is_equality()).collect();
    if equalities.is_empty() || !program.rows.iter().any(|row| row.tight) {
        return Ok(());
    }
    equalities.sort_by_key(|&i| program.rows[i].terms.len());
    let mut index = Index { rows: vec![Vec::new(); program.columns.len()], activities: vec![None; program.rows.len()] };
    for (i, row) in program.rows.iter().enumerate() {
        row.terms.iter().for_each(|(j, _)| index.rows[*j].push(i));
    }
    let mut limit = run.work_limit(LEAST_WORK + PASSES * program.nonzeros());
    for i in equalities {
        if !limit.spend(program.rows[i].terms.len()) {
            break;
        }
        if let Some((j, a)) = index.find_pivot(program, i, &mut limit) {
            limit.spend(index.rows[j].iter().map(|&k| program.rows[k].terms.len()).sum());
            limit.spend(program.rows[i].terms.iter().map(|(k, _)| index.rows[*k].len() / MOVED_PER_UNIT).sum());
            index.eliminate(program, i, j, &a)?;
        }
    }
    Ok(())
}

impl Index {
    fn find_pivot(&mut self, program: &WorkingModel, i: usize, limit: &mut WorkLimit) -> Option<(usize, Number)> {
        let terms = &program.rows[i].terms;
        let integer_row = program.is_integer_row(i);
        let mut candidates: Vec<_> = terms
            .iter()
            .filter(|(j, a)| {
                let column = &program.columns[*j];
                let fill = self.rows[*j].len().saturating_sub(1) * terms.len().saturating_sub(2);
                fill <= LARGEST_FILL && !column.is_fixed() && (!column.integer || (integer_row && a.abs() == 1))
            })
            .collect();
        let (first, a) = candidates.first()?;
        if integer_row && !program.solves_whole(i, *first, a) {
            return None;
        }
        candidates.sort_by_key(|(j, _)| self.rows[*j].len());
        let length = longest(terms);
        for (j, a) in candidates {
            if !limit.spend(self.rows[*j].len()) {
                break;
            }
            let free = terms.len() == 2 || Side::BOTH.into_iter().all(|side| self.is_implied(program, *j, side, limit));
            if free && (length <= 1 || self.stays_short(program, i, *j, a, length, limit)) {
                return Some((*j, a.clone()));
            }
        }
        None
    }

    /// Whether the rows that the pivot row is added to keep short coefficients.
    fn stays_short(
        &self,
        program: &WorkingModel,
        i: usize,
        j: usize,
        a: &Number,
        length: usize,
        limit: &mut WorkLimit,
    ) -> bool {
        self.rows[j].iter().filter(|&&k| k != i).all(|&k| {
            let terms = &program.rows[k].terms;
            coefficient(terms, j).is_none_or(|b| {
                let ratio = b / a;
                let scaled = || longest(terms) + bits(&ratio.denominator());
                length + bits(&ratio.numerator()) <= PRODUCT_BITS
                    && (ratio.is_integer() || (limit.spend(terms.len()) && scaled() <= PRODUCT_BITS))
            })
        })
    }

    fn is_implied(&mut self, program: &WorkingModel, j: usize, side: Side, limit: &mut WorkLimit) -> bool {
        let column = &program.columns[j];
        column.domain[side].is_none()
            || self.rows[j].iter().any(|&k| {
                let row = &program.rows[k];
                coefficient(&row.terms, j).is_some_and(|a| {
                    let activity = self.activities[k].get_or_insert_with(|| {
                        limit.spend(row.terms.len());
                        program.activity(k)
                    });
                    activity.enforces(&row.sides, a, column, side)
                })
            })
    }

    fn eliminate(&mut self, program: &mut WorkingModel, i: usize, j: usize, a: &Number) -> Outcome {
        let row = program.take_row(i);
        let constant = row.sides.single().expect("adding equalities to an equality leaves one") / a;
        let terms: Vec<_> = row.terms.iter().filter(|term| term.0 != j).map(|(k, b)| (*k, -(b / a))).collect();
        if let [(k, slope)] = &terms[..] {
            let mut domain = program.columns[j].domain.clone();
            domain.subtract(&constant);
            if program.restrict(*k, domain.divided(slope))? {
                self.rows[*k].iter().for_each(|&row| self.activities[row] = None);
            }
        } else if terms.is_empty() {
            program.restrict(j, psa_projection::Domain::only(&constant))?;
            self.rows[j].iter().for_each(|&row| self.activities[row] = None);
            return Ok(());
        }
        let mut rows = std::mem::take(&mut self.rows[j]);
        rows.retain(|&row| !program.rows[row].is_void());
        for &row in &rows {
            self.activities[row] = None;
            for (k, _) in &terms {
                if let Err(at) = self.rows[*k].binary_search(&row) {
                    self.rows[*k].insert(at, row);
                }
            }
        }
        program.substitute(j, constant, terms, rows);
        Ok(())
    }
}

/// The length in bits of the longest coefficient, numerator and denominator together.
fn longest(terms: &[(usize, Number)]) -> usize {
    terms.iter().map(|(_, a)| bits(&a.numerator()) + bits(&a.denominator()) - 1).max().unwrap_or(0)
}
