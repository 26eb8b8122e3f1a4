//! One line of JSON for each instance. Model values are strings, so that nothing is rounded.

use psa_pilp::study::{Range, Reach};
use psa_pilp::{Model, Number, Outcome, Reason, Report, Solution, Var};
use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::{Ranges, figures};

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
    nodes: u64,
    seconds: f64,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    resumed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<bool>,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    notes: &'a [String],
    solution: Option<NonZeros<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    solutions: Option<Vec<Ranked<'a>>>,
}

#[derive(Serialize)]
struct Ranked<'a> {
    objective: Exact<'a>,
    solution: NonZeros<'a>,
}

#[derive(Serialize)]
struct RangesLine<'a> {
    name: &'a str,
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'static str>,
    level: Exact<'a>,
    at_least: bool,
    #[serde(skip_serializing_if = "<[String]>::is_empty")]
    notes: &'a [String],
    ranges: Option<Ends<'a>>,
}

/// Each variable's least and greatest value, or null for an empty range.
struct Ends<'a>(&'a Model, &'a [(Var, Range)]);

impl Serialize for Ends<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.1.iter().map(|(var, range)| {
            let ends = match range {
                Range::Empty => None,
                Range::Single(value) => Some([Some(value); 2]),
                Range::Open(lower, upper) => Some([lower.as_ref(), upper.as_ref()]),
            };
            (&self.0.variables()[var.index()].name, ends.map(|ends| ends.map(|end| end.map(Exact))))
        }))
    }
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

fn bytes(line: &impl Serialize) -> Vec<u8> {
    let mut bytes = serde_json::to_vec(line).expect("every key is a string, and memory takes every write");
    bytes.push(b'\n');
    bytes
}

/// The line for a finished or stopped solve. With `ranked`, it lists all the solutions.
pub fn line(model: &Model, report: &Report, ranked: bool, certificate: Option<bool>) -> Vec<u8> {
    let outcome = &report.outcome;
    let rank = |solution| Ranked { solution: NonZeros(model, solution), objective: Exact(solution.objective()) };
    let line = Line {
        name: model.name(),
        status: outcome.status(),
        reason: if let Outcome::Limit(limit) = outcome { Some(limit.reason.name()) } else { None },
        objective: outcome.solution().map(|solution| Exact(solution.objective())),
        bound: outcome.bound().map(Exact),
        exact: report.exact,
        levels: report.levels.as_ref().and_then(|levels| RawValue::from_string(levels.to_string()).ok()),
        active_percent: report.active_percent.map(|percent| figures::round(percent, 3)),
        nodes: report.nodes,
        seconds: report.elapsed.as_micros() as f64 / 1e6,
        resumed: report.resumed,
        certificate,
        notes: &report.notes,
        solution: outcome.solution().map(|solution| NonZeros(model, solution)),
        solutions: ranked.then(|| report.solutions.iter().map(rank).collect()),
    };
    bytes(&line)
}

/// The line for a run that reached a limit before the model was read.
pub fn unread(name: &str, reason: Reason, ranked: bool) -> Vec<u8> {
    let line = Line {
        name,
        status: "limit",
        reason: Some(reason.name()),
        objective: None,
        bound: None,
        exact: true,
        levels: None,
        active_percent: None,
        nodes: 0,
        seconds: 0.0,
        resumed: false,
        certificate: None,
        notes: &[],
        solution: None,
        solutions: ranked.then(Vec::new),
    };
    bytes(&line)
}

/// The line of `psa ranges`.
pub fn ranges(ranges: &Ranges) -> Vec<u8> {
    bytes(&RangesLine {
        name: ranges.model.name(),
        status: match ranges.found {
            Err(_) => "limit",
            Ok(_) if ranges.impossibility().is_some() => "impossible",
            Ok(_) => "complete",
        },
        reason: ranges.found.as_ref().err().map(|reason| reason.name()),
        level: Exact(ranges.level),
        at_least: ranges.reach == Reach::OrBetter,
        notes: ranges.notes,
        ranges: ranges.found.as_ref().ok().map(|found| Ends(ranges.model, found)),
    })
}
