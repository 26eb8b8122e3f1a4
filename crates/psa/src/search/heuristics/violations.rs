//! A point in floats with the weighted violation of each row, as a local search moves it.

use psa_projection::{Domain, Level, Program};

/// A row that misses its side by less than this share of its largest coefficient is left to the exact check.
const SATISFIED: f64 = 1e-7;
/// The costs are scaled by this where they only break ties.
const TIE_BREAK: f64 = 1e-3;
/// With continuous costs, a point must beat the level by this share of it.
const LEAST_GAIN: f64 = 1e-5;

/// A row, divided by its largest coefficient.
pub(super) struct Row {
    sides: (f64, f64),
    activity: f64,
    pub weight: f64,
    /// Its place among the violated ones.
    place: Option<u32>,
}

impl Row {
    /// Any violation counts for a half at least, so that a row with a large coefficient is not overlooked.
    #[inline]
    fn violation(&self, activity: f64) -> f64 {
        let (under, over) = (self.sides.0 - activity, activity - self.sides.1);
        let miss = if under > over { under } else { over };
        if miss > SATISFIED { miss + 0.5 } else { 0.0 }
    }
}

/// The last row is the objective's. It has no side until there is a level to aim at.
pub(super) struct Violations<'a> {
    program: &'a Program,
    pub rows: Vec<Row>,
    pub terms: Vec<Vec<(u32, f64)>>,
    pub columns: Vec<Vec<(u32, f64)>>,
    bounds: Vec<(f64, f64)>,
    objective_size: f64,
    gains: Vec<f64>,
    pub values: Vec<f64>,
    pub violated: Vec<u32>,
}

fn ends(domain: &Domain) -> (f64, f64) {
    let (lower, upper) = domain.ends().expect("the swept program is bounded");
    (lower.to_f64(), upper.to_f64())
}

