//! Bounded primal and dual simplex on a dense tableau, with warm starts and an exact finish.
