//! Tests of the solver through its public interface.

mod cases;
mod certificates;
mod checkpoints;
mod cluster;
mod conditions;
mod cuts;
mod enumeration;
mod finely;
mod knapsacks;
mod larger;
mod layout;
mod limits;
mod meant;
mod programs;
mod reasons;
mod resuming;
mod structured;
mod study;
mod techniques;
