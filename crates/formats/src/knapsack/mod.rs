//! The layouts in which 0-1 knapsack benchmarks are published.

mod instance;
mod layout;
mod many_rows;
mod numbers;
mod one_row;
mod pisinger;

use psa_model::Model;

use crate::Format;
use crate::context::Context;
use crate::error::{ErrorKind, Result};
use instance::Instances;
pub(crate) use layout::{headed_by, layout};
pub(crate) use numbers::{is_comment, is_numbers};

/// The models that were asked for, and how many instances the file holds.
pub(crate) fn read(text: &str, format: Format, context: &Context) -> Result<(Vec<Model>, usize)> {
    let mut instances = Instances::new(context);
    let reader = match format {
        Format::OrLibrary => many_rows::read_orlib,
        Format::OrLibrarySingle => many_rows::read_orlib_single,
        Format::Sac94 => many_rows::read_sac94,
        Format::Kp => one_row::read_kp,
        Format::Jooken => one_row::read_jooken,
        _ => pisinger::read,
    };
    reader(text, &mut instances).map_err(|error| match error.kind() {
        ErrorKind::Stopped => error,
        _ if context.options.format.is_some() => error,
        _ => error.noting(format_args!("read as --format {format}")),
    })?;
    Ok(instances.finish())
}
