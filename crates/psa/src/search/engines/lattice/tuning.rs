//! The tuning constants of lattice enumeration in the sweep. They change the time, never the answer.

/// The most variables of a lattice. Beyond this, floats reduce it badly and no walk would end.
pub(super) const MOST_VARIABLES: usize = 128;
/// The most values of one of them. Wider ones are presolve's to reformulate.
pub(super) const WIDEST: i64 = 1 << 16;
/// A variable whose whole range costs less than this share of a level is not chosen ahead of the lattice.
pub(super) const FREE_COST: f64 = 1e-4;
/// Multipliers are rounded to this many bits after the point: short numbers against a weaker bound.
pub(super) const MULTIPLIER_BITS: u32 = 36;
/// The most steps in listing one level's choices. A level with more is left to the other inspectors.
pub(super) const MOST_CHOICES: usize = 100_000;
/// An equation defeats an LP if its side is within this share of its range from the middle,
pub(super) const CENTRED: f64 = 0.3;
/// and the length of its scaled coefficients is at least this.
pub(super) const SPREAD: f64 = 32.0;
/// The work of a node.
pub(super) const NODE_WORK: f64 = 50.0;
/// The work of finding and reducing the kernel, for each equation and each cube of the variables.
pub(super) const KERNEL_WORK: f64 = 10.0;
/// Block reduction shrinks a walk by about this factor, so it is planned for a walk that much smaller.
pub(super) const REDUCTION_GAIN: f64 = 4.0;
/// A proven walk is cut into tasks of about this many nodes: finer checkpoints and shares against their memory.
pub(super) const TASK_NODES: f64 = 1e4;
pub(super) const MOST_TASKS: usize = 8192;
/// The memory of a thread's walk, for each square of the variables, and of a task, for each variable.
pub(super) const WALK_BYTES: usize = 1024;
pub(super) const TASK_BYTES: usize = 64;
