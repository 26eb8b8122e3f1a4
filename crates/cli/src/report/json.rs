//! One line of JSON for each instance. Model values are strings, so that nothing is rounded.

use psa_pilp::{Model, Number, Outcome, Reason, Report, Solution};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::figures;

#[derive(Serialize)]
struct Line<'a> {
    name: &'a str,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'static str>,
    objective: Option<Exact<'a>>,
    bound: Option<Exact<'a>>,
    exact: bool,
    /// An integer that may be wider than any machine word.
    levels: Option<Box<RawValue>>,
    active_percent: Option<f64>,
    seconds: f64,
    solution: Option<NonZeros<'a>>,
}

struct Exact<'a>(&'a Number);

impl Serialize for Exact<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self.0)
    }
}

struct NonZeros<'a>(&'a Model, &'a Solution);

impl Serialize for NonZeros<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(super::point::non_zeros(self.0, self.1).map(|(name, value)| (name, Exact(value))))
    }
}

impl Line<'_> {
    fn bytes(&self) -> Vec<u8> {
        let mut bytes = serde_json::to_vec(self).expect("every key is a string, and memory takes every write");
        bytes.push(b'\n');
        bytes
    }
}

/// The line for a finished or stopped solve.
pub fn line(model: &Model, report: &Report) -> Vec<u8> {
    let outcome = &report.outcome;
    let line = Line {
        name: model.name(),
        status: outcome.status(),
        reason: if let Outcome::Limit(limit) = outcome { Some(limit.reason.name()) } else { None },
        objective: outcome.solution().map(|solution| Exact(solution.objective())),
        bound: outcome.bound().map(Exact),
        exact: report.exact,
        levels: report.levels.as_ref().and_then(|levels| RawValue::from_string(levels.to_string()).ok()),
        active_percent: report.active_percent.map(|percent| figures::round(percent, 3)),
        seconds: report.elapsed.as_micros() as f64 / 1e6,
        solution: outcome.solution().map(|solution| NonZeros(model, solution)),
    };
    line.bytes()
}

/// The line for a run that reached a limit before the model was read.
pub fn unread(name: &str, reason: Reason) -> Vec<u8> {
    let line = Line {
        name,
        status: "limit",
        reason: Some(reason.name()),
        objective: None,
        bound: None,
        exact: true,
        levels: None,
        active_percent: None,
        seconds: 0.0,
        solution: None,
    };
    line.bytes()
}
