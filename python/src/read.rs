//! Models from files and tables.

use psa_formats::table::{Limit, Query};
use psa_formats::{Encoding, Format, Options};
use psa_pilp::StopHandle;
use pyo3::prelude::*;

use crate::background;
use crate::model::{Model, invalid};

/// What to choose from a table: a dict with the fields of a [`Query`].
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Asked {
    sheet: Option<String>,
    value: Option<String>,
    minimize: bool,
    limits: Vec<String>,
    per: Vec<String>,
    require: Vec<String>,
    exclude: Vec<String>,
    items: Vec<String>,
    copies: Option<String>,
    decimal: Option<char>,
}

impl Asked {
    fn into_query(self) -> PyResult<Query> {
        let parse = |texts: &[String]| -> PyResult<Vec<Limit>> {
            texts.iter().map(|text| text.parse().map_err(|error| invalid(format!("{text:?}: {error}")))).collect()
        };
        let mut query = Query::default();
        (query.limits, query.per) = (parse(&self.limits)?, parse(&self.per)?);
        (query.sheet, query.value, query.copies) = (self.sheet, self.value, self.copies);
        (query.require, query.exclude, query.items) = (self.require, self.exclude, self.items);
        (query.minimize, query.decimal) = (self.minimize, self.decimal);
        Ok(query)
    }
}

/// The one model in a file's bytes, or the one at `index`, with the reader's warnings.
#[pyfunction]
pub fn read(
    py: Python<'_>,
    bytes: &[u8],
    format: Option<&str>,
    index: Option<usize>,
    encoding: Option<&str>,
    asked: Option<Asked>,
) -> PyResult<(Model, Vec<String>)> {
    let format = format.map(str::parse::<Format>).transpose().map_err(|error| invalid(format!("`format`: {error}")))?;
    let encoding = encoding.map(str::parse::<Encoding>).transpose();
    let encoding = encoding.map_err(|error| invalid(format!("`encoding`: {error}")))?;
    let stop = StopHandle::new();
    let watched = stop.clone();
    // The solve decides what the digits mean.
    let options = Options::new().literal(true).format(format).encoding(encoding).index(index.unwrap_or(0));
    let mut options = options.stop_when(move || watched.is_stopped());
    if let Some(asked) = asked {
        options = options.table(asked.into_query()?);
    }
    let mut document =
        background::run(py, &stop, || psa_formats::read(bytes, &options), || Ok(()))?.map_err(invalid)?;
    if index.is_none() && document.instances > 1 {
        let count = document.instances;
        return Err(invalid(format!("it holds {count} instances; choose one with `index`, counting from 0")));
    }
    let warnings = document.warnings.iter().map(ToString::to_string).collect();
    Ok((Model(document.models.remove(0), document.table), warnings))
}
