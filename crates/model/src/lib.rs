//! Integer linear programs in exact numbers, and the exact check of a solution.
