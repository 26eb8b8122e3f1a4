//! A program of one inequality, restated as a plain 0-1 knapsack.

use psa_model::Number;
use psa_projection::Program;

use crate::search::window::binary_expansion;

/// Totals stay under this, so that sums fit 64 bits and products 128.
const LARGEST_TOTAL: i64 = 1 << 61;

/// A move of one variable that gains profit and uses capacity. A general integer has items of 1, 2, 4, ... units.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub profit: i64,
    pub weight: i64,
    variable: usize,
    change: i64,
}

pub(super) struct Knapsack {
    /// The most profit for its weight first.
    pub items: Vec<Item>,
    pub capacity: i64,
    /// The objective with no item taken.
    pub empty_value: Number,
    empty: Vec<Number>,
}

impl Knapsack {
    /// `None` unless the program is pure integer, with one row, one side, and numbers of machine size.
    pub fn new(program: &Program) -> Option<Knapsack> {
        let [row] = program.rows() else { return None };
        let (sign, side) = match (&row.lower, &row.upper) {
            (None, Some(upper)) if program.is_pure() => (Number::ONE, upper),
            (Some(lower), None) if program.is_pure() => (-Number::ONE, lower),
            _ => return None,
        };
        let mut weights = vec![Number::ZERO; program.variables()];
        row.terms.iter().for_each(|(var, a)| weights[var.index()] = a * &sign);

        let (mut items, mut empty, mut totals) = (Vec::new(), Vec::new(), [0i64; 2]);
        for (variable, (weight, profit)) in weights.iter().zip(program.costs()).enumerate() {
            // Each variable starts where it is lightest, and has items only if moving from there gains something.
            let (lower, upper) = program.domains()[variable].ends()?;
            let rises = weight.is_positive() || (weight.is_zero() && profit.is_negative());
            empty.push(if rises { lower } else { upper }.clone());
            let direction = if rises { 1 } else { -1 };
            let (weight, profit) = (weight.abs().to_i64()?, profit.to_i64()?.checked_mul(direction)?);
            for units in binary_expansion(if profit > 0 { (upper - lower).to_i64()? } else { 0 }) {
                let (profit, weight) = (profit.checked_mul(units)?, weight.checked_mul(units)?);
                for (total, added) in totals.iter_mut().zip([profit, weight]) {
                    *total = total.checked_add(added).filter(|&total| total < LARGEST_TOTAL)?;
                }
                items.push(Item { profit, weight, variable, change: direction * units });
            }
        }
        items.sort_by(|a, b| {
            (i128::from(b.profit) * i128::from(a.weight)).cmp(&(i128::from(a.profit) * i128::from(b.weight)))
        });
        let capacity =
            ((side - row.activity(&empty)) * sign).floor().min(totals[1].into()).to_i64().filter(|&c| c >= 0)?;
        Some(Knapsack { items, capacity, empty_value: program.objective_at(&empty), empty })
    }

    /// The program's point with these items taken.
    pub fn point(&self, taken: &[bool]) -> Vec<Number> {
        let mut point = self.empty.clone();
        for (item, _) in self.items.iter().zip(taken).filter(|pair| *pair.1) {
            point[item.variable] += Number::from(item.change);
        }
        point
    }

    /// The profit that a set of items needs for the program to be worth `value`.
    pub fn profit_for(&self, value: &Number) -> i64 {
        (value - &self.empty_value).clamp(Number::ZERO, LARGEST_TOTAL.into()).to_i64().expect("it is whole and clamped")
    }
}
