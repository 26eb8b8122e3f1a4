//! `psa plot`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use psa_pilp::study::{self, Range, Reach, Unfinished};
use psa_pilp::{Model, Number, Outcome, Sense, Settings, Var};

use crate::choice::{self, parse_level};
use crate::failure::Failure;
use crate::failure::cause;
use crate::input::Input;
use crate::interrupt::Interrupt;
use crate::limits::Limits;
use crate::picture::{self, Panel};
use crate::reading;
use crate::terminal::{self, counted};

/// Two rows of panels, which fit a screen.
const DEFAULT_PANELS: usize = 6;
/// A sweep of up to this many levels is drawn whole.
const DEFAULT_LEVELS: i64 = 3;
/// The search for a default level ends after this long: a better level against a longer wait.
const SEARCH_TIME: Duration = Duration::from_secs(10);

/// Draw the projections as an SVG picture, crossed by a level
#[derive(clap::Args)]
#[command(after_help = "Examples:
  psa plot model.lp --out projections.svg
  psa plot items.csv --level 59000,58900 --variables tent,stove --out projections.svg")]
pub struct Args {
    /// One or more objective values [default: the optimum, and the levels before it if the sweep has at most 3]
    #[arg(long, value_name = "Z", value_parser = parse_level, value_delimiter = ',', allow_hyphen_values = true)]
    level: Vec<Number>,
    /// The variables to draw [default: up to 6, first those that the last level does not force]
    #[arg(long, value_name = "A,B")]
    variables: Vec<String>,
    /// The picture to write
    #[arg(long, value_name = "P.svg")]
    out: PathBuf,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    reading: reading::Args,
}

pub fn run(args: &Args, interrupt: &Interrupt) -> Result<(), Failure> {
    if args.out.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        return Err(Failure::usage(format!("cannot write {}: expected a name that ends in .svg", args.out.display())));
    }
    let file = args.input.prepare_output(&args.out)?;
    let (model, notes) = args.reading.read_one(&args.input, args.limits.apply(Settings::new(), Duration::ZERO))?;
    reading::tell(&notes);
    let named = choice::named(&model, &args.variables)?;
    let start = Instant::now();
    let settings = || args.limits.apply(Settings::new(), start.elapsed());

    let levels = if args.level.is_empty() { default_levels(&model, args.limits)? } else { args.level.clone() };
    let variables = named.map_or_else(|| default_variables(&model, levels.last(), &settings), Ok)?;
    let mut panels = Vec::new();
    for &variable in &variables {
        let corners = study::projection(&model, variable, &levels, &settings())?;
        panels.push(Panel { variable: &model.variables()[variable.index()], corners, ranges: Vec::new() });
    }
    if panels.first().is_none_or(|panel| panel.corners.is_empty()) {
        let why = if panels.is_empty() { "the model has no variables" } else { "the LP relaxation is infeasible" };
        return Err(Failure::Other(format!("there is nothing to draw: {why}")));
    }
    for level in &levels {
        let ranges = study::ranges(&model, &variables, level, Reach::Exactly, &settings())?;
        panels.iter_mut().zip(ranges).for_each(|(panel, range)| panel.ranges.push(range));
    }
    let svg = picture::draw(&model, &levels, &panels).map_err(|error| Failure::Other(error.to_string()))?;
    interrupt.defer();
    file.write(svg.as_bytes()).map_err(|error| Failure::Other(error.to_string()))?;
    if args.variables.is_empty() && variables.len() < model.variables().len() {
        let all = counted(model.variables().len(), "variable");
        terminal::note(format_args!("drew {} of {all}; --variables chooses others", variables.len()));
    }
    interrupt.check()
}

fn default_levels(model: &Model, limits: Limits) -> Result<Vec<Number>, Failure> {
    let time = limits.time().map_or(SEARCH_TIME, |limit| SEARCH_TIME.min(limit / 2));
    let report = psa_pilp::solve(model, &limits.apply(Settings::new(), Duration::ZERO).time_limit(time))?;
    let Some(best) = report.outcome.solution().map(|best| best.objective()) else {
        let why = match &report.outcome {
            Outcome::Limit(limit) => format!("{} before a solution was found", cause(limit.reason)),
            outcome => format!("the model is {}", outcome.status()),
        };
        terminal::warning(format_args!("{why}, so no level is drawn; --level chooses one"));
        return Ok(Vec::new());
    };
    if let Outcome::Limit(_) = report.outcome {
        terminal::warning(format_args!("the level drawn, {best}, is the best found and may not be the optimum"));
    }
    let count = report.levels.as_ref().and_then(Number::to_i64).filter(|count| *count <= DEFAULT_LEVELS).unwrap_or(1);
    let step = study::objective_step(model).unwrap_or_default();
    let better = if model.sense() == Sense::Maximize { step } else { -step };
    Ok((0..count).rev().map(|k| best + &better * Number::from(k)).collect())
}

/// The first few variables that the level does not force, made up with others, in the model's order.
fn default_variables(
    model: &Model,
    level: Option<&Number>,
    settings: &dyn Fn() -> Settings,
) -> Result<Vec<Var>, Unfinished> {
    let (all, mut chosen) = (choice::all(model), Vec::new());
    let mut rest = &all[..];
    while let Some(level) = level.filter(|_| all.len() > DEFAULT_PANELS && chosen.len() < DEFAULT_PANELS)
        && !rest.is_empty()
    {
        // Each round looks at several times as many, so a level that leaves most of them open costs little.
        let batch;
        (batch, rest) = rest.split_at(rest.len().min(8 * (all.len() - rest.len()).max(1)));
        let ranges = study::ranges(model, batch, level, Reach::Exactly, &settings())?;
        chosen.extend(batch.iter().zip(ranges).filter(|x| !matches!(x.1, Range::Single(_))).map(|x| *x.0));
    }
    chosen.truncate(DEFAULT_PANELS);
    let others =
        Vec::from_iter(all.into_iter().filter(|var| !chosen.contains(var)).take(DEFAULT_PANELS - chosen.len()));
    chosen.extend(others);
    chosen.sort_by_key(|var| var.index());
    Ok(chosen)
}
