//! A folder of models with a CSV of their known answers.
//!
//! | column | meaning |
//! | --- | --- |
//! | `file` | the model, relative to the folder |
//! | `index` | its position in a file of several; 0 by default |
//! | `status` | `optimal` (the default), `feasible`, `infeasible`, `unbounded`, `unsupported` or `disputed` |
//! | `objective` or `best_value` | the optimum, if it is known |
//! | `proven` | `no` if the value is only the best known |
//! | `feature` | why a file is `unsupported`; one with only sets, indicators or semi-continuous variables counts as `disputed` |
//! | `source` | where the value is from, which tells how precise it is |
//! | `by` or `source_of_value` | who found the value; a decimal is only as precise as a solver's tolerances |

mod filter;
mod verdict;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use psa_model::Number;
use serde::Deserialize;

pub use filter::Filter;
pub use verdict::{Answer, Precision, Verdict};

/// The names that a folder's CSV goes by.
const CSV_NAMES: [&str; 3] = ["expected.csv", "optima.csv", "index.csv"];

/// One instance and what is known of it.
pub struct Entry {
    /// The file as the CSV names it.
    pub file: String,
    pub path: PathBuf,
    pub index: usize,
    /// `file`, and the index if the file holds several instances.
    pub label: String,
    pub answer: Answer,
}

#[derive(Deserialize)]
struct Record {
    file: String,
    index: Option<usize>,
    status: Option<String>,
    objective: Option<String>,
    best_value: Option<String>,
    proven: Option<String>,
    feature: Option<String>,
    source: Option<String>,
    #[serde(alias = "source_of_value")]
    by: Option<String>,
}

/// The folder's CSV of answers, if it has one.
pub fn find(folder: &Path) -> Option<PathBuf> {
    CSV_NAMES.iter().map(|name| folder.join(name)).find(|path| path.is_file())
}

/// The entries of a folder, from the given CSV or else the folder's own.
pub fn read(folder: &Path, csv: Option<&Path>) -> Result<Vec<Entry>> {
    ensure!(folder.is_dir(), "{} is not a folder", folder.display());
    let csv = csv.map(Path::to_path_buf).or_else(|| find(folder));
    let csv = csv.with_context(|| format!("{} has no file of answers: {}", folder.display(), CSV_NAMES.join(", ")))?;
    let mut entries = parse(folder, &csv).with_context(|| format!("cannot read {}", csv.display()))?;
    let several: Vec<String> = entries.iter().filter(|entry| entry.index > 0).map(|entry| entry.file.clone()).collect();
    for entry in entries.iter_mut().filter(|entry| several.contains(&entry.file)) {
        entry.label = format!("{} #{}", entry.label, entry.index);
    }
    Ok(entries)
}

fn parse(folder: &Path, csv: &Path) -> Result<Vec<Entry>> {
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_path(csv)?;
    let headers = reader.headers()?.clone();
    let has_answers = headers.iter().any(|name| ["objective", "best_value", "status"].contains(&name));
    ensure!(has_answers, "expected a column named objective, best_value or status");
    let entries = reader.records().map(|fields| {
        let fields = fields?;
        let record: Record = fields.deserialize(Some(&headers))?;
        let answer =
            record.answer().with_context(|| format!("line {}", fields.position().map_or(0, |at| at.line())))?;
        let label = record.file.escape_debug().to_string();
        Ok(Entry {
            path: folder.join(&record.file),
            file: record.file,
            index: record.index.unwrap_or(0),
            label,
            answer,
        })
    });
    entries.collect()
}

/// Whether features that a collection lists as outside linear programming are ones that PSA rewrites as rows,
/// unless a variable lacks a bound.
fn is_read_here(features: &str) -> bool {
    features.split(';').all(|feature| ["SOS", "semi-", "indicator"].iter().any(|word| feature.contains(word)))
}

impl Record {
    fn answer(&self) -> Result<Answer> {
        let text = self.objective.as_ref().or(self.best_value.as_ref());
        Ok(match (self.status.as_deref().unwrap_or("optimal"), text) {
            ("optimal" | "feasible", None) if self.status.is_some() => Answer::Feasible,
            ("optimal" | "feasible", None) => Answer::Unknown,
            (status @ ("optimal" | "feasible"), Some(text)) => {
                let value: Number = text.parse().with_context(|| format!("the value {text:?}"))?;
                let precision = self.precision(text, &value);
                Answer::Value { value, precision, proven: status == "optimal" && self.proven.as_deref() != Some("no") }
            }
            ("infeasible", _) => Answer::Infeasible,
            ("unbounded", _) => Answer::Unbounded,
            ("unsupported", _) if self.feature.as_deref().is_some_and(is_read_here) => Answer::Disputed,
            ("unsupported", _) => Answer::Unsupported,
            ("disputed", _) => Answer::Disputed,
            (other, _) => bail!("{other:?} is not optimal, feasible, infeasible, unbounded, unsupported or disputed"),
        })
    }

    /// A knapsack's `best_value` and a value without a source or solver are exact. A published `objective` is rounded.
    fn precision(&self, text: &str, value: &Number) -> Precision {
        match &self.source {
            None if self.by.is_some() && !value.is_integer() && !text.contains('/') => Precision::SixDigits,
            None => Precision::Exact,
            Some(_) if self.objective.is_none() || text.contains('/') => Precision::Exact,
            Some(source) if source.starts_with("Koch") => Precision::ThirtyTwoDigits,
            Some(source) if source.starts_with("MIPLIB") && !value.is_integer() => Precision::SevenDigits,
            Some(_) => Precision::TenDigits,
        }
    }
}
