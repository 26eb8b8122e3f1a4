//! Gaussian elimination with Markowitz's choice of pivots: few new entries, among pivots that are not too small.

use super::core::Core;
use crate::engine::revised::matrix::Matrix;
use crate::engine::revised::tuning::{DROP, LINES_SEARCHED, LONE_PIVOT, SINGULAR};
use crate::engine::revised::vector::Entry;

pub(super) const NONE: u32 = u32::MAX;

/// Rows or columns, in one doubly linked list for each count of entries.
#[derive(Debug, Default)]
struct Buckets {
    first: Vec<u32>,
    /// The previous member, the next, and the count.
    links: Vec<[u32; 3]>,
}

impl Buckets {
    fn reset(&mut self, members: usize, largest: usize) {
        self.first.clear();
        self.first.resize(largest + 2, NONE);
        self.links.clear();
        self.links.resize(members, [NONE; 3]);
    }

    /// Moves a member to the list of this count. With 0 it is in none.
    #[inline]
    fn put(&mut self, member: u32, count: usize) {
        let [previous, next, old] = self.links[member as usize];
        if old != NONE {
            *(if previous == NONE { &mut self.first[old as usize] } else { &mut self.links[previous as usize][1] }) =
                next;
            if next != NONE {
                self.links[next as usize][0] = previous;
            }
        }
        self.links[member as usize] = [NONE; 3];
        if count > 0 {
            let head = std::mem::replace(&mut self.first[count], member);
            self.links[member as usize] = [NONE, head, count as u32];
            if head != NONE {
                self.links[head as usize][0] = member;
            }
        }
    }

    #[inline]
    fn with_count(&self, count: usize) -> impl Iterator<Item = usize> {
        let known = |member: u32| (member != NONE).then_some(member as usize);
        std::iter::successors(self.first.get(count).copied().and_then(known), move |&it| known(self.links[it][1]))
    }
}

/// The factors as they are found, and the room in which that is done.
#[derive(Debug, Default)]
pub(in crate::engine::revised) struct Elimination {
    /// The rows in the order of their pivots.
    pub order: Vec<u32>,
    /// For each row: the variable whose pivot is there, and the reciprocal of that.
    pub basic: Vec<u32>,
    pub reciprocals: Vec<f64>,
    /// Entries off the diagonal, by row and then by the pivot row of their column.
    pub lower: Vec<(u32, Entry)>,
    pub upper: Vec<(u32, Entry)>,
    /// So many of `upper` come first, and are in the rows whose activities are basic.
    pub outer: usize,

    /// The structural variables, which are the columns here, with the pivot row of each.
    pub(super) variables: Vec<(u32, u32)>,
    pub(super) core: Core,
    /// What is left to eliminate: the columns with their values, and the rows as mere patterns.
    columns: Vec<Vec<Entry>>,
    rows: Vec<Vec<u32>>,
    column_counts: Buckets,
    row_counts: Buckets,
    /// The pivot's column by row, and for each row the last update of a column that held it.
    spread: Vec<f64>,
    seen: Vec<usize>,
    /// The most rows or columns that the singletons have left.
    nucleus: usize,
}

impl Elimination {
    /// Factorises a largest independent part of some variables' columns, and fills it up with rows' activities.
    /// A pivot is at least `threshold` times the largest entry of its column. Says whether it ended.
    pub fn run(&mut self, matrix: &Matrix, wanted: &[u32], threshold: f64, stop: &dyn Fn() -> bool) -> bool {
        self.load(matrix, wanted);
        self.load_core(matrix);
        self.take_singletons(threshold);
        self.load_nucleus();
        let (mut step, mut polled) = (0, 0);
        while let Some((row, column)) = self.choose(threshold) {
            self.eliminate(row, column, &mut step);
            if self.lower.len() > polled + (1 << 14) {
                polled = self.lower.len();
                if stop() {
                    return false;
                }
            }
        }
        for row in 0..matrix.rows {
            if self.basic[row] == NONE {
                self.take_activity(matrix, row);
            }
        }
        self.outer = self.upper[..self.outer].iter().filter(|it| self.variables[it.1.0 as usize].1 != NONE).count();
        self.upper.retain_mut(|(_, entry)| {
            entry.0 = self.variables[entry.0 as usize].1;
            entry.0 != NONE
        });
        true
    }

    /// The entries of the factors.
    pub fn size(&self) -> usize {
        self.lower.len() + self.upper.len() + self.order.len()
    }

    pub(super) fn note_pivot(&mut self, row: usize, column: usize, reciprocal: f64) {
        (self.basic[row], self.reciprocals[row]) = (self.variables[column].0, reciprocal);
        self.variables[column].1 = row as u32;
        self.order.push(row as u32);
    }

    fn take_activity(&mut self, matrix: &Matrix, row: usize) {
        (self.basic[row], self.reciprocals[row]) = ((matrix.variables + row) as u32, -1.0);
        self.order.push(row as u32);
    }

    fn load(&mut self, matrix: &Matrix, wanted: &[u32]) {
        let rows = matrix.rows;
        self.order.clear();
        self.lower.clear();
        self.variables.clear();
        self.basic.clear();
        self.basic.resize(rows, NONE);
        self.reciprocals.resize(rows, 0.0);
        self.spread.resize(rows, 0.0);
        self.seen.clear();
        self.seen.resize(rows, 0);
        for &j in wanted {
            match (j as usize).checked_sub(matrix.variables) {
                Some(row) => self.take_activity(matrix, row),
                None => self.variables.push((j, NONE)),
            }
        }
    }

