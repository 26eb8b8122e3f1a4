//! The tuning constants of certificates. They change the time and the size, never what is proven.

/// The nodes of the first attempt, where a lattice's directions are there to try next, and the growth from one attempt
/// to the next. More wastes less on restarts, and more on the wrong directions.
pub const FIRST_ATTEMPT: u64 = 2000;
pub const GROWTH: u64 = 4;
/// A node that is solved in rationals counts as this many.
pub const EXACT_NODE: u64 = 10;
/// Lattice directions are tried for at most this many variables and rows, since their LPs are solved in rationals.
pub const LATTICE_SIZE: usize = 60;
/// An integer with more values than this is wide: it is narrowed only by a good part at a time.
pub const WIDE: i64 = 16;
/// That part, as one in so many. More parts narrow further, and write more lines.
pub const NARROWING_PARTS: i64 = 8;
/// With fewer variables than this, splitting on a knapsack's total saves less than its row costs.
pub const WORTH_TOTAL: usize = 20;

/// The rows are restated without their fixed variables when the open ones have fallen to this share, and the last
/// subtree had so many nodes for each row. Sooner makes shorter lines, and more of them.
pub const RESTATE_SHARE: f64 = 0.7;
pub const RESTATE_NODES: u64 = 3;

/// An LP stops this far under the level: a share of the objective's step, or without one, of the level. Further needs
/// more pivots, and leaves room for shorter multipliers.
pub const STEP_MARGIN: f64 = 0.05;
pub const RELATIVE_MARGIN: f64 = 1e-4;
/// An LP value within this share of the level may be a tie, which only rationals can settle.
pub const TIE: f64 = 1e-10;
/// The factors over the estimated precision with which multipliers are rounded, before rationals take over.
pub const PRECISIONS: [f64; 2] = [1.0, 65536.0];
/// The largest multiplier of a Farkas ray, at the first of those.
pub const RAY_SIZE: f64 = 1048576.0;
/// A variable that is unbounded one way is drawn that way by this share of the largest cost, so that rounding leaves
/// its reduced cost the right sign. More allows shorter multipliers, and weakens the bound.
pub const TILT: f64 = 1.0 / 16777216.0;
/// Floats guide the search only while the integers' bounds are under this.
pub const LARGEST_BOUND: f64 = 1e12;
/// A value this near an integer is not split on in floats.
pub const INTEGRAL: f64 = 1e-6;
/// Pivots between two looks at the limits, and for each side of strong branching.
pub const PIVOTS_AT_ONCE: usize = 64;
/// Pseudo-costs are trusted after this many observations each way. Until then, so many variables a node are tried.
pub const RELIABLE: f64 = 4.0;
pub const STRONG_CANDIDATES: usize = 12;
