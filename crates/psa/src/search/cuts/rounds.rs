//! Rounds of cuts at the root: separate, drop what no longer binds, solve again.

use psa_model::Row;
use psa_projection::{Domain, Halt, Program, Relaxation, Relaxed};
use psa_simplex::engine::{Basis, Status};

use super::Separator;
use crate::search::context::work;
use crate::search::window::Root;

const MOST_ROUNDS: usize = 100;
/// A round takes so many cuts, and one more for so many rows.
const LEAST_CUTS: usize = 50;
const ROWS_FOR_A_CUT: usize = 2;
/// A cut is dropped when it has not bound for more rounds than this.
const IDLE_ROUNDS: usize = 2;
/// The same while the bound moves by less than this, or the optimum would go round in circles.
const STANDSTILL_IDLE_ROUNDS: usize = 20;
const STANDSTILL: f64 = 1e-7;
/// The tableaus and candidates of a round, as multiples of a root's memory, and the copies of one term of a cut.
const ROOTS: usize = 4;
const BYTES_PER_TERM: usize = 300;

pub(crate) struct Rounds<'a> {
    root: &'a Root<'a>,
    separator: Separator<'a>,
    /// The root's program without its cuts, within the domains.
    plain: Program,
    /// That with the cuts so far, and its optimum once it differs from the root's.
    program: Program,
    optimum: Option<Relaxation>,
    /// For each cut: the rounds since it last bound.
    idle: Vec<usize>,
    /// How far the bound has fallen after each round.
    pub gains: Vec<f64>,
    lp_work: f64,
}

impl<'a> Rounds<'a> {
    /// The last `cuts` of the root's rows are cuts. The new ones hold within `domains`.
    pub fn new(root: &'a Root<'a>, cuts: usize, domains: Vec<Domain>) -> Rounds<'a> {
        let rows = root.program.rows().len() - cuts;
        let plain = root.program.within(domains, rows);
        let (program, separator) = (plain.with_rows(&root.program.rows()[rows..]), Separator::new(root, rows));
        Rounds { root, separator, plain, program, optimum: None, idle: vec![0; cuts], gains: vec![0.0], lp_work: 0.0 }
    }

    pub fn work(&self) -> f64 {
        self.separator.work + self.lp_work
    }

    pub fn gain(&self) -> f64 {
        self.gains[self.gains.len() - 1]
    }

    fn fits(&self, cuts: &[Row]) -> bool {
        let (program, terms) = (&self.plain, cuts.iter().map(|cut| cut.terms.len()).sum::<usize>());
        let (rows, nonzeros) = (program.rows().len() + cuts.len(), program.nonzeros() + terms);
        ROOTS * Relaxation::bytes_to_solve(rows, program.variables(), nonzeros) + BYTES_PER_TERM * terms
            < self.root.context.memory()
    }

    /// Makes a round, and says whether there can be another.
    pub fn next(&mut self) -> Result<bool, Halt> {
        let (Root { relaxation, context, .. }, rows) = (self.root, self.plain.rows().len());
        let (stop, optimum) = (|| context.poll(None).is_err(), self.optimum.as_ref().unwrap_or(relaxation));
        if context.needed().is_some_and(|needed| !needed.admits(&optimum.bound)) || !self.fits(&[]) {
            return Ok(false);
        }
        let new = self.separator.separate(&self.program, optimum, LEAST_CUTS + rows / ROWS_FOR_A_CUT)?;
        if new.is_empty() {
            return Ok(false);
        }
        let has_moved = !matches!(self.gains[..], [.., before, now] if now - before <= STANDSTILL * (1.0 + now.abs()));
        let most_idle = if has_moved { IDLE_ROUNDS } else { STANDSTILL_IDLE_ROUNDS };
        let mut basis = optimum.basis.clone();
        let (statuses, mut all, mut ages) = (basis.rows.split_off(rows), Vec::new(), Vec::new());
        let old = self.program.rows()[rows..].iter().zip(statuses).zip(&self.idle);
        let old = old.filter(|cut| *cut.1 <= most_idle).map(|((cut, status), &age)| (cut.clone(), status, age));
        for (cut, status, age) in old.chain(new.into_iter().map(|cut| (cut, Status::Basic, 0))) {
            all.push(cut);
            basis.rows.push(status);
            ages.push(age);
        }
        if !self.fits(&all) {
            return Ok(false);
        }
        let next = self.plain.with_rows(&all);
        let optimum = match Relaxation::solve_in_floats(&next, Some(&basis), relaxation.simplex, &stop)? {
            Some(Relaxed::Bounded(optimum)) => optimum,
            Some(Relaxed::Infeasible) => {
                (self.program, self.idle) = (next, vec![0; all.len()]);
                self.gains.push(f64::INFINITY);
                return Ok(false);
            }
            // Rows that need rationals at the root would need them at every node.
            Some(Relaxed::Unbounded) | None => return Ok(false),
        };
        self.gains.push((&relaxation.bound - &optimum.bound).to_f64());
        self.lp_work += work::opening(&next) + optimum.work();
        let statuses = optimum.basis.rows[rows..].iter();
        self.idle =
            statuses.zip(ages).map(|(&status, age)| if status == Status::Basic { age + 1 } else { 0 }).collect();
        (self.program, self.optimum) = (next, Some(optimum));
        Ok(self.gains.len() <= MOST_ROUNDS)
    }

    /// The cuts that bind, old ones included, and the optimal basis of the program with just those.
    pub fn binding(&self) -> (Vec<Row>, Option<Basis>) {
        let rows = self.plain.rows().len();
        let cuts = self.program.rows()[rows..].iter().zip(&self.idle).filter(|cut| *cut.1 == 0);
        let basis = self.optimum.as_ref().filter(|_| self.gain().is_finite()).map(|optimum| {
            let (mut basis, mut ages) = (optimum.basis.clone(), std::iter::repeat_n(&0, rows).chain(&self.idle));
            basis.rows.retain(|_| ages.next() == Some(&0));
            basis
        });
        (cuts.map(|cut| cut.0.clone()).collect(), basis)
    }
}
