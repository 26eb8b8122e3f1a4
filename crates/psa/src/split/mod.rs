//! The `split` inspector: fix what the level forces and split on the rest, depth first, on warm tableaus that shrink
//! as variables are fixed.
//!
//! The tableaus only propose. Each prune and each fixing is proven from the window's own data by a
//! [`Prover`](psa_projection::Prover), and a node where that fails is [settled](settle) in rationals.

mod branch;
mod branching;
mod node;
mod pseudo_costs;
mod settle;
mod team;
mod wide;
mod worker;

use psa_model::Number;
use psa_projection::{Domain, Halt, Program};
use psa_simplex::engine::Tableau;

use crate::crew::Crew;
use crate::lock::lock;
use crate::portable::{self, Bound, Kind, translate};
use crate::window::{Inspector, Window};
pub(crate) use pseudo_costs::PseudoCosts;
use team::{Bounds, Team, Unit};
use wide::Wide;
use worker::{Style, Worker};

/// Floats hold every integer up to here, and its neighbours.
const LARGEST_WHOLE_FLOAT: f64 = 4e15;
/// With fewer variables than this, splitting on their total saves less than its row costs.
const WORTH_TOTAL: usize = 20;

/// Tableaus that exist beside the workers': the window's, the heuristic's, and one while either is solved.
const SHARED_TABLEAUS: usize = 3;
/// A worker's node and its trial.
const OWN_TABLEAUS: usize = 2;

/// An inspection that can be run a slice at a time.
pub(crate) struct Split<'a> {
    window: &'a Window<'a>,
    /// The window with the number of items as a variable, where that helps.
    with_total: Option<Window<'a>>,
    knapsack: bool,
    state: State,
    costs: PseudoCosts,
}

enum State {
    /// The row for the total has shown that the window holds no point.
    Empty,
    /// The subtrees that remain. The last is next.
    Units(Vec<Unit>),
    Wide(Box<Wide>),
}

/// Whether the rows are like a knapsack's: dense, of one sign, and over 0-1 variables.
fn is_knapsack(program: &Program) -> bool {
    let binary = program.is_pure() && program.domains().iter().all(Domain::is_binary);
    let one_sign =
        |row: &psa_model::Row| row.terms.windows(2).all(|two| two[0].1.is_positive() == two[1].1.is_positive());
    binary && 2 * program.nonzeros() > program.variables() * program.rows().len() && program.rows().iter().all(one_sign)
}

/// The memory that the root leaves for a window.
fn room(window: &Window) -> usize {
    let root = window.root.relaxation.tableau.as_ref().map_or(0, Tableau::bytes);
    window.root.ledger.control().memory().saturating_sub(2 * root)
}

fn fits_floats(window: &Window) -> bool {
    let program = &window.program;
    let small = |j: usize| {
        program.domains()[j].ends().is_some_and(|(l, u)| l.abs().max(u.abs()).to_f64() < LARGEST_WHOLE_FLOAT)
    };
    window.relaxation.tableau.is_some() && (0..program.variables()).all(|j| !program.integer()[j] || small(j))
}

impl<'a> Split<'a> {
    /// `costs` is indexed by the root's variables, and then the total.
    pub fn new(window: &'a Window<'a>, costs: &PseudoCosts) -> Result<Split<'a>, Halt> {
        let knapsack = is_knapsack(&window.program);
        let mut split = Split { window, with_total: None, knapsack, state: State::Empty, costs: PseudoCosts::new(0) };
        if window.program.variables() >= WORTH_TOTAL && knapsack {
            let Some(with_total) = window.with_total()? else { return Ok(split) };
            split.with_total = Some(with_total);
        }
        let window = split.with_total.as_ref().unwrap_or(window);
        split.costs = costs.restricted(window);
        split.state = match fits_floats(window) {
            true => State::Units(vec![Unit::whole()]),
            false => State::Wide(Box::new(Wide::new(window))),
        };
        Ok(split)
    }

    /// Hands on what has been learnt about the variables.
    pub fn teach(&self, costs: &mut PseudoCosts) {
        costs.replace_from(&self.costs, self.with_total.as_ref().unwrap_or(self.window));
    }

    /// Searches for about `budget` of work, and returns how much it was. The window's `main` search reports its
    /// progress, pauses when asked, and uses all threads once that pays.
    pub fn search(&mut self, budget: f64, main: bool) -> Result<f64, Halt> {
        let window = self.with_total.as_ref().unwrap_or(self.window);
        let units = match &mut self.state {
            State::Units(units) => units,
            State::Wide(wide) => return wide.run(window, budget, main),
            State::Empty => return Ok(0.0),
        };
        let control = window.root.ledger.control();
        let (room, tableau) = (room(window), window.relaxation.tableau.as_ref().map_or(1, Tableau::bytes).max(1));
        control.require(control.memory().saturating_sub(room) + (SHARED_TABLEAUS + OWN_TABLEAUS) * tableau)?;
        let each = |threads: usize| (room / tableau).saturating_sub(SHARED_TABLEAUS) / threads;
        let crew =
            Some(control.crew(if main { budget } else { 0.0 })).filter(|crew| each(crew.size()) >= 2 * OWN_TABLEAUS);
        let crew = crew.unwrap_or(Crew::ALONE);
        // Vectors keep spare capacity, and the heuristic's tableaus stay beside these, so only a quarter is counted on.
        let allowance = (each(crew.size()) / 4).saturating_sub(OWN_TABLEAUS);
        lock(&control.spare_tableaus).truncate(crew.size() * (allowance + OWN_TABLEAUS));
        let team = Team::new(std::mem::take(units), budget, main);
        let trials = !self.knapsack && (main || window.root.ledger.has_point());
        let style = Style { knapsack: self.knapsack, trials };
        let learnt = crew.each(|| Worker::new(window, &team, self.costs.clone(), style, allowance).work());
        let work;
        (*units, work) = team.finish();
        self.costs.merge(learnt.into_iter().collect::<Result<_, _>>()?);
        Ok(work)
    }
}

impl Inspector for Split<'_> {
    fn kind(&self) -> Kind {
        Kind::Split
    }

    fn run(&mut self, budget: f64) -> Result<f64, Halt> {
        self.search(budget, true)
    }

    fn is_done(&self) -> bool {
        match &self.state {
            State::Empty => true,
            State::Units(units) => units.is_empty(),
            State::Wide(wide) => wide.is_done(),
        }
    }

    fn units(&self) -> Vec<portable::Unit<Bound>> {
        let window = self.with_total.as_ref().unwrap_or(self.window);
        let whole = |end: f64| Number::from(end as i64);
        match &self.state {
            State::Empty => Vec::new(),
            State::Units(units) => {
                translate(units, |x| Some(window.export(x.variable as usize, &whole(x.lower), &whole(x.upper))))
            }
            State::Wide(wide) => wide.units(window),
        }
    }

    fn replace(&mut self, units: &[portable::Unit<Bound>]) {
        let window = self.with_total.as_ref().unwrap_or(self.window);
        let floats = |(j, lower, upper): (usize, Number, Number)| Bounds {
            variable: j as u32,
            lower: lower.to_f64(),
            upper: upper.to_f64(),
        };
        match &mut self.state {
            State::Empty => {}
            State::Units(own) => *own = translate(units, |bound| window.import(bound).map(floats)),
            State::Wide(wide) => wide.replace(window, units),
        }
    }
}
