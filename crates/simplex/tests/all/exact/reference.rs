//! A dense copy of a program, with checks and a solver that share no code with the crate.

use psa_simplex::exact::{Infeasibility, Outcome, Program, Rational};

pub type Bounds = (Option<Rational>, Option<Rational>);

#[derive(Clone, Debug, Default)]
pub struct Dense {
    pub maximise: bool,
    pub costs: Vec<Rational>,
    pub bounds: Vec<Bounds>,
    pub rows: Vec<(Vec<Rational>, Bounds)>,
}

pub fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).fold(Rational::ZERO, |sum, (a, b)| sum + a * b)
}

fn holds(value: &Rational, (lower, upper): &Bounds) -> bool {
    lower.as_ref().is_none_or(|lower| lower <= value) && upper.as_ref().is_none_or(|upper| value <= upper)
}

/// The least of `weight * value` within the bounds, which must be finite.
fn least(weight: &Rational, (lower, upper): &Bounds) -> Rational {
    if weight.is_zero() {
        return Rational::ZERO;
    }
    weight * if *weight > Rational::ZERO { lower } else { upper }.as_ref().expect("a multiplier needs its bound")
}

impl Dense {
    pub fn program(&self) -> Program {
        let mut program = if self.maximise { Program::maximize() } else { Program::minimize() };
        for (cost, (lower, upper)) in self.costs.iter().zip(self.bounds.clone()) {
            program.add_variable(cost.clone(), lower, upper);
        }
        for (row, (lower, upper)) in self.rows.clone() {
            program.add_row(row.into_iter().enumerate(), lower, upper).unwrap();
        }
        program
    }

    fn is_feasible(&self, x: &[Rational]) -> bool {
        x.iter().zip(&self.bounds).all(|(value, bounds)| holds(value, bounds))
            && self.rows.iter().all(|(row, bounds)| holds(&dot(row, x), bounds))
    }

    fn column(&self, j: usize) -> Vec<Rational> {
        self.rows.iter().map(|(row, _)| row[j].clone()).collect()
    }

    /// The lower bound on `costs . x` that the multipliers `y` prove.
    fn dual_bound(&self, costs: &[Rational], y: &[Rational]) -> Rational {
        let columns = (0..costs.len()).map(|j| least(&(&costs[j] - dot(y, &self.column(j))), &self.bounds[j]));
        let rows = y.iter().zip(&self.rows).map(|(y, (_, bounds))| least(y, bounds));
        columns.chain(rows).fold(Rational::ZERO, |sum, term| sum + term)
    }

    /// Panics unless the outcome's certificate proves it.
    pub fn check(&self, outcome: &Outcome) {
        let sense = if self.maximise { Rational::NEG_ONE } else { Rational::ONE };
        let minimising = |values: &[Rational]| values.iter().map(|value| value * &sense).collect::<Vec<_>>();
        match outcome {
            Outcome::Optimal(optimum) => {
                assert!(self.is_feasible(&optimum.values));
                assert_eq!(dot(&self.costs, &optimum.values), optimum.objective);
                let bound = self.dual_bound(&minimising(&self.costs), &minimising(&optimum.duals));
                assert_eq!(bound, &optimum.objective * &sense);
                let reduced = (0..self.costs.len()).map(|j| &self.costs[j] - dot(&optimum.duals, &self.column(j)));
                assert!(reduced.eq(optimum.reduced_costs()));
            }
            Outcome::Infeasible(Infeasibility::Farkas(y)) => {
                assert!(self.dual_bound(&vec![Rational::ZERO; self.costs.len()], y) > Rational::ZERO);
            }
            Outcome::Infeasible(Infeasibility::CrossedVariable(j)) => assert!(is_crossed(&self.bounds[*j])),
            Outcome::Infeasible(Infeasibility::CrossedRow(i)) => assert!(is_crossed(&self.rows[*i].1)),
            Outcome::Unbounded { point, ray } => {
                assert!(self.is_feasible(point));
                assert!(dot(&minimising(&self.costs), ray) < Rational::ZERO);
                assert!(self.recession_cone().is_feasible(ray));
            }
            Outcome::Stopped(_) => panic!("nothing asked for a stop"),
        }
    }

    fn recession_cone(&self) -> Self {
        let mut cone = self.clone();
        for (lower, upper) in cone.bounds.iter_mut().chain(cone.rows.iter_mut().map(|row| &mut row.1)) {
            lower.iter_mut().chain(upper).for_each(|bound| *bound = Rational::ZERO);
        }
        cone
    }

    /// The best objective over all basic feasible points, where a free variable may rest at zero.
    pub fn best_vertex(&self) -> Option<Rational> {
        let n = self.costs.len();
        let mut planes = Vec::new();
        for (j, (lower, upper)) in self.bounds.iter().enumerate() {
            let unit: Vec<_> = (0..n).map(|k| Rational::from(u8::from(k == j))).collect();
            let free = (lower.is_none() && upper.is_none()).then_some(Rational::ZERO);
            planes.extend(
                lower.iter().chain(upper).chain(&free).map(|at| [&unit[..], std::slice::from_ref(at)].concat()),
            );
        }
        for (row, (lower, upper)) in &self.rows {
            planes.extend(lower.iter().chain(upper).map(|at| [&row[..], std::slice::from_ref(at)].concat()));
        }
        let subsets = (0u32..1 << planes.len()).filter(|subset| subset.count_ones() as usize == n);
        let points = subsets.filter_map(|subset| {
            intersect((0..planes.len()).filter(|k| subset >> k & 1 == 1).map(|k| planes[k].clone()).collect())
        });
        let objectives = points.filter(|x| self.is_feasible(x)).map(|x| dot(&self.costs, &x));
        if self.maximise { objectives.max() } else { objectives.min() }
    }
}

fn is_crossed(bounds: &Bounds) -> bool {
    matches!(bounds, (Some(lower), Some(upper)) if lower > upper)
}

/// The one common point of `n` planes, each `n` coefficients and a right-hand side, by Gauss-Jordan elimination.
fn intersect(mut planes: Vec<Vec<Rational>>) -> Option<Vec<Rational>> {
    let n = planes.len();
    for j in 0..n {
        let chosen = (j..n).find(|&i| !planes[i][j].is_zero())?;
        planes.swap(j, chosen);
        let pivot: Vec<_> = planes[j].iter().map(|value| value / &planes[j][j]).collect();
        for plane in &mut planes {
            let factor = plane[j].clone();
            plane.iter_mut().zip(&pivot).for_each(|(value, pivot)| *value -= &factor * pivot);
        }
        planes[j] = pivot;
    }
    Some(planes.into_iter().map(|plane| plane[n].clone()).collect())
}
