//! Exact, reversible presolve for integer linear programs.
