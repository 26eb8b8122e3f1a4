//! From bytes to models: unpack, decode, recognise, parse.

use std::io::Read;

use psa_model::Model;

use crate::context::{Context, Topic};
use crate::error::{Error, ErrorKind, Warning, excerpt};
use crate::{Format, Options, ampl, detect, input, knapsack, lp, mps, semicolon, table};

/// What a file holds.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Document {
    /// The models in the file's order, or only the one at [`Options::index`]. Never empty.
    pub models: Vec<Model>,
    /// How many instances the file holds, built or not.
    pub instances: usize,
    /// The format that it was read as.
    pub format: Format,
    /// Readings that the user may not expect, in order of their lines.
    pub warnings: Vec<Warning>,
    /// The item table that the model was read from, if it was.
    pub table: Option<table::Table>,
}

/// Reads the models in a file's bytes, which may be packed with gzip.
pub fn read(bytes: &[u8], options: &Options) -> Result<Document, Error> {
    let context = Context::new(options);
    parse(&input::unpack(bytes, &context)?, &context)
}

/// Reads the models in a stream, which may be packed with gzip.
///
/// A long stream is held compressed until its end is seen, so one that repeats itself without end is refused at
/// [`MAX_BYTES`](crate::limits::MAX_BYTES) with little memory taken.
pub fn read_from(reader: impl Read, options: &Options) -> Result<Document, Error> {
    let context = Context::new(options);
    parse(&input::collect(reader, &context)?, &context)
}

fn parse(bytes: &[u8], context: &Context) -> Result<Document, Error> {
    let is_workbook = table::is_workbook(bytes);
    let is_binary_nl = ampl::is_binary(bytes) && matches!(context.options.format, None | Some(Format::Nl));
    let input = input::decode(if is_workbook || is_binary_nl { &[] } else { bytes }, context)?;
    let text = &*input.text;
    if text.trim_ascii_start().is_empty() && !is_workbook && !is_binary_nl {
        return Err(Error::new(ErrorKind::Invalid, None, "the file is empty"));
    }
    let mut format = table::format(
        is_workbook,
        text,
        || match context.options.format {
            Some(format) => Ok(format),
            None if is_binary_nl || ampl::is_nl(text.as_bytes()) => Ok(Format::Nl),
            None => detect::format(text, context),
        },
        context,
    )?;
    let mut table = None;
    let wanted = context.options.index;
    let one = |model| (Vec::from_iter(matches!(wanted, None | Some(0)).then_some(model)), 1);
    let (models, instances) = match format {
        Format::Mps | Format::FixedMps => {
            let model;
            (model, format) = mps::read(text, format, context)?;
            one(model)
        }
        Format::Nl => one(ampl::read_model(if is_binary_nl { bytes } else { text.as_bytes() }, context)?),
        Format::Opb => one(semicolon::opb::read(text, context)?),
        Format::LpSolve => one(semicolon::lp_solve::read(text, context)?),
        Format::Lp if semicolon::opens_like_lp_solve(text, context)? => {
            format = Format::LpSolve;
            one(semicolon::lp_solve::read(text, context)?)
        }
        Format::Lp => one(lp::read(text, context)?),
        Format::Csv | Format::Workbook | Format::Pabulib => {
            let (model, read) = table::read(format, bytes, &input, context)?;
            table = Some(read);
            one(model)
        }
        _ => knapsack::read(text, format, context)?,
    };
    if models.is_empty() {
        let held = match instances {
            1 => "one instance, at index 0".to_owned(),
            _ => format!("{instances} instances, at indices 0 to {}", instances - 1),
        };
        let message = format!("there is no instance {}: the file holds {held}", wanted.unwrap_or_default());
        return Err(Error::new(ErrorKind::NoSuchInstance, None, message));
    }
    if let (Some(line), Some(name)) = (input.guessed_at, models.iter().find_map(first_foreign_name)) {
        context.warn(Topic::CodePage, line, || {
            let name = excerpt(name);
            format!("bytes that are not UTF-8 are read as Windows-1252; if {name} looks wrong, use --encoding")
        });
    }
    Ok(Document { models, instances, format, warnings: context.take_warnings(), table })
}

/// Only names depend on the code page: every number and keyword is ASCII.
fn first_foreign_name(model: &Model) -> Option<&str> {
    let variables = model.variables().iter().map(|variable| variable.name.as_str());
    variables.chain(model.rows().iter().map(|row| row.name.as_str())).find(|name| !name.is_ascii())
}
