//! `--start`: a solution file to begin from.

use std::path::Path;

use psa_formats::Options;
use psa_pilp::{Model, Settings, complete_guess};

use crate::failure::Failure;
use crate::input::{self, Input, located};
use crate::terminal;

/// The point that the file's values give, completed or repaired. If there is none, a warning has said so.
pub fn read(
    path: &Path,
    input: &Input,
    model: &Model,
    settings: &Settings,
) -> Result<Option<Vec<psa_pilp::Number>>, Failure> {
    let options = Options::new().encoding(input.encoding);
    let file = psa_formats::read_solution_with(input::open(path)?, model, &options);
    let guess: Vec<_> =
        file.map_err(|error| Failure::usage(located(path, error)))?.values.into_iter().map(Some).collect();
    let dropped = |cause: &_| terminal::warning(located(path, format_args!("the start is dropped: {cause}")));
    Ok(complete_guess(model, &guess, settings).inspect_err(dropped).ok())
}
