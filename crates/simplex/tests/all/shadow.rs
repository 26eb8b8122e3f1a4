//! Random programs kept beside the solver's copy, and checks of an answer that use only that data.

use psa_simplex::engine::{Kernel, Storage};
use psa_simplex::{Outcome, Problem, Sense, Solution};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub const INF: f64 = f64::INFINITY;
const SLACK: f64 = 1e-6;

/// A program in small integers. The solver sees each row and variable in its own unit.
#[derive(Clone, Debug)]
pub struct Shadow {
    pub sense: Sense,
    pub costs: Vec<f64>,
    pub rows: Vec<Vec<f64>>,
    /// Of the variables, then of the rows.
    pub bounds: Vec<(f64, f64)>,
    pub units: Vec<f64>,
}

/// A seeded source of data with many ties.
pub struct Draw {
    pub rng: ChaCha8Rng,
    top: i32,
    density: f64,
    /// Units are powers of ten up to this far from 1.
    decades: i32,
}

/// The tableau on one kernel, or the revised simplex.
#[derive(Clone, Copy)]
pub struct Engine(Kernel, Storage);

impl Engine {
    pub fn dense() -> Engine {
        Engine(Kernel::best(), Storage::Dense)
    }

    pub fn name(self) -> &'static str {
        if self.1 == Storage::Sparse { "revised" } else { self.0.name() }
    }
}

/// Each engine with each of `count` seeds.
pub fn trials(count: u64) -> impl Iterator<Item = (Engine, u64)> {
    let dense = Kernel::available().into_iter().map(|kernel| Engine(kernel, Storage::Dense));
    let all = dense.chain([Engine(Kernel::best(), Storage::Sparse)]);
    all.flat_map(move |engine| (0..count).map(move |seed| (engine, seed)))
}

impl Draw {
    pub fn new(seed: u64, decades: i32) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (top, density) = (*[1, 2, 9].choose(&mut rng).unwrap(), *[0.15, 0.5, 1.0].choose(&mut rng).unwrap());
        Self { rng, top, density, decades }
    }

    pub fn numbers(&mut self, count: usize) -> Vec<f64> {
        let mut one = || self.rng.random_range(-self.top..=self.top) * i32::from(self.rng.random_bool(self.density));
        (0..count).map(|_| one().into()).collect()
    }

    pub fn unit(&mut self) -> f64 {
        10f64.powi(self.rng.random_range(-self.decades..=self.decades))
    }

    /// Bounds of any kind that hold `value`, often at an end.
    pub fn bounds(&mut self, value: f64) -> (f64, f64) {
        let mut room = || *[0.0, 0.0, 1.0, 3.0, INF].choose(&mut self.rng).unwrap();
        (value - room(), value + room())
    }

    /// A program that is feasible two times in three, and may be unbounded.
    pub fn program(&mut self) -> Shadow {
        let (m, n) = *[(4, 4), (8, 12), (12, 8), (25, 30), (6, 200), (40, 160)].choose(&mut self.rng).unwrap();
        let (m, n) = (self.rng.random_range(0..=m), self.rng.random_range(0..=n));
        let (point, rows) = (self.numbers(n), (0..m).map(|_| self.numbers(n)).collect::<Vec<_>>());
        let miss = if self.rng.random_ratio(1, 3) { self.numbers(m) } else { vec![0.0; m] };
        let activities = rows.iter().zip(miss).map(|(row, miss)| dot(row, &point) + 4.0 * miss);
        let mut bounds: Vec<_> = point.iter().copied().chain(activities).map(|value| self.bounds(value)).collect();
        if self.rng.random() {
            bounds[..n].iter_mut().for_each(|(lower, upper)| (*lower, *upper) = (lower.max(-50.0), upper.min(50.0)));
        }
        let sense = if self.rng.random() { Sense::Minimize } else { Sense::Maximize };
        Shadow { sense, costs: self.numbers(n), rows, bounds, units: (0..n + m).map(|_| self.unit()).collect() }
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= SLACK * (1.0 + a.abs())
}

impl Shadow {
    pub fn problem(&self, Engine(kernel, storage): Engine) -> Problem {
        let mut problem = Problem::new(self.sense);
        problem.set_kernel(kernel);
        problem.set_storage(storage);
        for j in 0..self.costs.len() {
            problem.add_variable(self.costs[j] / self.units[j], self.given_bounds(j)).unwrap();
        }
        for i in 0..self.rows.len() {
            problem.add_dense_row(&self.given_row(i), self.given_bounds(self.costs.len() + i)).unwrap();
        }
        problem
    }

