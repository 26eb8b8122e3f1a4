//! A node in rationals.

use psa_model::Number;
use psa_projection::{Domain, Stop};
use psa_simplex::Basis;
use psa_simplex::exact::{self, Infeasibility, Outcome, Rational};

use super::rows::Rows;
use super::step::Step;
use crate::Error;
use crate::proof::Proof;

const IN_RANGE: &str = "the LP has the proof's variables";

pub struct ExactNodes {
    lp: exact::Program,
    domains: Vec<Domain>,
    basis: Option<Basis>,
}

fn rational(end: &Option<Number>) -> Option<Rational> {
    end.as_ref().map(Number::to_rational)
}

impl ExactNodes {
    pub fn new(proof: &Proof, rows: &Rows) -> ExactNodes {
        let mut lp = exact::Program::maximize();
        for _ in &proof.domains {
            lp.add_variable(Rational::ZERO, None, None);
        }
        for (j, cost) in rows.objective().0 {
            lp.set_cost(j as usize, cost.to_rational()).expect(IN_RANGE);
        }
        for (terms, [lower, upper]) in rows.for_lp() {
            let terms = terms.iter().map(|(j, a)| (*j as usize, a.to_rational()));
            lp.add_row(terms, rational(&lower), rational(&upper)).expect(IN_RANGE);
        }
        ExactNodes { lp, domains: vec![Domain::ALL; proof.domains.len()], basis: None }
    }

    pub fn settle(&mut self, proof: &mut Proof, rows: &Rows, priorities: &[u32], stop: Stop) -> Result<Step, Error> {
        for (j, (own, domain)) in self.domains.iter_mut().zip(&proof.domains).enumerate() {
            if own != domain {
                self.lp.set_bounds(j, rational(&domain.lower), rational(&domain.upper)).expect(IN_RANGE);
                own.clone_from(domain);
            }
        }
        let fault = |cause: &str| Error::Internal(cause.into());
        let optimum =
            match exact::solve(&self.lp, self.basis.as_ref(), stop).map_err(|error| fault(&error.to_string()))? {
                Outcome::Optimal(optimum) => optimum,
                Outcome::Infeasible(Infeasibility::Farkas(ray)) => {
                    let (multipliers, _) = made_whole(ray.into_iter().map(|y| -y));
                    let verdict = rows.apply(proof, multipliers.into_iter(), Number::ZERO);
                    return verdict.map(Step::Closed).ok_or_else(|| fault("a Farkas ray gives no contradiction"));
                }
                Outcome::Stopped(_) => return Err(Error::Stopped),
                Outcome::Infeasible(_) | Outcome::Unbounded { .. } => {
                    return Err(fault("a node's LP has no optimum and no ray"));
                }
            };
        self.basis = Some(optimum.basis);
        let (multipliers, weight) = made_whole(optimum.duals.into_iter());
        if let Some(line) = rows.apply(proof, multipliers.into_iter(), weight) {
            return Ok(Step::Closed(line));
        }
        let values: Vec<Number> = optimum.values.into_iter().map(Number::from_rational).collect();
        let distance = |j: usize| (&values[j] - values[j].floor()).min(values[j].ceil() - &values[j]);
        let fractional = (0..values.len()).filter(|&j| priorities[j] > 0 && !values[j].is_integer());
        let variable = fractional.max_by_key(|&j| (priorities[j], distance(j)));
        let variable = variable.ok_or_else(|| fault("there is a better point than the answer"))?;
        Ok(Step::Split { variable, at: values[variable].floor(), value: f64::NAN })
    }
}

/// The numbers times their common denominator, and that denominator.
fn made_whole(numbers: impl Iterator<Item = Rational>) -> (Vec<Number>, Number) {
    let numbers: Vec<Number> = numbers.map(Number::from_rational).collect();
    let scale = numbers.iter().fold(Number::ONE, |scale, number| &scale * (number * &scale).denominator());
    (numbers.iter().map(|number| number * &scale).collect(), scale)
}