impl<'a> Violations<'a> {
    /// Starts near a point, or near 0.
    pub fn new(program: &'a Program, near: Option<&[f64]>) -> Violations<'a> {
        let (variables, bounds) = (program.variables(), program.domains().iter().map(ends).collect());
        let (rows, terms, gains, violated) = Default::default();
        let (columns, values) = (vec![Vec::new(); variables], vec![0.0; variables]);
        let mut new =
            Violations { program, rows, terms, columns, bounds, objective_size: 1.0, gains, values, violated };
        for row in program.rows() {
            let lower = row.lower.as_ref().map_or(f64::NEG_INFINITY, |side| side.to_f64());
            let sides = (lower, row.upper.as_ref().map_or(f64::INFINITY, |side| side.to_f64()));
            new.add_row(row.terms.iter().map(|(x, a)| (x.index() as u32, a.to_f64())).collect(), sides);
        }
        let costs = (0..).zip(program.costs().iter().map(|cost| cost.to_f64())).filter(|term| term.1 != 0.0);
        new.objective_size = new.add_row(costs.collect(), (f64::NEG_INFINITY, f64::INFINITY));
        new.gains = program.costs().iter().map(|cost| TIE_BREAK * cost.to_f64() / new.objective_size).collect();
        new.move_near(&near.map_or_else(|| vec![0.0; variables], <[f64]>::to_vec));
        new
    }

    /// Returns what it was divided by.
    fn add_row(&mut self, mut terms: Vec<(u32, f64)>, (lower, upper): (f64, f64)) -> f64 {
        let size = terms.iter().fold(f64::MIN_POSITIVE, |size, term| term.1.abs().max(size));
        for (j, a) in &mut terms {
            *a /= size;
            self.columns[*j as usize].push((self.rows.len() as u32, *a));
        }
        self.rows.push(Row { sides: (lower / size, upper / size), activity: 0.0, weight: 1.0, place: None });
        self.terms.push(terms);
        size
    }

    pub fn move_near(&mut self, point: &[f64]) {
        for (j, &value) in point.iter().enumerate() {
            let value = if self.program.integer()[j] { value.round() } else { value };
            self.values[j] = value.max(self.bounds[j].0).min(self.bounds[j].1);
        }
        for i in 0..self.rows.len() {
            self.rows[i].activity = self.terms[i].iter().map(|&(j, a)| a * self.values[j as usize]).sum();
            self.file(i as u32);
        }
    }

    /// Wants only points within some domains that reach a level.
    pub fn aim(&mut self, domains: &[Domain], level: &Level) {
        let least = (&level.value - self.program.constant()).to_f64();
        let least = least + if level.strict { LEAST_GAIN * (least.abs() + self.objective_size) } else { 0.0 };
        self.rows.last_mut().expect("the objective has a row").sides.0 = least / self.objective_size;
        self.bounds = domains.iter().map(ends).collect();
        self.move_near(&self.values.clone());
    }

    /// Keeps a row among the violated ones, or out of them.
    #[inline]
    fn file(&mut self, i: u32) {
        let row = &mut self.rows[i as usize];
        match (row.violation(row.activity) > 0.0, row.place) {
            (true, None) => {
                row.place = Some(self.violated.len() as u32);
                self.violated.push(i);
            }
            (false, Some(place)) => {
                row.place = None;
                self.violated.swap_remove(place as usize);
                if let Some(&moved) = self.violated.get(place as usize) {
                    self.rows[moved as usize].place = Some(place);
                }
            }
            _ => {}
        }
    }

    /// The change of a variable, whose coefficient is `a`, that comes nearest to mending a row.
    #[inline]
    pub fn mending(&self, i: u32, j: usize, a: f64) -> f64 {
        let row = &self.rows[i as usize];
        let change = (if row.activity < row.sides.0 { row.sides.0 } else { row.sides.1 } - row.activity) / a;
        let room = if change > 0.0 { self.bounds[j].1 } else { self.bounds[j].0 } - self.values[j];
        match change.abs() {
            size if size >= room.abs() => room,
            size if self.program.integer()[j] => ((size - SATISFIED) as i64 as f64 + 1.0).copysign(change),
            _ => change,
        }
    }

    /// How far a change would lower the weighted violation.
    #[inline]
    pub fn relief(&self, j: usize, change: f64) -> f64 {
        let relief = |&(i, a): &(u32, f64)| {
            let row = &self.rows[i as usize];
            row.weight * (row.violation(row.activity) - row.violation(row.activity + a * change))
        };
        self.columns[j].iter().map(relief).sum::<f64>() + self.gains[j] * change.signum()
    }

    /// Moves each integer in turn as far to its better side as the rows allow. Returns the work.
    pub fn climb(&mut self) -> usize {
        let mut order: Vec<usize> =
            (0..self.values.len()).filter(|&j| self.gains[j] != 0.0 && self.program.integer()[j]).collect();
        order.retain(|&j| self.values[j] != if self.gains[j] > 0.0 { self.bounds[j].1 } else { self.bounds[j].0 });
        order.sort_by(|&a, &b| self.gains[b].abs().total_cmp(&self.gains[a].abs()));
        for &j in &order {
            let way = self.gains[j].signum();
            let room = |&(i, a): &(u32, f64)| {
                let Row { sides, activity, .. } = self.rows[i as usize];
                (if a * way > 0.0 { sides.1 - activity } else { activity - sides.0 }) / a.abs() + SATISFIED
            };
            let own = if way > 0.0 { self.bounds[j].1 - self.values[j] } else { self.values[j] - self.bounds[j].0 };
            let steps = self.columns[j].iter().map(room).fold(own, f64::min).floor();
            if steps >= 1.0 {
                self.shift(j, way * steps);
            }
        }
        10 * self.values.len() + order.iter().map(|&j| 100 + 5 * self.columns[j].len()).sum::<usize>()
    }

    /// Makes a change, and returns the row that it has hurt most.
    pub fn shift(&mut self, j: usize, change: f64) -> Option<u32> {
        let mut worst = (0.0, None);
        self.values[j] += change;
        for at in 0..self.columns[j].len() {
            let (i, a) = self.columns[j][at];
            let row = &mut self.rows[i as usize];
            let harm = row.weight * (row.violation(row.activity + a * change) - row.violation(row.activity));
            worst = if harm > worst.0 { (harm, Some(i)) } else { worst };
            row.activity += a * change;
            self.file(i);
        }
        worst.1
    }
}
