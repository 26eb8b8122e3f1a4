//! Projections of a linear objective onto each variable, with proven ranges at a level.
