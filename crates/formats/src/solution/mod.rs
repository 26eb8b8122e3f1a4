//! Solution files. Ours have MIPLIB's `.sol` form: `=obj= value`, then a line `name value` for each non-zero variable.

mod claim;
mod layouts;

use std::io::Read;

use foldhash::HashMap;
use psa_model::{Model, Number, Solution};

use crate::context::Context;
use crate::error::{Error, ErrorKind, excerpt};
use crate::notes::{is_plain, quote};
use crate::{Options, input};
use claim::Claim;

/// What a solution file claims. Nothing is checked against the model but the names.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SolutionFile {
    /// One value for each of the model's variables; 0 for one that the file leaves out.
    pub values: Vec<Number>,
    /// The objective that the file states, if it does.
    pub objective: Option<Number>,
    /// The floating-point solver whose layout the file has. `None` for lines of `name value` that show no origin.
    pub origin: Option<Origin>,
}

/// A solver that rounds the values in its solution files.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origin {
    /// Its name, such as `CBC`.
    pub solver: &'static str,
    /// The significant digits that it prints in this layout.
    pub digits: u32,
}

/// Writes a solution of a model, exactly. A name that a line cannot hold as it is goes in double quotes.
///
/// It fails if a non-zero variable shares its name with another, as the file could not tell them apart.
pub fn write_solution(model: &Model, solution: &Solution) -> Result<String, Error> {
    let positions = positions(model);
    let mut text = format!("=obj= {}\n", solution.objective());
    for (variable, value) in model.variables().iter().zip(solution.values()).filter(|(_, value)| !value.is_zero()) {
        let name = variable.name.as_str();
        if positions[name].is_none() {
            return Err(shared_name(name, None));
        }
        let is_bare = name.chars().all(is_plain) && name.trim() == name && !name.starts_with(['#', '"', '=']);
        text += &if is_bare && !name.is_empty() {
            format!("{name} {value}\n")
        } else {
            format!("{} {value}\n", quote(name))
        };
    }
    Ok(text)
}

/// Reads a solution file for a model; a `&[u8]` is a reader too. The files of CBC, GLPK, Gurobi, HiGHS and SCIP are
/// read as well, with their values as printed.
///
/// A name that the model lacks, or that comes twice, is an error. A variable may go by the stand-in for its name that
/// one of this crate's writers gives it.
pub fn read_solution(reader: impl Read, model: &Model) -> Result<SolutionFile, Error> {
    read_solution_with(reader, model, &Options::new())
}

/// As [`read_solution`], with the options' stop callback, and their encoding for a file that is not UTF-8.
pub fn read_solution_with(reader: impl Read, model: &Model, options: &Options) -> Result<SolutionFile, Error> {
    let bytes = input::collect(reader, &Context::new(options))?;
    let options = options.clone().encoding(options.encoding.filter(|_| str::from_utf8(&bytes).is_err()));
    let context = Context::new(&options);
    let text = input::decode(&bytes, &context)?.text;
    if text.trim_ascii().is_empty() {
        return Err(Error::new(ErrorKind::Invalid, None, "the file is empty"));
    }
    let mut claim = Claim::new(model);
    layouts::read(&text, &mut claim, &context)?;
    Ok(claim.file)
}

/// Each name's variable, or `None` for a name that several share.
fn positions(model: &Model) -> HashMap<&str, Option<usize>> {
    let mut positions = HashMap::default();
    for (index, variable) in model.variables().iter().enumerate() {
        positions.entry(variable.name.as_str()).and_modify(|position| *position = None).or_insert(Some(index));
    }
    positions
}

fn shared_name(name: &str, line: Option<usize>) -> Error {
    Error::new(ErrorKind::Unsupported, line, format_args!("the model has several variables named {}", excerpt(name)))
}
