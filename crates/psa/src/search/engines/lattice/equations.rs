//! A program as equations over narrow integers, whose sides depend on the level.
//!
//! For any multipliers y, `U - z(x)` is the cost of x's flips plus the cost of its slack. Where the objective is a sum
//! of the rows and a few variables, as in market split with slacks to minimise, nearly all flips are free. The few *dear*
//! variables and the slacks of the priced rows are then chosen first, in every way that a level affords. Each way
//! leaves equations over the rest. Any other objective is ignored, and only the program's own equalities are used.

use std::collections::BTreeMap;

use psa_model::{Number, Row};
use psa_projection::Program;

use super::tuning::{CENTRED, FREE_COST, MOST_CHOICES, MOST_VARIABLES, MULTIPLIER_BITS, SPREAD, WIDEST};

/// Something that is chosen before the lattice is searched, in whole steps from its best value.
struct Dear {
    /// The variable with its best value and the direction of a step, or `None` for a row's slack.
    variable: Option<(usize, i64, i64)>,
    most_steps: i64,
    step_cost: Number,
    /// What a step adds to the side of each equation.
    step_sides: Vec<i64>,
}

/// The equations' sides, with each choice of the dear variables' values that leads to them.
pub(super) type Targets = BTreeMap<Vec<i64>, Vec<Vec<(usize, i64)>>>;

pub(crate) struct Equations {
    /// The variables of the lattice, each with its lower bound.
    columns: Vec<(usize, i64)>,
    pub(super) widths: Vec<i64>,
    pub(super) rows: Vec<Vec<i64>>,
    /// With every dear item at its best.
    pub(super) sides: Vec<i64>,
    dear: Vec<Dear>,
    /// The least and the greatest objective of a point whose dear items cost nothing.
    worth: [Number; 2],
    /// Whether those two differ by less than a level.
    pub is_flat: bool,
}

impl Equations {
    /// `None` unless the program is pure, small and in machine words, and leaves at least one equation.
    pub fn new(program: &Program, reduced_costs: &[f64], duals: impl FnOnce() -> Vec<Number>) -> Option<Equations> {
        let (rows, n) = (program.rows().len(), program.variables());
        (program.is_pure() && n <= MOST_VARIABLES + 2 * rows && rows <= MOST_VARIABLES).then_some(())?;
        let ends = program.domains().iter().map(|domain| domain.ends().and_then(|(l, u)| l.to_i64().zip(u.to_i64())));
        let ends: Vec<(i64, i64)> = ends.collect::<Option<_>>()?;
        let is_dear = |j: usize| reduced_costs[j].abs() * (ends[j].1 as f64 - ends[j].0 as f64) > FREE_COST;
        let dear = (0..n).filter(|&j| is_dear(j)).count();
        if dear <= 2 * rows && n - dear > rows {
            let scale = Number::from(1i64 << MULTIPLIER_BITS);
            let rounded = duals().into_iter().map(|y| (y * &scale + Number::ONE / Number::from(2)).floor() / &scale);
            let priced = Equations::priced(program, &ends, &rounded.collect::<Vec<_>>(), &is_dear);
            if let Some(equations) = priced.filter(|equations| equations.is_flat) {
                return Some(equations);
            }
        }
        program.rows().iter().any(Row::is_equality).then_some(())?;
        Equations::priced(program, &ends, &vec![Number::ZERO; rows], &|_| false)
    }

