//! Settings in, a report out.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use psa_cli::{CertificateFile, CheckpointFile, Explanation, Failure, Question};
use psa_formats::table::Table;
use psa_pilp::study::{self, Duals};
use psa_pilp::{Error, Number, Outcome, Reading, Reason, Report, Settings, Solution};
use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::background;
use crate::model::{Model, invalid};
use crate::numbers::{Extended, list, optional, to_python, vector};
use crate::watch::Watch;

/// What the options ask for.
#[derive(Default)]
struct Job {
    settings: Settings,
    time_limit: Option<Duration>,
    duals: bool,
    guess: Option<Vec<Option<Number>>>,
    certificate: Option<CertificateFile>,
    /// The name that is asked about, or `None` to ask about the outcome.
    why: Option<Option<String>>,
    watch: Watch,
}

/// A report, and what else the job asked for.
struct Solved {
    report: Report,
    duals: Option<Duals>,
    is_certified: Option<bool>,
    /// As text and as JSON.
    why: Option<(String, String)>,
    /// Why the guess was of no use.
    dropped: Option<String>,
    /// Why a part is missing. The result stands without it.
    warnings: Vec<String>,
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
    let (py, Model(model, table), job) = (model.py(), &*model, Job::new(options)?);
    let question = job.why.as_ref().map(|name| Question::new(model, table.as_ref(), name.as_deref())).transpose();
    let question = question.map_err(|failure| invalid(message(failure)))?;
    let tick = || {
        if let (Some(callback), Some(now)) = (progress, job.watch.take_latest()) {
            let (incumbent, bound) = (optional(py, now.incumbent.as_ref())?, optional(py, now.bound.as_ref())?);
            callback.call1((now.elapsed.as_secs_f64(), incumbent, bound))?;
        }
        Ok(())
    };
    let work = || job.run(model, table.as_ref(), question.as_ref());
    let (solved, interrupt) = match background::run_keeping(py, &job.watch.stop, work, tick)? {
        (Ok(solved), None) => (solved, None),
        (Ok(solved), Some(raised)) if raised.is_instance_of::<PyKeyboardInterrupt>(py) => (solved, Some(raised)),
        (_, Some(raised)) => return Err(raised),
        (Err(error), None) => return Err(job.exception(error)),
    };
    let Solved { report, duals, is_certified, why, dropped, warnings } = solved;
    let fields = fields(py, model, &report)?;
    fields.set_item("certified", is_certified)?;
    fields.set_item("why", why)?;
    fields.set_item("dropped", dropped)?;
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
                "differ" => settings = settings.differ(value.extract()?),
                "certificate" => {
                    let file = CertificateFile::prepare(&value.extract::<PathBuf>()?);
                    job.certificate = Some(file.map_err(|failure| invalid(message(failure)))?);
                }
                "why" => job.why = Some(value.extract()?),
                "presolve" => settings = settings.presolve(value.extract()?),
                "reading" => settings = settings.reading(reading(&value)?),
                "statistics" => settings = settings.statistics(value.extract()?),
                "start" => {
                    let values = vector(&value)?.into_iter().map(Extended::finite);
                    settings = settings.start(values.collect::<PyResult<Vec<_>>>()?);
                }
                "guess" => {
                    let values: Vec<Option<Bound<'_, PyAny>>> = value.extract()?;
                    let number = |value: &Bound<'_, PyAny>| Extended::from_python(value)?.finite();
                    job.guess =
                        Some(values.iter().map(|it| it.as_ref().map(number).transpose()).collect::<PyResult<_>>()?);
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

    fn run(
        &self,
        model: &psa_pilp::Model,
        table: Option<&Table>,
        question: Option<&Question>,
    ) -> Result<Solved, Error> {
        let began = Instant::now();
        let remaining = || match self.time_limit {
            Some(limit) => self.settings.clone().time_limit(limit.saturating_sub(began.elapsed())),
            None => self.settings.clone(),
        };
        let start = self.guess.as_ref().map(|guess| psa_pilp::complete_guess(model, guess, &remaining())).transpose();
        let dropped = start.as_ref().err().map(ToString::to_string);
        let settings = start.into_iter().flatten().fold(remaining(), Settings::start);
        let mut report = psa_pilp::solve_observed(model, &settings, &self.watch)?;
        report.notes.splice(..0, table.iter().flat_map(|table| table.notes().iter().cloned()));
        let mut warnings =
            Vec::from_iter(self.watch.checkpoint.as_ref().and_then(|file| file.check().err()).map(message));
        let as_read = report.model_as_read.as_ref().unwrap_or(model);
        let duals = if self.duals { study::duals(as_read, &report.outcome, &remaining()) } else { Ok(None) };
        let duals = duals.inspect_err(|cause| warnings.push(format!("there are no duals: {cause}"))).ok().flatten();
        let why = question.and_then(|question| match Explanation::new(question, &report, &remaining) {
            Ok(answer) => Some((answer.plain_text(), String::from_utf8_lossy(&answer.json()).into_owned())),
            Err(failure) => {
                warnings.push(format!("there is no explanation: {}", message(failure)));
                None
            }
        });
        let is_certified = self.certificate.as_ref().map(|file| {
            let written = file.write(model, &report, &remaining()).map_err(message).flatten();
            written.map_err(|cause| warnings.push(cause)).is_ok()
        });
        Ok(Solved { report, duals, is_certified, why, dropped, warnings })
    }

    fn exception(&self, error: Error) -> PyErr {
        match (&error, &self.watch.checkpoint) {
            (Error::TooLarge(cause), _) => PyMemoryError::new_err(cause.clone()),
            (Error::Checkpoint(_), Some(file)) => invalid(message(file.blame(error))),
            (Error::Start(_) | Error::Method { .. } | Error::Setting(_) | Error::NeedsBound(_), _) => invalid(error),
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
pub fn reading(choice: &Bound<'_, PyAny>) -> PyResult<Reading> {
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
