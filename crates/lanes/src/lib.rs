//! Branch and bound for 0-1 programs of a few dense rows, with one node in each lane of a vector.
//!
//! A pivot on so few rows is a chain of short steps that wait for each other. Sixteen nodes that pivot together fill
//! those waits. Each lane holds a node's basis inverse and multipliers in 32-bit floats, and all share the [`Table`].
//!
//! The floats only propose. What a node stands for is held in integers, and each prune and fixing is proven from those
//! with a bound on its rounding error. A [`Forest`] decides nothing else: a node that may hold a point at the level and
//! that it cannot split, as when its LP optimum is whole, goes back to the caller.
//!
//! This crate serves the PSA workspace, and its interface may change.

mod forest;
mod lanes;
mod ledger;
mod node;
mod step;
mod table;
mod tuning;
mod vector;

pub use forest::Forest;
pub use ledger::Tally;
pub use node::{Node, Value};
pub use table::{Row, Table};
