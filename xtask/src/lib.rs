//! Project tasks: instances, benchmarks and checks.
