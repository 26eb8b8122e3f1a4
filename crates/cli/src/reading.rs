//! The flags that say how a model's numbers are read.

use psa_pilp::{Model, Number, Reading, Settings, study};

use crate::failure::Failure;
use crate::input::Input;
use crate::terminal;

#[derive(clap::Args)]
#[group(id = "numbers")]
pub struct Args {
    /// Read every number by its digits, however long or large: 0.333333333333 is not 1/3, and 1e20 is finite
    #[arg(long, help_heading = crate::input::HEADING)]
    pub literal: bool,
    /// Widen each side of every row by exactly E; the result is exact for the widened model
    #[arg(long, value_name = "E", value_parser = parse_tolerance, allow_negative_numbers = true)]
    #[arg(help_heading = crate::input::HEADING)]
    tolerance: Option<Number>,
}

fn parse_tolerance(text: &str) -> Result<Number, &'static str> {
    text.parse().ok().filter(|amount: &Number| !amount.is_negative()).ok_or("expected a number from 0 up, such as 1e-6")
}

impl Args {
    pub fn reading(&self) -> Reading {
        let reading = if self.literal { Reading::literal() } else { Reading::meant() };
        self.tolerance.iter().fold(reading, Reading::tolerance)
    }

    /// The input's one model as `psa solve` reads it, and the notes on that. `limits` hold for any LP that this takes.
    pub fn read_one(&self, input: &Input, limits: Settings) -> Result<(Model, Vec<String>), Failure> {
        let written = input.read_one()?;
        let meant = study::as_solved(&written, &limits.reading(self.reading()));
        let notes = meant.notes();
        Ok((meant.into_changed().unwrap_or(written), notes))
    }
}

/// Puts the notes on standard error, for a command whose output has no place for them.
pub fn tell(notes: &[String]) {
    for note in notes {
        terminal::note(format_args!("note: {}", terminal::plain(note)));
    }
}
