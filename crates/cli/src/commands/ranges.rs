//! `psa ranges`.

use std::time::Duration;

use psa_pilp::study::{self, Reach, Unfinished};
use psa_pilp::{Number, Settings};

use crate::choice::{self, parse_level};
use crate::failure::Failure;
use crate::input::Input;
use crate::limits::Limits;
use crate::report::{Detail, Ranges, json};
use crate::{reading, terminal};

/// Show which variables a level forces, and which it leaves open
#[derive(clap::Args)]
#[command(after_help = "Examples:
  psa ranges model.lp --level 11
  psa ranges items.csv --level 59000 --at-least --json

No solution at the level has a value outside a range. A value inside need not belong to any solution.")]
pub struct Args {
    /// The objective value, in the model's own units
    #[arg(long, value_name = "Z", value_parser = parse_level, allow_hyphen_values = true)]
    level: Number,
    /// At that level or better: higher in a maximisation, lower in a minimisation
    #[arg(long)]
    at_least: bool,
    /// Only these variables
    #[arg(long, value_name = "A,B")]
    variables: Vec<String>,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    reading: reading::Args,
    /// Print one JSON object, and nothing else
    #[arg(long, help_heading = "Output")]
    json: bool,
    /// List every variable, with nothing rounded
    #[arg(long, help_heading = "Output")]
    full: bool,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let settings = args.limits.apply(Settings::new(), Duration::ZERO);
    let (model, notes) = args.reading.read_one(&args.input, settings.clone())?;
    let variables = choice::named(&model, &args.variables)?.unwrap_or_else(|| choice::all(&model));
    let reach = if args.at_least { Reach::OrBetter } else { Reach::Exactly };
    let found = match study::ranges(&model, &variables, &args.level, reach, &settings) {
        Ok(ranges) => Ok(variables.into_iter().zip(ranges).collect()),
        Err(Unfinished::Stopped(reason)) => Err(reason),
        Err(Unfinished::Failed(error)) => return Err(error.into()),
    };
    let ranges = Ranges { model: &model, notes: &notes, level: &args.level, reach, found };
    match args.json {
        true => terminal::print(&json::ranges(&ranges)),
        false => terminal::print_styled(&ranges.text(if args.full { Detail::Full } else { Detail::Brief })),
    }
}
