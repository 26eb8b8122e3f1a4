//! An exact solver for integer linear programs by the Projective Splitting Algorithm.
