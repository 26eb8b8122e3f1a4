//! The hidden tasks that run as child processes: everything that holds a model.

use std::fs::File;
use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::{Result, anyhow};
use psa_formats::{ErrorKind, Options};
use psa_model::{Model, Number, Row, Sense};
use psa_pilp::Reading;

use super::{Run, SolverOptions, Status};

#[derive(clap::Args)]
struct Instance {
    file: PathBuf,
    #[arg(long)]
    index: usize,
}

/// Solve one instance, and print the run as JSON
#[derive(clap::Args)]
pub struct SolveArgs {
    #[command(flatten)]
    instance: Instance,
    #[command(flatten)]
    solver: SolverOptions,
}

/// Write one instance for a peer
#[derive(clap::Args)]
pub struct ExportArgs {
    #[command(flatten)]
    instance: Instance,
    out: PathBuf,
}

impl Instance {
    fn read(&self) -> Result<Model, (Status, String)> {
        let file =
            File::open(&self.file).map_err(|error| (Status::Error, format!("{}: {error}", self.file.display())))?;
        match psa_formats::read_from(file, &Options::new().literal(true).index(self.index)) {
            Ok(mut document) => Ok(document.models.remove(0)),
            Err(error) if error.kind() == ErrorKind::Unsupported => Err((Status::Unsupported, error.to_string())),
            Err(error) => Err((Status::Unreadable, error.to_string())),
        }
    }
}

pub fn solve(args: SolveArgs) -> Result<()> {
    let run = match args.instance.read() {
        Ok(model) => Run { maximize: model.sense() == Sense::Maximize, ..solve_model(&model, &args.solver) },
        Err((status, cause)) => Run::refused(status, cause),
    };
    Ok(writeln!(io::stdout(), "{}", serde_json::to_string(&run)?)?)
}

fn solve_model(model: &Model, options: &SolverOptions) -> Run {
    let report = match psa_pilp::solve(model, &options.settings().reading(Reading::meant())) {
        Ok(report) => report,
        Err(error @ psa_pilp::Error::NeedsBound(_)) => return Run::refused(Status::Unsupported, error),
        Err(error) => return Run::refused(Status::Error, error),
    };
    Run {
        status: match report.outcome {
            psa_pilp::Outcome::Optimal(_) => Status::Optimal,
            psa_pilp::Outcome::Infeasible => Status::Infeasible,
            psa_pilp::Outcome::Unbounded => Status::Unbounded,
            psa_pilp::Outcome::Limit(_) => Status::Limit,
        },
        objective: report.outcome.solution().map(|solution| solution.objective().clone()),
        bound: report.outcome.bound().cloned(),
        levels: report.levels.as_ref().map(Number::to_f64),
        active_percent: report.active_percent,
        seconds: report.elapsed.as_secs_f64(),
        ..Run::default()
    }
}

/// Writes what every MPS reader takes alike: a minimisation, with plain names and the nearest floats.
pub fn export(args: ExportArgs) -> Result<()> {
    let written = args.instance.read().map_err(|(_, cause)| anyhow!(cause))?;
    let meant = psa_pilp::read_as(&written, &Reading::meant());
    let model = psa_pilp::linearize(meant.model())?;
    let float = |number: &Number| Number::from_f64(number.to_f64()).unwrap_or_else(|| number.clone());
    let cost = |number: &Number| if model.sense() == Sense::Maximize { -float(number) } else { float(number) };
    let mut plain = Model::new("model");
    plain.set_constant(cost(model.constant()));
    for mut variable in model.variables().iter().cloned() {
        variable.name.clear();
        variable.cost = cost(&variable.cost);
        (variable.lower, variable.upper) = (variable.lower.as_ref().map(float), variable.upper.as_ref().map(float));
        plain.add_variable(variable);
    }
    for row in model.rows().iter().filter(|row| row.lower.is_some() || row.upper.is_some()) {
        let terms = row.terms.iter().map(|(var, coefficient)| (*var, float(coefficient))).collect();
        plain.add_row(Row::new(terms, row.lower.as_ref().map(float), row.upper.as_ref().map(float)))?;
    }
    Ok(std::fs::write(args.out, psa_formats::write_mps(&plain)?.text)?)
}
