//! The tuning constants. They change the time, never the answer. Rows and costs are scaled so that their entries are
//! about 1.

/// A basis whose elimination meets no larger pivot than this is refused.
pub(crate) const SINGULAR: f64 = 1e-5;
/// A basic value this near a bound is taken to be at it. Less mistakes the drift of 32-bit floats for a fraction.
pub(crate) const WHOLE: f32 = 1e-3;
/// A node is split once no basic value is further than this beyond a bound. More saves pivots and adds nodes.
pub(crate) const NEARLY_SOLVED: f32 = 0.1;
/// The least pivot, over the length of its row of the inverse. Less lets the inverse drift; more weakens the bound.
pub(crate) const LEAST_PIVOT: f32 = 1e-3;
/// Added to each reduced cost in the ratio test, so that the largest pivot comes first among ties.
pub(crate) const TIE: f32 = 1e-6;
/// Variables are fixed as if the bound were this much over the expected one. Less fails more often to be proven.
pub(crate) const ALLOWANCE: f32 = 1e-3;
/// A ratio test ends once the bound is this far under the level. Less risks a proof that fails.
pub(crate) const CLEARANCE: f32 = 1e-2;
/// A node goes back to the caller once wrong-signed reduced costs have raised its bound by this much.
pub(crate) const DRIFT: f32 = 1e-2;
/// It also does after this many pivots for each row without a split.
pub(crate) const MOST_PIVOTS: u32 = 8;

/// The level should lie at least this far under the bound. Nearer, rounding errors spoil too many proofs.
pub(crate) const LEAST_BUDGET: f64 = 0.05;
/// A variable's merit for branching is its column's squared length to this power.
pub(crate) const MERIT_POWER: i32 = 2;

/// The nanoseconds of a step with so many rows and listed variables, as measured.
#[inline(always)]
pub(crate) fn step_work(rows: usize, variables: usize) -> f64 {
    (300 + 4 * rows * rows + (rows + 6) * variables / 2) as f64
}
