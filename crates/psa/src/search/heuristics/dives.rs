//! When to dive, and by which rule.

use psa_projection::{Halt, Program, Relaxation};

use crate::search::context::work;
use crate::search::engines::split::{Dive, PseudoCosts, Role, Rule, Split};
use crate::search::window::{Root, Window};

/// The share of the sweep's work that goes here until there is an incumbent, while dives still improve it, and after.
const SHARES: [f64; 3] = [0.6, 0.15, 0.02];
/// They count as improving it for so many dives after the last that did.
const PATIENCE: u64 = 4;
/// A dive may take this many pivots for each row.
const PIVOTS_PER_ROW: f64 = 8.0;
const RULES: [Rule; 4] = [Rule::Up, Rule::Nearest, Rule::Guided, Rule::Cheap];

pub(super) struct Dives<'a> {
    root: &'a Root<'a>,
    seed: u64,
    count: u64,
    last_success: u64,
    /// The work that may still be taken.
    allowed: f64,
    /// What a dive's limit is multiplied by. It grows after each that was cut short, since that one is all lost.
    stretch: f64,
}

impl<'a> Dives<'a> {
    pub fn new(root: &'a Root<'a>, seed: u64) -> Dives<'a> {
        Dives { root, seed, count: 0, last_success: 0, allowed: 0.0, stretch: 1.0 }
    }

    /// Dives for their share of `sweep_work`.
    pub fn search(&mut self, sweep_work: f64, costs: &PseudoCosts) -> Result<(), Halt> {
        let (root, context) = (self.root, self.root.context);
        let stage =
            if context.has_incumbent() { 1 + usize::from(self.count >= self.last_success + PATIENCE) } else { 0 };
        self.allowed += sweep_work * SHARES[stage];
        while self.allowed > 0.0 && !context.is_closed() {
            let (level, version) = (context.needed().expect("the program is bounded"), context.version());
            let rule = RULES[self.count as usize % RULES.len()];
            context.poll(None)?;
            self.count += 1;
            self.allowed -= work::opening(root.program);
            let Some(window) = Window::open_in_floats(root, &root.ranges(&level), level)? else {
                self.allowed -= limit(root.program, &root.relaxation);
                break;
            };
            let dive = Dive { rule, seed: (self.seed << 32 | self.count).wrapping_mul(0x2545_f491_4f6c_dd1d) };
            let limit = self.stretch * (limit(&window.program, &window.relaxation) + 4.0 * root.relaxation.work());
            let work = Split::new(&window, costs)?.search(limit, Role::Dive(dive))?;
            self.allowed -= window.lp_work() + work;
            self.stretch *= if work > limit { 2.0 } else { 1.0 };
            if context.version() != version {
                self.last_success = self.count;
            }
            if stage == 0 && context.has_incumbent() {
                self.allowed = self.allowed.min(0.0);
            }
        }
        Ok(())
    }
}

/// The work that a dive may take at first.
fn limit(program: &Program, relaxation: &Relaxation) -> f64 {
    PIVOTS_PER_ROW * (program.rows().len() + 50) as f64 * relaxation.pivot_work()
}
