//! Bound propagation that can be undone.

use psa_model::Number;
use psa_projection::Side;

use crate::options::WorkLimit;
use crate::program::terms::add_multiple;
use crate::program::{Activity, Infeasible, Outcome, Terms, WorkingModel};
use crate::rules::bounds::{cuts, followed_up};

/// A program with current activities, and the bound changes that are not yet final.
pub(super) struct Trial<'a> {
    pub program: &'a mut WorkingModel,
    columns: Vec<Terms>,
    activities: Vec<Activity>,
    /// Each change, with the bound before it.
    trail: Vec<(usize, Side, Option<Number>)>,
    /// The sides of rows that have lost room.
    pending: Vec<(usize, Side)>,
    is_pending: Vec<[bool; 2]>,
}

impl<'a> Trial<'a> {
    pub fn new(program: &'a mut WorkingModel) -> Self {
        let mut columns = vec![Vec::new(); program.columns.len()];
        for (i, row) in program.rows.iter().enumerate() {
            row.terms.iter().for_each(|(j, a)| columns[*j].push((i, a.clone())));
        }
        let activities = (0..program.rows.len()).map(|i| program.activity(i)).collect();
        let is_pending = vec![[false; 2]; program.rows.len()];
        Trial { program, columns, activities, trail: Vec::new(), pending: Vec::new(), is_pending }
    }

    /// Narrows a domain and propagates that, as far as the work limit allows.
    pub fn assume(&mut self, j: usize, side: Side, bound: Number, limit: &mut WorkLimit) -> Outcome {
        let outcome = self.set(j, side, bound, limit).and_then(|()| self.propagate(limit));
        self.pending.drain(..).for_each(|(i, _)| self.is_pending[i] = [false; 2]);
        outcome
    }

    /// Like [`assume`](Self::assume), but for good.
    pub fn commit(&mut self, j: usize, side: Side, bound: Number, limit: &mut WorkLimit) -> Outcome {
        self.assume(j, side, bound, limit)?;
        self.program.changes += self.trail.len();
        self.trail.clear();
        Ok(())
    }

    pub fn undo(&mut self) {
        while let Some((j, side, old)) = self.trail.pop() {
            let new = &self.program.columns[j].domain[side];
            self.columns[j].iter().for_each(|(i, a)| self.activities[*i].shift(a, side, new, &old));
            self.program.columns[j].domain[side] = old;
        }
    }

    fn propagate(&mut self, limit: &mut WorkLimit) -> Outcome {
        let mut next = 0;
        while let Some(&(i, row_side)) = self.pending.get(next) {
            next += 1;
            self.is_pending[i][row_side as usize] = false;
            let (row, activity) = (&self.program.rows[i], &self.activities[i]);
            if activity.room(&row.sides, row_side).is_some_and(|room| room.is_negative()) {
                return Err(Infeasible);
            }
            if !limit.spend(row.terms.len()) {
                break;
            }
            for (j, side, bound) in cuts(&row.terms, &row.sides, row_side, activity, &self.program.columns) {
                if let (bound, true) = followed_up(&self.program.columns[j], side, bound) {
                    self.set(j, side, bound, limit)?;
                }
            }
        }
        Ok(())
    }

    fn set(&mut self, j: usize, side: Side, bound: Number, limit: &mut WorkLimit) -> Outcome {
        let domain = &mut self.program.columns[j].domain;
        if domain.excludes(side.opposite(), &bound) {
            return Err(Infeasible);
        } else if !domain.is_narrowed_by(side, &bound) {
            return Ok(());
        }
        limit.spend(2 * self.columns[j].len());
        let old = domain[side].replace(bound);
        for (i, a) in &self.columns[j] {
            self.activities[*i].shift(a, side, &old, &domain[side]);
            let row_side = side.times(a).opposite();
            let is_pending = &mut self.is_pending[*i][row_side as usize];
            if !*is_pending && self.activities[*i].may_cut(&self.program.rows[*i].sides, row_side, 1) {
                *is_pending = true;
                self.pending.push((*i, row_side));
            }
        }
        self.trail.push((j, side, old));
        Ok(())
    }

    /// The columns that the assumption has cut, in increasing order.
    pub fn cut_columns(&self) -> Vec<usize> {
        let mut columns: Vec<usize> = self.trail.iter().map(|change| change.0).collect();
        columns.sort_unstable();
        columns.dedup();
        columns
    }

    /// The one-sided rows of those columns that cannot reach their side, each with its side less its extreme value.
    pub fn slack_rows(&self) -> Terms {
        let slack = |i: usize| {
            let (side, limit) = self.program.rows[i].sides.only_end()?;
            self.activities[i].end(side).filter(|end| side.beyond(limit, end)).map(|end| (i, limit - end))
        };
        let rows = self.trail.iter().flat_map(|change| &self.columns[change.0]);
        let mut slacks: Terms = rows.filter_map(|(i, _)| slack(*i)).collect();
        slacks.sort_by_key(|slack| slack.0);
        slacks.dedup_by_key(|slack| slack.0);
        slacks
    }

    /// Whether the bounds alone satisfy a row.
    pub fn is_redundant(&self, i: usize) -> bool {
        Side::BOTH.into_iter().all(|side| self.activities[i].satisfies(&self.program.rows[i].sides, side))
    }

    /// Adds `a * (x_j - origin)` to the sum of row `i`. Nothing may be assumed.
    pub fn add_to_row(&mut self, i: usize, j: usize, a: Number, origin: &Number) {
        let row = &mut self.program.rows[i];
        row.terms = add_multiple(&row.terms, &a, &[(j, Number::ONE)]);
        row.sides.subtract(&-(&a * origin));
        self.columns[j] = add_multiple(&self.columns[j], &a, &[(i, Number::ONE)]);
        self.activities[i] = self.program.activity(i);
        self.program.changes += 1;
    }
}
