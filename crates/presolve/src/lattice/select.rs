//! Which columns are worth a change of basis.

use std::collections::VecDeque;

use super::{WIDE, log_width};
use crate::program::{Column, Constraint, Transpose, WorkingModel};

/// The most columns of a block: stronger reformulations against the time of the reduction, about its fifth power.
const MOST_COLUMNS: usize = 64;
/// The same for a group of general integers alone, which has little else to hope for.
const MOST_GENERAL_COLUMNS: usize = 128;
/// How many are taken from a group that is too large to take whole.
const PART_COLUMNS: usize = 16;
/// The most columns of a block that has only one-sided rows, whose thinness takes linear programs to find.
const MOST_COLUMNS_ONE_SIDED: usize = 24;
/// An equality over narrow general integers needs a coefficient this large to have sparse solutions.
const LARGE_COEFFICIENT: f64 = 8.0;

/// Columns that are tied by rows which may be thin.
pub(super) struct Group {
    pub columns: Vec<usize>,
    pub rows: Vec<usize>,
    /// Whether `columns` has all the columns of `rows`.
    pub whole: bool,
}

fn is_wide(column: &Column) -> bool {
    column.integer && log_width(&column.domain) >= WIDE
}

fn may_be_thin(row: &Constraint, columns: &[Column]) -> bool {
    let count = |test: fn(&Column) -> bool| row.terms.iter().filter(|(j, _)| test(&columns[*j])).count();
    let largest = || row.terms.iter().map(|(_, a)| a.to_f64().abs()).fold(0.0, f64::max);
    if count(is_wide) >= 2 {
        return row.is_equality() || largest() > 1.0;
    }
    let general = || count(|column| column.integer && log_width(&column.domain) >= 2.0);
    row.sides.is_finite() && general() >= 2.max(row.terms.len() / 2) && largest() >= LARGE_COEFFICIENT
}

/// The groups of the program, no two of which share a column.
pub(super) fn groups(program: &WorkingModel) -> Vec<Group> {
    let columns = &program.columns;
    if columns.iter().filter(|column| column.integer && !column.is_binary() && !column.is_fixed()).count() < 2 {
        return Vec::new();
    }
    let mut waiting: Vec<bool> = program.rows.iter().map(|row| may_be_thin(row, columns)).collect();
    let (mut transpose, mut taken) = (None, vec![false; columns.len()]);
    let mut groups = Vec::new();
    for first in 0..waiting.len() {
        if !std::mem::take(&mut waiting[first]) {
            continue;
        }
        let transpose = transpose.get_or_insert_with(|| Transpose::of(program));
        let mut group = Group { columns: Vec::new(), rows: Vec::new(), whole: true };
        let mut queue = VecDeque::from([first]);
        while let Some(i) = queue.pop_front() {
            group.rows.push(i);
            for &(j, _) in &program.rows[i].terms {
                if !std::mem::replace(&mut taken[j], true) {
                    group.columns.push(j);
                    queue.extend(transpose.rows(j).filter(|&k| std::mem::take(&mut waiting[k])));
                }
            }
        }
        groups.extend(fit(program, group));
    }
    groups
}

/// Cuts a group down to a size that can be reduced, or rejects it.
fn fit(program: &WorkingModel, mut group: Group) -> Option<Group> {
    if group.rows.iter().all(|&i| !program.rows[i].sides.is_finite()) {
        return (group.columns.len() <= MOST_COLUMNS_ONE_SIDED).then_some(group);
    }
    let general = group.columns.iter().all(|&j| program.columns[j].integer && !program.columns[j].is_binary());
    if group.columns.len() > if general { MOST_GENERAL_COLUMNS } else { MOST_COLUMNS } {
        group.whole = false;
        group.columns.retain(|&j| is_wide(&program.columns[j]));
        if group.columns.len() > MOST_COLUMNS {
            group.columns.truncate(PART_COLUMNS);
        }
    }
    (group.columns.len() >= 2).then_some(group)
}
