//! A checker of VIPR certificates: proofs that an integer linear program has no solution, or none beyond a bound.
//!
//! The format is that of Cheung, Gleixner and Steffy, *Verifying integer programming results* (IPCO 2017). A
//! certificate states a program, a claim and some solutions, and then derives one constraint after another:
//!
//! | rule | the new constraint |
//! | --- | --- |
//! | `asm` | is assumed |
//! | `lin` | follows from a sum of multiples of earlier ones |
//! | `rnd` | follows from such a sum, whose left side is always whole, once its right side is rounded |
//! | `uns` | follows both from `a·x <= k` and from `a·x >= k + 1`, where `a·x` is always whole, so it needs neither |
//! | `sol` | holds at every point that is better than the certificate's best solution |
//!
//! The last one must rest on no assumption, and be the claim. All arithmetic is exact, and the text is read once.
//! To audit the checker, read `constraint`, `program`, `rules` and `sum`, and then `same` for the tie to a [`Model`].
//!
//! ```
//! let certificate = "VER 1.0  VAR 1 x  INT 1 0  OBJ min 0  CON 1 0  half E 1 1 0 2  RTP infeas  SOL 0  DER 3
//!     low  G 1/2  1 0 1  { lin 1  0 1/2 } -1
//!     one  G 1    1 0 1  { rnd 1  1 1 } -1
//!     none G 1    0      { lin 2  2 2  0 -1 } -1";
//! assert_eq!(psa_vipr::check_alone(certificate.as_bytes())?.claim, psa_vipr::Claim::Infeasible);
//! # Ok::<(), psa_vipr::Error>(())
//! ```
//!
//! # Limits
//!
//! A word may have 100,000 characters, and a certificate 2^32 - 1 constraints. Each takes 8 bytes for good, and is
//! otherwise forgotten after the last use that it declares. Those not yet forgotten may take [`MAX_HELD_BYTES`].

mod constraint;
mod error;
mod ledger;
mod program;
mod rules;
mod same;
mod sum;
mod words;

use std::io::Read;

use psa_model::{Model, Number};

pub use error::{Error, ErrorKind};
pub use ledger::MAX_HELD_BYTES;
pub use same::word_for;

use program::Program;
use words::Words;

/// What a certificate proves.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Claim {
    /// There is no solution.
    Infeasible,
    /// The optimum lies in a range. It is proven if the two ends are the same.
    Range {
        /// One of the certificate's solutions is at least this good.
        reached: Option<Number>,
        /// No solution is better than this.
        bound: Option<Number>,
    },
}

/// A certificate that has passed.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proven {
    /// What it proves.
    pub claim: Claim,
    /// How many constraints it derives.
    pub derivations: usize,
}

/// Checks that a certificate is valid and is about this model, which must be [linear](Model::is_linear).
///
/// The claim comes in the model's terms, with the objective's constant, for which the format has no place.
pub fn check(model: &Model, certificate: impl Read) -> Result<Proven, Error> {
    check_among(&[model], certificate).map(|(_, proven)| proven)
}

/// The same for the first of several models that the certificate is about, with its place among them.
pub fn check_among(models: &[&Model], certificate: impl Read) -> Result<(usize, Proven), Error> {
    let mut certificate = certificate;
    let mut words = Words::new(&mut certificate);
    let program = Program::read(&mut words)?;
    let claims = models.iter().enumerate().map(|(place, model)| Ok((place, same::claim_about(model, &program)?)));
    let none = || Err(Error::new(ErrorKind::OtherModel, None, "no model was given"));
    let (place, claim) =
        claims.reduce(|first, next| if next.is_ok() { first.or(next) } else { first }).unwrap_or_else(none)?;
    Ok((place, Proven { claim, derivations: rules::check(&program, &mut words)? }))
}

/// Checks that a certificate is valid for the program that it states itself.
pub fn check_alone(certificate: impl Read) -> Result<Proven, Error> {
    let mut certificate = certificate;
    let mut words = Words::new(&mut certificate);
    let program = Program::read(&mut words)?;
    let derivations = rules::check(&program, &mut words)?;
    Ok(Proven { claim: program.claim, derivations })
}

/// Whether a text that begins with these bytes is meant as a certificate.
pub fn is_certificate(start: &[u8]) -> bool {
    let mut start = start;
    let mut words = Words::new(&mut start);
    words.expect("VER").is_ok() && words.word().is_ok() && words.expect("VAR").is_ok()
}