    pub fn given_bounds(&self, k: usize) -> (f64, f64) {
        (self.bounds[k].0 * self.units[k], self.bounds[k].1 * self.units[k])
    }

    pub fn given_row(&self, i: usize) -> Vec<f64> {
        self.rows[i].iter().zip(&self.units).map(|(a, unit)| a * self.units[self.costs.len() + i] / unit).collect()
    }

    /// Checks the outcome's evidence, and returns the objective: infinite if unbounded, NaN if infeasible.
    pub fn verify(&self, outcome: &Outcome) -> Result<f64, String> {
        match outcome {
            Outcome::Optimal(solution) => self.verify_optimum(solution).map(|()| solution.objective()),
            Outcome::Infeasible(farkas) => {
                let y = normalised(self.row_prices(farkas.multipliers()));
                let most = self.most(self.prices(&y, 0.0).iter().map(|price| -price));
                require(most < -SLACK, "the Farkas vector proves nothing").map(|()| f64::NAN)
            }
            Outcome::Unbounded(ray) => {
                let ray = normalised(self.point(ray.rates()));
                let blocked = |(&rate, &(lower, upper)): (&f64, &(f64, f64))| {
                    rate > SLACK && upper < INF || rate < -SLACK && lower > -INF
                };
                require(!self.with_activities(&ray).iter().zip(&self.bounds).any(blocked), "the ray is blocked")?;
                require(self.sign() * dot(&self.costs, &ray) > SLACK, "the ray gains nothing")?;
                let flat = Self { costs: vec![0.0; ray.len()], ..self.clone() };
                let solution = flat.problem(Engine::dense()).solve().unwrap().optimal().ok_or("there is no point")?;
                flat.verify_optimum(&solution).map(|()| self.sign() * INF)
            }
            other => Err(format!("no answer: {other:?}")),
        }
    }

    fn verify_optimum(&self, solution: &Solution) -> Result<(), String> {
        let x = self.point(solution.values());
        let (values, prices) = (self.with_activities(&x), self.prices(&self.row_prices(solution.duals()), 1.0));
        let reported = solution.values().iter().chain(solution.activities());
        let reported_prices = solution.reduced_costs().iter().chain(solution.duals());
        for (k, (value, price)) in reported.zip(reported_prices).enumerate() {
            require(close(values[k], values[k].clamp(self.bounds[k].0, self.bounds[k].1)), "a bound is violated")?;
            require(close(values[k], value / self.units[k]), "an activity is wrong")?;
            require(close(prices[k], price * self.units[k]), "a reduced cost is wrong")?;
        }
        require(close(dot(&self.costs, &x), solution.objective()), "the objective is wrong")?;
        let bound = self.sign() * self.most(prices.iter().map(|price| self.sign() * price));
        require(close(solution.objective(), bound), "the duals leave a gap")
    }

    pub fn sign(&self) -> f64 {
        if self.sense == Sense::Maximize { 1.0 } else { -1.0 }
    }

    fn point(&self, given: &[f64]) -> Vec<f64> {
        given.iter().zip(&self.units).map(|(x, unit)| x / unit).collect()
    }

    fn row_prices(&self, given: &[f64]) -> Vec<f64> {
        given.iter().zip(&self.units[self.costs.len()..]).map(|(y, unit)| y * unit).collect()
    }

    fn with_activities(&self, x: &[f64]) -> Vec<f64> {
        x.iter().copied().chain(self.rows.iter().map(|row| dot(row, x))).collect()
    }

    /// `weight c - y A`, then `y`: at any point their products with the values add up to `weight c.x`.
    fn prices(&self, y: &[f64], weight: f64) -> Vec<f64> {
        let reduced = |j: usize| weight * self.costs[j] - self.rows.iter().zip(y).map(|(a, y)| a[j] * y).sum::<f64>();
        (0..self.costs.len()).map(reduced).chain(y.iter().copied()).collect()
    }

    /// The most that the prices times the values can be within the bounds.
    fn most(&self, prices: impl Iterator<Item = f64>) -> f64 {
        let terms = prices.zip(&self.bounds).filter(|term| term.0.abs() > SLACK * 1e-2);
        terms.map(|(price, (lower, upper))| (price * lower).max(price * upper)).sum()
    }
}

fn normalised(values: Vec<f64>) -> Vec<f64> {
    let size = values.iter().fold(0.0, |size, value| value.abs().max(size));
    values.iter().map(|value| value / size).collect()
}

fn require(condition: bool, fault: &str) -> Result<(), String> {
    if condition { Ok(()) } else { Err(fault.into()) }
}
