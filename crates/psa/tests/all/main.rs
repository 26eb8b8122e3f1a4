//! Tests of the solver through its public interface.

mod cases;
mod enumeration;
mod larger;
mod limits;
mod programs;
mod study;
