//! Tables of items, as people keep them in workbooks and CSV files.
//!
//! A [`Query`] in the [`Options`](crate::Options) says what to choose, unless the table has a row of limits. The
//! [`Document`](crate::Document) then has the model, and the [`Table`] that tells how it was read.
//!
//! ```
//! use psa_formats::{Options, read, table::Query};
//!
//! let text = "Project,Year,NPV,Cost\nRoof,2027,120,$1200\nVan,2028,95,$800\nLift,2027,40,$700\nTotal,,255,$2700\n";
//! let mut query = Query::default();
//! query.limits.push("Cost<=1500".parse()?);
//! let document = read(text.as_bytes(), &Options::new().table(query))?;
//! assert_eq!(document.models[0].variables().len(), 3);
//! assert_eq!(document.table.unwrap().notes()[2], "The total of `Cost` is at most $1500.");
//! # Ok::<(), psa_formats::Error>(())
//! ```

// A file becomes sheets of cells (`source`, `sheet`). Their tables are found (`region`) and one is chosen (`choose`). Its
// columns are described (`columns`) and given roles (`limits`, `roles`), its rows are sorted into items and others
// (`rows`, `totals`), and only then are its numbers read (`numbers`) into a model (`items`, `build`, `notes`).
mod build;
mod choose;
mod columns;
mod items;
mod limits;
mod notes;
mod numbers;
mod query;
mod region;
mod roles;
mod rows;
mod sheet;
mod source;
mod totals;
mod view;
mod words;

use psa_model::Model;

pub use query::{Limit, Query};
pub(crate) use source::delimited::evidence;
pub(crate) use source::pabulib::is_pabulib;
pub(crate) use source::workbook::is_workbook;
pub use view::{Column, Entry, Table};

use crate::Format;
use crate::context::Context;
use crate::error::{Error, ErrorKind, Result, Warning};
use crate::input::Text;
use crate::keywords::is_among;
use sheet::Sheet;

/// The format to read a file as. `recognise` tells that of a text, which a query that needs a table overrules unless it is
/// a model file: a table with tabs and no row of limits may look like a knapsack's bare numbers.
pub(crate) fn format(
    is_workbook: bool,
    text: &str,
    recognise: impl FnOnce() -> Result<Format>,
    context: &Context,
) -> Result<Format> {
    let refusal = |message: &str| Err(Error::new(ErrorKind::Invalid, None, message));
    match context.options.format {
        None | Some(Format::Workbook | Format::Csv) if is_workbook => return Ok(Format::Workbook),
        Some(_) if is_workbook => return refusal("the file is a workbook; leave out --format"),
        Some(Format::Workbook) => return refusal("expected a workbook (xlsx, xls or ods), found text"),
        _ => {}
    }
    // A title such as `Maximum load` begins like LP, but a model file also ends like one.
    let last = text.split_ascii_whitespace().next_back().unwrap_or_default();
    let ends_like_model = is_among(last, &["end", "endata"]) || last.ends_with(';') && !last.ends_with(";;");
    match recognise() {
        found if !context.options.table.as_ref().is_some_and(Query::needs_table) => found,
        Ok(format @ (Format::Csv | Format::Pabulib)) => Ok(format),
        Ok(format)
            if matches!(format, Format::Mps | Format::Lp | Format::LpSolve | Format::Opb) && ends_like_model
                || context.options.format.is_some() =>
        {
            refusal(&format!(
                "--value, --limit and their like are for tables, and the file is read as {format}; if it is a table, give --format csv"
            ))
        }
        Err(error) if error.kind() == ErrorKind::Stopped => Err(error),
        _ => Ok(Format::Csv),
    }
}

/// Reads a workbook from its `bytes`, and any other table from its text.
pub(crate) fn read(format: Format, bytes: &[u8], input: &Text, context: &Context) -> Result<(Model, Table)> {
    let query = &context.options.table.clone().unwrap_or_default();
    if query.decimal.is_some_and(|mark| !matches!(mark, '.' | ',')) {
        return Err(Error::new(ErrorKind::Invalid, None, "expected a point or a comma as the decimal mark"));
    }
    let read = match format {
        Format::Workbook => {
            let sheets = source::workbook::read(bytes, &|sheet| choose::is_searched(sheet, query), context)?;
            interpret(sheets, query, None, context)
        }
        Format::Pabulib => {
            let election = source::pabulib::read(&input.text, query, context)?;
            interpret(vec![election.projects], &election.query, Some(election.notes), context)
        }
        _ => interpret(vec![source::delimited::read(&input.text, context)?], query, None, context),
    };
    read.map_err(|error| match error.kind() {
        ErrorKind::Invalid if input.guessed_at.is_some() => {
            error.noting("the file is not UTF-8: if its words look wrong, use --encoding")
        }
        _ => error,
    })
}

/// `known` is given for a format whose one sheet is a header and items alone, and has what its reader noted.
fn interpret(
    mut sheets: Vec<Sheet>,
    query: &Query,
    known: Option<Vec<String>>,
    context: &Context,
) -> Result<(Model, Table)> {
    let (chosen, region) = match known {
        Some(_) if query.sheet.is_none() => (0, region::whole(&sheets[0])),
        _ => choose::choose(&mut sheets, query, context)?,
    };
    let sheet = sheets.remove(chosen);
    let frame = columns::Frame::new(&sheet, &region, query, context)?;
    let (model, layout, mut notes) = build::build(&frame, query, known.is_none(), context)?;
    notes.extend(known.unwrap_or_default());
    if !sheets.is_empty() {
        notes.push(format!("Sheets left out: {}.", choose::names(sheets.iter())));
    }
    let notes = notes.into_iter().map(|note| Warning::new(None, note).message().into()).collect();
    Ok((model, Table { sheet, layout, notes }))
}
