//! The rows of the paper's two tables, and our instances for them.

use std::path::Path;

use anyhow::{Context, Result};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::answers::{Answer, Entry, Precision};
use crate::run::process;

/// The paper has five instances a row. Instance `index` has seed `index + 1`.
pub const INSTANCES_PER_ROW: usize = 5;

/// One row, with the figures printed for the paper's own algorithm.
#[derive(Deserialize)]
pub struct PaperRow {
    pub table: u8,
    pub kind: String,
    pub n: usize,
    pub m: usize,
    pub seconds: f64,
    pub levels: f64,
    pub active_percent: f64,
    /// `None` where the paper says "negligible".
    pub megabytes: Option<f64>,
}

#[derive(Deserialize)]
struct Optimum {
    kind: String,
    n: usize,
    m: usize,
    seed: usize,
    objective: i64,
}

fn records<T: DeserializeOwned>(text: &str) -> Result<Vec<T>> {
    Ok(csv::Reader::from_reader(text.as_bytes()).deserialize().collect::<Result<_, _>>()?)
}

pub fn rows() -> Result<Vec<PaperRow>> {
    records(include_str!("../../../data/paper-tables.csv"))
}

impl PaperRow {
    /// `uncorrelated-1000x3`.
    pub fn name(&self) -> String {
        format!("{}-{}x{}", self.kind, self.n, self.m)
    }

    /// Writes one of the row's instances into a folder, and returns it with its known optimum.
    pub fn instance(&self, index: usize, folder: &Path) -> Result<Entry> {
        let (PaperRow { kind, n, m, .. }, seed) = (self, index + 1);
        let label = format!("{} seed {seed}", self.name());
        let optima: Vec<Optimum> = records(include_str!("../../../data/generated-optima.csv"))?;
        let optimum = optima.iter().find(|known| (&known.kind, &known.n, &known.m, known.seed) == (kind, n, m, seed));
        let value = optimum.with_context(|| format!("data/generated-optima.csv lacks {label}"))?.objective.into();

        let file = format!("{}-{seed}.txt", self.name());
        let path = folder.join(&file);
        let flags = [format!("--kind={kind}"), format!("-n{n}"), format!("-m{m}"), format!("--seed={seed}")];
        process::finish(process::xtask("gen")?.args(flags).arg("--out").arg(&path))?;
        let answer = Answer::Value { value, precision: Precision::Exact, proven: true };
        Ok(Entry { file, path, index: 0, label, answer })
    }
}
