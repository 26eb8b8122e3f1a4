//! Exact readers and writers for MPS, LP, knapsack and solution files.
