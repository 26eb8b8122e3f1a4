//! Gauss-Jordan elimination on the integer equalities, modulo numbers that make some column vanish from them all.

use dashu_base::{ExtendedGcd, Gcd};
use psa_model::Number;
use psa_projection::Domain;

use super::common_factors::{is_whole_equality, keep_residue_class};
use crate::options::{Run, WorkLimit};
use crate::program::{Constraint, Infeasible, Outcome, Transpose, WorkingModel};

/// The moduli that are tried besides those which the columns suggest.
const PRIMES: [u32; 4] = [2, 3, 5, 7];
/// With more columns for each equality than this, elimination leaves no short row and is skipped.
const COLUMNS_PER_ROW: usize = 16;
/// The most entries of the dense system, and the most work on it in units of `ENTRIES_PER_UNIT`.
const LARGEST_SYSTEM: usize = 4_000_000;
const MOST_WORK: usize = 4_000_000;
const ENTRIES_PER_UNIT: usize = 8;

/// Dense rows of residues over some columns, each with its right side last.
struct System {
    modulus: u32,
    columns: Vec<usize>,
    rows: Vec<Vec<u32>>,
}

/// Finds clashes, fixed remainders and binaries that are tied together.
pub(crate) fn eliminate_modulo(program: &mut WorkingModel, run: &Run) -> Outcome {
    let mut limit = run.work_limit(MOST_WORK);
    let rows: Vec<usize> = (0..program.rows.len()).filter(|&i| is_whole_equality(program, i)).collect();
    if rows.len() < 2 {
        return Ok(());
    }
    for modulus in moduli(program, &rows, &mut limit) {
        if let Some(mut system) = System::new(program, &rows, modulus, &mut limit) {
            system.eliminate(&mut limit);
            system.read_short_rows(program)?;
        }
    }
    Ok(())
}

/// Of the columns' gcds: the small primes in any, the commonest one, and the factor that all share.
fn moduli(program: &WorkingModel, rows: &[usize], limit: &mut WorkLimit) -> Vec<u32> {
    let mut gcds = vec![Number::ZERO; program.columns.len()];
    for &i in rows.iter().take_while(|&&i| limit.spend(program.rows[i].terms.len())) {
        program.rows[i].terms.iter().for_each(|(j, a)| gcds[*j] = gcds[*j].gcd(a));
    }
    gcds.retain(|gcd| *gcd > Number::ONE);
    gcds.sort_unstable();
    let commonest = gcds.chunk_by(|a, b| a == b).max_by_key(|group| group.len()).map(|group| group[0].clone());
    let shared = gcds.iter().fold(Number::ZERO, |shared, gcd| shared.gcd(gcd));
    let mut moduli: Vec<u32> = PRIMES.into_iter().filter(|&p| gcds.iter().any(|gcd| residue(gcd, p) == 0)).collect();
    moduli.extend(commonest.into_iter().chain([shared]).filter_map(|gcd| u32::try_from(gcd.to_i64()?).ok()));
    moduli.retain(|&modulus| modulus > 1);
    moduli.sort_unstable();
    moduli.dedup();
    moduli
}

fn residue(value: &Number, modulus: u32) -> u32 {
    let modulus = i64::from(modulus);
    value.to_i64().unwrap_or_else(|| value.to_integer() % modulus).rem_euclid(modulus) as u32
}

/// The x with a * x = b, for an a that is coprime to the modulus.
fn quotient(b: u32, a: u32, modulus: u32) -> u64 {
    let (_, inverse, _) = u64::from(a).gcd_ext(u64::from(modulus));
    inverse.rem_euclid(i64::from(modulus)) as u64 * u64::from(b) % u64::from(modulus)
}

impl System {
    fn new(program: &WorkingModel, rows: &[usize], modulus: u32, limit: &mut WorkLimit) -> Option<System> {
        let (mut places, mut columns) = (vec![None; program.columns.len()], Vec::new());
        for &i in rows {
            for (j, a) in &program.rows[i].terms {
                if places[*j].is_none() && residue(a, modulus) != 0 {
                    places[*j] = Some(columns.len());
                    columns.push(*j);
                }
            }
            let too_large = columns.len() > COLUMNS_PER_ROW * rows.len() || rows.len() * columns.len() > LARGEST_SYSTEM;
            if too_large || !limit.spend(program.rows[i].terms.len()) {
                return None;
            }
        }
        let dense = |&i: &usize| {
            let mut row = vec![0; columns.len()];
            for (j, a) in &program.rows[i].terms {
                places[*j].into_iter().for_each(|at: usize| row[at] = residue(a, modulus));
            }
            row.push(residue(program.rows[i].sides.single()?, modulus));
            Some(row)
        };
        let rows = rows.iter().map(dense).collect::<Option<_>>()?;
        Some(System { modulus, columns, rows })
    }

    /// Pivots on the first invertible entry of each row.
    fn eliminate(&mut self, limit: &mut WorkLimit) {
        let (modulus, width) = (self.modulus, self.columns.len());
        for i in 0..self.rows.len() {
            let pivot = self.rows[i].clone();
            let Some(at) = pivot[..width].iter().position(|&a| a != 0 && a.gcd(modulus) == 1) else { continue };
            let support: Vec<usize> = (0..=width).filter(|&j| pivot[j] != 0).collect();
            for (_, row) in self.rows.iter_mut().enumerate().filter(|(k, row)| *k != i && row[at] != 0) {
                if !limit.spend(1 + support.len() / ENTRIES_PER_UNIT) {
                    return;
                }
                let multiple = quotient(modulus - row[at], pivot[at], modulus);
                for &j in &support {
                    row[j] = ((u64::from(row[j]) + multiple * u64::from(pivot[j])) % u64::from(modulus)) as u32;
                }
            }
        }
    }

    fn read_short_rows(&self, program: &mut WorkingModel) -> Outcome {
        let mut remainders = Vec::new();
        for row in &self.rows {
            let side = row[self.columns.len()];
            let entries = self.columns.iter().copied().zip(row.iter().copied());
            let terms: Vec<(usize, u32)> = entries.filter(|term| term.1 != 0).collect();
            let shared = terms.iter().fold(self.modulus, |shared, term| shared.gcd(term.1));
            match terms[..] {
                _ if side % shared != 0 => return Err(Infeasible),
                [(j, a)] if shared == 1 => remainders.push((j, quotient(side, a, self.modulus))),
                [(j, _), (k, _)] if self.modulus == 2 => tie_binaries(program, j.min(k), j.max(k), side),
                _ => {}
            }
        }
        // An elimination that ended early may name a column twice.
        remainders.sort_unstable();
        remainders.dedup_by_key(|entry| entry.0);
        let mut transpose = None;
        for (j, remainder) in remainders {
            let transpose = transpose.get_or_insert_with(|| Transpose::of(program));
            keep_residue_class(program, transpose, j, remainder.into(), self.modulus.into())?;
        }
        Ok(())
    }
}

/// Two binaries whose sum has a known parity rise together, or one falls as the other rises.
fn tie_binaries(program: &mut WorkingModel, j: usize, k: usize, parity: u32) {
    let lower = |j: usize| program.columns[j].domain.lower.clone().filter(|_| program.columns[j].is_binary());
    let (Some(first), Some(second)) = (lower(j), lower(k)) else { return };
    let together = residue(&(&first + &second), 2) == parity;
    let (sign, value) = if together { (-1, first - second) } else { (1, first + second + Number::ONE) };
    program.rows.push(Constraint::new(vec![(j, Number::ONE), (k, Number::from(sign))], Domain::only(&value)));
    program.changes += 1;
}
