//! The tuning constants of the inspectors' choice of windows and of `auto`. They change the time, never the answer.

/// Each window of `split` should cost this many times the last. Less repeats more work; more overshoots the optimum.
pub(super) const SPLIT_GROWTH: f64 = 4.0;
/// Its first window affords about this many flips besides the basic variables. More skips cheap windows, and risks a
/// first one that is far too deep.
pub(super) const FIRST_FLIPS: usize = 8;
/// The first stride is at most this share of the largest cost, which bounds that risk where few costs are known.
pub(super) const LONGEST_FIRST_STRIDE: f64 = 1e-2;
/// It is at least this share of that, or near-zero reduced costs would take many windows to grow out of.
pub(super) const SHORTEST_FIRST_STRIDE: f64 = 1e-6;
/// After a restart it is at least this share of the depth that is refuted already, since each window searches all of that
/// again.
pub(super) const RESTART_STRIDE: f64 = 0.5;
/// The second stride over the first, when no growth has been seen yet: fewer windows against overshooting.
pub(super) const SECOND_STRIDE: f64 = 1.5;
/// A stride changes by at most this factor from one window to the next: faster adaptation against noise.
pub(super) const STRIDE_CHANGE: f64 = 2.0;
/// On a sparse program it grows by this factor after a window that took longer to open than to search.
pub(super) const IDLE_STRIDE_CHANGE: f64 = 4.0;
/// A window goes straight to the incumbent if that is within so many strides: one deeper window against two.
pub(super) const LAST_STRIDE: f64 = 1.5;
/// The same if the incumbent is likely to be optimal. More repeats less work, and leaves the bound still for longer.
pub(super) const SURE_LAST_STRIDE: f64 = 5.0;
/// The same with over so many rows, once the search has grown by this factor without a better point.
pub(super) const STOOD_LAST_STRIDE: f64 = 3.0;
pub(super) const MANY_ROWS: usize = 30;
pub(super) const STOOD: f64 = 1.5;
/// A window is given up for the last one if a point comes that near before this share of its expected work is done. More
/// saves a repeat more often, and loses more where the window holds the optimum.
pub(super) const YOUNG_WINDOW: f64 = 0.5;
/// A window that has taken so many times its expected work goes on in the order of the bounds.
pub(super) const OVERRUN: f64 = 1.5;
/// Windows fit badly if over so many strides are left after one that grew by this factor, and took the work of opening it
/// so many times. Fewer repeats less work, and gives up what a high level fixes.
pub(super) const BAD_FIT: f64 = 8.0;
pub(super) const STEEP_GROWTH: f64 = 2.5;
pub(super) const LONG_WINDOW: f64 = 100.0;
/// On a sparse program, a window is opened anew once better points have left less than this share of its variables active.
pub(super) const SHRUNK_WINDOW: f64 = 0.6;
/// The share of a window's expected work that phase 2 of the projections may take: fewer active variables against LPs.
pub(super) const PROJECTION_SHARE: f64 = 0.1;
/// The least work of a slice of `split`. Shorter asks the other inspectors sooner, and restarts threads more often.
pub(super) const LEAST_SLICE: f64 = 2e5;
/// The most, for each rank. Longer keeps the heuristics waiting.
pub(super) const LONGEST_SLICE: f64 = 2e9;
/// The same on a sparse program, where threads share their pseudo-costs after each, unless each is exported.
pub(super) const LONGEST_SPARSE_SLICE: f64 = 3e8;

