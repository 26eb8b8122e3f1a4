//! `psa explain`.

use std::ops::ControlFlow;
use std::time::Duration;

use psa_pilp::{Settings, study};

use crate::failure::Failure;
use crate::input::Input;
use crate::interrupt::Interrupt;
use crate::limits::Limits;
use crate::report::{Detail, Story};
use crate::{reading, terminal};

/// Tell the paper's sweep step by step: levels, ranges, fixings, splits and candidates
#[derive(clap::Args)]
#[command(after_help = "Examples:
  psa explain model.lp
  psa explain items.csv --steps 0 --full | less

This is the paper's algorithm as printed, on a pure integer program as given. `psa solve` is far faster.")]
pub struct Args {
    /// Stop after this many steps; 0 for no limit
    #[arg(long, value_name = "N", default_value_t = 100, allow_negative_numbers = true)]
    steps: usize,
    /// Name every variable at every step, with nothing rounded
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    reading: reading::Args,
}

pub fn run(args: &Args, interrupt: &Interrupt) -> Result<(), Failure> {
    let (model, notes) = args.reading.read_one(&args.input, args.limits.apply(Settings::new(), Duration::ZERO))?;
    reading::tell(&notes);
    let settings = args.limits.apply(Settings::new().stop_handle(interrupt.defer()), Duration::ZERO);
    let mut story = Story::new(&model, if args.full { Detail::Full } else { Detail::Brief });
    let (mut told, mut cut_short, mut printed) = (0, false, Ok(()));
    let outcome = study::sweep(&model, &settings, |step| {
        cut_short = args.steps > 0 && told == args.steps;
        if !cut_short {
            told += 1;
            printed = terminal::print_styled(&story.tell(step));
        }
        if cut_short || printed.is_err() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })?;
    let printed = printed.and_then(|()| terminal::print_styled(&story.end(&outcome, cut_short.then_some(told))));
    interrupt.check().and(printed)
}