    /// Takes over what the singletons have left.
    fn load_nucleus(&mut self) {
        let (rows, count) = (self.basic.len(), self.variables.len());
        let open = self.variables.iter().filter(|variable| variable.1 == NONE).count();
        self.nucleus = if open == 0 { 0 } else { open.max(rows - self.order.len()) };
        if open == 0 {
            return;
        }
        self.columns.resize_with(self.columns.len().max(count), Vec::new);
        self.rows.resize_with(rows, Vec::new);
        self.rows.iter_mut().for_each(Vec::clear);
        self.column_counts.reset(count, self.nucleus);
        self.row_counts.reset(rows, self.nucleus);
        for (k, column) in self.columns[..count].iter_mut().enumerate().filter(|it| self.variables[it.0].1 == NONE) {
            column.clear();
            column.extend(self.core.column(k).iter().filter(|entry| self.basic[entry.0 as usize] == NONE));
            column.iter().for_each(|entry| self.rows[entry.0 as usize].push(k as u32));
            self.column_counts.put(k as u32, column.len());
        }
        for (i, row) in (0..).zip(&self.rows).filter(|row| !row.1.is_empty()) {
            self.row_counts.put(i, row.len());
        }
    }

    /// Looks at the shortest columns and rows, until a few have had a pivot or none can have a better one.
    fn choose(&self, threshold: f64) -> Option<(usize, usize)> {
        let least =
            |column: &[Entry]| SINGULAR.max(threshold * column.iter().fold(0.0, |most, it| it.1.abs().max(most)));
        let (mut best, mut least_fill, mut searched) = (None, usize::MAX, 0);
        for count in 1..=self.nucleus {
            for j in self.column_counts.with_count(count) {
                let least = least(&self.columns[j]);
                for &(i, a) in &self.columns[j] {
                    let fill = (count - 1) * (self.rows[i as usize].len() - 1);
                    if fill < least_fill && a.abs() >= least {
                        (best, least_fill) = (Some((i as usize, j)), fill);
                    }
                }
                searched += usize::from(best.is_some());
                if searched >= LINES_SEARCHED || least_fill <= (count - 1) * (count - 1) {
                    return best;
                }
            }
            for i in self.row_counts.with_count(count) {
                for &j in &self.rows[i] {
                    let column = &self.columns[j as usize];
                    let fill = (count - 1) * (column.len() - 1);
                    // A row of one entry changes no other entry, so it needs no large pivot.
                    let is_large = |a: f64| {
                        a.abs() >= if count == 1 { SINGULAR.max(LONE_PIVOT * least(column)) } else { least(column) }
                    };
                    if fill < least_fill && column.iter().any(|entry| entry.0 as usize == i && is_large(entry.1)) {
                        (best, least_fill) = (Some((i, j as usize)), fill);
                    }
                }
                searched += usize::from(best.is_some());
                if searched >= LINES_SEARCHED || least_fill <= count * (count - 1) {
                    return best;
                }
            }
        }
        best
    }

    fn eliminate(&mut self, row: usize, column: usize, step: &mut usize) {
        let forget = |pattern: &mut Vec<u32>, j: usize| {
            if let Some(at) = pattern.iter().position(|&other| other as usize == j) {
                pattern.swap_remove(at);
            }
        };
        let take = |entries: &mut Vec<Entry>| {
            let at = entries.iter().position(|entry| entry.0 as usize == row).expect("the pattern has it");
            entries.swap_remove(at).1
        };
        let (mut below, mut beside) = (std::mem::take(&mut self.columns[column]), std::mem::take(&mut self.rows[row]));
        let reciprocal = 1.0 / take(&mut below);
        self.note_pivot(row, column, reciprocal);
        self.column_counts.put(column as u32, 0);
        self.row_counts.put(row as u32, 0);
        for (i, a) in &mut below {
            *a *= reciprocal;
            self.spread[*i as usize] = *a;
            self.lower.push((*i, (row as u32, *a)));
            forget(&mut self.rows[*i as usize], column);
        }
        for &j in beside.iter().filter(|&&j| j as usize != column) {
            let entries = &mut self.columns[j as usize];
            let times = take(entries);
            self.upper.push((row as u32, (j, times)));
            if !below.is_empty() {
                *step += 1;
                entries.retain_mut(|(i, a)| {
                    let multiplier = self.spread[*i as usize];
                    (self.seen[*i as usize], *a) = (*step, *a - times * multiplier);
                    let stays = multiplier == 0.0 || a.abs() > DROP;
                    if !stays {
                        forget(&mut self.rows[*i as usize], j as usize);
                    }
                    stays
                });
                for &(i, multiplier) in below.iter().filter(|entry| self.seen[entry.0 as usize] != *step) {
                    entries.push((i, -times * multiplier));
                    self.rows[i as usize].push(j);
                }
            }
            self.column_counts.put(j, entries.len());
        }
        for &(i, _) in &below {
            self.spread[i as usize] = 0.0;
            self.row_counts.put(i, self.rows[i as usize].len());
        }
        below.clear();
        beside.clear();
        (self.columns[column], self.rows[row]) = (below, beside);
    }
}
