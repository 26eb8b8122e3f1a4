//! Rank 0's side of a cluster: it hands the subproblems of a window to the working ranks, and keeps track of who has which.

mod lead;
mod link;
mod message;
mod scheduler;
mod spread;
#[cfg(test)]
mod tests;

pub use lead::Lead;
pub(super) use link::nap;
pub use link::{Link, channels};
pub(super) use message::{Account, Job, Order, Reply};
pub use scheduler::{Move, Scheduler, Weighted, report_period, share};
pub use spread::HAND;
pub(super) use spread::Ranks;
