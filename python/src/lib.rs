//! The native part of `psa_pilp`: an exact model in, an exact result out.
//!
//! The Python side checks shapes and values, because it can name the caller's argument in a message.
//! `psa_pilp/_native.pyi` gives the types of everything here.

mod background;
mod certificate;
mod model;
mod numbers;
mod read;
mod solve;
mod watch;

use std::ffi::OsString;

use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: psa_cli::Allocator = psa_cli::Allocator;

/// Runs the `psa` command, which ends the process.
#[pyfunction]
fn command(arguments: Vec<OsString>) {
    psa_cli::run(arguments)
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add("MAX_BYTES", psa_formats::limits::MAX_BYTES)?;
    module.add_class::<model::Model>()?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(read::read, module)?)?;
    module.add_function(wrap_pyfunction!(certificate::check_certificate, module)?)?;
    module.add_function(wrap_pyfunction!(solve::solve, module)?)
}
