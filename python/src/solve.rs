//! Settings in, a report out.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use psa_cli::{CheckpointFile, Failure};
use psa_pilp::study::{self, Duals, Unfinished};
use psa_pilp::{Error, Number, Outcome, Reading, Reason, Report, Settings, Solution};
use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::background;
use crate::model::{Model, invalid};
use crate::numbers::{Extended, list, optional, to_python, vector};
use crate::watch::Watch;

pyo3::create_exception!(psa_pilp._native, InfeasibleStart, PyValueError, "The starting point is not feasible.");

/// What the options ask for.
#[derive(Default)]
struct Job {
    settings: Settings,
    time_limit: Option<Duration>,
    duals: bool,
    watch: Watch,
}

/// Solves a model. `progress` is called with the seconds, the incumbent's value and the bound.
///
/// Ctrl-C does not raise here: its exception is among the fields, beside the incumbent.
#[pyfunction]
pub fn solve<'py>(
    model: PyRef<'py, Model>,
    options: &Bound<'py, PyDict>,
    progress: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyDict>> {
    let (py, model, job) = (model.py(), &model.0, Job::new(options)?);
    let tick = || {
        if let (Some(callback), Some(now)) = (progress, job.watch.take_latest()) {
            let (incumbent, bound) = (optional(py, now.incumbent.as_ref())?, optional(py, now.bound.as_ref())?);
            callback.call1((now.elapsed.as_secs_f64(), incumbent, bound))?;
        }
        Ok(())
    };
    let ((report, duals), interrupt) = match background::run_keeping(py, &job.watch.stop, || job.run(model), tick)? {
        (Ok(solved), None) => (solved, None),
        (Ok(solved), Some(raised)) if raised.is_instance_of::<PyKeyboardInterrupt>(py) => (solved, Some(raised)),
        (_, Some(raised)) => return Err(raised),
        (Err(error), None) => return Err(job.exception(error)),
    };
    let fields = fields(py, model, &report)?;
    let mut warnings = Vec::from_iter(job.watch.checkpoint.as_ref().and_then(|file| file.check().err()).map(message));
    let duals = duals.inspect_err(|cause| warnings.push(format!("there are no duals: {cause}"))).ok().flatten();
    fields.set_item("duals", duals.as_ref().map(|duals| list(py, &duals.rows)).transpose()?)?;
    let reduced_costs = duals.as_ref().filter(|_| report.outcome.solution().is_some());
    fields.set_item("reduced_costs", reduced_costs.map(|duals| list(py, &duals.reduced_costs)).transpose()?)?;
    if let Outcome::Limit(limit) = &report.outcome {
        let own_rule = job.watch.reason().filter(|_| limit.reason == Reason::Interrupt);
        fields.set_item("reason", own_rule.unwrap_or(limit.reason.name()))?;
    }
    fields.set_item("warnings", warnings)?;
    fields.set_item("interrupt", interrupt.map(|raised| raised.into_value(py)))?;
    Ok(fields)
}

impl Job {
    fn new(options: &Bound<'_, PyDict>) -> PyResult<Job> {
        let mut job = Job::default();
        let mut settings = Settings::new().stop_handle(&job.watch.stop);
        for (name, value) in options {
            let number = || -> PyResult<Number> { Extended::from_python(&value)?.finite() };
            match &*name.extract::<String>()? {
                "method" => settings = settings.method(value.extract::<String>()?.parse().map_err(invalid)?),
                "threads" => settings = settings.threads(value.extract()?),
                "memory_limit" => settings = settings.memory_limit(value.extract()?),
                "gap" => settings = settings.gap(number()?),
                "best" => settings = settings.best(value.extract()?),
                "presolve" => settings = settings.presolve(value.extract()?),
                "reading" => settings = settings.reading(reading(&value)?),
                "statistics" => settings = settings.statistics(value.extract()?),
                "start" => {
                    let values = vector(&value)?.into_iter().map(Extended::finite);
                    settings = settings.start(values.collect::<PyResult<Vec<_>>>()?);
                }
                "time_limit" => job.time_limit = Some(seconds(value.extract()?)?),
                "duals" => job.duals = value.extract()?,
                "absolute_gap" => job.watch.absolute_gap = Some(number()?),
                "node_limit" => job.watch.node_limit = Some(value.extract()?),
                "checkpoint" => {
                    let (path, every): (PathBuf, f64) = value.extract()?;
                    let opened = CheckpointFile::open(&path, seconds(every)?);
                    let mut file = opened.map_err(|failure| invalid(message(failure)))?;
                    settings = file.apply(settings);
                    job.watch.checkpoint = Some(file);
                }
                other => return Err(invalid(format!("{other:?} is not a setting"))),
            }
        }
        Ok(Job { settings, ..job })
    }

    fn run(&self, model: &psa_pilp::Model) -> Result<(Report, Result<Option<Duals>, Unfinished>), Error> {
        let began = Instant::now();
        let remaining = || match self.time_limit {
            Some(limit) => self.settings.clone().time_limit(limit.saturating_sub(began.elapsed())),
            None => self.settings.clone(),
        };
        let report = psa_pilp::solve_observed(model, &remaining(), &self.watch)?;
        let as_read = report.model_as_read.as_ref().unwrap_or(model);
        let duals = if self.duals { study::duals(as_read, &report.outcome, &remaining()) } else { Ok(None) };
        Ok((report, duals))
    }

    fn exception(&self, error: Error) -> PyErr {
        match (&error, &self.watch.checkpoint) {
            (Error::TooLarge(cause), _) => PyMemoryError::new_err(cause.clone()),
            (Error::Start(_), _) => InfeasibleStart::new_err(error.to_string()),
            (Error::Checkpoint(_), Some(file)) => invalid(message(file.blame(error))),
            (Error::Method { .. } | Error::Setting(_) | Error::NeedsBound(_), _) => invalid(error),
            _ => PyRuntimeError::new_err(error.to_string()),
        }
    }
}

fn seconds(count: f64) -> PyResult<Duration> {
    Duration::try_from_secs_f64(count).map_err(invalid)
}

fn message(failure: Failure) -> String {
    match failure {
        Failure::Usage(message) | Failure::Other(message) => message,
        other => format!("{other:?}"),
    }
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
    let fields = PyDict::new(py);
    fields.set_item("status", report.outcome.status())?;
    fields.set_item("reason", py.None())?;
    fields.set_item("bound", optional(py, report.outcome.bound())?)?;
    fields.set_item("solutions", report.solutions.iter().map(point).collect::<PyResult<Vec<_>>>()?)?;
    fields.set_item("activities", activities.map(|sums| list(py, &sums.collect::<Vec<_>>())).transpose()?)?;
    fields.set_item("notes", &report.notes)?;
    fields.set_item("nodes", report.nodes)?;
    fields.set_item("resumed", report.resumed)?;
    fields.set_item("exact", report.exact)?;
    fields.set_item("levels", optional(py, report.levels.as_ref())?)?;
    fields.set_item("active_percent", report.active_percent)?;
    fields.set_item("seconds", report.elapsed.as_secs_f64())?;
    Ok(fields)
}