    fn priced(
        program: &Program,
        ends: &[(i64, i64)],
        y: &[Number],
        is_dear: &dyn Fn(usize) -> bool,
    ) -> Option<Equations> {
        // The rows that become equations, each at the side that its multiplier favours.
        let (mut used, mut costs, mut best) = (Vec::new(), program.costs().to_vec(), program.constant().clone());
        for (row, y) in program.rows().iter().zip(y).filter(|(row, y)| row.is_equality() || !y.is_zero()) {
            let side = if y.is_negative() {
                row.lower.as_ref().map(Number::ceil)
            } else {
                row.upper.as_ref().map(Number::floor)
            };
            let Some(side) = side else { continue };
            let mut dense = vec![0; ends.len()];
            for (var, a) in &row.terms {
                dense[var.index()] = a.to_i64()?;
                costs[var.index()] -= y * a;
            }
            best += y * &side;
            used.push((row, y, dense, side));
        }
        let (mut columns, mut widths, mut dear, mut spread) = (Vec::new(), Vec::new(), Vec::new(), Number::ZERO);
        let mut base = Vec::new();
        for (j, (&(lower, upper), cost)) in ends.iter().zip(&costs).enumerate() {
            let (width, (start, way)) =
                (upper.checked_sub(lower)?, if cost.is_positive() { (upper, -1) } else { (lower, 1) });
            best += cost * Number::from(start);
            if width == 0 || (is_dear(j) && !cost.is_zero()) {
                let step_sides = used.iter().map(|used| used.2[j].checked_mul(-way)).collect::<Option<_>>()?;
                dear.push(Dear {
                    variable: Some((j, start, way)),
                    most_steps: width,
                    step_cost: cost.abs(),
                    step_sides,
                });
                base.push(Number::from(start));
            } else {
                (width <= WIDEST).then_some(())?;
                spread += cost.abs() * Number::from(width);
                columns.push((j, lower));
                widths.push(width);
                base.push(Number::from(lower));
            }
        }
        for (i, (row, y, ..)) in used.iter().enumerate().filter(|(_, used)| !used.0.is_equality()) {
            let step_sides = (0..used.len())
                .map(|k| {
                    if k != i {
                        0
                    } else if y.is_negative() {
                        1
                    } else {
                        -1
                    }
                })
                .collect();
            let range =
                row.lower.as_ref().zip(row.upper.as_ref()).and_then(|(lower, upper)| (upper - lower).floor().to_i64());
            dear.push(Dear { variable: None, most_steps: range.unwrap_or(i64::MAX), step_cost: y.abs(), step_sides });
        }
        (!used.is_empty() && (1..=MOST_VARIABLES).contains(&columns.len())).then_some(())?;
        Some(Equations {
            rows: used.iter().map(|used| columns.iter().map(|column| used.2[column.0]).collect()).collect(),
            sides: used.iter().map(|(row, _, _, side)| (side - row.activity(&base)).to_i64()).collect::<Option<_>>()?,
            is_flat: spread < Number::ONE,
            worth: [&best - spread, best],
            columns,
            widths,
            dear,
        })
    }

    /// Whether each equation has many values near the middle of its range, and asks for one of them. An LP then says
    /// nothing until most variables are fixed.
    pub fn defeats_lp(&self) -> bool {
        self.rows.iter().zip(&self.sides).all(|(row, side)| {
            let terms = || row.iter().zip(&self.widths).map(|(a, width)| *a as f64 * *width as f64);
            let (range, middle) = (terms().map(f64::abs).sum::<f64>(), terms().sum::<f64>() / 2.0);
            (*side as f64 - middle).abs() <= CENTRED * range
                && terms().map(|term| term * term).sum::<f64>() >= SPREAD * SPREAD
        })
    }

    /// The number of variables in the lattice.
    pub fn variables(&self) -> usize {
        self.columns.len()
    }

    /// The targets of every point that is worth exactly `level`, and maybe of others; and the most that any point under
    /// the level and outside those targets is worth, if there can be one. `None` if there are too many.
    pub(super) fn targets(&self, level: &Number) -> Option<(Targets, Option<Number>)> {
        let costs = [&self.worth[0] - level, &self.worth[1] - level];
        let mut choice = Choice { equations: self, costs, targets: Targets::new(), next_cost: None, tried: 0 };
        choice.extend(0, Number::ZERO, self.sides.clone(), Vec::new())?;
        Some((choice.targets, choice.next_cost.map(|cost| &self.worth[1] - cost)))
    }

    /// The program's point, from the lattice's and the dear variables' values.
    pub(super) fn lift(&self, point: &[i64], dear: &[(usize, i64)]) -> Vec<Number> {
        let mut values = vec![Number::ZERO; point.len() + dear.len()];
        let own = self.columns.iter().zip(point).map(|(&(j, lower), x)| (j, lower + x));
        own.chain(dear.iter().copied()).for_each(|(j, value)| values[j] = value.into());
        values
    }
}

/// The walk through the choices of the dear items.
struct Choice<'a> {
    equations: &'a Equations,
    /// The least and the most that a point at the level spends on them.
    costs: [Number; 2],
    targets: Targets,
    /// The cheapest choice that was too dear.
    next_cost: Option<Number>,
    tried: usize,
}

impl Choice<'_> {
    fn extend(&mut self, item: usize, mut cost: Number, mut sides: Vec<i64>, values: Vec<(usize, i64)>) -> Option<()> {
        let Some(dear) = self.equations.dear.get(item) else {
            if cost >= self.costs[0] {
                self.targets.entry(sides).or_default().push(values);
            }
            return Some(());
        };
        for steps in 0..=dear.most_steps {
            self.tried += 1;
            (self.tried <= MOST_CHOICES).then_some(())?;
            if cost > self.costs[1] {
                self.next_cost = self.next_cost.take().into_iter().chain([cost]).min();
                break;
            }
            let value = dear.variable.map(|(j, start, way)| (j, start + way * steps));
            self.extend(item + 1, cost.clone(), sides.clone(), values.iter().copied().chain(value).collect())?;
            cost += &dear.step_cost;
            sides = sides
                .iter()
                .zip(&dear.step_sides)
                .map(|(side, step)| side.checked_add(*step))
                .collect::<Option<_>>()?;
        }
        Some(())
    }
}
