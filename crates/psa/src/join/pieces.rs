//! A long join as a list of units. A walk's own units mean nothing without its plan and its filter, so what is saved
//! or sent is a box, which is planned and joined on its own.
//!
//! Two halves of a join cost up to 1.4 times the whole, since each builds a filter. Once the filter is as large as the
//! memory allows, as in any long join, that hardly counts, and the halves gain by their own LP bounds. So a join is
//! halved while its filter is a small part of its work, and beyond that only until there is a piece for each rank.

use std::sync::Arc;

use psa_model::Number;
use psa_projection::Halt;

use super::plan::ENTRY_KEY;
use super::{Join, OVERRUN};
use crate::portable::{Bound, Kind, Unit};
use crate::window::{Inspector, Window};
use crate::{Method, work};

/// A join is halved at little cost while it takes this many times the work of its entries.
const FILTERS_WORTH: f64 = 16.0;
/// A shorter join is never halved: its pieces would be mostly planning and messages.
const LEAST_WORK: f64 = 2e7;
/// A variable with more values than this is cut in the middle, and any other at the LP optimum.
const WIDE: f64 = 16.0;
/// The pieces of every join that is saved or sent under `Settings::eager_threads`.
const EAGER_PIECES: f64 = 8.0;

pub(crate) struct Pieces<'a> {
    window: &'a Window<'a>,
    /// The last is next.
    units: Vec<Unit<Bound>>,
}

impl Join<'_> {
    /// Whether to halve this join, which has this weight in its window.
    pub fn is_worth_halving(&self, weight: f64) -> bool {
        let control = self.window.root.ledger.control();
        if control.settings.eager_threads && (control.saves() || control.ranks > 0) {
            return weight * EAGER_PIECES > 1.0 && self.window.program.variables() > 0;
        }
        let leaves_ranks_idle = weight * control.ranks as f64 > 1.0;
        let fills_memory = self.work() > FILTERS_WORTH * ENTRY_KEY * self.plan.entry_keys;
        self.work() > LEAST_WORK.max(work::opening(self.window.root.program) * FILTERS_WORTH)
            && (leaves_ranks_idle || fills_memory)
    }
}

impl<'a> Pieces<'a> {
    pub fn new(window: &'a Window<'a>) -> Pieces<'a> {
        Pieces { window, units: vec![Unit::whole()] }
    }

    /// Joins a unit or halves it. Returns the work, and the halves.
    fn step(&self, unit: &Unit<Bound>) -> Result<(f64, Vec<Unit<Bound>>), Halt> {
        let mut spent = work::opening(self.window.root.program);
        let Some(part) = self.window.part(unit.bounds())? else { return Ok((spent, Vec::new())) };
        spent += Join::planning(&part.program).0;
        let Some(join) = Join::plan(&part)? else { return Ok((spent, Vec::new())) };
        if !join.is_worth_halving(unit.weight) {
            let may_give_up =
                part.root.ledger.control().settings.method != Method::Join && part.program.variables() > 0;
            let most = if may_give_up { OVERRUN * (spent + join.work()) } else { f64::INFINITY };
            if join.run(most, false)? {
                return Ok((spent + join.work(), Vec::new()));
            }
            spent += OVERRUN * join.work();
        }
        let path: Arc<[Bound]> = unit.bounds().cloned().collect();
        let half = |last| Unit { last: Some(last), ..Unit::at_end_of(path.clone(), unit.weight / 2.0) };
        Ok((spent, halves(&part).into_iter().flatten().map(half).collect()))
    }
}

/// The two sides of the most fractional variable, or failing that the cheapest. Its flips are free, so each side has
/// half of the subsets, and a lower bound besides.
fn halves(window: &Window) -> Option<[Bound; 2]> {
    let (point, costs) = (&window.relaxation.point, window.relaxation.reduced_costs());
    let merit = |j: usize| (point[j] - point[j].round()).abs() - costs[j].abs();
    let j = (0..point.len()).max_by(|&a, &b| merit(a).total_cmp(&merit(b)))?;
    let (lower, upper) = window.program.domains()[j].ends().expect("a window's domains are finite");
    let optimum = Number::from_f64_exact(point[j]).filter(|_| (upper - lower).to_f64() <= WIDE);
    let at = optimum.unwrap_or_else(|| (lower + upper) / Number::from(2));
    let at = at.floor().clamp(lower.clone(), upper - Number::ONE);
    Some([window.export(j, lower, &at), window.export(j, &(&at + Number::ONE), upper)])
}

impl Inspector for Pieces<'_> {
    fn kind(&self) -> Kind {
        Kind::Join
    }

    /// One piece at a time, since a piece cannot pause.
    fn run(&mut self, _budget: f64) -> Result<f64, Halt> {
        let Some(unit) = self.units.last() else { return Ok(0.0) };
        self.window.root.ledger.poll(Some(1.0 - self.units.iter().map(|unit| unit.weight).sum::<f64>()))?;
        let (work, halves) = self.step(unit)?;
        self.units.pop();
        self.units.extend(halves);
        Ok(work)
    }

    fn is_done(&self) -> bool {
        self.units.is_empty()
    }

    fn units(&self) -> Vec<Unit<Bound>> {
        self.units.clone()
    }

    fn replace(&mut self, units: &[Unit<Bound>]) {
        self.units = units.to_vec();
    }
}
