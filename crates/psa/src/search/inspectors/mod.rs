//! The inspectors: the ways to search a window. `CONTRIBUTING.md` walks through adding one.

mod contract;
mod inspection;
mod shared;
mod strides;
#[cfg(test)]
mod tests;
pub(crate) mod tuning;

pub(crate) use contract::{Driver, Inspector, Next, Offered, Others};
pub(crate) use inspection::Cluster;
pub(crate) use shared::Shared;

/// Declares a module for each name, and lists it. The module has `pub fn new`, and its name is the inspector's.
macro_rules! inspectors {
    ($($name:ident,)+) => {
        $(mod $name;)+

        #[cfg(test)]
        const NAMES: &[&str] = &[$(stringify!($name)),+];

        /// The inspectors that can take the swept program, each with its name.
        pub(crate) fn all<'a>(
            shared: &'a Shared<'a>,
        ) -> impl Iterator<Item = (&'static str, Box<dyn Inspector + 'a>)> {
            [$($name::new(shared).map(|inspector| (stringify!($name), inspector))),+].into_iter().flatten()
        }
    };
}

// `auto` asks them in this order. The first must take any window. Checkpoints hold these names, so they never change.
inspectors! {
    split,
    join,
    pareto,
    lattice,
    learning,
    assignment,
    paper,
}
