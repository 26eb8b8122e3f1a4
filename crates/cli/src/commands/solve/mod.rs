//! `psa solve`.

mod deliver;
mod start;

use std::mem;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use psa_pilp::{
    Checkpoint, Method, Number, Observer, Progress, Reason, Report, Settings, Solution, Technique, Techniques, cluster,
};

use crate::checkpoint::{self, CheckpointFile};
use crate::failure::Failure;
use crate::input::Input;
use crate::interrupt::Interrupt;
use crate::limits::Limits;
use crate::log::Log;
use crate::memory::{self, Latest};
use crate::progress::ProgressDisplay;
use crate::report::{self, json};
use crate::table::Out;
use crate::{ranks, reading, terminal};
use deliver::Outputs;

/// Find a proven optimum, or prove that there is none
#[derive(clap::Args)]
#[command(after_help = "Examples:
  psa solve model.lp
  psa solve mknapcb1.txt --index 3 --json
  psa solve hard.mps --time-limit 60 --gap 0.001 --solution best.sol
  psa solve items.csv --best 5 --differ 4
  psa solve model.lp --certificate model.vipr.gz
  psa solve projects.xlsx --value NPV --limit \"Cost<=500000\" --out chosen.xlsx
  psa solve hard.mps --checkpoint hard.ckpt
  mpirun -n 9 --oversubscribe --bind-to none psa solve hard.mps --mpi --checkpoint hard.ckpt
  make-model | psa solve - --maximize

Ctrl-C stops the search and prints the best solution so far, with a bound.")]
pub struct Args {
    /// The inspector
    #[arg(long, value_name = "M", default_value = "auto", value_parser = method_parser())]
    method: Method,
    /// Use at most this many threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = super::threads_parser(), allow_negative_numbers = true)]
    threads: Option<u16>,
    #[command(flatten)]
    limits: Limits,
    /// Stop once |bound - objective| <= G * |objective|; 0.01 is one percent
    #[arg(long, value_name = "G", default_value = "0", value_parser = parse_gap, allow_negative_numbers = true)]
    gap: Number,
    /// Find the K best distinct solutions of a pure integer program
    #[arg(long, value_name = "K", value_parser = parse_count, allow_negative_numbers = true)]
    best: Option<usize>,
    /// Make each of those the best that differs from every earlier one in at least D variables
    #[arg(long, value_name = "D", value_parser = parse_count, allow_negative_numbers = true, requires = "best")]
    differ: Option<usize>,
    /// Begin from this solution file. One that is partial or infeasible is mended if that is cheap
    #[arg(long, value_name = "PATH")]
    start: Option<PathBuf>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    reading: reading::Args,
    /// Write the solution to this file, in MIPLIB's .sol form
    #[arg(long, value_name = "PATH", help_heading = "Output")]
    solution: Option<PathBuf>,
    /// Write a table's chosen rows and their totals to this .xlsx or .csv file
    #[arg(long, value_name = "PATH", help_heading = "Output")]
    out: Option<PathBuf>,
    /// Write a proof of the result to this file, in the VIPR format; gzipped if the name ends in .gz
    #[arg(long, value_name = "PATH", help_heading = "Output")]
    certificate: Option<PathBuf>,
    /// Print one JSON object a line for each instance, and nothing else
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// List every non-zero variable and every row, with nothing rounded
    #[arg(long, help_heading = "Output")]
    full: bool,
    /// Print a table of progress on standard error, and then where the time went
    #[arg(long, help_heading = "Output")]
    log: bool,
    /// Show no progress
    #[arg(short, long, help_heading = "Output")]
    quiet: bool,
    #[command(flatten)]
    checkpoint: checkpoint::Args,
    /// Run as one rank of an MPI job: rank 0 schedules and reports, and the others search
    #[arg(long, help_heading = checkpoint::HEADING)]
    mpi: bool,
    /// Switch these techniques off, to measure what they gain
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', hide = true)]
    without: Vec<Technique>,
}

fn method_parser() -> impl TypedValueParser<Value = Method> {
    let help = |method| match method {
        Method::Auto => Some("choose for each window of levels"),
        Method::Paper => Some("the paper's algorithm as printed; pure integer programs"),
        Method::Split => Some("fix and split on warm LPs; any model"),
        Method::Join => Some("meet in the middle; pure integer programs with few rows"),
        _ => None,
    };
    let names =
        Method::ALL.iter().map(|&method| PossibleValue::new(method.name()).help(help(method).unwrap_or_default()));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Method>())
}

fn parse_gap(text: &str) -> Result<Number, &'static str> {
    text.parse()
        .ok()
        .filter(|gap: &Number| !gap.is_negative())
        .ok_or("expected a number from 0 up, such as 0.01 for 1%")
}

fn parse_count(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|count| *count > 0).ok_or("expected a whole number from 1 up")
}

/// What listens to one solve.
struct Listeners<'a> {
    display: Option<ProgressDisplay>,
    log: Option<&'a Log>,
    checkpoint: Option<&'a CheckpointFile>,
    latest: Latest,
}

