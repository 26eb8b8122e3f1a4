//! `psa STUB -AMPL`: the protocol by which AMPL, JuMP and Pyomo call a solver. It reads `STUB.nl` and writes `STUB.sol`.

mod options;

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Instant;

use psa_formats::ampl::{self, Answer, Problem, Request};
use psa_formats::limits::MAX_BYTES;
use psa_pilp::{Error, Number, Outcome, Reason, Report, Settings, study};

use crate::failure::{self, Failure};
use crate::interrupt::Interrupt;
use crate::output_file::OutputFile;
use crate::progress::ProgressDisplay;
use crate::{input, terminal};
use options::Options;

const FLAG: &str = "-AMPL";
const SOLVER: &str = concat!("PSA ", env!("CARGO_PKG_VERSION"));

/// Answers a call that is in the protocol's terms. `arguments` does not have the program's name.
pub fn run(arguments: &[OsString]) -> Option<Result<(), Failure>> {
    match arguments {
        [only] if only == "-v" => Some(terminal::print(format!("{SOLVER}\n").as_bytes())),
        [only] if only == "-=" => Some(terminal::print(options::help().as_bytes())),
        [stub, flag, words @ ..] | [flag, stub, words @ ..] if flag == FLAG => Some(answer(stub, words)),
        _ => None,
    }
}

fn answer(stub: &OsStr, words: &[OsString]) -> Result<(), Failure> {
    let (began, interrupt) = (Instant::now(), Interrupt::install());
    let options = Options::gather(words)?;
    // A stub may have dots of its own, and some callers give it with its extension.
    let has_extension = Path::new(stub).extension().is_some_and(|extension| extension == "nl");
    let stub = if has_extension { Path::new(stub).with_extension("") } else { stub.into() };
    let file = |extension: &str| PathBuf::from_iter([[stub.as_os_str(), extension.as_ref()].join(OsStr::new("."))]);

    let mut problem = read(&file, &options)?;
    let output = OutputFile::prepare(&file("sol")).map_err(Failure::usage)?;
    if options.relax {
        problem.model.take_conditions();
        problem.model.variables_mut().iter_mut().for_each(|variable| variable.integer = false);
    }
    let stop = interrupt.defer();
    let settings = || options.settings(began.elapsed()).stop_handle(stop);
    let report = solve(&problem, &options, &settings)?;

    let mut message = vec![format!("{SOLVER}: {}", ending(&report.outcome))];
    let model = report.model_as_read.as_ref().unwrap_or(&problem.model);
    let duals = match &report.outcome {
        optimal @ Outcome::Optimal(_) => study::duals(model, optimal, &settings()).unwrap_or_else(|cause| {
            message.push(format!("There are no duals: {cause}."));
            None
        }),
        _ => None,
    };
    message.extend(report.notes.iter().cloned());
    let answer = Answer {
        message: &message,
        code: code(&report.outcome),
        values: report.outcome.solution().map_or(&[], |solution| solution.values()),
        duals: duals.as_ref().map_or(&[], |duals| &duals.rows),
    };
    output.write(ampl::write_sol(&problem, answer).as_bytes()).map_err(|error| Failure::Other(error.to_string()))?;
    // AMPL prints the file's message itself.
    if options.verbose {
        terminal::print(
            message.iter().map(|line| format!("{}\n", terminal::plain(line))).collect::<String>().as_bytes(),
        )?;
    }
    interrupt.check()
}

fn read(file: &dyn Fn(&str) -> PathBuf, options: &Options) -> Result<Problem, Failure> {
    use std::io::Read;

    let (path, mut bytes) = (file("nl"), Vec::new());
    let refusal = |cause: &dyn std::fmt::Display| Failure::usage(input::located(&path, cause));
    input::open(&path)?.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| refusal(&error))?;
    if bytes.len() > MAX_BYTES {
        return Err(refusal(&format_args!("the file is longer than {} MB", MAX_BYTES >> 20)));
    }
    let [columns, rows] = ["col", "row"].map(|extension| fs::read_to_string(file(extension)).ok());
    let request = Request { objective: options.objective, columns: columns.as_deref(), rows: rows.as_deref() };
    let problem = ampl::read_nl(&bytes, request, &psa_formats::Options::new().literal(true));
    let problem = problem.map_err(|error| refusal(&error))?;
    problem.warnings.iter().for_each(|warning| terminal::warning(input::located(&path, warning)));
    Ok(problem)
}

/// Modelling systems send whatever values their variables have, so a guess that is not feasible is no fault.
fn solve(problem: &Problem, options: &Options, settings: &dyn Fn() -> Settings) -> Result<Report, Error> {
    let display = options.verbose.then(ProgressDisplay::default);
    let guess = problem
        .start
        .iter()
        .filter(|_| options.warm_start)
        .map(|start| Vec::from_iter(start.iter().cloned().map(Some)));
    let start = guess.filter_map(|guess| psa_pilp::complete_guess(&problem.model, &guess, &settings()).ok()).next();
    let settings = start.into_iter().fold(settings(), Settings::start);
    match &display {
        Some(display) => psa_pilp::solve_observed(&problem.model, &settings, display),
        None => psa_pilp::solve(&problem.model, &settings),
    }
}

/// AMPL's `solve_result_num`. Among the limits, those from 470 have no solution.
fn code(outcome: &Outcome) -> u16 {
    match outcome {
        Outcome::Optimal(_) => 0,
        Outcome::Limit(limit) if limit.reason == Reason::Gap => 1,
        Outcome::Infeasible => 200,
        Outcome::Unbounded => 300,
        Outcome::Limit(limit) if limit.incumbent.is_some() => 400,
        Outcome::Limit(_) => 470,
    }
}

fn ending(outcome: &Outcome) -> String {
    let value = |label: &str, number: Option<&Number>| number.map(|number| format!("; {label} {}", number.to_f64()));
    let objective = value("objective", outcome.solution().map(|solution| solution.objective())).unwrap_or_default();
    match outcome {
        Outcome::Optimal(_) => format!("optimal solution{objective}"),
        Outcome::Infeasible | Outcome::Unbounded => format!("{} problem", outcome.status()),
        Outcome::Limit(limit) => {
            format!(
                "{}{objective}{}",
                failure::cause(limit.reason),
                value("bound", outcome.bound()).unwrap_or_default()
            )
        }
    }
}
