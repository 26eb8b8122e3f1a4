//! A window restated, in exact integers, as a choice of flips under a budget.
//!
//! For any multipliers y, put d = c - yA, and let the base point hold each variable at the bound that d favours.
//! With U the bound that y proves, every point x has
//!
//! ```text
//! U - z(x) = sum_j |d_j| |x_j - base_j| + sum_i |y_i| slack_i(x)
//! ```
//!
//! so a point at level L or above spends at most G = U - L on flips and slack together. Costs are then rounded
//! *down* to a scale on which G is [`BUDGET`], which can only admit more subsets.
//!
//! A [group](super::groups) has no multiplier. The base point takes its option of the greatest d, and any other costs the
//! difference. A subset with two flips of one group is no point, and is dropped at the end.

use dashu_base::{Abs, BitTest, DivEuclid};
use dashu_int::IBig;
use psa_model::Number;
use psa_projection::Program;

use super::groups::{group_rows, options};
use crate::search::window::binary_expansion;

/// Bits of resolution for costs. More would overflow the 32-bit lanes; fewer would blur the cells.
pub(super) const BUDGET_BITS: usize = 24;
pub(super) const BUDGET: i32 = (1 << BUDGET_BITS) - 1;
/// Bits kept of each multiplier. Any rounding is valid; a coarse one would weaken U.
const DUAL_BITS: usize = 60;

/// A move of one variable away from the base point. A general integer has flips of 1, 2, 4, ... units.
pub(super) struct Flip {
    pub variable: usize,
    pub change: IBig,
    /// In a group: its row, and the base point's variable, which falls to 0 as this one rises.
    pub group: Option<usize>,
    pub partner: Option<usize>,
    pub cost: i32,
}

impl Flip {
    /// What it adds to a sum with these coefficients.
    fn effect(&self, coefficient: impl Fn(usize) -> IBig) -> IBig {
        coefficient(self.variable) * &self.change - self.partner.map_or(IBig::ZERO, coefficient)
    }
}

/// What slack in a constraint costs.
pub(super) enum Price {
    Free,
    /// This much for each unit, before scaling.
    Each(IBig),
    /// More than the budget, or the row is an equality: there is no slack.
    Prohibitive,
}

/// One side of a row: the `uses` of the chosen flips add up to at most `room`.
pub(super) struct Constraint {
    pub uses: Vec<IBig>,
    pub room: IBig,
    pub price: Price,
}

pub(super) struct Flips {
    /// Cheapest first. Only those that the budget can pay for.
    pub flips: Vec<Flip>,
    pub constraints: Vec<Constraint>,
    /// How much each flip lowers the objective.
    pub losses: Vec<IBig>,
    pub base_value: Number,
    base: Vec<IBig>,
    /// G + 1, before scaling.
    divisor: IBig,
}

