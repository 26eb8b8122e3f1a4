//! Models from arrays and from files.

use psa_formats::{Format, Options};
use psa_pilp::{Number, Row, Sense, StopHandle, Var, Variable};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::background;
use crate::numbers::{Extended, vector, words};

type Interval = (Option<Number>, Option<Number>);

/// An exact model.
#[pyclass(module = "psa_pilp._native")]
pub struct Model(pub psa_pilp::Model);

#[pymethods]
impl Model {
    /// A model without rows, which minimises.
    #[new]
    fn new(
        costs: &Bound<'_, PyAny>,
        integer: &[u8],
        lower: &Bound<'_, PyAny>,
        upper: &Bound<'_, PyAny>,
    ) -> PyResult<Model> {
        let mut model = psa_pilp::Model::default();
        for ((cost, &integer), interval) in vector(costs)?.into_iter().zip(integer).zip(intervals(lower, upper)?) {
            let mut variable = Variable::continuous("").with_cost(cost.finite()?);
            variable.integer = integer != 0;
            (variable.lower, variable.upper) = interval;
            model.add_variable(variable);
        }
        Ok(Model(model))
    }

    /// Adds rows from their entries, in any order. Repeated entries add up exactly.
    fn add_rows(
        &mut self,
        rows: &[u8],
        columns: &[u8],
        entries: &Bound<'_, PyAny>,
        lower: &Bound<'_, PyAny>,
        upper: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        let mut added: Vec<Row> = intervals(lower, upper)?.map(|(low, high)| Row::new(Vec::new(), low, high)).collect();
        for ((row, column), entry) in words(rows).zip(words(columns)).zip(vector(entries)?) {
            let row = added.get_mut(row as usize).ok_or_else(|| invalid("an entry lies outside the matrix"))?;
            row.terms.push((Var::at(column as usize), entry.finite()?));
        }
        added.into_iter().try_for_each(|row| self.0.add_row(row)).map_err(invalid)
    }

    fn set_sense(&mut self, maximize: bool) {
        self.0.set_sense(if maximize { Sense::Maximize } else { Sense::Minimize });
    }

    fn set_constant(&mut self, constant: &Bound<'_, PyAny>) -> PyResult<()> {
        self.0.set_constant(Extended::from_python(constant)?.finite()?);
        Ok(())
    }

    fn set_names(&mut self, names: Vec<String>) {
        self.0.variables_mut().iter_mut().zip(names).for_each(|(variable, name)| variable.name = name);
    }

    fn names(&self) -> Vec<&str> {
        self.0.variables().iter().map(|variable| variable.name.as_str()).collect()
    }
}

fn intervals(lower: &Bound<'_, PyAny>, upper: &Bound<'_, PyAny>) -> PyResult<impl Iterator<Item = Interval> + use<>> {
    Ok(vector(lower)?.into_iter().zip(vector(upper)?).map(|ends| match ends {
        // No number is at least infinity, just as none lies between 1 and 0.
        (Extended::Infinity, _) | (_, Extended::MinusInfinity) => (Some(Number::ONE), Some(Number::ZERO)),
        (lower, upper) => (lower.finite().ok(), upper.finite().ok()),
    }))
}

/// The one model in a file's bytes, or the one at `index`, with the reader's warnings.
#[pyfunction]
pub fn read(
    py: Python<'_>,
    bytes: &[u8],
    format: Option<&str>,
    index: Option<usize>,
) -> PyResult<(Model, Vec<String>)> {
    let format = format.map(str::parse::<Format>).transpose().map_err(|error| invalid(format!("`format`: {error}")))?;
    let stop = StopHandle::new();
    let watched = stop.clone();
    let options = Options::new().format(format).index(index.unwrap_or(0)).stop_when(move || watched.is_stopped());
    let mut document =
        background::run(py, &stop, || psa_formats::read(bytes, &options), || Ok(()))?.map_err(invalid)?;
    if index.is_none() && document.instances > 1 {
        let count = document.instances;
        return Err(invalid(format!("it holds {count} instances; choose one with `index`, counting from 0")));
    }
    Ok((Model(document.models.remove(0)), document.warnings.iter().map(ToString::to_string).collect()))
}

/// A `ValueError`.
pub fn invalid(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}
