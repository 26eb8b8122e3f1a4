//! When the [jump](super::jump) runs: for a first point, and then for better ones, with the level as one more row.

use psa_model::Number;
use psa_projection::Halt;

use super::jump::Jump;
use crate::search::context::{Technique, work};
use crate::search::window::Root;

/// Its share of the sweep's work until there is an incumbent, while it improves that, and once it has stopped paying.
const FIRST_SHARE: f64 = 0.1;
const PAYING_SHARE: f64 = 0.2;
const IDLE_SHARE: f64 = 0.02;
/// Its share when so few levels are left that finding a point may be all there is to do.
const FLAT_SHARE: f64 = 0.7;
const FEW_LEVELS: f64 = 4.0;
/// That share fades once it has spent this much more than at its last success.
const FLAT_WORK: f64 = 1e8;
/// It counts as paying until it has spent so many times what it had at its last success.
const PATIENCE: f64 = 4.0;

pub(super) struct LocalSearch<'a> {
    root: &'a Root<'a>,
    /// Made when it is first due.
    jump: Option<Jump<'a>>,
    seed: u64,
    /// The version of the level that it aims at.
    version: u64,
    allowed: f64,
    spent: f64,
    last_success: f64,
}

impl<'a> LocalSearch<'a> {
    pub fn new(root: &'a Root<'a>, seed: u64) -> LocalSearch<'a> {
        let allowed = -work::opening(root.program);
        LocalSearch { root, jump: None, seed, version: 0, allowed, spent: 0.0, last_success: 0.0 }
    }

    fn share(&self) -> f64 {
        let Root { program, context, .. } = self.root;
        let levels = context.refuted().zip(context.needed()).map(|(top, needed)| (top.value - needed.value).to_f64());
        match context.has_incumbent() {
            false if self.root.uses(Technique::Jump) => FIRST_SHARE,
            true if self.root.uses(Technique::LocalSearch) && program.is_pure() => match levels {
                Some(levels) if levels <= FEW_LEVELS => {
                    (FLAT_SHARE * ((FLAT_WORK + self.last_success) / self.spent).min(1.0)).max(FIRST_SHARE)
                }
                _ if self.spent <= PATIENCE * self.last_success => PAYING_SHARE,
                _ => IDLE_SHARE,
            },
            _ => 0.0,
        }
    }

    /// Searches for its share of `sweep_work`.
    pub fn search(&mut self, sweep_work: f64) -> Result<(), Halt> {
        let (root, context, share) = (self.root, self.root.context, self.share());
        self.allowed += share * sweep_work;
        while self.allowed > 0.0 && self.share() > 0.0 && !context.is_closed() {
            let jump =
                self.jump.get_or_insert_with(|| Jump::new(root.program, Some(&root.relaxation.point), self.seed));
            let (before, version) = (self.allowed, context.version());
            if let Some(incumbent) = context.incumbent().filter(|_| self.version != version) {
                let level = context.needed().expect("the program is bounded");
                let Some(domains) = root.tight_ranges(&level) else {
                    context.refute(level);
                    break;
                };
                jump.point.aim(&domains, &level);
                jump.point.move_near(&incumbent.iter().map(Number::to_f64).collect::<Vec<_>>());
                (self.version, self.allowed) = (version, self.allowed - work::opening(root.program));
            }
            let keeps_all = root.program.is_pure() && context.has_incumbent();
            let is_kept = |j: usize| keeps_all || root.is_decision(j);
            let has_point = jump.search(&mut self.allowed, context, is_kept)?;
            self.spent += before - self.allowed;
            if has_point && !root.program.is_pure() {
                self.allowed -= work::exact_lp(root.program);
            }
            if context.version() != version {
                self.last_success = self.spent;
            } else if has_point {
                // The point was of no use, so it starts elsewhere.
                (self.jump, self.seed, self.version) = (None, self.seed + (1 << 32), 0);
                self.allowed -= work::exact_lp(root.program);
            }
        }
        Ok(())
    }
}
