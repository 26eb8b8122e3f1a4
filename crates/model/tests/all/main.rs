//! Tests of exact numbers and of the exact check.

mod check;
mod number;
