//! Writes a VIPR 1.0 certificate for a model whose answer is known.
//!
//! The proof has the structure of the paper's sweep: a point worth z, and the next level refuted. The solve may have
//! found z by any means. This crate then refutes that one level by splitting, on the model as it is, with only such
//! steps as the format has rules for. [`proof`] holds what is known and writes it down, and [`search`] finds it.
//!
//! This crate is a part of `psa-pilp`, which is the one to import: its items are not a stable interface.

#![allow(rustdoc::private_intra_doc_links, reason = "its readers are those of the source")]

mod proof;
mod search;
mod tuning;

use std::io::{self, Read, Seek, Write};

use psa_model::{Model, Solution};

pub use proof::Derivations;
use proof::{Given, Spool};
use search::{Directions, refute};
use tuning::{FIRST_ATTEMPT, GROWTH};

/// A file, or the like, that holds the derivations until their number and the last use of each are known.
pub trait Scratch: Read + Write + Seek {}

impl<T: Read + Write + Seek> Scratch for T {}

/// What the work may take.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    /// Says whether to give up. It is asked often.
    pub stop: &'a dyn Fn() -> bool,
    /// The bytes that it must stay under, and those that it may spend on LPs that start warm.
    pub memory: usize,
    /// See `memory`.
    pub tableaus: usize,
}

/// Why there is no certificate.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The stop rule said so.
    #[error("it was stopped")]
    Stopped,
    /// The proof needs more memory than the limit, or more lines than the format can number.
    #[error("it is too large")]
    TooLarge,
    /// The scratch file or the output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The answer is wrong, or this crate is.
    #[error("{0}")]
    Internal(String),
}

/// Proves that a linear model has this optimum, or with `None` that it has no point.
pub fn prove(
    model: &Model,
    optimum: Option<&Solution>,
    limits: Limits,
    scratch: &mut dyn Scratch,
) -> Result<Derivations, Error> {
    let given = Given::new(model, optimum);
    let mut spool = Spool::new(scratch, given.count());
    // Neither set of directions always ends sooner, so they take turns until one does.
    let (plain, mut thin, mut nodes) = (Directions::plain(&given), None, FIRST_ATTEMPT);
    loop {
        let has_rival = thin.as_ref().map_or(Directions::may_be_thin(&given), Option::is_some);
        if refute(&given, &plain, &mut spool, if has_rival { nodes } else { u64::MAX }, limits)? {
            break;
        }
        if thin.is_none() {
            thin = Some(Directions::thin(&given, limits.stop)?);
        }
        if let Some(Some(thin)) = &thin
            && refute(&given, thin, &mut spool, nodes, limits)?
        {
            break;
        }
        nodes = nodes.saturating_mul(GROWTH);
    }
    Ok(spool.finish(given.head()?)?)
}

/// The rows on which a proof rests that a linear model has no point. `None` if so many nodes find no proof.
pub fn rows_in_proof(model: &Model, nodes: u64, limits: Limits) -> Result<Option<Vec<usize>>, Error> {
    let (given, mut nowhere) = (Given::new(model, None), io::empty());
    let mut spool = Spool::new(&mut nowhere, given.count());
    let is_refuted = refute(&given, &Directions::plain(&given), &mut spool, nodes, limits)?;
    Ok(is_refuted.then(|| given.rows_of(|line| spool.is_cited(line))))
}
