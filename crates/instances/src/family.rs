//! The generator itself.

use std::ops::RangeInclusive;

use psa_model::{Model, Number, Row, Sense, Var, Variable};

use crate::Kind;
use crate::draws::Draws;

const COEFFICIENTS: RangeInclusive<i64> = 0..=1000;
const NOISE: RangeInclusive<i64> = -100..=100;
/// A model of this many weights takes a few gigabytes; a mistyped size must not take the machine.
const MAX_WEIGHTS: usize = 20_000_000;

/// Parameters that describe no instance.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text names no [`Kind`].
    #[error("{0:?} is not a kind: expected uncorrelated or weakly-correlated")]
    Kind(String),
    /// There are no items, no rows, or more than 20 million weights.
    #[error("n and m must be at least 1, and n * m at most {MAX_WEIGHTS}")]
    Size,
    /// The tightness ratio is outside 0..=1.
    #[error("alpha must lie between 0 and 1, and is {0}")]
    Alpha(Number),
}

/// The instances of one kind, size and tightness: one for each seed.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Family {
    kind: Kind,
    n: usize,
    m: usize,
    alpha: Number,
}

impl Family {
    /// Instances of `n` items and `m` rows, with the paper's tightness ratio of 1/2.
    pub fn new(kind: Kind, n: usize, m: usize) -> Result<Family, Error> {
        if !(1..=MAX_WEIGHTS).contains(&n.saturating_mul(m)) {
            return Err(Error::Size);
        }
        Ok(Family { kind, n, m, alpha: Number::ONE / Number::from(2) })
    }

    /// Sets the tightness ratio: each capacity's share of its row's total weight. It changes no weight or profit.
    pub fn alpha(self, alpha: Number) -> Result<Family, Error> {
        if alpha.is_negative() || alpha > Number::ONE {
            return Err(Error::Alpha(alpha));
        }
        Ok(Family { alpha, ..self })
    }

    /// The instance for a seed, named like `uncorrelated-1000x3-1`.
    pub fn generate(&self, seed: u64) -> Model {
        let Family { kind, n, m, .. } = *self;
        let kind_number = match kind {
            Kind::Uncorrelated => 0,
            Kind::WeaklyCorrelated => 1,
        };
        let mut draws = Draws::new([seed, n as u64, m as u64, kind_number]);
        let weights: Vec<Vec<i64>> = (0..m).map(|_| (0..n).map(|_| draws.uniform(COEFFICIENTS)).collect()).collect();

        let mut model = Model::new(format!("{kind}-{n}x{m}-{seed}"));
        model.set_sense(Sense::Maximize);
        for j in 0..n {
            let profit = match kind {
                Kind::Uncorrelated => draws.uniform(COEFFICIENTS),
                Kind::WeaklyCorrelated => {
                    let mean = weights.iter().map(|row| row[j]).sum::<i64>() / m as i64;
                    (mean + draws.uniform(NOISE)).max(0)
                }
            };
            model.add_variable(Variable::binary("").with_cost(profit));
        }
        for row in weights {
            let capacity = (&self.alpha * Number::from(row.iter().sum::<i64>())).floor();
            let terms = row.into_iter().enumerate().map(|(j, weight)| (Var::at(j), weight.into())).collect();
            model.add_row(Row::new(terms, None, Some(capacity))).expect("every term names one of the n items");
        }
        model
    }
}
