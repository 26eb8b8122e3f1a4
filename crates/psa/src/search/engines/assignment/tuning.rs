//! The tuning constants. They change the time, never the answer. Work is in [nanoseconds](crate::search::context::work).

/// The prices of the whole program come from so many descents that miss their aim, of so many steps. The first aims this
/// share of the dearest price under the bound, and each later one half as far.
pub(super) const DESCENTS: i32 = 6;
pub(super) const DESCENT_STEPS: usize = 150;
pub(super) const FIRST_AIM: f64 = 0.01;
/// The steps at a node. More prunes more nodes, and each takes longer.
pub(super) const STEPS: usize = 20;
/// A step keeps this much of the last direction.
pub(super) const MOMENTUM: f64 = 0.7;
/// The first step goes this share of the way to half a unit under the level, were the bound linear. The share is halved
/// after so many steps, and a thirtieth of all, that have not lowered the bound.
pub(super) const FIRST_PACE: f64 = 0.6;
pub(super) const PATIENCE: usize = 5;
/// A node is priced again, and not yet split, after a round that has closed this share of its choices.
pub(super) const WORTH_A_ROUND: f64 = 0.15;
/// How much a choice's losses, as a share of the budget, add to its merit for branching.
pub(super) const LOSS_MERIT: f64 = 3.0;

/// After this many points that break another row, the shape is taken to miss what makes the program hard.
pub(super) const MOST_REJECTED: usize = 100;
/// Each level should cost this many times the last. Less repeats more work; more overshoots the optimum.
pub(super) const GROWTH: f64 = 3.0;
/// The share of the work that goes to hunts: a better incumbent against a slower proof.
pub(super) const HUNT_SHARE: f64 = 0.2;
/// A hunt is given up after this many dead ends. More finds a point more often, and tries other shares later.
pub(super) const DEAD_ENDS: usize = 100;
/// The first hunt's share of a budget. It grows by this factor after a hunt that ends, and shrinks after one that does not.
pub(super) const FIRST_BUDGET_SHARE: f64 = 0.05;
pub(super) const RESIZE: f64 = 1.3;

// The work of a cell of a table, of a row besides, of a choice in each evaluation, of a node for each group and open
// choice, and of checking a point for each variable.
pub(super) const CELL_WORK: f64 = 0.12;
pub(super) const ROW_WORK: f64 = 12.0;
pub(super) const CHOICE_WORK: f64 = 8.0;
pub(super) const NODE_WORK: f64 = 20.0;
pub(super) const OFFER_WORK: f64 = 200.0;
