//! Seeded generator of multidimensional knapsack instances.
