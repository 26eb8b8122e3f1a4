//! A program as one-sided constraints, with each bound linked to those that it tightens.

use crate::{Program, Prover, Relaxation};

/// Floats hold every integer up to here, and its neighbours.
const LARGEST_WHOLE: f64 = 4e15;

/// A signed variable, which is x_j for 2j and -x_j for 2j + 1, and its positive coefficient.
pub(super) type Term = (u32, f64);

/// The constraints `terms <= side`. Coefficients are rounded to nearest, and sides and bounds outward.
pub struct Network {
    starts: Vec<u32>,
    terms: Vec<Term>,
    /// Those from `first_level` on say that the objective reaches the level, and their sides are still to be lowered by it.
    pub(super) sides: Vec<f64>,
    pub(super) first_level: usize,
    /// The most that one term of each constraint can move. With more slack than that, it implies nothing.
    pub(super) reaches: Vec<f64>,
    /// For each signed variable: the constraints that it is in with its coefficients, and its least value.
    user_starts: Vec<u32>,
    users: Vec<(u32, f64)>,
    pub(super) least: Vec<f64>,
    pub(super) integer: Vec<bool>,
}

/// The term `a x_j`.
pub(super) fn term(j: usize, a: f64) -> Term {
    (2 * j as u32 + u32::from(a < 0.0), a.abs())
}

impl Network {
    /// `None` if floats cannot hold the program's numbers, or every value of its integers.
    pub fn new(program: &Program, relaxation: &Relaxation) -> Option<Network> {
        let (variables, (mut proof, _)) = (program.variables(), relaxation.proof()?);
        let least: Vec<f64> = (0..variables).flat_map(|j| [proof.lower[j], -proof.upper[j]]).collect();
        if (0..2 * variables).any(|k| program.integer[k / 2] && least[k].abs() > LARGEST_WHOLE) {
            return None;
        }
        let (starts, integer) = (vec![0], program.integer.clone());
        let (terms, sides, reaches, user_starts, users) = Default::default();
        let mut network = Network { starts, terms, sides, first_level: 0, reaches, user_starts, users, least, integer };
        let mut floats = Vec::new();
        for row in &program.rows {
            floats.clear();
            floats.extend(row.terms.iter().map(|(var, a)| (var.index(), a.to_f64())));
            if let Some(upper) = &row.upper {
                network.add(floats.iter().copied(), upper.to_f64_up());
            }
            if let Some(lower) = &row.lower {
                network.add(floats.iter().map(|&(j, a)| (j, -a)), -lower.to_f64_down());
            }
        }
        network.first_level = network.sides.len();
        // The objective itself, which no multipliers price, and then as the relaxation's do.
        for prover in [&mut Prover::new(relaxation.floats.as_ref()?), &mut proof] {
            let constant = prover.constant(relaxation.simplex.kernel);
            if constant.is_finite() {
                network.add((0..variables).map(|j| (j, -prover.reduced_cost(j))), constant);
            }
        }
        network.link();
        Some(network)
    }

    fn add(&mut self, terms: impl Iterator<Item = (usize, f64)>, side: f64) {
        let start = self.terms.len();
        self.terms.extend(terms.filter(|it| it.1 != 0.0).map(|(j, a)| term(j, a)));
        let reach = |&(k, a): &Term| a * -(self.least[k as usize] + self.least[k as usize ^ 1]);
        self.reaches.push(self.terms[start..].iter().map(reach).fold(0.0, f64::max));
        self.starts.push(self.terms.len() as u32);
        self.sides.push(side);
    }

    fn link(&mut self) {
        let mut starts = vec![0; self.least.len() + 2];
        self.terms.iter().for_each(|term| starts[term.0 as usize + 2] += 1);
        (1..starts.len()).for_each(|k| starts[k] += starts[k - 1]);
        let mut users = vec![(0, 0.0); self.terms.len()];
        for constraint in 0..self.sides.len() {
            for &(k, a) in self.terms(constraint) {
                users[starts[k as usize + 1] as usize] = (constraint as u32, a);
                starts[k as usize + 1] += 1;
            }
        }
        (self.user_starts, self.users) = (starts, users);
    }

    #[inline]
    pub(super) fn terms(&self, constraint: usize) -> &[Term] {
        &self.terms[self.starts[constraint] as usize..self.starts[constraint + 1] as usize]
    }

    #[inline]
    pub(super) fn users(&self, signed: u32) -> &[(u32, f64)] {
        &self.users[self.user_starts[signed as usize] as usize..self.user_starts[signed as usize + 1] as usize]
    }

    /// The number of terms in all constraints.
    pub fn size(&self) -> usize {
        self.terms.len()
    }

    /// The number of constraints that come from rows.
    pub fn constraints(&self) -> usize {
        self.first_level
    }

    /// Those that lose slack as a variable rises or falls, each with its rate.
    pub fn tightened_by(&self, j: usize, is_rise: bool) -> impl Iterator<Item = (usize, f64)> {
        let users = self.users(2 * j as u32 + u32::from(!is_rise)).iter().map(|user| (user.0 as usize, user.1));
        users.filter(|user| user.0 < self.first_level)
    }

    /// About the slack of one at a point, raised by a share of the size of its terms.
    pub fn slack(&self, constraint: usize, point: &[f64], share: f64) -> f64 {
        let terms =
            self.terms(constraint).iter().map(|&(k, a)| point[k as usize / 2] * if k % 2 == 0 { a } else { -a });
        terms.fold(self.sides[constraint] + share, |slack, term| slack - term + share * term.abs())
    }

    /// The variables that share a row with this one, row by row, with repeats.
    pub fn neighbours(&self, j: usize) -> impl Iterator<Item = impl ExactSizeIterator<Item = usize>> {
        let users = [0, 1].into_iter().flat_map(move |sign| self.users(2 * j as u32 + sign));
        let rows = users.filter(|user| (user.0 as usize) < self.first_level);
        rows.map(|user| self.terms(user.0 as usize).iter().map(|term| term.0 as usize / 2))
    }
}
