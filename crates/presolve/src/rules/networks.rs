//! Continuous columns that are flows or potentials in a network, and so are whole at some optimum.
//!
//! Fix the integers. If each row then has entries of ±1 over these columns and a whole side, and their matrix is totally
//! unimodular, every vertex is whole. It is so if each column has at most two entries, and some rows can be negated so
//! that any two are opposite (Heller and Tompkins); or if the same holds with rows and columns exchanged.

use psa_model::Number;

use super::implied_integer::mark;
use crate::options::Run;
use crate::program::{Outcome, WorkingModel};

/// Sets whose members each have a sign relative to their root.
struct Signs {
    parents: Vec<(usize, bool)>,
}

impl Signs {
    fn new(members: usize) -> Signs {
        Signs { parents: (0..members).map(|member| (member, false)).collect() }
    }

    /// The root, and whether the member's sign differs from it.
    fn find(&mut self, mut member: usize) -> (usize, bool) {
        let mut differs = false;
        while self.parents[member].0 != member {
            let (parent, own) = self.parents[member];
            self.parents[member] = (self.parents[parent].0, own ^ self.parents[parent].1);
            (member, differs) = (self.parents[member].0, differs ^ self.parents[member].1);
        }
        (member, differs)
    }

    /// Asks for signs that make the entries of a line opposite, and says whether they can be had. Each entry is a member,
    /// and whether it is positive.
    fn oppose(&mut self, line: &[(usize, bool)]) -> bool {
        let [(a, a_is_positive), (b, b_is_positive)] = *line else { return line.len() < 2 };
        let ((a, a_differs), (b, b_differs)) = (self.find(a), self.find(b));
        let must_differ = (a_is_positive == b_is_positive) ^ a_differs ^ b_differs;
        if a != b {
            self.parents[a] = (b, must_differ);
        }
        a != b || !must_differ
    }
}

/// Marks each connected set of continuous columns that is a network. It keeps an optimum, but not every point.
pub(crate) fn mark_flows(program: &mut WorkingModel, run: &Run) -> Outcome {
    let columns = &program.columns;
    if columns.iter().all(|column| column.integer) || !columns.iter().any(|column| column.integer) {
        return Ok(());
    }
    let mut parts = Signs::new(columns.len());
    // For each column: whether it spoils its set as flows, and as potentials.
    let is_whole = |j: usize| columns[j].domain.lower.iter().chain(&columns[j].domain.upper).all(Number::is_integer);
    let mut spoils: Vec<[bool; 2]> = (0..columns.len()).map(|j| [!is_whole(j); 2]).collect();
    let (mut entries, mut column_signs) = (vec![Vec::new(); columns.len()], Signs::new(columns.len()));
    for (i, row) in program.rows.iter().enumerate() {
        if !run.proceed(row.terms.len()) {
            return Ok(());
        }
        let continuous = || row.terms.iter().filter(|term| !columns[term.0].integer);
        let Some((first, unit)) = continuous().next() else { continue };
        let numbers = row.terms.iter().map(|term| &term.1).chain(&row.sides.lower).chain(&row.sides.upper);
        let fits =
            continuous().all(|term| term.1.abs() == unit.abs()) && numbers.into_iter().all(|a| (a / unit).is_integer());
        let line: Vec<(usize, bool)> = continuous().map(|(j, a)| (*j, a.is_positive())).collect();
        spoils[*first] = [spoils[*first][0] || !fits, spoils[*first][1] || !fits || !column_signs.oppose(&line)];
        // A row with one such column is a bound on it.
        for &(j, is_positive) in line.iter().filter(|_| line.len() > 1) {
            entries[j].push((i, is_positive));
            parts.oppose(&[(*first, true), (j, false)]);
        }
    }
    let mut row_signs = Signs::new(program.rows.len());
    for j in 0..columns.len() {
        let (own, root) = ([spoils[j][0] || !row_signs.oppose(&entries[j]), spoils[j][1]], parts.find(j).0);
        spoils[root] = [spoils[root][0] || own[0], spoils[root][1] || own[1]];
    }
    for j in 0..program.columns.len() {
        if !program.columns[j].integer && spoils[parts.find(j).0] != [true; 2] {
            mark(program, j)?;
        }
    }
    Ok(())
}
