//! The tuning constants. None of them can change an answer.

/// Lovász's constant: nearer 1 gives a better basis for more swaps.
pub const DELTA: f64 = 0.99;
/// A row's weight grows by this factor between two reductions: fewer rounds against the precision of floats.
pub const WEIGHT_STEP: f64 = 256.0;
/// Entries stay below this, so that floats hold them exactly.
pub const LARGEST_ENTRY: i64 = 1 << 50;
/// A reduction that takes this many steps for each pair of vectors is going round in circles.
pub const STEPS_PER_PAIR: usize = 2000;
/// Nodes of one depth that are expanded together: no mispredicted branches against room in the cache.
pub const BATCH: usize = 64;
/// Nodes of each depth that stand for the rest in an estimate: its variance against its time.
pub const SAMPLE: usize = 200;
/// A frame whose rounding errors could be larger prunes too little to be of use.
pub const LARGEST_ERROR: f64 = 1e-4;
/// A subtree shrinks by about e to this power for each unit of its root's squared projection.
pub const IMPORTANCE: f64 = 0.7;
/// A walk asks whether to stop once for so many batches.
pub const POLL_BATCHES: u32 = 256;

/// Block sizes, each with about what its tours cost in nodes of a walk, for each cube of the dimension. A size is used
/// if that is no more than the walk that it prepares. Larger blocks gain under a half in nodes.
pub const BLOCKS: [(usize, f64); 4] = [(10, 0.5), (20, 0.7), (30, 2.0), (38, 8.0)];
/// The most tours with one block size.
pub const TOURS: usize = 4;
/// The search of one block gives up after this many nodes, so that a tour cannot stall.
pub const BLOCK_NODES: u64 = 1 << 22;

/// A narrow pruning has this many standard deviations more at the root, and none more from this share of the depth on;
pub const EARLY_SLACK: f64 = 2.0;
pub const EARLY_DEPTH: f64 = 0.45;
/// and this many more for each unit of share past this one.
pub const LATE_SLACK: f64 = 16.0;
pub const LATE_DEPTH: f64 = 0.55;
/// A hunt's pruning begins here, and widens by steps, each of which multiplies the nodes by 2 to 4.
pub const FIRST_DEVIATIONS: f64 = -2.0;
pub const DEVIATION_STEP: f64 = 0.25;
pub const MOST_DEVIATIONS: f64 = 2.0;
/// A narrower walk finds more points for each node, but a new basis costs about a third of this many.
pub const ROUND_NODES: f64 = 2e7;
/// A short hunt is still cut into this many rounds.
pub const LEAST_ROUNDS: f64 = 4.0;
/// Before a proven walk of N nodes, hunts get `HUNT_FACTOR * N^HUNT_POWER`, and at most this share of N: a sooner point
/// against a later proof that there is none.
pub const HUNT_FACTOR: f64 = 3.0;
pub const HUNT_POWER: f64 = 0.85;
pub const HUNT_SHARE: f64 = 0.3;
/// A hunt reduces its basis for walks this many times the last: more reduction against wider walks in a poor basis.
pub const PREPARED_AHEAD: f64 = 8.0;
