//! The tuning constants of relaxations and projections. They change the time that a solve takes, never its answer.

/// A component of the LP optimum this close to an integer is read as that integer, which only ever keeps a value in a
/// range. Larger saves an LP for more variables, and leaves their ranges wider.
pub(crate) const INTEGRAL: f64 = 1e-9;
/// Phase 2 gives up after this many pivots, and this many more for each row. More settles more values in floats.
pub(crate) const PHASE_2_PIVOTS: usize = 100;
pub(crate) const PHASE_2_PIVOTS_PER_ROW: usize = 4;

/// How far an LP's value must be from a threshold for a proof to be tried: this much, and this share of the threshold.
/// Less sends more cases to rational arithmetic; more prunes later.
pub(crate) const ABSOLUTE_MARGIN: f64 = 1e-8;
pub(crate) const RELATIVE_MARGIN: f64 = 1e-10;
/// A proven bound within this many margins of the LP's value is kept. Fewer solves more relaxations in rationals; more
/// starts the sweep higher.
pub(crate) const LOOSEST_BOUND: f64 = 1e3;
/// A matrix with more than this share of non-zeros is multiplied whole: vector speed against work on zeros.
pub(crate) const DENSE: f64 = 0.15;

/// The work of returning a node LP to the root's basis, in pivots. It only paces the polls of a search.
pub(crate) const REWIND_PIVOTS: f64 = 4.0;
/// Saved tableaus count on one part in this many of a search's memory, since vectors keep spare capacity and a
/// heuristic has its own. A larger part starts more nodes warm, and risks the memory limit.
pub(crate) const SAVED_SHARE: usize = 4;

/// One propagation ends after the work of about so many passes over the rows. More follows longer chains.
pub(crate) const PROPAGATION_PASSES: usize = 60;
/// A constraint with more terms waits until the shorter ones have settled, so that it is read less often.
pub(crate) const LONG_CONSTRAINT: usize = 100;
/// An integer's domain up to this width is narrowed by any amount. Any other must lose this share: more inferences
/// against creeping.
pub(crate) const NARROW_DOMAIN: f64 = 2000.0;
pub(crate) const LEAST_SHRINK: f64 = 0.05;
/// The nogoods that are kept at first, and the most bounds in all of them: fewer nodes against slower ones.
pub(crate) const FIRST_NOGOODS: usize = 1000;
pub(crate) const MOST_LITERALS: usize = 1 << 19;
/// The newest nogoods that are read again after each step back.
pub(crate) const MOST_RECENT: usize = 32;
/// Each conflict counts this many times the last. More forgets sooner.
pub(crate) const ACTIVITY_GROWTH: f64 = 1.04;
