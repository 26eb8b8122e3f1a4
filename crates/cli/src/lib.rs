//! The psa command: an exact solver for integer linear programs.
