//! Relaxations solved in rationals, for whatever floating point cannot settle.

use psa_model::Number;
use psa_simplex::engine::Basis;
use psa_simplex::exact::{self, Outcome, Rational};

use crate::{Domain, Halt, Program, Stop};

const IN_RANGE: &str = "the LP has the program's variables";

/// The LP relaxation of a program, whose domains and objective can be changed between solves.
#[derive(Clone)]
pub struct ExactLp {
    lp: exact::Program,
    constant: Number,
    /// The last optimal basis.
    basis: Option<Basis>,
}

/// The exact answer to an LP.
#[expect(clippy::large_enum_variant, reason = "the large variant is the usual one")]
pub enum Settled {
    /// It has an optimum.
    Optimal(Vertex),
    /// It has no point.
    Infeasible,
    /// It has ever better points.
    Unbounded,
}

/// An exact optimum.
pub struct Vertex {
    /// The objective, constant included.
    pub value: Number,
    /// Each variable's value.
    pub point: Vec<Number>,
    pub(crate) optimum: exact::Optimum,
}

fn rational(end: &Option<Number>) -> Option<Rational> {
    end.as_ref().map(Number::to_rational)
}

impl ExactLp {
    /// The relaxation of `program`.
    pub fn new(program: &Program) -> ExactLp {
        let mut lp = exact::Program::maximize();
        for (cost, domain) in program.costs.iter().zip(&program.domains) {
            lp.add_variable(cost.to_rational(), rational(&domain.lower), rational(&domain.upper));
        }
        for row in &program.rows {
            let terms = row.terms.iter().map(|(var, a)| (var.index(), a.to_rational()));
            lp.add_row(terms, rational(&row.lower), rational(&row.upper)).expect(IN_RANGE);
        }
        ExactLp { lp, constant: program.constant.clone(), basis: None }
    }

    /// Changes a variable's bounds.
    pub fn set_domain(&mut self, j: usize, domain: &Domain) {
        self.lp.set_bounds(j, rational(&domain.lower), rational(&domain.upper)).expect(IN_RANGE);
    }

    pub(crate) fn set_cost(&mut self, j: usize, cost: &Number) {
        self.lp.set_cost(j, cost.to_rational()).expect(IN_RANGE);
    }

    /// Solves from `start`, or else from the last optimal basis.
    pub fn solve(&mut self, start: Option<&Basis>, stop: Stop) -> Result<Settled, Halt> {
        match exact::solve(&self.lp, start.or(self.basis.as_ref()), stop) {
            Ok(Outcome::Optimal(mut optimum)) => {
                self.basis = Some(optimum.basis.clone());
                let value = Number::from_rational(optimum.objective.clone()) + &self.constant;
                let point = optimum.values.drain(..).map(Number::from_rational).collect();
                Ok(Settled::Optimal(Vertex { value, point, optimum }))
            }
            Ok(Outcome::Infeasible(_)) => Ok(Settled::Infeasible),
            Ok(Outcome::Unbounded { .. }) => Ok(Settled::Unbounded),
            Ok(Outcome::Stopped(_)) => Err(Halt::Stopped),
            Err(error) => Err(Halt::Refused(error)),
        }
    }
}

/// The part of a relaxation where the objective takes certain values. Its extent along x_j is the range of x_j.
pub struct Slice(ExactLp);

impl Slice {
    /// The points of the relaxation whose objective is among `values`.
    pub fn new(program: &Program, values: &Domain) -> Slice {
        let mut slice = ExactLp::new(program);
        let side = |end: &Option<Number>| end.as_ref().map(|end| (end - &program.constant).to_rational());
        let terms = program.costs.iter().map(Number::to_rational).enumerate();
        slice.lp.add_row(terms, side(&values.lower), side(&values.upper)).expect(IN_RANGE);
        (0..program.variables()).for_each(|j| slice.set_cost(j, &Number::ZERO));
        Slice(slice)
    }

    /// The first variable that is unbounded at the points of the relaxation whose objective is among `values`.
    pub fn unbounded_variable(program: &Program, values: &Domain, stop: Stop) -> Result<Option<usize>, Halt> {
        let mut slice = None;
        for j in (0..program.variables()).filter(|&j| !program.domains[j].is_finite()) {
            if !slice.get_or_insert_with(|| Slice::new(program, values)).extent(j, stop)?.is_finite() {
                return Ok(Some(j));
            }
        }
        Ok(None)
    }

    /// The real values that x_j takes in the slice.
    pub fn extent(&mut self, j: usize, stop: Stop) -> Result<Domain, Halt> {
        let mut ends = [None, None];
        for (end, sign) in ends.iter_mut().zip([-1, 1]) {
            self.0.set_cost(j, &Number::from(sign));
            let settled = self.0.solve(None, stop);
            self.0.set_cost(j, &Number::ZERO);
            match settled? {
                Settled::Optimal(mut vertex) => *end = Some(vertex.point.swap_remove(j)),
                Settled::Infeasible => return Ok(Domain::empty()),
                Settled::Unbounded => {}
            }
        }
        let [lower, upper] = ends;
        Ok(Domain { lower, upper })
    }
}
