//! Which sums of rows to round: each row, and then its sums with rows that cancel its continuous variables one by one
//! (Marchand and Wolsey). Any multipliers give a valid sum, so floats may choose them.

use super::flow::Switch;
use super::sketch::Sum;
use super::space::Space;

/// A value this near a bound is on it.
const TIGHT: f64 = 1e-6;
/// The most rows on a path.
const LONGEST_PATH: usize = 6;
/// The most rows of a cut set.
const LARGEST_SET: usize = 60;

/// A row of a variable, and its coefficient there.
type Entry = (usize, f64);

pub(super) struct Paths<'a> {
    space: &'a Space<'a>,
    /// For each continuous variable: the row that bounds it by a multiple of an integer, if that is as near as its own
    /// bounds, and its other rows, those that hold it tightest first.
    bounds: Vec<Option<Entry>>,
    rows: Vec<Vec<Entry>>,
}

/// How far a variable can move before this row of it binds.
fn leeway(space: &Space, &(row, a): &Entry) -> f64 {
    space.activity(row).distance() / a.abs()
}

impl<'a> Paths<'a> {
    /// They pass through the first so many rows.
    pub fn new(space: &'a Space<'a>, usable: usize) -> Paths<'a> {
        let variables = space.program.variables();
        let (mut rows, mut bounds) = (vec![Vec::new(); variables], vec![None::<Entry>; variables]);
        for (i, row) in space.rows.iter().enumerate() {
            let is_bound = row.len() == 2 && row.iter().any(|term| space.axes[term.0].is_decision);
            for &(j, a) in row.iter().filter(|term| !space.axes[term.0].is_decision) {
                let nearest = bounds[j].map_or(space.axes[j].distance() + TIGHT, |entry| leeway(space, &entry));
                if !is_bound {
                    rows[j].extend((i < usable).then_some((i, a)));
                } else if leeway(space, &(i, a)) < nearest {
                    bounds[j] = Some((i, a));
                }
            }
        }
        let key = |entry: &Entry| (leeway(space, entry).max(TIGHT), space.rows[entry.0].len());
        for rows in &mut rows {
            rows.sort_by(|a, b| key(a).0.total_cmp(&key(b).0).then(key(a).1.cmp(&key(b).1)));
        }
        Paths { space, bounds, rows }
    }

    /// Adds a multiple of a row that cancels a variable.
    fn cancel(&self, sum: &mut Sum, j: usize, (row, a): Entry) {
        sum.add_row(self.space, row, -sum.coefficient(j) / a);
    }

    /// Puts variable bounds in the place of continuous variables, and says whether there were any.
    pub fn substitute_bounds(&self, sum: &mut Sum) -> bool {
        let bounded: Vec<_> = sum.terms().filter_map(|(j, _)| Some((j, (*self.bounds.get(j)?)?))).collect();
        bounded.iter().for_each(|&(j, entry)| self.cancel(sum, j, entry));
        !bounded.is_empty()
    }

    /// Follows the path from a row, and gives `visit` each sum on it, plain and with variable bounds in place. That says
    /// whether it has had enough.
    pub fn follow(&self, start: usize, [sum, shown]: &mut [Sum; 2], mut visit: impl FnMut(&Sum, &Sum) -> bool) {
        let (space, variables) = (self.space, self.space.program.variables());
        sum.clear();
        sum.add_row(space, start, 1.0);
        let is_tight = space.activity(start).distance() < TIGHT * space.activity(start).length;
        for _ in 0..if is_tight { LONGEST_PATH } else { 1 } {
            shown.copy_from(sum);
            self.substitute_bounds(shown);
            if visit(sum, shown) || sum.reach() > space.longest_cut() {
                return;
            }
            // What a rounding loses on a variable is its distance from the bound that it is measured from. With none
            // of that left, the path crosses the arc that is open furthest, since its switch has the least to gain.
            let unused = |entry: &&Entry| sum.coefficient(variables + entry.0) == 0.0;
            let ways = sum.terms().filter_map(|(j, _)| {
                let (entry, distance) = (self.rows.get(j)?.iter().find(unused)?, space.axes[j].distance());
                let to_bound = self.bounds[j].map_or(distance, |bound| leeway(space, &bound));
                let gain = match to_bound - leeway(space, entry) {
                    gain if gain > TIGHT => (true, gain),
                    _ => (false, distance - leeway(space, entry)),
                };
                (gain.1 > TIGHT).then_some((gain, j, *entry))
            });
            let Some((_, j, entry)) = ways.reduce(|best, way| if way.0 > best.0 { way } else { best }) else { return };
            self.cancel(sum, j, entry);
        }
    }

    /// Grows a set of a network's nodes from one with a demand, each time across the inflow that is open furthest. It
    /// gives `visit` the sum of each set whose inflows are not open enough together. That says whether it has had enough.
    pub fn grow(&self, switches: &[Option<Switch>], start: usize, sum: &mut Sum, mut visit: impl FnMut(&Sum) -> bool) {
        let (space, variables) = (self.space, self.space.program.variables());
        let is_node = |row: usize| space.activity(row).distance() < TIGHT * space.activity(row).length;
        if !is_node(start) || !space.rows[start].iter().any(|term| switches[term.0].is_some()) {
            return;
        }
        sum.clear();
        sum.add_row(space, start, -space.activity(start).value.signum());
        for _ in 0..LARGEST_SET {
            // The sum reads `outflows + demand <= inflows`.
            let end =
                |index: usize| if index < variables { space.axes[index].ends[0] } else { space.axes[index].value };
            let demand: f64 = sum.terms().map(|(index, a)| a * end(index)).sum();
            let (mut total, mut widest) = (0.0, (0.0, None));
            for (j, a) in sum.terms().filter(|&(j, a)| j < variables && a < 0.0 && space.axes[j].room[0] > TIGHT) {
                let share = -a * space.axes[j].room[0] / demand;
                let share = switches[j].map_or(share, |switch| share.min(switch.open));
                let is_next = |entry: &&Entry| sum.coefficient(variables + entry.0) == 0.0 && is_node(entry.0);
                total += share;
                if share > widest.0
                    && let Some(entry) = self.rows[j].iter().find(is_next)
                {
                    widest = (share, Some((j, *entry)));
                }
            }
            if demand <= TIGHT || total < 0.99 && visit(sum) || sum.reach() > 4 * space.longest_cut() {
                return;
            }
            let Some((j, entry)) = widest.1 else { return };
            self.cancel(sum, j, entry);
        }
    }
}
