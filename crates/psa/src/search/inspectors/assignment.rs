//! The search of groups over several knapsacks, as an inspector. It takes the whole program and not a window, so under
//! `auto` it runs beside the windows, and whichever ends first closes the sweep.

use psa_projection::Halt;

use super::contract::Inspector;
use super::shared::Shared;
use super::tuning::{ASSIGNMENT_SHARE, WEAK_ASSIGNMENT_SHARE};
use crate::search::context::Technique;
use crate::search::engines::assignment::Assignment;
use crate::search::window::{Root, Window};

pub fn new<'a>(shared: &'a Shared<'a>) -> Option<Box<dyn Inspector + 'a>> {
    let root = shared.root;
    let applies = root.uses(Technique::Prices) && root.program.is_pure();
    applies.then(|| Box::new(Beside { root, search: None, allowed: 0.0 }) as _)
}

struct Beside<'a> {
    root: &'a Root<'a>,
    /// Made when it first has work to spend. Inside is `None` if the program has another shape, or memory is short.
    search: Option<Option<Assignment<'a>>>,
    /// The work that it may take in all.
    allowed: f64,
}

impl Inspector for Beside<'_> {
    fn estimate(&mut self, _window: &Window, _spent: f64) -> Result<Option<f64>, Halt> {
        Ok(None)
    }

    fn inspect(&mut self, _window: &Window, _work_limit: f64) -> Result<bool, Halt> {
        Ok(false)
    }

    fn work_beside(&mut self, work: f64) -> Result<bool, Halt> {
        let is_weak = self.search.iter().flatten().any(Assignment::is_weak);
        self.allowed += work * if is_weak { WEAK_ASSIGNMENT_SHARE } else { ASSIGNMENT_SHARE };
        let slot = self.search.get_or_insert_with(|| Assignment::new(self.root));
        if let Some(search) = slot
            && !search.advance(self.allowed)?
        {
            *slot = None;
        }
        Ok(false)
    }
}
