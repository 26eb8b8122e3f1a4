//! `psa why`.

use std::time::Instant;

use psa_pilp::Settings;

use crate::failure::Failure;
use crate::input::Input;
use crate::interrupt::Interrupt;
use crate::limits::Limits;
use crate::progress::ProgressDisplay;
use crate::report::Detail;
use crate::why::{Explanation, Question};
use crate::{reading, terminal};

/// Say why a model is infeasible or unbounded, or why its optimum is as it is
#[derive(clap::Args)]
#[command(after_help = "Examples:
  psa why roster.lp                      the rows that conflict, and the least change that mends them
  psa why projects.xlsx \"Solar roof\"     what it costs to have this item otherwise
  psa why projects.xlsx Cost             the least loosening of this limit that buys anything")]
pub struct Args {
    #[command(flatten)]
    input: Input,
    /// A variable or an item, or a row or a limit
    #[arg(value_name = "NAME")]
    name: Option<String>,
    /// Use at most this many threads [default: all cores]
    #[arg(long, value_name = "N", value_parser = super::threads_parser(), allow_negative_numbers = true)]
    threads: Option<u16>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    reading: reading::Args,
    /// Print one JSON object, and nothing else
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// List every term, bound and change, with nothing rounded
    #[arg(long, help_heading = "Output")]
    full: bool,
    /// Show no progress
    #[arg(short, long, help_heading = "Output")]
    quiet: bool,
}

pub fn run(args: &Args, interrupt: &Interrupt) -> Result<(), Failure> {
    let (models, table) = args.input.read_with_table(psa_formats::Options::new())?.unwrap_or_default();
    args.input.require_one(&models)?;
    let question = Question::new(&models[0], table.as_ref(), args.name.as_deref())?;

    let (began, threads) = (Instant::now(), args.threads.unwrap_or(0).into());
    let settings = Settings::new().threads(threads).statistics(false).stop_handle(interrupt.defer());
    let limited = || args.limits.apply(settings.clone(), began.elapsed());
    let display = ProgressDisplay::default();
    let observer: &dyn psa_pilp::Observer = if args.quiet { &() } else { &display };
    let mut report = psa_pilp::solve_observed(&models[0], &limited().reading(args.reading.reading()), observer)?;
    drop(display);
    report.notes.splice(..0, table.iter().flat_map(|table| table.notes().iter().cloned()));

    let explanation = Explanation::new(&question, &report, &limited)?;
    let printed = match args.json {
        true => terminal::print(&explanation.json()),
        false => terminal::print_styled(&explanation.text(if args.full { Detail::Full } else { Detail::Brief })),
    };
    interrupt.check().and(printed)
}
