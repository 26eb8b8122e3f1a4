//! When the sweep tries cutting planes, and whether it starts again with them.
//!
//! Every row slows every pivot of a dense tableau. So cuts are tried once, when `split` has spent about what a round of
//! them costs, and kept only if they lower the bound by a good part of what `split` has achieved by then.

use psa_model::Row;
use psa_projection::{Halt, Level, Relaxation, Relaxed};
use psa_simplex::engine::Status;

use super::joining::suits_join;
use super::root_bytes;
use crate::portable::{Figures, Notes};
use crate::window::Root;
use crate::{Method, cuts, work};

/// `due` after the trial, and where cuts cannot help.
const NEVER: f64 = 1e99;
const MOST_ROUNDS: usize = 20;
/// The rounds end when the last three have gained less than this share of all.
const STALL: f64 = 0.03;
/// The share of `split`'s descent that the cuts must match.
const WORTH_KEEPING: f64 = 0.5;
/// A gain under this share of the bound may be rounding alone.
const NOISE: f64 = 1e-9;
/// The tableaus and candidates of a round, as multiples of a root's memory, and the copies of one term of a cut.
const ROOTS: usize = 4;
const BYTES_PER_TERM: usize = 300;

pub(super) struct Cutting<'a> {
    root: &'a Root<'a>,
    /// The work of `split` at which cuts are tried.
    due: f64,
}

impl<'a> Cutting<'a> {
    pub fn new(root: &'a Root<'a>, notes: &Notes) -> Cutting<'a> {
        let mut cutting = Cutting { root, due: 10.0 * work::opening(root.program) };
        notes.read(cutting.figures());
        let is_paper = root.ledger.control().settings.method == Method::Paper;
        if is_paper || suits_join(root.program) || !root.relaxation.is_float() {
            cutting.due = NEVER;
        }
        cutting
    }

    fn figures(&mut self) -> Figures<'_, 1> {
        [("cuts.due", &mut self.due)]
    }

    pub fn write(&mut self, notes: &mut Notes) {
        notes.write(self.figures());
    }

    /// The cuts with which to start again, if it is time to try them and they pay. `split` has got down to `level`.
    pub fn attempt(&mut self, split_spent: f64, level: &Level) -> Result<Option<Vec<Row>>, Halt> {
        if split_spent < self.due {
            return Ok(None);
        }
        // A run that is killed in the trial searches on for a while, or it might never get past.
        self.due = 2.0 * split_spent;
        self.root.ledger.note(|sweep| self.write(&mut sweep.notes));
        let bound = &self.root.relaxation.bound;
        let descent = (bound - &level.value).to_f64().max(NOISE * (1.0 + bound.to_f64().abs()));
        let (cuts, gain) = self.rounds(descent)?;
        self.due = NEVER;
        Ok((gain > WORTH_KEEPING * descent).then_some(cuts))
    }

    /// The cuts that bind after the last round, and how far they lower the bound.
    fn rounds(&self, descent: f64) -> Result<(Vec<Row>, f64), Halt> {
        let Root { program, relaxation, ledger, .. } = self.root;
        let stop = || ledger.poll(None).is_err();
        let rows = program.rows().len();
        let fits = |cuts: &[Row]| {
            let terms: usize = cuts.iter().map(|cut| cut.terms.len()).sum();
            ROOTS * root_bytes(rows + cuts.len(), program.variables()) + BYTES_PER_TERM * terms
                < ledger.control().memory()
        };
        let (mut kept, mut gains) = (Vec::new(), vec![0.0]);
        let (mut point, mut basis) = (relaxation.point.clone(), relaxation.basis.clone());
        while gains.len() <= MOST_ROUNDS && !has_stalled(&gains, descent) && fits(&kept) {
            let new = cuts::separate(&program.with_rows(&kept), &point, 50 + rows / 2, &stop)?;
            basis.rows.extend(new.iter().map(|_| Status::Basic));
            let all = [&kept[..], &new].concat();
            if new.is_empty() || !fits(&all) {
                break;
            }
            let next = program.with_rows(&all);
            let optimum = match Relaxation::solve_in_floats(&next, Some(&basis), relaxation.kernel, &stop)? {
                Some(Relaxed::Bounded(optimum)) => optimum,
                Some(Relaxed::Infeasible) => return Ok((all, f64::INFINITY)),
                // Rows that need rationals at the root would need them at every node.
                Some(Relaxed::Unbounded) | None => break,
            };
            gains.push((&relaxation.bound - &optimum.bound).to_f64());
            (point, basis) = (optimum.point, optimum.basis);
            let statuses = basis.rows.split_off(rows);
            let binding: Vec<Status>;
            (kept, binding) = all.into_iter().zip(statuses).filter(|cut| cut.1 != Status::Basic).unzip();
            basis.rows.extend(binding);
        }
        Ok((kept, gains[gains.len() - 1]))
    }
}

fn has_stalled(gains: &[f64], descent: f64) -> bool {
    matches!(*gains, [.., before, _, _, now] if now - before <= STALL * now.max(descent))
}
