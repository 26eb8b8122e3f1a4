//! When the sweep tries cutting planes, and whether it starts again with them.
//!
//! Every row slows every pivot. So cuts are tried once, when `split` has spent about what a round of
//! them costs, and kept only if they lower the bound by a good part of what `split` has achieved by then.

use psa_model::Row;
use psa_projection::{Halt, Level, Program, Relaxation, Relaxed};
use psa_simplex::engine::Status;

use crate::search::context::{Method, work};
use crate::search::cuts::Separator;
use crate::search::engines::join::suits_join;
use crate::search::inspectors::Shared;
use crate::search::state::{Figures, Hints};
use crate::search::window::Root;

/// Cuts are tried once `split` has spent the work of opening so many windows. Sooner wastes rounds on easy models.
const FIRST_DUE: f64 = 10.0;
/// `due` once they have been tried, and where cuts cannot help.
const NEVER: f64 = 1e99;
const MOST_ROUNDS: usize = 40;
/// A cut is dropped when it has not bound for more rounds than this.
const IDLE_ROUNDS: usize = 1;
/// The rounds end when the last three have gained less than this share of all.
const STALL: f64 = 0.03;
/// The share of `split`'s descent that the cuts must match.
const WORTH_KEEPING: f64 = 0.5;
/// A gain under this share of the bound may be rounding alone.
const NOISE: f64 = 1e-12;
/// The tableaus and candidates of a round, as multiples of a root's memory, and the copies of one term of a cut.
const ROOTS: usize = 4;
const BYTES_PER_TERM: usize = 300;

pub(super) struct Cutting<'a> {
    shared: &'a Shared<'a>,
    /// The work of `split` at which cuts are tried.
    due: f64,
}

impl<'a> Cutting<'a> {
    pub fn new(shared: &'a Shared<'a>) -> Cutting<'a> {
        let root = shared.root;
        let mut cutting = Cutting { shared, due: FIRST_DUE * work::opening(root.program) };
        shared.hints.read(cutting.figures());
        let is_for_join = suits_join(root.program) && !root.is_sparse;
        if shared.method() == Method::Paper || is_for_join || !root.relaxation.is_float() {
            cutting.due = NEVER;
        }
        cutting
    }

    fn figures(&mut self) -> Figures<'_, 1> {
        [("cuts.due", &mut self.due)]
    }

    pub fn write_hints(&mut self, hints: &mut Hints) {
        hints.write(self.figures());
    }

    /// The cuts with which to start again, if it is time to try them and they pay. `split` has got down to `level`.
    pub fn attempt(&mut self, split_spent: f64, level: &Level) -> Result<Option<Vec<Row>>, Halt> {
        if split_spent < self.due || self.due == NEVER {
            return Ok(None);
        }
        // The rounds cannot pause. If the process is killed during them, the run that resumes must search for as long
        // again before it tries anew. Otherwise a job that is killed at short intervals would never get past them.
        self.due = 2.0 * split_spent;
        let (shared, root) = (self.shared, self.shared.root);
        shared.update_hints(|hints| self.write_hints(hints));
        let (_timer, bound) = (root.context.time("cuts"), &root.relaxation.bound);
        // The incumbent may have risen over the window's level.
        let level = root.context.needed().into_iter().fold(level.clone(), Level::max);
        let descent = (bound - &level.value).to_f64().max(NOISE * (1.0 + bound.to_f64().abs()));
        let (cuts, gain) = self.rounds(descent)?;
        self.due = NEVER;
        Ok((gain > WORTH_KEEPING * descent).then_some(cuts))
    }

    /// The cuts that bind after the last round, and how far they lower the bound.
    fn rounds(&self, descent: f64) -> Result<(Vec<Row>, f64), Halt> {
        let Root { program, relaxation, context, .. } = self.shared.root;
        let stop = || context.poll(None).is_err();
        let (rows, nonzeros) = (program.rows().len(), program.nonzeros());
        let fits = |cuts: &[Row]| {
            let terms: usize = cuts.iter().map(|cut| cut.terms.len()).sum();
            let each = Relaxation::bytes_to_solve(rows + cuts.len(), program.variables(), nonzeros + terms);
            ROOTS * each + BYTES_PER_TERM * terms < context.memory()
        };
        let (mut separator, mut gains) = (Separator::new(self.shared.root), vec![0.0]);
        // The program with the cuts so far and its optimum, and for each cut the rounds since it last bound.
        let (mut latest, mut idle) = (None::<(Program, Relaxation)>, Vec::<usize>::new());
        while gains.len() <= MOST_ROUNDS && !has_stalled(&gains, descent) && fits(&[]) {
            let (current, optimum) = latest.as_ref().map_or((*program, relaxation), |latest| (&latest.0, &latest.1));
            if context.needed().is_some_and(|needed| !needed.admits(&optimum.bound)) {
                break;
            }
            let new = separator.separate(current, optimum, 50 + rows / 2, &stop)?;
            let mut basis = optimum.basis.clone();
            let statuses = basis.rows.split_off(rows);
            let old = current.rows()[rows..].iter().zip(statuses).zip(&idle).filter(|cut| *cut.1 <= IDLE_ROUNDS);
            let (mut all, mut ages) = (Vec::new(), Vec::new());
            let is_last = new.is_empty();
            for ((cut, status), age) in old
                .map(|((cut, status), &age)| ((cut.clone(), status), age))
                .chain(new.into_iter().map(|cut| ((cut, Status::Basic), 0)))
            {
                all.push(cut);
                basis.rows.push(status);
                ages.push(age);
            }
            if is_last || !fits(&all) {
                break;
            }
            let next = program.with_rows(&all);
            let optimum = match Relaxation::solve_in_floats(&next, Some(&basis), relaxation.simplex, &stop)? {
                Some(Relaxed::Bounded(optimum)) => optimum,
                Some(Relaxed::Infeasible) => return Ok((all, f64::INFINITY)),
                // Rows that need rationals at the root would need them at every node.
                Some(Relaxed::Unbounded) | None => break,
            };
            gains.push((&relaxation.bound - &optimum.bound).to_f64());
            let statuses = optimum.basis.rows[rows..].iter();
            idle = statuses.zip(ages).map(|(&status, age)| if status == Status::Basic { age + 1 } else { 0 }).collect();
            latest = Some((next, optimum));
        }
        let cuts = latest.iter().flat_map(|latest| &latest.0.rows()[rows..]).zip(idle).filter(|cut| cut.1 == 0);
        Ok((cuts.map(|cut| cut.0.clone()).collect(), gains[gains.len() - 1]))
    }
}

fn has_stalled(gains: &[f64], descent: f64) -> bool {
    matches!(*gains, [.., before, _, _, now] if now - before <= STALL * now.max(descent))
}
