//! The integer points of `A x = b` with `0 <= x <= width`, by lattice enumeration.
//!
//! The integer solutions are one point plus the kernel [`Lattice`] of A. Scaled so that the box is the cube from -1 to 1,
//! a solution y lies in the ball of radius sqrt(n). In a reduced basis few combinations come near that ball, and they
//! are walked from the last basis vector to the first. Each step fixes y's projection w onto one more direction, and a
//! node is pruned if `|w|_2^2 > |w|_1`, since `|w|_2^2 = <w, y> <= |w|_1 |y|_inf`. The method is Wassermann's (*Attacking the
//! market split problem with lattice point enumeration*, 2002).
//!
//! The basis changes only by exact integer steps, whatever floats choose. A [`Frame`] bounds every rounding error of the
//! walk, so that [`Pruning::proven`] loses no point. A [`Hunt`] loses some, and finds a first point far sooner.
//!
//! This crate is a part of `psa-pilp`, which is the one to import: its items are not a stable interface.

mod basis;
mod bkz;
mod frame;
mod hunt;
mod kernel;
mod node;
mod pruning;
mod tuning;
mod walk;

pub use frame::Frame;
pub use hunt::Hunt;
pub use kernel::Lattice;
pub use node::Node;
pub use pruning::Pruning;
pub use walk::Walker;

/// Says whether to give up. It is asked often, so it must be cheap.
pub type Stop<'a> = &'a dyn Fn() -> bool;

/// Why there is no answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    /// The stop rule said so.
    Stopped,
    /// The numbers are too large for machine words, or the basis too skew for floats.
    Unsuited,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b[..a.len()].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    a_rest.iter().zip(b_rest).fold(sums.iter().sum(), |sum: f64, (a, b)| sum + a * b)
}
