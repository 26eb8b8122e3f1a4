//! Tests of the solver through its public interface.

mod cases;
mod checkpoints;
mod cluster;
mod cuts;
mod enumeration;
mod larger;
mod limits;
mod programs;
mod resuming;
mod study;
