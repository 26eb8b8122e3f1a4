//! Every tolerance and tuning constant of the engine. Tolerances assume data scaled to about 1.

/// The most entries (rows times variables) that a tableau may have: 1 GiB of them.
pub const MAX_CELLS: usize = 1 << 27;

/// A bound or a reduced cost may be violated by this much. Smaller is more accurate, but chases rounding noise.
pub(crate) const TOLERANCE: f64 = 1e-9;
/// The tolerance grows up to this on a program whose rounding noise keeps the phases undoing each other.
pub(crate) const LOOSEST_TOLERANCE: f64 = 1e-6;
/// The rounding noise in a sum, relative to its terms. No verdict rests on less.
pub(crate) const SUM_NOISE: f64 = 1e-14;
/// A wider column is not flipped to make a dual start, since so long a move would wipe out the digits of the values.
pub(crate) const WIDEST_FLIP: f64 = 1e9;
/// Smaller entries are never pivots. Larger is more stable, but overlooks real breakpoints.
pub(crate) const LEAST_PIVOT: f64 = 1e-9;
/// A pivot under this share of its row or column may be noise, and is refined first at the price of a dense pivot.
pub(crate) const DOUBTFUL_PIVOT: f64 = 1e-6;
/// Rows with a doubtful pivot that are put off, at a ratio test each, before such a pivot is taken.
pub(crate) const MOST_POSTPONED: usize = 8;
/// A dual pivot under this share of its row starts Harris's search for a larger one, at the price of a pass.
pub(crate) const GOOD_PIVOT: f64 = 1e-2;
/// A long dual step is shortened when its pivot is under this share of one that it passed: stability for progress.
pub(crate) const BACK_OFF: f64 = 1e-3;
/// Smaller entries of a pivot's row and column are residue of cancellation. Zeroing them keeps a tableau sparse.
pub(crate) const RESIDUE: f64 = 1e-12;
/// How far under the cutoff, relative to it, a dual step must lead to end a solve early: room for the caller's proof.
pub(crate) const CUTOFF_MARGIN: f64 = 1e-9;

/// Rows of up to this many vectors are pivoted by the plain loop; longer ones repay a search for zeros.
pub(crate) const SHORT_ROW: usize = 16;
/// A pivot row with under this share of nonzero vectors is applied through a list of them.
pub(crate) const SPARSE_ROW: f64 = 0.6;
/// Breakpoints found one at a time, a pass each, before the ratio test of a long row turns to selection.
pub(crate) const SINGLE_BREAKPOINTS: usize = 4;
/// The factor by which selection widens its bracket: fewer passes against more breakpoints to sort out.
pub(crate) const BRACKET_GROWTH: f64 = 8.0;
/// An updated norm that falls under this share of its last value has lost its digits, and is computed afresh.
pub(crate) const NORM_CANCELLATION: f64 = 1e-6;

/// Pivots in a row without progress before the data are perturbed. Fewer stalls less, but cleans up more often.
pub(crate) const DEGENERATE_RUN: usize = 8;
/// The size of a perturbation, in tolerances. Larger breaks ties more firmly, but leaves more to clean up.
pub(crate) const PERTURBATION: f64 = 500.0;

/// Pivots between two measurements of the tableau's error, each of which costs about one dense pivot.
pub(crate) const CHECK_INTERVAL: usize = 200;
/// The relative error at which the tableau is rebuilt. Smaller is safer, and rebuilds more often.
pub(crate) const REBUILD_ERROR: f64 = 1e-10;
/// Steps of refinement that may fail to reach that error before a rebuild is the cheaper way.
pub(crate) const REFINEMENTS: usize = 3;
/// Entries updated between two calls of the stop callback: a few hundredths of a second.
pub(crate) const CELLS_PER_POLL: usize = 1 << 25;
/// The same for entries written to fresh memory, which is several times slower.
pub(crate) const FRESH_CELLS_PER_POLL: usize = 1 << 22;
/// Changes of phase before the tolerance is loosened tenfold.
pub(crate) const ROUNDS_PER_TOLERANCE: usize = 12;
/// Pivots per row and variable after which a solve is given up.
pub(crate) const PIVOTS_PER_DIMENSION: u64 = 200;

/// A rebuild may pivot on an entry this share of its column's largest: sparsity against stability.
pub(crate) const REBUILD_THRESHOLD: f64 = 0.25;
/// In a rebuild, a column with nothing larger than this depends on the ones before it.
pub(crate) const SINGULAR: f64 = 1e-11;
/// The largest basis factorised in one call, which the stop callback cannot interrupt.
pub(crate) const LARGEST_BLOCK: usize = 600;
/// A basis with over this share of nonzeros is factorised as a dense block.
pub(crate) const DENSE_BLOCK: f64 = 0.25;

/// Passes of geometric scaling. More even out the entries further, at a pass over the matrix each.
pub(crate) const SCALING_PASSES: usize = 4;
/// Columns whose largest entries are within this factor of each other are left as they are.
pub(crate) const WELL_SCALED: f64 = 16.0;
/// Scaling ignores how far an entry is under its neighbours beyond this factor, since such a one is often residue.
pub(crate) const WIDEST_SPREAD: f64 = 1e12;
/// The largest scaled cost. Larger resolves small costs beside a huge one, but lifts noise toward the tolerance.
pub(crate) const LARGEST_COST: f64 = 1e6;
/// A problem is scaled afresh, at the price of a rebuild, once it has grown by this factor.
pub(crate) const RESCALE_GROWTH: usize = 2;
/// An edited objective is scaled afresh once it is this far from its best size.
pub(crate) const RESCALE_DRIFT: f64 = 16.0;
/// Smaller entries count as zero in the tableau rows and ranges that a caller reads.
pub(crate) const ENTRY_NOISE: f64 = 1e-12;
