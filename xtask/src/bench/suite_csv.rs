//! A suite's results, one record for each solver on each instance.

use anyhow::Result;
use psa_model::Number;
use serde::Serialize;

use crate::answers::{Answer, Entry};
use crate::campaign::Attempt;
use crate::run::Status;

#[derive(Clone, Serialize)]
pub struct Record {
    file: String,
    index: usize,
    solver: String,
    status: Status,
    check: &'static str,
    objective: Option<String>,
    bound: Option<String>,
    known: Option<String>,
    exact: bool,
    seconds: f64,
    process_seconds: f64,
    megabytes: f64,
}

impl Record {
    pub fn new(entry: &Entry, solver: &str, Attempt { run, verdict }: &Attempt) -> Record {
        Record {
            file: entry.file.clone(),
            index: entry.index,
            solver: solver.to_lowercase(),
            status: run.status,
            check: verdict.name(),
            objective: run.objective.as_ref().map(Number::to_string),
            bound: run.bound.as_ref().map(Number::to_string),
            known: if let Answer::Value { value, .. } = &entry.answer { Some(value.to_string()) } else { None },
            exact: !run.by_peer,
            seconds: (run.seconds * 1e6).round() / 1e6,
            process_seconds: (run.process_seconds * 1e6).round() / 1e6,
            megabytes: (run.megabytes * 10.0).round() / 10.0,
        }
    }
}

pub fn bytes(records: &[Record]) -> Result<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for record in records {
        // A spreadsheet would run a name that begins like a formula.
        let guard = if record.file.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
        writer.serialize(Record { file: format!("{guard}{}", record.file), ..record.clone() })?;
    }
    Ok(writer.into_inner()?)
}
