//! Exact solutions of integer linear systems, by Dixon's p-adic lifting.
//!
//! The matrix is factorised once, modulo a prime `p`. Each round solves `B x = r` modulo `p` for one more digit of the
//! solution and carries `r <- (r - B x) / p`, all in short numbers. Lifting ends as soon as the digits point to a
//! rational vector that satisfies the system, so the work follows the size of the answer and not a bound on it.

mod expansion;
mod field;
mod lu;
mod reconstruct;

use dashu_int::IBig;

use self::{expansion::Expansion, field::Field, lu::Lu};
use super::number::{Fractions, Sum, small, words};
use super::watch::{Stoppable, Watch};

/// After a failed guess the digits grow by one part in this many. More parts waste fewer digits and more guesses.
const GROWTH_PARTS: usize = 4;

/// A row, a column and the number there.
pub(super) type Entry<'a> = (usize, usize, &'a IBig);

/// Whether the unknown vector multiplies the matrix from the right (`B x = b`) or from the left (`y B = c`).
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Right,
    Left,
}

impl Side {
    /// The equation and the unknown that the entry at `row` and `column` joins.
    #[inline]
    fn orient(self, row: usize, column: usize) -> (usize, usize) {
        if self == Self::Right { (row, column) } else { (column, row) }
    }
}

/// A square, non-singular integer matrix, ready to solve with.
pub(super) struct System<'a> {
    field: Field,
    lu: Lu,
    entries: Vec<Entry<'a>>,
    /// The entries so small that a whole row of them times digits fits an `i128`.
    short: Vec<(usize, usize, i64)>,
    /// The other entries.
    long: Vec<Entry<'a>>,
}

impl<'a> System<'a> {
    /// Factorises a matrix of any shape. Unless it is square and shown to be non-singular, the answer is instead the
    /// rows and columns, in pairs, of a submatrix that is.
    pub fn try_new(
        entries: Vec<Entry<'a>>,
        (rows, columns): (usize, usize),
        watch: &Watch,
    ) -> Stoppable<Result<Self, Vec<(usize, usize)>>> {
        let mut field = Field::FIRST;
        let mut lu = factorise(field, &entries, (rows, columns), watch)?;
        if rows == columns && lu.pivots().len() < rows {
            // The prime may divide the determinant. A second opinion saves a good basis from a needless repair.
            field = field.next();
            lu = factorise(field, &entries, (rows, columns), watch)?;
        }
        let regular = lu.pivots().len() == rows.max(columns);
        Ok(if regular { Ok(Self::assemble(field, lu, entries)) } else { Err(lu.pivots().collect()) })
    }

    /// Factorises a matrix known to be non-singular. Only finitely many primes divide its determinant.
    pub fn new(entries: Vec<Entry<'a>>, size: usize, watch: &Watch) -> Stoppable<Self> {
        let mut field = Field::FIRST;
        loop {
            let lu = factorise(field, &entries, (size, size), watch)?;
            if lu.pivots().len() == size {
                return Ok(Self::assemble(field, lu, entries));
            }
            watch.poll()?;
            field = field.next();
        }
    }

    fn assemble(field: Field, lu: Lu, entries: Vec<Entry<'a>>) -> Self {
        let limit = u64::MAX / lu.pivots().len().max(1) as u64;
        let (mut short, mut long) = (Vec::with_capacity(entries.len()), Vec::new());
        for &(row, column, value) in &entries {
            match small(value) {
                Some(value) if value.unsigned_abs() <= limit => short.push((row, column, value)),
                _ => long.push((row, column, value)),
            }
        }
        Self { field, lu, entries, short, long }
    }

    /// The solution for the right-hand side `target`.
    pub fn solve(&self, side: Side, target: &[IBig], watch: &Watch) -> Stoppable<Fractions> {
        if target.iter().all(IBig::is_zero) {
            return Ok(Fractions { numerators: target.to_vec(), denominator: IBig::ONE });
        }
        let work = self.lu.entries() + self.short.len() + self.long.iter().map(|entry| words(entry.2)).sum::<usize>();
        let mut residual = target.to_vec();
        let mut expansion = Expansion::new(self.field.prime);
        loop {
            for _ in 0..=expansion.len() / GROWTH_PARTS {
                watch.spend(work + expansion.len() + residual.iter().map(words).sum::<usize>())?;
                expansion.push(self.lift(side, &mut residual));
            }
            if let Some(guess) = expansion.guess(watch)?
                && self.satisfies(side, &guess, target, watch)?
            {
                return Ok(guess);
            }
        }
    }

    /// The next digits of the solution; `residual` becomes what the later digits must make up.
    fn lift(&self, side: Side, residual: &mut [IBig]) -> Vec<u64> {
        let mut residues: Vec<u64> = residual.iter().map(|value| self.field.residue(value)).collect();
        let mut digits = vec![0; residual.len()];
        match side {
            Side::Right => self.lu.solve(&mut residues, &mut digits),
            Side::Left => self.lu.solve_transposed(&mut residues, &mut digits),
        }
        let mut products = vec![0i128; residual.len()];
        for &(row, column, value) in &self.short {
            let (equation, unknown) = side.orient(row, column);
            products[equation] += i128::from(value) * i128::from(digits[unknown] as i64);
        }
        for &(row, column, value) in &self.long {
            let (equation, unknown) = side.orient(row, column);
            residual[equation] -= value * digits[unknown];
        }
        for (value, product) in residual.iter_mut().zip(products) {
            *value -= product;
            *value /= self.field.prime;
        }
        digits
    }

    fn satisfies(&self, side: Side, guess: &Fractions, target: &[IBig], watch: &Watch) -> Stoppable<bool> {
        let mut sums = vec![Sum::default(); target.len()];
        for &(row, column, value) in &self.entries {
            let (equation, unknown) = side.orient(row, column);
            watch.spend(words(value) * words(&guess.numerators[unknown]))?;
            sums[equation].add(value, &guess.numerators[unknown]);
        }
        for (sum, value) in sums.into_iter().zip(target) {
            watch.spend(words(value) * words(&guess.denominator))?;
            if sum.total() != value * &guess.denominator {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn factorise(field: Field, entries: &[Entry], (rows, columns): (usize, usize), watch: &Watch) -> Stoppable<Lu> {
    let mut sparse = vec![Vec::new(); rows];
    for &(row, column, value) in entries {
        watch.spend(words(value))?;
        let residue = field.residue(value);
        if residue != 0 {
            sparse[row].push((column, field.multiplier(residue)));
        }
    }
    Lu::new(field, sparse, columns, watch)
}
