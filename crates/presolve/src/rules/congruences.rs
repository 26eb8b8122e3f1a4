//! What integer equalities say about remainders.

use dashu_base::ExtendedGcd;
use psa_model::Number;

use crate::options::{Budget, Run};
use crate::program::{Constraint, Infeasible, Interval, Outcome, Program, Transpose};

/// The moduli of the elimination. Their squares fit a byte.
const PRIMES: [u8; 4] = [2, 3, 5, 7];
/// With more columns for each equality than this, elimination leaves no short row and is skipped.
const COLUMNS_PER_ROW: usize = 16;
/// The most entries of the dense system, and the most work on it in units of `BYTES_PER_UNIT` entries.
const LARGEST_SYSTEM: usize = 4_000_000;
const MOST_WORK: usize = 2_000_000;
const BYTES_PER_UNIT: usize = 8;

fn is_whole_equality(program: &Program, i: usize) -> bool {
    let row = &program.rows[i];
    row.sides.value().is_some_and(Number::is_integer)
        && row.terms.iter().all(|(j, a)| a.is_integer() && program.columns[*j].integer)
}

/// Where all coefficients of an equality but one share a factor, that one column has a fixed remainder.
pub(crate) fn use_common_factors(program: &mut Program, run: &Run) -> Outcome {
    let mut transpose = None;
    for i in 0..program.rows.len() {
        if is_whole_equality(program, i)
            && run.proceed(program.rows[i].terms.len())
            && let Some((j, remainder, modulus)) = odd_one_out(&program.rows[i])
        {
            let transpose = transpose.get_or_insert_with(|| Transpose::of(program));
            keep_residue_class(program, transpose, j, remainder, modulus)?;
        }
    }
    Ok(())
}

/// A column, its remainder and the modulus. It is one at which the running gcd of the row falls.
fn odd_one_out(row: &Constraint) -> Option<(usize, Number, Number)> {
    let mut before = Number::ZERO;
    for (at, (j, a)) in row.terms.iter().enumerate() {
        let after = before.gcd(a);
        if after != before {
            let gcd = |gcd: Number, (_, b): &(usize, Number)| Some(gcd.gcd(b)).filter(|gcd| *gcd != 1);
            let others = row.terms[at + 1..].iter().try_fold(before, gcd);
            if let Some(modulus) = others.filter(|modulus| *modulus > Number::ONE && modulus.gcd(a) == 1) {
                let (_, inverse, _) = a.to_integer().gcd_ext(modulus.to_integer());
                return Some((*j, Number::from_integer(inverse) * row.sides.value()?, modulus));
            }
        }
        before = Some(after).filter(|gcd| *gcd != 1)?;
    }
    None
}

/// Column j is `remainder` modulo `modulus`, and now counts the steps of that size.
fn keep_residue_class(
    program: &mut Program,
    rows: &Transpose,
    j: usize,
    remainder: Number,
    modulus: Number,
) -> Outcome {
    let mut domain = program.columns[j].domain.clone();
    let start = domain.nearest_zero();
    let origin = &remainder + ((start - &remainder) / &modulus).ceil() * &modulus;
    domain.subtract(&origin);
    domain = domain.divided(&modulus);
    domain.round_in();
    if domain.is_empty() {
        return Err(Infeasible);
    }
    program.substitute(j, origin, vec![(j, modulus)], rows.rows(j));
    program.columns[j].domain = domain;
    Ok(())
}

/// Gauss-Jordan elimination on the equalities, modulo each small prime that makes some column vanish from them all.
pub(crate) fn eliminate_modulo_primes(program: &mut Program, run: &Run) -> Outcome {
    let mut budget = run.budget(MOST_WORK);
    let rows: Vec<usize> = (0..program.rows.len()).filter(|&i| is_whole_equality(program, i)).collect();
    if rows.len() < 2 {
        return Ok(());
    }
    for prime in PRIMES {
        if let Some((columns, mut system)) = reduce_modulo(program, &rows, prime, &mut budget) {
            eliminate(&mut system, prime, &mut budget);
            read_short_rows(program, &columns, &system, prime)?;
        }
    }
    Ok(())
}

