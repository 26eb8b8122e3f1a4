//! What is known at a node, why, and how that is written down.
//!
//! Every fact is an inequality `terms <= side`. It is noted with its reason when it is found, and gets a line only once
//! another line cites it. So the file holds next to nothing that its last line does not need.

mod facts;
mod given;
mod lines;
mod spool;
mod sum;
mod tighten;

pub use facts::{Fact, Mark, Proof};
pub use given::Given;
pub use spool::{Derivations, Line, Spool};
pub use sum::{Inequality, Multiples, Terms};
pub use tighten::Verdict;
