//! Models from arrays.

use psa_formats::table::{Entry, Table};
use psa_pilp::{Condition, Logic, Number, Row, Sense, Var, Variable};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::numbers::{Extended, to_python, vector, words};

type Interval = (Option<Number>, Option<Number>);

/// An exact model, and the table that it was read from.
#[pyclass(module = "psa_pilp._native")]
pub struct Model(pub psa_pilp::Model, pub Option<Table>);

#[pymethods]
impl Model {
    /// A model without rows, which minimises. `kinds` has SciPy's codes: 1 for integer, plus 2 if 0 is allowed too.
    #[new]
    fn new(
        costs: &Bound<'_, PyAny>,
        kinds: &[u8],
        lower: &Bound<'_, PyAny>,
        upper: &Bound<'_, PyAny>,
    ) -> PyResult<Model> {
        let mut model = psa_pilp::Model::default();
        for ((cost, &kind), interval) in vector(costs)?.into_iter().zip(kinds).zip(intervals(lower, upper)?) {
            let mut variable = Variable::continuous("").with_cost(cost.finite()?);
            (variable.integer, variable.semi) = (kind & 1 != 0, kind & 2 != 0);
            (variable.lower, variable.upper) = interval;
            model.add_variable(variable);
        }
        Ok(Model(model, None))
    }

    /// Adds rows from their entries, in any order. Repeated entries add up exactly.
    #[pyo3(signature = (rows, columns, entries, lower, upper, names = Vec::new()))]
    fn add_rows(
        &mut self,
        rows: &[u8],
        columns: &[u8],
        entries: &Bound<'_, PyAny>,
        lower: &Bound<'_, PyAny>,
        upper: &Bound<'_, PyAny>,
        names: Vec<String>,
    ) -> PyResult<()> {
        let mut added: Vec<Row> = intervals(lower, upper)?.map(|(low, high)| Row::new(Vec::new(), low, high)).collect();
        added.iter_mut().zip(names).for_each(|(row, name)| row.name = name);
        for ((row, column), entry) in words(rows).zip(words(columns)).zip(vector(entries)?) {
            let row = added.get_mut(row as usize).ok_or_else(|| invalid("an entry lies outside the matrix"))?;
            row.terms.push((Var::at(column as usize), entry.finite()?));
        }
        added.into_iter().try_for_each(|row| self.0.add_row(row)).map_err(invalid)
    }

    /// Adds a condition other than an indicator. Its result, if it has one, is the first of the `variables`.
    fn add_condition(
        &mut self,
        name: String,
        kind: &str,
        variables: Vec<usize>,
        constant: Option<&Bound<'_, PyAny>>,
    ) -> PyResult<()> {
        let variables: Vec<Var> = variables.into_iter().map(Var::at).collect();
        let constant = constant.map(|constant| Extended::from_python(constant)?.finite()).transpose()?;
        let logic = match (kind, &variables[..]) {
            ("sos1", _) => Logic::Sos1(variables),
            ("sos2", _) => Logic::Sos2(variables),
            ("max", &[result, ref of @ ..]) => Logic::Max { result, of: of.to_vec(), constant },
            ("min", &[result, ref of @ ..]) => Logic::Min { result, of: of.to_vec(), constant },
            ("abs", &[result, of]) => Logic::Abs { result, of },
            ("and", &[result, ref of @ ..]) => Logic::And { result, of: of.to_vec() },
            ("or", &[result, ref of @ ..]) => Logic::Or { result, of: of.to_vec() },
            _ => return Err(invalid(format!("{kind:?} is not a condition on {} variables", variables.len()))),
        };
        self.0.add_condition(Condition::new(name, logic)).map_err(invalid)
    }

    /// Adds a row that holds when the variable of `trigger` has its value. `sides` has its lower and its upper side.
    fn add_indicator(
        &mut self,
        name: String,
        trigger: (usize, bool),
        columns: Vec<usize>,
        entries: &Bound<'_, PyAny>,
        sides: (Bound<'_, PyAny>, Bound<'_, PyAny>),
    ) -> PyResult<()> {
        let (lower, upper) = interval(Extended::from_python(&sides.0)?, Extended::from_python(&sides.1)?);
        let terms = columns.into_iter().zip(vector(entries)?).map(|(j, entry)| Ok((Var::at(j), entry.finite()?)));
        let row = Row::new(terms.collect::<PyResult<_>>()?, lower, upper);
        let logic = Logic::Indicator { switch: Var::at(trigger.0), on: trigger.1, row };
        self.0.add_condition(Condition::new(name, logic)).map_err(invalid)
    }

    /// The values in a solution file.
    fn read_solution<'py>(&self, py: Python<'py>, text: &[u8]) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let file = psa_formats::read_solution_with(text, &self.0, &psa_formats::Options::new()).map_err(invalid)?;
        crate::numbers::list(py, &file.values)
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

    /// The headings of its table, each with whether its column is summed.
    fn headings(&self) -> Vec<(&str, bool)> {
        self.1.iter().flat_map(Table::columns).map(|column| (column.heading(), column.is_summed())).collect()
    }

    /// An item's line in its table, and its cells.
    fn item<'py>(&self, py: Python<'py>, position: usize) -> PyResult<(Option<usize>, Vec<Bound<'py, PyAny>>)> {
        let table = self.1.as_ref().filter(|_| position < self.0.variables().len());
        let (table, item) = (table.ok_or_else(|| invalid("there is no such item"))?, Var::at(position));
        let cell = |column| match table.entry(item, column) {
            Entry::Number(number, _) => to_python(py, &number),
            _ => Ok(PyString::new(py, &table.text(item, column)).into_any()),
        };
        Ok((table.line(item), (0..table.columns().len()).map(cell).collect::<PyResult<_>>()?))
    }

    fn row_names(&self) -> Vec<&str> {
        self.0.rows().iter().map(|row| row.name.as_str()).collect()
    }
}

fn intervals(lower: &Bound<'_, PyAny>, upper: &Bound<'_, PyAny>) -> PyResult<impl Iterator<Item = Interval> + use<>> {
    Ok(vector(lower)?.into_iter().zip(vector(upper)?).map(|(lower, upper)| interval(lower, upper)))
}

fn interval(lower: Extended, upper: Extended) -> Interval {
    match (lower, upper) {
        // No number is at least infinity, just as none lies between 1 and 0.
        (Extended::Infinity, _) | (_, Extended::MinusInfinity) => (Some(Number::ONE), Some(Number::ZERO)),
        (lower, upper) => (lower.into_finite(), upper.into_finite()),
    }
}

/// A `ValueError`.
pub fn invalid(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}
