//! Iterative refinement (Gleixner, Steffy and Wolter): the engine solves again, with what it missed magnified.
//!
//! Move the origin to the vertex and replace the costs by its exact reduced costs. That program has the same optimal
//! bases, and scaling its bounds and costs up makes errors that were under the engine's tolerances plain to it.

use super::{Claim, Proposal, quotient, row, run, scaled, tame};
use crate::engine::Lp;
use crate::exact::number::{Fractions, largest_log2, log2};
use crate::exact::pivot::{improving, violations};
use crate::exact::vertex::{Prices, Vertex};
use crate::exact::watch::Stoppable;
use crate::exact::{Basis, Status};

/// Reduced costs beyond this many times the worst wrong one are cut off. The engine's tolerance is relative to the
/// largest cost, so a lower ceiling gains more digits a round, and a higher one distorts the program less.
const COST_CEILING: f64 = 4096.0;

/// The powers of two that magnify bounds and costs, kept from round to round.
pub(in crate::exact) struct Refinement {
    bound_shift: i64,
    cost_shift: i64,
}

impl Refinement {
    pub fn new(vertex: &Vertex) -> Self {
        Self { bound_shift: 0, cost_shift: -largest_log2(&vertex.form.costs) }
    }

    /// The basis that the engine finds from `vertex`, and its suspect; nothing if it fails or has no news.
    pub fn round(
        &mut self,
        vertex: &Vertex,
        values: &Fractions,
        prices: &Prices,
    ) -> Stoppable<Option<(Basis, Option<usize>)>> {
        let (form, n) = (vertex.form, vertex.form.variables);
        let feasible = self.focus(vertex, values, prices);
        let mut bounds = self.bounds(vertex, values)?;
        let gain = |j| -quotient(&prices.reduced[j], &prices.multipliers.denominator, self.cost_shift + form.unit(j));
        let mut gains: Vec<_> = (0..form.width()).map(gain).collect();
        // A feasible vertex needs no dear variable, so these can be held still instead of being made to look cheap.
        let held: Vec<_> = (0..form.width())
            .map(|j| vertex.program.bounds(j).is_fixed() || feasible && gains[j].abs() > COST_CEILING)
            .collect();
        for j in (0..form.width()).filter(|&j| vertex.places[j] != Status::Basic) {
            gains[j] = gains[j].clamp(-COST_CEILING, COST_CEILING);
            if held[j] {
                (gains[j], bounds[j]) = (0.0, (0.0, 0.0));
            }
        }

        // The engine has no costs on rows. An activity with one becomes a variable `s`, in the row `a.x - s = 0`.
        let columns: Vec<_> = (0..form.width()).filter(|&j| j < n || gains[j] != 0.0).collect();
        let mut lp = Lp::new(pick(&gains, &columns), pick(&bounds, &columns));
        for i in 0..form.rows {
            vertex.watch.spend(vertex.program.rows[i].terms.len())?;
            let slack = columns.binary_search(&(n + i)).ok();
            let (lower, upper) = if slack.is_some() { (0.0, 0.0) } else { bounds[n + i] };
            lp.add_sparse_row(row(vertex.program, form, i).chain(slack.map(|s| (s, -1.0))), lower, upper);
        }
        let start = Basis { variables: pick(&vertex.places, &columns), rows: vertex.places[n..].to_vec() };
        let Proposal { claim, basis: found } = run(lp, Some(&start), vertex.watch)?;

        let mut places = [&found.variables[..n], &found.rows].concat();
        for (&j, &status) in columns.iter().zip(&found.variables).skip(n) {
            if places[j] != Status::Basic {
                places[j] = status;
            }
        }
        for j in (0..form.width()).filter(|&j| held[j] && vertex.places[j] != Status::Basic) {
            if places[j] != Status::Basic {
                places[j] = vertex.places[j];
            }
        }
        let suspect = claim.suspect().map(|k| columns.get(k).copied().unwrap_or_else(|| n + k - columns.len()));
        let news = !matches!(claim, Claim::Failed) && (suspect.is_some() || places != vertex.places);
        Ok(news.then(|| (Basis { rows: places.split_off(n), variables: places }, suspect)))
    }

    /// Magnifies the worst violation and the worst reduced cost to about 1. Tells whether the vertex is feasible.
    fn focus(&mut self, vertex: &Vertex, values: &Fractions, prices: &Prices) -> bool {
        let depth = violations(vertex, values).first().map(|worst| worst.depth as i64);
        // Mending a reduced cost takes steps of ordinary size, so without a violation the bounds are not magnified.
        self.bound_shift = depth.map_or(self.bound_shift.min(0), |depth| -depth);
        let sizes = improving(vertex, prices).map(|j| log2(&prices.reduced[j]) as i64 + vertex.form.unit(j));
        if let Some(size) = sizes.max() {
            self.cost_shift = log2(&prices.multipliers.denominator) as i64 - size;
        }
        depth.is_none()
    }

    /// How far each variable may move down and up from the vertex, magnified.
    fn bounds(&self, vertex: &Vertex, values: &Fractions) -> Stoppable<Vec<(f64, f64)>> {
        let room = |j: usize, up: bool| {
            let (bound, shift) = (vertex.program.bounds(j).end(up)?, self.bound_shift - vertex.form.unit(j));
            Some(match vertex.basic().binary_search(&j) {
                Ok(k) => -quotient(&values.excess(k, bound), &(&values.denominator * bound.denominator()), shift),
                Err(_) => scaled(&(bound - vertex.resting_value(j)), shift),
            })
        };
        (0..vertex.form.width()).map(|j| vertex.watch.step().map(|()| tame(room(j, false), room(j, true)))).collect()
    }
}

fn pick<T: Copy>(items: &[T], indices: &[usize]) -> Vec<T> {
    indices.iter().map(|&index| items[index]).collect()
}
