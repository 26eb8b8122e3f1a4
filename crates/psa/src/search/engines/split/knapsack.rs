//! A window whose rows are like a knapsack's, as the [lanes](psa_lanes) take it, and their nodes as boxes.

use psa_lanes::{Table, Value};
use psa_model::{Number, Row};
use psa_projection::{Domain, Level, Program};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::branch::{Bounds, Node};
use crate::search::window::Window;

/// With more rows, most are slack at any node, and a basis inverse no longer fits the first-level cache.
const MOST_ROWS: usize = 40;
/// A thread's waiting nodes are at most sixteen for each variable on a path. The memory must hold twice that.
const ROOM_FOR_NODES: usize = 32;
/// A reduced cost of this share of the budget doubles a variable's merit for branching.
const DEAR: f64 = 0.15;
/// How far chance may move a variable's merit in a hunt, as a factor.
const SHUFFLE: f64 = 7.0;

/// Whether the rows are dense, of one sign, and over variables of two values.
pub(crate) fn is_knapsack(program: &Program) -> bool {
    let binary = program.is_pure() && program.domains().iter().all(Domain::is_binary);
    let one_sign = |row: &Row| row.terms.windows(2).all(|two| two[0].1.is_positive() == two[1].1.is_positive());
    binary && 2 * program.nonzeros() > program.variables() * program.rows().len() && program.rows().iter().all(one_sign)
}

/// Whether the lanes take a knapsack of so many rows.
pub(crate) fn has_few_rows(program: &Program) -> bool {
    (2..=MOST_ROWS).contains(&program.rows().len())
}

/// The program in 32-bit integers. Larger numbers are scaled down and rounded so that no point is lost.
pub(super) struct Knapsack {
    pub table: Table,
    variables: usize,
    /// A point is worth at least `(value - constant) * scale` in the table.
    constant: Number,
    scale: Number,
}

/// The numbers as they are if they fit a table, with `None`. Otherwise they are multiplied by a scale and rounded up.
fn shortened(numbers: &[Number]) -> Option<(Vec<i32>, Option<Number>)> {
    let total: Number = numbers.iter().map(Number::abs).sum();
    let is_short = total.to_i64().is_some_and(|total| total <= Table::LARGEST_TOTAL);
    let fits = is_short && numbers.iter().all(Number::is_integer);
    let scale = (!fits).then(|| Number::from(Table::LARGEST_TOTAL / 2) / total);
    let short = |a: &Number| scale.as_ref().map_or_else(|| a.to_i64(), |scale| (a * scale).ceil().to_i64());
    Some((numbers.iter().map(|a| short(a).map(|a| a as i32)).collect::<Option<_>>()?, scale))
}

/// A whole number, or one with the same sign that is still beyond any sum in a table.
fn clamped(whole: Number) -> i64 {
    let far = Number::from(2 * Table::LARGEST_TOTAL);
    whole.clamp(-&far, far).to_i64().expect("it is whole and clamped")
}

fn table_row(row: &Row, variables: usize) -> Option<psa_lanes::Row> {
    let mut dense = vec![Number::ZERO; variables];
    row.terms.iter().for_each(|(var, a)| dense[var.index()] = a.clone());
    let (coefficients, scale) = shortened(&dense)?;
    // Rounding up has added less than 1 for each variable.
    let (added, scale) = scale.map_or((0, Number::ONE), |scale| (variables as i64, scale));
    let lower = row.lower.as_ref().map_or(i64::MIN, |side| clamped((side * &scale).ceil()));
    let upper = row.upper.as_ref().map_or(i64::MAX, |side| clamped((side * &scale).floor()) + added);
    Some(psa_lanes::Row { coefficients, lower, upper })
}

impl Knapsack {
    /// Takes a window of a knapsack. With a seed, it branches somewhat at random. `None` if the lanes cannot hold
    /// it, or are too coarse for its level.
    pub fn new(window: &Window, seed: Option<u64>) -> Option<Knapsack> {
        let (program, variables) = (&window.program, window.program.variables());
        if variables > Table::MOST_VARIABLES
            || !has_few_rows(program)
            || !program.domains().iter().all(Domain::is_zero_one)
        {
            return None;
        }
        let rows = program.rows().iter().map(|row| table_row(row, variables)).collect::<Option<Vec<_>>>()?;
        let (costs, scale) = shortened(program.costs())?;
        let (mut table, scale) = (Table::new(&rows, &costs)?, scale.unwrap_or(Number::ONE));
        let budget = &window.relaxation.bound - window.level().value;
        let room = window.memory() / window.context.threads(f64::INFINITY).count();
        if !table.resolves((&budget * &scale).to_f64()) || room < ROOM_FOR_NODES * variables * table.node_bytes() {
            return None;
        }
        let (reduced_costs, dear) = (window.relaxation.reduced_costs(), DEAR * budget.to_f64());
        let mut random = seed.map(ChaCha8Rng::seed_from_u64);
        let mut chance = || random.as_mut().map_or(1.0, |random| SHUFFLE.powf(random.random()));
        table.set_merits(|j| (1.0 + reduced_costs[j].abs() / dear) * chance());
        let constant = program.constant().clone();
        Some(Knapsack { table, variables, constant, scale })
    }

    /// Every point at the level is worth at least this in the table.
    pub fn level(&self, level: &Level) -> i64 {
        clamped(((&level.value - &self.constant) * &self.scale).ceil())
    }

    /// A box of the window with the total, in which that is fixed, as a node of the lanes. `basic` lists the variables
    /// of a basis, numbered as a [`NodeLp`](psa_projection::NodeLp) does.
    pub fn node(&self, lower: &[f64], upper: &[f64], basic: &[usize], weight: f64) -> Option<psa_lanes::Node> {
        let n = self.variables;
        let value = |j: usize| match (lower[j] == 1.0, upper[j] == 1.0) {
            (true, _) => Value::One,
            (false, false) => Value::Zero,
            (false, true) => Value::Open,
        };
        // The total and the activity of its row are one column there, the last.
        let column = |&j: &usize| if j == n { n + basic.len() - 1 } else { j - usize::from(j > n) };
        let (values, basis): (Vec<_>, Vec<_>) = ((0..n).map(value).collect(), basic.iter().map(column).collect());
        psa_lanes::Node::new(&self.table, &values, lower[n] as usize, &basis, weight)
    }

    /// The other way.
    pub fn as_box(&self, node: &psa_lanes::Node) -> Node {
        let fixed = |j: usize, value: f64| Bounds { variable: j as u32, lower: value, upper: value };
        let bounds = (0..self.variables).filter_map(|j| match node.value(j) {
            Value::Zero => Some(fixed(j, 0.0)),
            Value::One => Some(fixed(j, 1.0)),
            Value::Open => None,
        });
        Node::at_end_of(bounds.chain([fixed(self.variables, node.count as f64)]).collect(), node.weight)
    }
}