impl Observer for Listeners<'_> {
    fn progress(&self, progress: &Progress) {
        self.latest.progress(progress);
        self.display.iter().for_each(|display| display.progress(progress));
        if let Some(log) = self.log {
            log.progress(progress);
        }
    }

    fn incumbent(&self, solution: &Solution) {
        self.latest.incumbent(solution);
    }

    fn search_begins(&self, blank: Report) {
        self.latest.search_begins(blank);
    }

    fn checkpoint(&self, checkpoint: &Checkpoint) {
        self.checkpoint.iter().for_each(|file| file.save(checkpoint));
    }
}

pub fn run(args: &Args, interrupt: &Interrupt) -> Result<(), Failure> {
    args.limits.keep_freed_memory();
    if args.mpi || args.checkpoint.is_given() {
        interrupt.catch_termination();
    }
    let threads = args.threads.unwrap_or(0).into();
    let settings = Settings::new().method(args.method).threads(threads).gap(&args.gap).profile(args.log);
    let settings = settings.techniques(args.without.iter().copied().fold(Techniques::default(), Techniques::without));
    if !args.mpi {
        return solve_file(args, settings, None, interrupt);
    }
    match ranks::join(args.limits.apply(settings.clone(), Duration::ZERO), threads, interrupt)? {
        Some(lead) => solve_file(args, settings, Some(&lead), interrupt),
        None => Ok(()),
    }
}

fn solve_file(
    args: &Args,
    settings: Settings,
    lead: Option<&cluster::Lead>,
    interrupt: &Interrupt,
) -> Result<(), Failure> {
    let outputs = Outputs::prepare(args)?;
    let mut checkpoint = args.checkpoint.open(&args.input, outputs.solution.as_ref())?;
    let watch = args.limits.watch_reading(args.input.path().is_file());
    let Some((models, table)) = args.input.read_with_table(watch.options())? else {
        return print_unread(args, watch.reason());
    };
    if args.out.is_some() {
        Out::require_table(&args.input, table.as_ref())?;
    }
    if outputs.needs_one_instance() || checkpoint.is_some() || args.start.is_some() {
        args.input.require_one(&models)?;
    }

    let settings = settings.reading(args.reading.reading()).stop_handle(interrupt.defer());
    let settings = settings.best(args.best.unwrap_or(1)).differ(args.differ.unwrap_or(1));
    let settings = checkpoint.iter_mut().fold(settings, |settings, file| file.apply(settings));
    let checkpoint = checkpoint.as_ref();
    let mut reading = watch.charge();
    let mut settings = settings;
    if let Some(path) = &args.start {
        let began = Instant::now();
        let point = start::read(path, &args.input, &models[0], &args.limits.apply(settings.clone(), reading))?;
        (settings, reading) = (point.into_iter().fold(settings, Settings::start), reading + began.elapsed());
    }
    let mut tally = Vec::new();
    for model in &models {
        let (spent, content, is_first) = (mem::take(&mut reading), (model, table.as_ref()), tally.is_empty());
        let (log, display) = (args.log.then(Log::default), (!args.quiet && !args.log).then(ProgressDisplay::default));
        let listeners = Listeners { display, log: log.as_ref(), checkpoint, latest: Latest::default() };
        let last_words = || {
            listeners.display.iter().for_each(ProgressDisplay::abandon);
            listeners.latest.take().map_or(Ok(()), |report| outputs.deliver(content, report, is_first, None))
        };
        let limited = args.limits.apply(settings.clone(), spent);
        let solved = memory::with_last_words(&last_words, || match lead {
            Some(lead) => cluster::solve(lead, model, &limited, &listeners),
            None => psa_pilp::solve_observed(model, &limited, &listeners),
        });
        drop(listeners);
        let report = solved.map_err(|error| match checkpoint {
            Some(file) => file.blame(error),
            None => error.into(),
        })?;
        if let Some(log) = log {
            log.finish(&report);
        }
        tally.push((report.outcome.status(), report.elapsed));
        let left = args.limits.apply(settings.clone(), spent + report.elapsed);
        let (delivered, closed) = match outputs.deliver(content, report, is_first, Some(&left)) {
            Err(Failure::PipeClosed) => (Ok(()), Err(Failure::PipeClosed)),
            delivered => (delivered, Ok(())),
        };
        delivered.and(checkpoint.map_or(Ok(()), CheckpointFile::check)).and(interrupt.check()).and(closed)?;
    }
    if tally.len() > 1 && !args.json {
        terminal::print_styled(&report::totals(&tally))?;
    }
    // The system takes the memory back far faster than freeing each name would.
    mem::forget(models);
    Ok(())
}

fn print_unread(args: &Args, reason: Reason) -> Result<(), Failure> {
    let name = args.input.default_name();
    if args.json {
        terminal::print(&json::unread(&name, reason, args.best.is_some()))
    } else {
        terminal::print_styled(&report::unread(&name, reason))
    }
}
