//! The first pivots of a factorisation: those alone in their column or their row, which change no other entry.

use super::core::Core;
use super::markowitz::{Elimination, NONE};
use crate::engine::revised::matrix::Matrix;
use crate::engine::revised::tuning::{LONE_PIVOT, SINGULAR};

impl Elimination {
    /// Sends each entry of the basic columns to the core, or to the upper factor if its row has a pivot already.
    pub(super) fn load_core(&mut self, matrix: &Matrix) {
        let core = &mut self.core;
        let size: usize = self.variables.iter().map(|variable| matrix.column(variable.0 as usize).len()).sum();
        core.by_column.resize(size, (0, 0.0));
        self.upper.resize(size, (0, (0, 0.0)));
        core.column_starts.clear();
        core.column_starts.push(0);
        let (mut inner, mut outer) = (0, 0);
        for (k, &(j, _)) in (0..).zip(&self.variables) {
            for &(i, a) in matrix.column(j as usize) {
                (core.by_column[inner], self.upper[outer]) = ((i, a), (i, (k, a)));
                let is_inner = self.basic[i as usize] == NONE;
                (inner, outer) = (inner + usize::from(is_inner), outer + usize::from(!is_inner));
            }
            core.column_starts.push(inner as u32);
        }
        core.by_column.truncate(inner);
        self.upper.truncate(outer);
        self.outer = outer;
        core.column_counts.clear();
        core.column_counts.extend(core.column_starts.windows(2).map(|span| span[1] - span[0]));
        core.row_counts.clear();
        core.row_counts.resize(matrix.rows, 0);
        core.by_column.iter().for_each(|entry| core.row_counts[entry.0 as usize] += 1);
        core.transpose();
    }

    /// Taking a lone entry of a column can leave more of those, and no lone entry of a row. The reverse holds too.
    pub(super) fn take_singletons(&mut self, threshold: f64) {
        let mut core = std::mem::take(&mut self.core);
        let Core { by_column, column_starts, by_row, row_starts, column_counts, row_counts, due } = &mut core;
        let column = |k: u32| &by_column[column_starts[k as usize] as usize..column_starts[k as usize + 1] as usize];
        let row = |i: u32| &by_row[row_starts[i as usize] as usize..row_starts[i as usize + 1] as usize];
        due.extend((0..column_counts.len() as u32).filter(|&k| column_counts[k as usize] == 1));
        while let Some(k) = due.pop() {
            let lone = column(k).iter().find(|entry| self.basic[entry.0 as usize] == NONE);
            let Some(&(i, pivot)) = lone.filter(|entry| entry.1.abs() >= SINGULAR) else { continue };
            self.note_pivot(i as usize, k as usize, 1.0 / pivot);
            for &(other, a) in row(i).iter().filter(|entry| entry.0 != k) {
                self.upper.push((i, (other, a)));
                column_counts[other as usize] -= 1;
                due.extend((column_counts[other as usize] == 1).then_some(other));
            }
        }
        due.extend((0..row_counts.len() as u32).filter(|&i| row_counts[i as usize] == 1));
        while let Some(i) = due.pop() {
            let lone = row(i).iter().find(|entry| self.variables[entry.0 as usize].1 == NONE);
            let Some(&(k, pivot)) = lone.filter(|_| self.basic[i as usize] == NONE) else { continue };
            let largest = column(k).iter().fold(0.0, |most, entry| entry.1.abs().max(most));
            if pivot.abs() < SINGULAR.max(LONE_PIVOT * threshold * largest) {
                continue;
            }
            self.note_pivot(i as usize, k as usize, 1.0 / pivot);
            for &(other, a) in column(k).iter().filter(|entry| self.basic[entry.0 as usize] == NONE) {
                self.lower.push((other, (i, a / pivot)));
                row_counts[other as usize] -= 1;
                due.extend((row_counts[other as usize] == 1).then_some(other));
            }
        }
        self.core = core;
    }
}