impl Flips {
    /// `program` is pure integer, with finite bounds and whole coefficients. `None` means that U < L.
    pub fn new(program: &Program, duals: &[Number], level: &Number) -> Option<Flips> {
        let smallest = duals.iter().filter(|y| !y.is_zero()).map(Number::abs).min().unwrap_or(Number::ONE);
        let shift = DUAL_BITS + (Number::ONE / smallest).to_integer().bit_len();
        let scale = Number::from_integer(IBig::ONE << shift);
        let mut reduced: Vec<IBig> = program.costs().iter().map(|cost| cost.to_integer() << shift).collect();
        let mut budget = (program.constant() - level).to_integer() << shift;
        let (groups, mut prices) = (group_rows(program), Vec::new());
        let rows = || program.rows().iter().enumerate().filter(|(i, _)| groups.binary_search(i).is_err());
        for (row, y) in rows().map(|(i, row)| (row, &duals[i])) {
            let side = if y.is_negative() { row.lower.as_ref().map(Number::ceil) } else { row.upper.clone() };
            let y = if side.is_some() { (y * &scale).to_integer() } else { IBig::ZERO };
            if let Some(side) = side.filter(|_| !y.is_zero()) {
                budget += &y * side.to_integer();
                row.terms.iter().for_each(|(var, a)| reduced[var.index()] -= &y * a.to_integer());
            }
            prices.push(y);
        }

        let ends = |j: usize| program.domains()[j].ends().expect("join is given finite bounds");
        let favours_upper = |j: usize| reduced[j] > IBig::ZERO;
        let mut base_point: Vec<Number> =
            (0..reduced.len()).map(|j| if favours_upper(j) { ends(j).1 } else { ends(j).0 }.clone()).collect();
        let worth = |option: Option<usize>| option.map_or(IBig::ZERO, |j| reduced[j].clone());
        let (mut is_grouped, mut swaps) = (vec![false; reduced.len()], Vec::new());
        for (&i, row) in groups.iter().map(|i| (i, &program.rows()[*i])) {
            let best = options(row).max_by_key(|&option| worth(option)).expect("a group has a variable");
            for j in options(row).flatten() {
                (base_point[j], is_grouped[j]) = (Number::from(i64::from(Some(j) == best)), true);
            }
            swaps.extend(options(row).filter(|&option| option != best).map(|option| (i, best, option)));
        }
        let base: Vec<IBig> = base_point.iter().map(Number::to_integer).collect();
        budget += reduced.iter().zip(&base).map(|(d, x)| d * x).sum::<IBig>();
        if budget < IBig::ZERO {
            return None;
        }

        let divisor = &budget + IBig::ONE;
        let affordable = |cost: IBig| {
            (cost <= budget).then(|| i32::try_from((cost << BUDGET_BITS) / &divisor).expect("it is within the budget"))
        };
        let mut flips = Vec::new();
        for (variable, d) in reduced.iter().enumerate().filter(|(j, _)| !is_grouped[*j]) {
            for units in binary_expansion((ends(variable).1 - ends(variable).0).to_integer()) {
                if let Some(cost) = affordable(d.abs() * &units) {
                    let change = if favours_upper(variable) { -units } else { units };
                    flips.push(Flip { variable, change, group: None, partner: None, cost });
                }
            }
        }
        for (i, best, option) in swaps {
            let Some(cost) = affordable(worth(best) - worth(option)) else { continue };
            let (change, partner) = if option.is_some() { (IBig::ONE, best) } else { (IBig::NEG_ONE, None) };
            let variable = option.or(best).expect("the two options differ");
            flips.push(Flip { variable, change, group: Some(i), partner, cost });
        }
        flips.sort_by_key(|flip| flip.cost);

        let mut constraints = Vec::new();
        for ((_, row), y) in rows().zip(prices) {
            let coefficient = |j: usize| match row.terms.binary_search_by_key(&j, |t| t.0.index()) {
                Ok(at) => row.terms[at].1.to_integer(),
                Err(_) => IBig::ZERO,
            };
            let uses: Vec<IBig> = flips.iter().map(|flip| flip.effect(coefficient)).collect();
            let activity = row.activity(&base_point);
            let price = |y: IBig| match y {
                y if y > budget => Price::Prohibitive,
                y if y > IBig::ZERO => Price::Each(y),
                _ => Price::Free,
            };
            if let Some(lower) = &row.lower {
                let price = if row.is_equality() { Price::Free } else { price(-&y) };
                let uses = uses.iter().map(|amount| -amount).collect();
                constraints.push(Constraint { uses, room: (&activity - lower).to_integer(), price });
            }
            if let Some(upper) = &row.upper {
                let price = if row.is_equality() { Price::Prohibitive } else { price(y) };
                constraints.push(Constraint { uses, room: (upper - &activity).to_integer(), price });
            }
        }
        let losses = flips.iter().map(|flip| -flip.effect(|j| program.costs()[j].to_integer())).collect();
        Some(Flips { flips, constraints, losses, base_value: program.objective_at(&base_point), base, divisor })
    }

    /// What `amount` units cost at `price` each, on the scale of [`BUDGET`], rounded down.
    pub fn scaled(&self, price: &IBig, amount: &IBig) -> IBig {
        ((price * amount) << BUDGET_BITS).div_euclid(&self.divisor)
    }

    /// The size of the largest subset within the budget.
    pub fn most_at_once(&self) -> usize {
        let mut left = BUDGET;
        let affordable = |flip: &&Flip| {
            left -= flip.cost;
            left >= 0
        };
        self.flips.iter().take_while(affordable).count()
    }

    /// The point that these flips lead to. `None` if two are of one group.
    pub fn point(&self, chosen: impl Iterator<Item = u32>) -> Option<Vec<Number>> {
        let chosen: Vec<&Flip> = chosen.map(|j| &self.flips[j as usize]).collect();
        let mut groups: Vec<usize> = chosen.iter().filter_map(|flip| flip.group).collect();
        groups.sort_unstable();
        if groups.windows(2).any(|two| two[0] == two[1]) {
            return None;
        }
        let mut point = self.base.clone();
        for flip in chosen {
            point[flip.variable] += &flip.change;
            flip.partner.into_iter().for_each(|j| point[j] = IBig::ZERO);
        }
        Some(point.into_iter().map(Number::from_integer).collect())
    }
}
