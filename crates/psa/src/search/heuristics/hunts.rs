//! Hunts on a knapsack of several rows: splits that fix a variable once its flip would cost more than a *share* of a
//! node's budget.
//!
//! With m rows, a good point spends most of its budget on the m slacks and little on any one flip. The tree of a proof
//! is mostly nodes that have spent it on flips. So a small share loses few points and saves nearly all the work. Each
//! hunt branches in another order, with a share that should make it about twice as long as the last.

use psa_model::Number;
use psa_projection::{Halt, Level};

use crate::search::context::work;
use crate::search::engines::split::{Hunt, PseudoCosts, Role, Split, has_few_rows, is_knapsack};
use crate::search::state::{Figures, Hints};
use crate::search::window::{Root, Window};

/// The first hunt's share of the budget, and its work.
const FIRST_SHARE: f64 = 0.1;
const FIRST_WORK: f64 = 1e6;
/// Each hunt should take this many times the work of the last, up to a most. A checkpoint may wait for `OVERRUN` times that.
const GROWTH: f64 = 2.0;
const MOST_WORK: f64 = 1.5e9;
/// One that takes this many times what it should is given up.
const OVERRUN: f64 = 3.0;
/// The work is taken to grow as this power of the share, which changes by at most this factor at a time.
const POWER: f64 = 8.0;
const MOST_CHANGE: f64 = 1.4;
/// The window of a hunt is that of this many times its share, since the reduced costs differ from count to count.
const WINDOW_SHARES: f64 = 1.5;

pub(super) struct Hunts<'a> {
    root: &'a Root<'a>,
    seed: u64,
    share: f64,
    /// The work that the next hunt should take.
    due: f64,
    allowed: f64,
    spent: f64,
}

impl<'a> Hunts<'a> {
    /// `None` unless the program is a knapsack of a few rows.
    pub fn new(root: &'a Root<'a>, hints: &Hints, seed: u64) -> Option<Hunts<'a>> {
        let mut hunts = Hunts { root, seed, share: FIRST_SHARE, due: FIRST_WORK, allowed: 0.0, spent: 0.0 };
        hints.read(hunts.figures());
        (has_few_rows(root.program) && !root.is_sparse && is_knapsack(root.program)).then_some(hunts)
    }

    pub fn figures(&mut self) -> Figures<'_, 4> {
        [
            ("hunts.share", &mut self.share),
            ("hunts.due", &mut self.due),
            ("hunts.allowed", &mut self.allowed),
            ("hunts.spent", &mut self.spent),
        ]
    }

    pub fn has_begun(&self) -> bool {
        self.spent > 0.0
    }

    /// Allows this much more work. There must be an incumbent.
    pub fn search(&mut self, work: f64, costs: &PseudoCosts) -> Result<(), Halt> {
        let (root, context) = (self.root, self.root.context);
        self.allowed += work;
        while self.spent + self.due / 2.0 <= self.allowed && !context.is_closed() {
            context.poll(None)?;
            let (level, bound) = (context.needed().expect("the program is bounded"), &root.relaxation.bound);
            let part = Number::from_f64((WINDOW_SHARES * self.share).min(1.0)).unwrap_or(Number::ONE);
            let domains = root.ranges(&Level::at_least((bound - (bound - &level.value) * part).floor()));
            let mut work = work::opening(root.program);
            if let Some(window) = Window::open(root, &domains, level)? {
                let hunt = Hunt { share: self.share, seed: self.seed.rotate_left(48) ^ self.spent as u64 };
                work += Split::new(&window, costs)?.search(OVERRUN * self.due, Role::Hunt(hunt))?;
            }
            self.spent += work;
            // The hunts grow only while their share keeps up.
            let has_overrun = work >= OVERRUN * self.due;
            if !has_overrun && work > self.due / OVERRUN {
                self.due = (GROWTH * self.due).min(MOST_WORK);
            }
            let change = if has_overrun { 0.0 } else { (self.due / work).powf(1.0 / POWER) };
            self.share = (self.share * change.clamp(1.0 / MOST_CHANGE, MOST_CHANGE)).min(1.0);
        }
        Ok(())
    }
}
