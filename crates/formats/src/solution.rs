//! Solution files in MIPLIB's `.sol` form: `=obj= value`, then a line `name value` for each non-zero variable.

use std::io::Read;

use foldhash::HashMap;
use psa_model::{Model, Number, Solution};

use crate::context::Context;
use crate::error::{Error, ErrorKind, excerpt};
use crate::keywords::is_among;
use crate::notes::{is_plain, quote, unquote};
use crate::{Options, input, number};

/// What a solution file claims. Nothing is checked against the model but the names.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct SolutionFile {
    /// One value for each of the model's variables; 0 for one that the file leaves out.
    pub values: Vec<Number>,
    /// The objective that the file states, if it does.
    pub objective: Option<Number>,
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

/// Reads a solution file for a model; a `&[u8]` is a reader too. The files of SCIP and Gurobi are read as well.
///
/// A name that the model lacks, or that comes twice, is an error.
pub fn read_solution(reader: impl Read, model: &Model) -> Result<SolutionFile, Error> {
    let options = Options::new();
    let context = Context::new(&options);
    let bytes = input::collect(reader, &context)?;
    let text = input::decode(&bytes, &context)?.text;
    if text.trim_ascii().is_empty() {
        return Err(Error::new(ErrorKind::Invalid, None, "the file is empty"));
    }
    let positions = positions(model);
    let mut file = SolutionFile { values: vec![Number::ZERO; model.variables().len()], objective: None };
    let mut given_on = vec![None; model.variables().len()];
    for (line, text) in (1..).zip(text.lines().map(str::trim_ascii)).filter(|(_, text)| !text.is_empty()) {
        let quoted = unquote(text);
        let (name, value) = quoted.as_ref().map_or_else(|| split(text), |(name, rest)| (name, rest.trim_ascii()));
        let parse = || value.parse().map_err(|cause| number::error(cause, value, line, "a value after the name"));
        let starts_with = |start: &str| text.get(..start.len()).is_some_and(|text| text.eq_ignore_ascii_case(start));
        match positions.get(name) {
            _ if quoted.is_none() && is_among(name, &["=obj=", "=best=", "=opt="]) => state(&mut file, parse()?, line)?,
            Some(&Some(variable)) => {
                if let Some(earlier) = given_on[variable].replace(line) {
                    return Err(Error::invalid(
                        line,
                        format_args!("{} has a value on line {earlier} already", excerpt(name)),
                    ));
                }
                file.values[variable] = parse()?;
            }
            Some(None) => return Err(shared_name(name, Some(line))),
            None if starts_with("objective value:") => state(&mut file, parse()?, line)?,
            None if starts_with("#") || starts_with("solution status:") => {}
            None if starts_with("=infeas=") => {
                return Err(Error::invalid(line, "the file says `=infeas=` and holds no point"));
            }
            None => return Err(Error::expected(line, "a variable of the model", name)),
        }
    }
    Ok(file)
}

fn state(file: &mut SolutionFile, objective: Number, line: usize) -> Result<(), Error> {
    match file.objective.replace(objective) {
        Some(_) => Err(Error::invalid(line, "the objective is stated twice")),
        None => Ok(()),
    }
}

/// The value is the last word, so that a name may hold spaces; SCIP adds `(obj:3)` after it.
fn split(line: &str) -> (&str, &str) {
    let (rest, last) = last_word(line);
    if last.starts_with("(obj:") { last_word(rest) } else { (rest, last) }
}

fn last_word(line: &str) -> (&str, &str) {
    line.rsplit_once([' ', '\t']).map_or((line, ""), |(rest, word)| (rest.trim_ascii_end(), word))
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
