//! The readers and writers, tested through the public interface.

mod cases;
mod common;
mod cross_check;
mod encodings;
mod knapsack;
mod limits;
mod lp;
mod mps;
mod public_data;
mod round_trip;
mod solution;
mod table;