fn residue(value: &Number, prime: u8) -> u8 {
    let small = value.to_i64().unwrap_or_else(|| i64::from(value.to_integer() % i16::from(prime)));
    small.rem_euclid(i64::from(prime)) as u8
}

/// The columns that do not vanish, and the dense rows over them with their right sides last.
fn reduce_modulo(
    program: &Program,
    rows: &[usize],
    prime: u8,
    budget: &mut Budget,
) -> Option<(Vec<usize>, Vec<Vec<u8>>)> {
    let (mut occurs, mut places) = (vec![false; program.columns.len()], vec![None; program.columns.len()]);
    let mut columns = Vec::new();
    for &i in rows {
        for (j, a) in &program.rows[i].terms {
            occurs[*j] = true;
            if places[*j].is_none() && residue(a, prime) != 0 {
                places[*j] = Some(columns.len());
                columns.push(*j);
            }
        }
        if columns.len() > COLUMNS_PER_ROW * rows.len() || !budget.spend(program.rows[i].terms.len()) {
            return None;
        }
    }
    if occurs.iter().filter(|&&occurs| occurs).count() == columns.len() || rows.len() * columns.len() > LARGEST_SYSTEM {
        return None;
    }
    let dense = |&i: &usize| {
        let mut row = vec![0; columns.len()];
        for (j, a) in &program.rows[i].terms {
            places[*j].into_iter().for_each(|at| row[at] = residue(a, prime));
        }
        row.push(residue(program.rows[i].sides.value()?, prime));
        Some(row)
    };
    let system = rows.iter().map(dense).collect::<Option<_>>()?;
    Some((columns, system))
}

fn eliminate(system: &mut [Vec<u8>], prime: u8, budget: &mut Budget) {
    for i in 0..system.len() {
        let pivot = system[i].clone();
        let Some(at) = pivot[..pivot.len() - 1].iter().position(|&a| a != 0) else { continue };
        for (_, row) in system.iter_mut().enumerate().filter(|(k, row)| *k != i && row[at] != 0) {
            if !budget.spend(1 + pivot.len() / BYTES_PER_UNIT) {
                return;
            }
            let multiple = solve(pivot[at], prime - row[at], prime);
            row.iter_mut().zip(&pivot).for_each(|(a, b)| *a = (*a + multiple * b) % prime);
        }
    }
}

/// The x with a * x = b, for a non-zero a.
fn solve(a: u8, b: u8, prime: u8) -> u8 {
    (0..prime).find(|x| a * x % prime == b).expect("a field has inverses")
}

/// A row of no column may clash, one of one column fixes its remainder, and two binaries modulo 2 are tied together.
fn read_short_rows(program: &mut Program, columns: &[usize], system: &[Vec<u8>], prime: u8) -> Outcome {
    let mut remainders = Vec::new();
    for row in system {
        let side = row[columns.len()];
        let terms: Vec<(usize, u8)> =
            columns.iter().copied().zip(row.iter().copied()).filter(|term| term.1 != 0).collect();
        let lower = |j: usize| program.columns[j].domain.lower.clone().filter(|_| program.columns[j].is_binary());
        match terms[..] {
            [] if side != 0 => return Err(Infeasible),
            [(j, a)] => remainders.push((j, solve(a, side, prime))),
            [(j, _), (k, _)] if prime == 2 => {
                let (Some(first), Some(second)) = (lower(j.min(k)), lower(j.max(k))) else { continue };
                let together = residue(&(&first + &second), 2) == side;
                let (sign, value) = if together { (-1, first - second) } else { (1, first + second + Number::ONE) };
                let terms = vec![(j.min(k), Number::ONE), (j.max(k), sign.into())];
                program.rows.push(Constraint::new(terms, Interval::point(value)));
                program.changes += 1;
            }
            _ => {}
        }
    }
    // An elimination that ended early may name a column twice.
    remainders.sort_unstable();
    remainders.dedup_by_key(|entry| entry.0);
    let transpose = Transpose::of(program);
    let mut keep = |(j, rest): (usize, u8)| {
        keep_residue_class(program, &transpose, j, u32::from(rest).into(), u32::from(prime).into())
    };
    remainders.into_iter().try_for_each(&mut keep)
}
