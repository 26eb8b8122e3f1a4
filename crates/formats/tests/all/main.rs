//! The readers and writers, tested through the public interface.

mod cases;
mod common;
mod conditions;
mod cross_check;
mod encodings;
mod knapsack;
mod limits;
mod lp;
mod mps;
mod portable;
mod public_data;
mod round_trip;
mod semicolon;
mod solution;
mod table;
mod table_dressed;
mod table_layouts;
mod table_workbooks;