/// Each window of `join` affords this many times the subsets of the last, and so costs about the square root as much
/// more. Less repeats more work; more overshoots the optimum.
pub(super) const JOIN_GROWTH: f64 = 6.0;
/// But it aims at a window that is expected to hold this many points, which grow as this power of the subsets. Fewer
/// misses the optimum more often; more overshoots it.
pub(super) const AIMED_POINTS: f64 = 1.1;
pub(super) const POINTS_EXPONENT: f64 = 1.1;
/// The most that the subsets grow to get there. More saves a little, and loses more where the numbers are not random.
pub(super) const LONGEST_LEAP: f64 = 200.0;
/// After a miss they grow by this much, until so many points have been expected that the estimate must be wrong.
pub(super) const LEAST_JOIN_GROWTH: f64 = 3.5;
pub(super) const SURE_POINTS: f64 = 10.0;
/// The subsets of its first window. One this small costs little more than opening it, so fewer would save nothing.
pub(super) const FIRST_SUBSETS: f64 = 1e5;
/// A single level with this many times the subsets that are due is first searched on a core of the cheapest flips.
/// Such levels tend to hold many points, and one that is found there is optimal. Less wastes cores on empty levels.
pub(super) const VAST: f64 = 30.0;
/// The work of cores, over that of `split`: an early optimum against a slower proof if the level is empty.
pub(super) const CORE_SHARE: f64 = 0.5;
/// The same with at most `FEW_ROWS` rows, where cores nearly always end first.
pub(super) const FEW_ROWS_CORE_SHARE: f64 = 4.0;
pub(super) const FEW_ROWS: usize = 5;
/// The work of `split` is taken to grow as the subsets do to this power. Higher keeps the windows with `join` longer.
pub(super) const SPLIT_EXPONENT: f64 = 0.65;
/// `join` gives a window back once it would cost this many times what `split` is expected to. Less switches to and fro.
pub(super) const PATIENCE: f64 = 2.0;
/// Before a join over general integers, phase 2 may take the work of opening so many windows, and one part in so many
/// of all that joins have spent: fewer flips against LPs.
pub(super) const JOIN_PROJECTION_OPENINGS: f64 = 20.0;
pub(super) const JOIN_PROJECTION_PARTS: f64 = 10.0;
/// How much a join's work counts toward the heuristics' share. An incumbent saves a join little, so this is just enough
/// to have one at a limit.
pub(crate) const JOIN_HEURISTIC_SHARE: f64 = 0.1;
/// Joins that have taken less work than this in all finish without the heuristics: a faster proof against no incumbent.
pub(super) const WORTH_HEURISTICS: f64 = 1e8;
/// Subsets are not counted beyond this many times those of the last window. More only takes longer to say "hopeless".
pub(super) const HOPELESS: f64 = 1e16;

/// The work of the Pareto lists, over that of the windows. Where they apply they nearly always end first, so more is
/// faster then, and slower otherwise.
pub(super) const PARETO_SHARE: f64 = 4.0;

/// The work of lattice enumeration over that of the windows, where an LP is of no help and it should beat a join: with
/// an objective that only the slacks change, and with any other. More is faster if that is right, and slower if not.
pub(super) const LATTICE_FLAT_SHARE: f64 = 32.0;
pub(super) const LATTICE_SHARE: f64 = 4.0;
/// Its share where it cannot end, but its hunts may find a point.
pub(super) const LATTICE_HOPE_SHARE: f64 = 0.5;
/// The share that goes to estimating it for any other program with an equality.
pub(super) const LATTICE_OPENING_SHARE: f64 = 0.05;
/// What a join would cost for each of the subsets on one side of it.
pub(super) const SUBSET_WORK: f64 = 50.0;

/// The work of windows that end at once, after which the others get a turn. Less finds a first point sooner.
pub(super) const LONG_OPENING: f64 = 1e8;

/// The work of the search by nogoods over that of the windows, where the relaxation says little and elsewhere. More is
/// faster where it ends first, and slower otherwise.
pub(super) const LEARNING_FLAT_SHARE: f64 = 2.0;
pub(super) const LEARNING_SHARE: f64 = 0.03;
/// An objective that counts says little once this many of its levels are left.
pub(super) const FEW_LEVELS: f64 = 30.0;

/// The work of the search of groups over knapsacks, over that of the windows. Where it applies it mostly ends first.
pub(super) const ASSIGNMENT_SHARE: f64 = 4.0;
/// The same where its bound is no better than the LP's.
pub(super) const WEAK_ASSIGNMENT_SHARE: f64 = 0.2;
