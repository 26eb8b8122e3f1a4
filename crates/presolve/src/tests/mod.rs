//! Seeded properties: each rule and the whole are held to enumeration.

mod confine;
mod generate;
mod lattice;
mod oracle;
mod rules;
mod search;
