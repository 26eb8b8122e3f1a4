//! The search by propagation and nogoods alone, as an inspector. It takes the whole program and not a window, so under
//! `auto` it runs beside the windows, and whichever ends first closes the sweep.

use psa_projection::Halt;

use super::contract::Inspector;
use super::shared::Shared;
use super::tuning::{FEW_LEVELS, LEARNING_FLAT_SHARE, LEARNING_SHARE};
use crate::search::context::{Technique, work};
use crate::search::engines::learning::Learning;
use crate::search::window::{Root, Window};

pub fn new<'a>(shared: &'a Shared<'a>) -> Option<Box<dyn Inspector + 'a>> {
    let root = shared.root;
    // It meets a point again unless the level has risen over it, so it cannot serve the K best.
    let applies = root.uses(Technique::Learning) && root.program.is_pure() && shared.points_wanted() == 1;
    applies.then(|| Box::new(Beside { root, search: None, allowed: -work::opening(root.program) / 4.0 }) as _)
}

struct Beside<'a> {
    root: &'a Root<'a>,
    /// Made when it first has work to spend. Inside is `None` once it can do no more.
    search: Option<Option<Learning<'a>>>,
    /// The work that it may still take.
    allowed: f64,
}

impl Beside<'_> {
    /// Whether the relaxation says little: the objective rests on a few variables, or has a few levels left. A search
    /// that only enumerates may still find a point on the last level, but will not refute several.
    fn is_flat(&self) -> bool {
        let Root { program, context, .. } = self.root;
        let levels = context.refuted().zip(context.needed()).map(|(top, needed)| (top.value - needed.value).to_f64());
        let mut costs = program.costs().iter().filter(|cost| !cost.is_zero());
        let is_counting = costs.clone().all(|cost| cost.abs() == 1);
        let is_enumerating = self.search.iter().flatten().any(Learning::is_enumerating);
        let is_hopeless = is_enumerating && levels.is_none_or(|levels| levels > 1.0);
        !is_hopeless && (costs.nth(2).is_none() || is_counting && levels.is_some_and(|levels| levels <= FEW_LEVELS))
    }
}

impl Inspector for Beside<'_> {
    fn estimate(&mut self, _window: &Window, _spent: f64) -> Result<Option<f64>, Halt> {
        Ok(None)
    }

    fn inspect(&mut self, _window: &Window, _work_limit: f64) -> Result<bool, Halt> {
        Ok(false)
    }

    fn work_beside(&mut self, work: f64) -> Result<bool, Halt> {
        let is_eager = self.root.context.techniques().is_eager;
        let is_enumerating = self.search.iter().flatten().any(Learning::is_enumerating);
        self.allowed +=
            work * if is_eager || self.is_flat() && !is_enumerating { LEARNING_FLAT_SHARE } else { LEARNING_SHARE };
        if self.allowed > 0.0
            && let slot = self.search.get_or_insert_with(|| Learning::new(self.root))
            && let Some(search) = slot
        {
            match search.search(self.allowed)? {
                Some(spent) => self.allowed -= spent,
                None => *slot = None,
            }
        }
        Ok(false)
    }
}
