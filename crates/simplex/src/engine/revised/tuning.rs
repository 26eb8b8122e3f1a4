//! Every tolerance and tuning constant of the revised simplex. Tolerances assume data scaled to about 1.

/// A bound or a reduced cost may be violated by this much at first, and by at most this much where noise forbids that.
pub(super) const TOLERANCE: f64 = 1e-9;
pub(super) const LOOSEST_TOLERANCE: f64 = 1e-6;
/// A value's tolerance grows by this share for each unit of its size.
pub(super) const RELATIVE_TOLERANCE: f64 = 1e-4;
/// Changes of phase before the tolerance is loosened tenfold.
pub(super) const ROUNDS_PER_TOLERANCE: usize = 6;
/// Smaller numbers in a solve or a factor are residue of cancellation. Dropping more is sparser and less accurate.
pub(super) const DROP: f64 = 1e-14;
/// Smaller entries are never pivots of the simplex, and of a factorisation.
pub(super) const LEAST_PIVOT: f64 = 1e-9;
pub(super) const SINGULAR: f64 = 1e-11;
/// A pivot under this is taken only from new factors.
pub(super) const DOUBTFUL_PIVOT: f64 = 1e-6;
/// A long dual step is shortened when its pivot is under this share of one that it passed: stability for progress.
pub(super) const BACK_OFF: f64 = 0.1;
/// A pivot's row and column may disagree on it by this share before the factors are made anew.
pub(super) const DISAGREEMENT: f64 = 1e-7;
/// A violation under this that no pivot can mend may be noise, and is looked at again with new factors.
pub(super) const CLEAR_VIOLATION: f64 = 1e-5;
/// A wider column is not flipped to make a dual start, since so long a move would wipe out the digits of the values.
pub(super) const WIDEST_FLIP: f64 = 1e9;

/// A factor's pivot is at least this share of its column's largest entry: sparsity against stability. The second holds
/// once new factors have been found wanting.
pub(super) const THRESHOLDS: [f64; 2] = [0.1, 0.6];
/// The rows and columns with a pivot that Markowitz's search compares: less fill against a longer search.
pub(super) const LINES_SEARCHED: usize = 4;
/// The most updates of one factorisation, and its price in solves. More of either factorises less, and solves slower.
pub(super) const MOST_UPDATES: usize = 400;
pub(super) const FACTORISATION_PRICE: usize = 20;
pub(super) const STREAM_FACTORISATION_PRICE: usize = 25;
/// Factors are streamed unless they have over so many entries for each that a pivot's column and row of the inverse have.
/// More skips zeros less often.
pub(super) const STREAM_ENTRIES: f64 = 70.0;
/// Before any pivot, a warm start is taken to have so many of the latter. Each pivot then counts for this share.
pub(super) const ASSUMED_FILL: f64 = 200.0;
pub(super) const FILL_FADING: f64 = 0.03;
/// A row of the tableau is not listed if it takes one product for so many variables. More passes over more zeros.
pub(super) const WHOLE_ROW: usize = 10;
/// Fixed columns leave the pricing once they hold this share of its entries. Less prices less, and copies more often.
pub(super) const WORTH_DROPPING: f64 = 0.3;
/// The ratio test of a whole row looks so many times further each time that it has not found enough to flip.
pub(super) const REACH_GROWTH: f64 = 8.0;
/// Each row of the upper factor has room for so many entries from updates before it must move.
pub(super) const SPARE_ROOM: u32 = 1;
/// A solve that starts with over this share of non-zeros visits every pivot, which is faster than marking them.
pub(super) const DENSE_SOLVE: f64 = 0.1;

/// Pivots in a row without progress before the data are perturbed. Fewer stalls less, but cleans up more often.
pub(super) const DEGENERATE_RUN: usize = 20;
/// The size of a perturbation, relative to 1 plus the number. Larger breaks ties more firmly, and leaves more to clean up.
pub(super) const PERTURBATION: f64 = 5e-7;
/// The most violated rows that are priced for one pivot. More takes fewer pivots, and longer for each.
pub(super) const MOST_PRICED: usize = 1000;
/// A row whose weight was under this share of the true one is passed over, so many times a pivot at most. More of either
/// takes fewer pivots, and longer for each.
pub(super) const TRUSTED_WEIGHT: f64 = 0.25;
pub(super) const MOST_PASSED_OVER: usize = 20;
/// The least steepest-edge weight. An update can round one to nothing.
pub(super) const LEAST_WEIGHT: f64 = 1e-4;
/// The primal simplex starts its reference weights afresh when one has grown to this.
pub(super) const LARGEST_DEVEX: f64 = 1e6;
/// Pivots between two calls of the stop callback, and for each row and variable before a solve is given up.
pub(super) const PIVOTS_PER_POLL: u64 = 32;
pub(super) const PIVOTS_PER_DIMENSION: u64 = 100;
/// The share of the usual threshold that a pivot must pass if it is alone in its row.
pub(super) const LONE_PIVOT: f64 = 1e-3;
