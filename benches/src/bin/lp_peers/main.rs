//! Times `psa-simplex` beside microlp and HiGHS, each on one thread, and prints Markdown tables.

mod solvers;
mod table;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, ValueEnum};
use psa_benches::lp::{Family, Instance};
use solvers::Job;
use table::Table;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

const FAMILIES: [(Family, &str); 2] = [(Family::Boxed, "boxed"), (Family::Open, "open")];
const COLD_SIZES: [(usize, usize); 9] = [
    (5, 1_000),
    (30, 1_000),
    (5, 10_000),
    (30, 10_000),
    (5, 100_000),
    (30, 100_000),
    (100, 100),
    (250, 250),
    (500, 500),
];
const WARM_SIZES: [(usize, usize); 5] = [(5, 1_000), (30, 1_000), (10, 10_000), (100, 100), (300, 300)];
/// Re-solves in a row on each instance.
const EDITS: usize = 20;
/// Netlib problems with more rows get a table of their own.
const SMALL_ROWS: usize = 500;

/// Times psa-simplex beside microlp and HiGHS. PSA_PYTHON names a Python that has highspy (default: python3).
#[derive(Parser)]
struct Arguments {
    /// A folder of Netlib's feasible problems as MPS files; without it their tables are left out
    #[arg(long, value_name = "FOLDER")]
    netlib: Option<PathBuf>,
    /// Runs only this part
    #[arg(long)]
    only: Option<Part>,
    /// The CPU seconds after which a peer's cold solve is ended
    #[arg(long, value_name = "SECONDS", default_value_t = 4, value_parser = clap::value_parser!(u32).range(1..))]
    time_limit: u32,
    /// Times microlp on the job on standard input
    #[arg(long, hide = true)]
    serve_microlp: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Dense,
    Warm,
    Netlib,
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn run(arguments: &Arguments) -> Fallible<()> {
    if arguments.serve_microlp {
        return Job::serve_microlp();
    }
    let (wanted, limit) = (|part| arguments.only.is_none_or(|only| only == part), arguments.time_limit.into());
    let netlib = match &arguments.netlib {
        Some(folder) if wanted(Part::Netlib) => read_folder(folder)?,
        None if arguments.only == Some(Part::Netlib) => return Err("--only netlib needs --netlib FOLDER".into()),
        _ => Vec::new(),
    };
    if wanted(Part::Dense) {
        let mut table = Table::start("Dense programs");
        for (name, instance) in dense(&COLD_SIZES) {
            table.measure(&name, Job::new(&instance, &[], limit), 1)?;
        }
        table.finish();
    }
    if wanted(Part::Warm) {
        for (title, cuts) in [("Re-solve after a changed bound", false), ("Re-solve after an added row", true)] {
            let mut table = Table::start(title);
            for (name, instance) in dense(&WARM_SIZES) {
                let edits = instance.edits(cuts, EDITS)?;
                table.measure(&name, Job::new(&instance, &edits, limit), edits.len())?;
            }
            table.finish();
        }
    }
    let (small, large): (Vec<_>, Vec<_>) = netlib.iter().partition(|(_, instance)| instance.rows.len() <= SMALL_ROWS);
    for (extent, instances) in [("up to", small), ("over", large)].into_iter().filter(|part| !part.1.is_empty()) {
        let mut table = Table::start(&format!("Netlib, {extent} {SMALL_ROWS} rows"));
        for (name, instance) in instances {
            table.measure(name, Job::new(instance, &[], limit), 1)?;
        }
        table.finish();
    }
    Ok(())
}

fn dense(sizes: &[(usize, usize)]) -> impl Iterator<Item = (String, Instance)> {
    FAMILIES.into_iter().flat_map(move |(family, name)| {
        sizes.iter().map(move |&(m, n)| (format!("{name} {m} x {n}"), Instance::dense(family, m, n)))
    })
}

/// The MPS files of a folder, by name.
fn read_folder(folder: &Path) -> Fallible<Vec<(String, Instance)>> {
    let mut instances = Vec::new();
    for entry in folder.read_dir().map_err(|error| format!("{}: {error}", folder.display()))? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "mps") {
            let document = psa_formats::read(&std::fs::read(&path)?, &psa_formats::Options::new())
                .map_err(|error| format!("{}: {error}", path.display()))?;
            let instance = Instance::from_model(&document.models[0]);
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            instances.push((format!("{stem} {} x {}", instance.rows.len(), instance.costs.len()), instance));
        }
    }
    if instances.is_empty() {
        return Err(format!("{} has no .mps file", folder.display()).into());
    }
    instances.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(instances)
}
