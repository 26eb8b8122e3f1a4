//! The files of AMPL's solver protocol: a linear model in an `.nl` file, and its answer in a `.sol` file.
//!
//! D. M. Gay describes both, in "Writing .nl Files" (2005) and "Hooking Your Solver to AMPL" (1997).

mod expression;
mod header;
mod names;
mod reader;
mod sol;
mod source;

use psa_model::{Model, Number};

pub(crate) use header::{is_binary, is_nl};
pub use sol::{Answer, write_sol};

use crate::context::Context;
use crate::{Error, Options, Warning};

/// What a modelling system asks for, besides the model's numbers.
#[derive(Debug, Clone, Copy, Default)]
pub struct Request<'a> {
    /// Which objective, counted from 0. By default it is the first, with a warning if there are several.
    pub objective: Option<usize>,
    /// The text of `STUB.col`, which names the variables, if there is one.
    pub columns: Option<&'a str>,
    /// The text of `STUB.row`, which names the constraints, if there is one.
    pub rows: Option<&'a str>,
}

/// What an `.nl` file holds.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Problem {
    /// The model, with the file's variables and constraints in the file's order.
    pub model: Model,
    /// The initial guess, if the file has one. A variable that it leaves out is 0.
    pub start: Option<Vec<Number>>,
    /// Readings that the user may not expect.
    pub warnings: Vec<Warning>,
    objective: usize,
    echo: header::Echo,
}

/// Reads an `.nl` file, in its text form or its binary form.
pub fn read_nl(bytes: &[u8], request: Request, options: &Options) -> Result<Problem, Error> {
    let context = Context::new(options);
    let problem = reader::read(bytes, request, &context)?;
    Ok(Problem { warnings: context.take_warnings(), ..problem })
}

pub(crate) fn read_model(bytes: &[u8], context: &Context) -> Result<Model, Error> {
    Ok(reader::read(bytes, Request::default(), context)?.model)
}
