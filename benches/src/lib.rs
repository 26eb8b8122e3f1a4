//! Benchmarks of the solver and its simplex.
