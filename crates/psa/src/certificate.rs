//! Certificates: proofs of an answer in the VIPR 1.0 format, which a program that knows nothing of the search can check.
//!
//! ```
//! use std::io::Cursor;
//! use psa_pilp::certificate::{self, Claim};
//! use psa_pilp::{Model, Reading, Settings, Variable, solve};
//!
//! let mut model = Model::new("ukp");
//! let [x1, x2, x3] = ["x1", "x2", "x3"].map(|name| model.add_variable(Variable::integer(name)));
//! model.maximize(9 * x1 + 3 * x2 + 8 * x3)?;
//! model.add_row((10 * x1 + 5 * x2 + 7 * x3).at_most(12))?;
//! let report = solve(&model, &Settings::new())?;
//!
//! let mut text = Vec::new();
//! certificate::prove(&model, &report, &Settings::new(), Cursor::new(Vec::new()))?.write(&mut text)?;
//! let checked = certificate::check(&model, &Reading::literal(), &text[..])?;
//! assert_eq!(checked.claim, Claim::Range { reached: Some(11.into()), bound: Some(11.into()) });
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::io::{self, Read, Seek, Write};

use psa_certify::{Derivations, Limits};
use psa_model::Model;
pub use psa_vipr::{Claim, Error as Refusal, ErrorKind as RefusalKind, is_certificate};

use crate::reading::{Clock, linearize_within, with_helpers};
use crate::search::context::Control;
use crate::{Outcome, Reading, Reason, Report, Settings, linearize, read_as};

/// Why there is no certificate. The answer itself stands.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The outcome is neither an optimum nor that there is no point.
    #[error("only an optimal or an infeasible result has one")]
    NothingToProve,
    /// A limit or the stop handle ended the work.
    #[error("stopped early: {}", .0.name())]
    Stopped(Reason),
    /// The scratch file or the output failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It could not be carried out.
    #[error(transparent)]
    Failed(#[from] crate::Error),
}

/// A finished proof, most of which lies in its scratch file.
pub struct Certificate<S> {
    derivations: Derivations,
    scratch: S,
    control: Control,
}

fn explain(error: psa_certify::Error, control: &Control) -> Error {
    match error {
        psa_certify::Error::Stopped => control
            .explain(psa_projection::Halt::Stopped)
            .map_or_else(|fault| Error::Failed(fault.into()), Error::Stopped),
        psa_certify::Error::TooLarge => Error::Stopped(Reason::Memory),
        psa_certify::Error::Io(error) => Error::Io(error),
        psa_certify::Error::Internal(cause) => Error::Failed(crate::Error::Internal(cause)),
    }
}

/// Proves the outcome of a model's `report`, for the model as it was read and with its conditions as rows.
///
/// This is a search of its own, on one thread. Of the settings, the limits and the stop handle count. `scratch` gets
/// nearly as many bytes as the certificate has, so for a hard model it should be a temporary file.
pub fn prove<S>(model: &Model, report: &Report, settings: &Settings, mut scratch: S) -> Result<Certificate<S>, Error>
where
    S: Read + Write + Seek,
{
    let (model, clock) = (report.model_as_read.as_ref().unwrap_or(model), Clock::new(settings));
    let control = Control::for_model(settings.options(), model, false);
    let stopped = || {
        explain(if control.stopped() { psa_certify::Error::Stopped } else { psa_certify::Error::TooLarge }, &control)
    };
    if !matches!(report.outcome, Outcome::Optimal(_) | Outcome::Infeasible) {
        return Err(Error::NothingToProve);
    }
    let linear = linearize_within(model, &clock)?.ok_or_else(stopped)?;
    let optimum =
        report.outcome.solution().map(|optimum| with_helpers(model, &linear, optimum, &clock)?.ok_or_else(stopped));
    let limits = Limits { stop: &|| control.stopped(), memory: control.ceiling(), tableaus: control.memory() };
    let derivations = psa_certify::prove(&linear, optimum.transpose()?.as_ref(), limits, &mut scratch);
    Ok(Certificate { derivations: derivations.map_err(|error| explain(error, &control))?, scratch, control })
}

impl<S: Read + Write + Seek> Certificate<S> {
    /// How many constraints it derives.
    pub fn derivations(&self) -> usize {
        self.derivations.count()
    }

    /// Writes its text, within what is left of the limits.
    pub fn write(mut self, mut out: impl Write) -> Result<(), Error> {
        let written = self.derivations.write(&mut self.scratch, &mut out, &|| self.control.stopped());
        written.map_err(|error| explain(error, &self.control))
    }
}

/// A certificate that has passed.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Checked {
    /// What it proves, with the objective's constant.
    pub claim: Claim,
    /// How many constraints it derives.
    pub derivations: usize,
    /// How the model was read, as in [`Report::notes`].
    pub notes: Vec<String>,
}

/// Checks that a certificate, ours or another solver's, is valid and is about this model under a reading.
pub fn check(model: &Model, reading: &Reading, certificate: impl Read) -> Result<Checked, Refusal> {
    // A solve may have ended in either reading.
    let first = read_as(model, reading);
    let wider = first.wider();
    let readings: Vec<_> = [&first].into_iter().chain(&wider).collect();
    let linear =
        readings.iter().map(|meant| linearize(meant.model()).unwrap_or(std::borrow::Cow::Borrowed(meant.model())));
    let linear: Vec<_> = linear.collect();
    let (place, proven) = psa_vipr::check_among(&linear.iter().map(AsRef::as_ref).collect::<Vec<_>>(), certificate)?;
    Ok(Checked { claim: proven.claim, derivations: proven.derivations, notes: readings[place].notes() })
}
