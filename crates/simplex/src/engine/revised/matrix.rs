//! The scaled data, which every copy of a solver shares.

use std::sync::Arc;

use super::tuning::WHOLE_ROW;
use super::vector::{Entry, Lists, Vector};
use crate::engine::{Kernel, Lp, Scaling};

/// `[A -I]`: after the variables come the rows' activities.
#[derive(Debug)]
pub(super) struct Matrix {
    pub kernel: Kernel,
    pub variables: usize,
    pub rows: usize,
    by_column: Lists,
    /// Of A alone.
    pub by_row: Arc<Lists>,
    pub costs: Vec<f64>,
    /// What one unit of each variable here is in the program, and what one unit of the program's objective is here.
    pub units: Vec<f64>,
    pub objective_scale: f64,
}

impl Matrix {
    pub fn new(kernel: Kernel, lp: &Lp) -> Matrix {
        let (variables, rows, scaling) = (lp.variables(), lp.rows(), Scaling::of(kernel, lp));
        let units: Vec<f64> = (0..variables + rows).map(|j| scaling.unit(j)).collect();
        let mut entries = Vec::new();
        for (i, (row, factor)) in (0..).zip(lp.rows.iter().zip(&scaling.rows)) {
            row.for_each(|j, a| entries.extend((a != 0.0).then(|| (i, (j as u32, a * factor * units[j])))));
        }
        let (mut by_column, mut by_row) = <(Lists, Lists)>::default();
        by_row.fill(rows, 0, entries.iter().copied());
        let activities = (0..rows as u32).map(|i| (variables as u32 + i, (i, -1.0)));
        by_column.fill(variables + rows, 0, entries.iter().map(|&(i, (j, a))| (j, (i, a))).chain(activities));
        let mut costs: Vec<f64> =
            lp.costs.iter().zip(&units).map(|(cost, unit)| cost * unit * scaling.objective).collect();
        costs.resize(variables + rows, 0.0);
        Matrix {
            kernel,
            variables,
            rows,
            by_column,
            by_row: Arc::new(by_row),
            costs,
            units,
            objective_scale: scaling.objective,
        }
    }

    pub fn width(&self) -> usize {
        self.variables + self.rows
    }

    pub fn nonzeros(&self) -> usize {
        self.by_row.size()
    }

    #[inline(always)]
    pub fn column(&self, j: usize) -> &[Entry] {
        self.by_column.get(j)
    }

    #[inline]
    pub fn add_column(&self, j: usize, times: f64, to: &mut Vector) {
        self.column(j).iter().for_each(|&(i, a)| to.add(i, a * times));
    }

    /// Makes `product` the row `y [A -I]`, where A has the entries in `by_row`. Unless it comes whole, each place is listed
    /// once. Returns the number of products.
    pub fn price(&self, by_row: &Lists, y: &Vector, product: &mut Vector) -> usize {
        product.clear();
        let work: usize = y.places.iter().map(|&i| by_row.get(i as usize).len() + 1).sum();
        let Vector { values, places, is_whole } = product;
        *is_whole = work * WHOLE_ROW > self.width();
        if *is_whole {
            for (i, y) in y.entries() {
                by_row.get(i).iter().for_each(|&(j, a)| values[j as usize] += a * y);
                values[self.variables + i] = -y;
            }
            return work;
        }
        // Writing every candidate and counting only the true ones spares a branch that no one can predict.
        let mut count = 0;
        places.resize(work + 1, 0);
        for (i, y) in y.entries() {
            for &(j, a) in by_row.get(i) {
                let (old, new) = (values[j as usize], values[j as usize] + a * y);
                // A sum that cancels must not look untouched.
                (places[count], values[j as usize]) = (j, if new == 0.0 { f64::MIN_POSITIVE } else { new });
                count += usize::from(old == 0.0);
            }
            (places[count], values[self.variables + i]) = ((self.variables + i) as u32, -y);
            count += 1;
        }
        places.truncate(count);
        work
    }
}
