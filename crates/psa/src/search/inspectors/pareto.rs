//! The Pareto lists as an inspector. They take the whole program and not a window, so under `auto` they run beside the
//! windows, and whichever ends first closes the sweep.

use psa_projection::Halt;

use super::contract::Inspector;
use super::shared::Shared;
use super::tuning::PARETO_SHARE;
use crate::search::engines::pareto::Pareto;
use crate::search::window::{Root, Window};

pub fn new<'a>(shared: &'a Shared<'a>) -> Option<Box<dyn Inspector + 'a>> {
    // Dominance forgets points, so it cannot serve the K best.
    let applies = shared.root.program.rows().len() == 1 && shared.points_wanted() == 1;
    applies.then(|| Box::new(Lists { root: shared.root, lists: None, allowed: 0.0 }) as _)
}

struct Lists<'a> {
    root: &'a Root<'a>,
    /// Made when first asked for, since most sweeps end before that. Inside is `None` if the program is no knapsack,
    /// or once the lists have outgrown their memory.
    lists: Option<Option<Pareto>>,
    /// The work that they may take in all.
    allowed: f64,
}

impl Lists<'_> {
    fn lists(&mut self) -> &mut Option<Pareto> {
        self.lists.get_or_insert_with(|| Pareto::new(self.root.program))
    }

    /// Allows this much more work, and says whether the lists are still there.
    fn advance(&mut self, work: f64) -> Result<bool, Halt> {
        self.allowed += work;
        let (allowed, context, lists) = (self.allowed, self.root.context, self.lists());
        if let Some(pareto) = lists
            && !pareto.advance(allowed, context)?
        {
            *lists = None;
        }
        Ok(lists.is_some())
    }
}

impl Inspector for Lists<'_> {
    /// The size of a list cannot be foreseen.
    fn estimate(&mut self, _window: &Window, _spent: f64) -> Result<Option<f64>, Halt> {
        Ok(self.lists().is_some().then_some(f64::INFINITY))
    }

    fn inspect(&mut self, window: &Window, work_limit: f64) -> Result<bool, Halt> {
        self.advance(work_limit)?;
        Ok(window.context.is_closed())
    }

    fn work_beside(&mut self, work: f64) -> Result<bool, Halt> {
        self.advance(PARETO_SHARE * work)
    }
}
