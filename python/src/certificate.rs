//! Checking a certificate.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;

use psa_pilp::StopHandle;
use psa_pilp::certificate::{self, Claim};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::background;
use crate::model::{Model, invalid};
use crate::numbers::optional;
use crate::solve::reading;

/// A source that fails once the handle is stopped.
struct Stoppable<'a>(File, &'a StopHandle);

impl Read for Stoppable<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.is_stopped() { Err(io::Error::other("interrupted")) } else { self.0.read(buffer) }
    }
}

/// What a certificate proves about the model. It raises if it is not valid, or is about another model.
#[pyfunction]
pub fn check_certificate<'py>(
    model: PyRef<'py, Model>,
    path: PathBuf,
    choice: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyDict>> {
    let (py, model, reading, stop) = (model.py(), &model.0, reading(choice)?, StopHandle::new());
    let source = Stoppable(File::open(path)?, &stop);
    let check = || psa_cli::unpacked(source).map(|text| certificate::check(model, &reading, text));
    let checked = background::run(py, &stop, check, || Ok(()))??.map_err(invalid)?;
    let (reached, bound) = match &checked.claim {
        Claim::Range { reached, bound } => (reached.as_ref(), bound.as_ref()),
        _ => (None, None),
    };
    let fields = PyDict::new(py);
    fields.set_item("infeasible", !matches!(checked.claim, Claim::Range { .. }))?;
    fields.set_item("objective", optional(py, reached)?)?;
    fields.set_item("bound", optional(py, bound)?)?;
    fields.set_item("derivations", checked.derivations)?;
    fields.set_item("notes", checked.notes)?;
    Ok(fields)
}
