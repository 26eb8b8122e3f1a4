//! Settings in, a report out.

use std::sync::Mutex;
use std::time::Duration;

use psa_pilp::{Error, Observer, Outcome, Progress, Reading, Report, Settings, Solution, StopHandle};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::background;
use crate::model::{Model, invalid};
use crate::numbers::{Extended, list, optional, to_python, vector};

pyo3::create_exception!(psa_pilp._native, InfeasibleStart, PyValueError, "The starting point is not feasible.");

/// The latest progress, left by the solver's threads for the thread that may call Python.
#[derive(Default)]
struct Latest(Mutex<Option<Progress>>);

impl Observer for Latest {
    fn progress(&self, progress: &Progress) {
        if let Ok(mut latest) = self.0.lock() {
            *latest = Some(progress.clone());
        }
    }
}

/// Solves a model. `progress` is called with the seconds, the incumbent's value and the bound.
#[pyfunction]
pub fn solve<'py>(
    model: PyRef<'py, Model>,
    options: &Bound<'py, PyDict>,
    progress: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyDict>> {
    let (py, model) = (model.py(), &model.0);
    let (stop, latest) = (StopHandle::new(), Latest::default());
    let settings = settings(options)?.stop_handle(&stop);
    let tick = || {
        if let (Some(callback), Some(now)) = (progress, latest.0.lock().ok().and_then(|mut latest| latest.take())) {
            let (incumbent, bound) = (optional(py, now.incumbent.as_ref())?, optional(py, now.bound.as_ref())?);
            callback.call1((now.elapsed.as_secs_f64(), incumbent, bound))?;
        }
        Ok(())
    };
    match background::run(py, &stop, || psa_pilp::solve_observed(model, &settings, &latest), tick)? {
        Ok(report) => fields(py, model, &report),
        Err(Error::TooLarge(cause)) => Err(PyMemoryError::new_err(cause)),
        Err(error @ Error::Start(_)) => Err(InfeasibleStart::new_err(error.to_string())),
        Err(error @ (Error::Method { .. } | Error::Setting(_) | Error::NeedsBound(_))) => Err(invalid(error)),
        Err(error) => Err(PyRuntimeError::new_err(error.to_string())),
    }
}

fn settings(options: &Bound<'_, PyDict>) -> PyResult<Settings> {
    options.iter().try_fold(Settings::new(), |settings, (name, value)| {
        Ok(match &*name.extract::<String>()? {
            "method" => settings.method(value.extract::<String>()?.parse().map_err(invalid)?),
            "threads" => settings.threads(value.extract()?),
            "time_limit" => settings.time_limit(Duration::try_from_secs_f64(value.extract()?).map_err(invalid)?),
            "memory_limit" => settings.memory_limit(value.extract()?),
            "gap" => settings.gap(Extended::from_python(&value)?.finite()?),
            "best" => settings.best(value.extract()?),
            "presolve" => settings.presolve(value.extract()?),
            "reading" => settings.reading(reading(&value)?),
            "statistics" => settings.statistics(value.extract()?),
            "start" => settings.start(vector(&value)?.into_iter().map(Extended::finite).collect::<PyResult<Vec<_>>>()?),
            other => return Err(invalid(format!("{other:?} is not a setting"))),
        })
    })
}

/// From whether to read the digits, and the tolerance or `None`.
fn reading(choice: &Bound<'_, PyAny>) -> PyResult<Reading> {
    let (literal, tolerance): (bool, Option<Bound<'_, PyAny>>) = choice.extract()?;
    let reading = if literal { Reading::literal() } else { Reading::meant() };
    Ok(match tolerance {
        Some(amount) => reading.tolerance(Extended::from_python(&amount)?.finite()?),
        None => reading,
    })
}

fn fields<'py>(py: Python<'py>, written: &psa_pilp::Model, report: &Report) -> PyResult<Bound<'py, PyDict>> {
    let point = |solution: &Solution| Ok((to_python(py, solution.objective())?, list(py, solution.values())?));
    let rows = report.model_as_read.as_ref().unwrap_or(written).rows();
    let activities = report.outcome.solution().map(|best| rows.iter().map(|row| row.activity(best.values())));
    let reason = if let Outcome::Limit(limit) = &report.outcome { Some(limit.reason.name()) } else { None };
    let fields = PyDict::new(py);
    fields.set_item("status", report.outcome.status())?;
    fields.set_item("reason", reason)?;
    fields.set_item("bound", optional(py, report.outcome.bound())?)?;
    fields.set_item("solutions", report.solutions.iter().map(point).collect::<PyResult<Vec<_>>>()?)?;
    fields.set_item("activities", activities.map(|sums| list(py, &sums.collect::<Vec<_>>())).transpose()?)?;
    fields.set_item("notes", &report.notes)?;
    fields.set_item("exact", report.exact)?;
    fields.set_item("levels", optional(py, report.levels.as_ref())?)?;
    fields.set_item("active_percent", report.active_percent)?;
    fields.set_item("seconds", report.elapsed.as_secs_f64())?;
    Ok(fields)
}
