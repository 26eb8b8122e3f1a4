//! Text for people. Nothing here panics on a closed stream, and every text from a file passes through [`plain()`].
//! No stream is locked across an allocation, so the last words of a run that is out of memory can be written.

mod plain;
mod table;

use std::fmt::Display;
use std::io::{self, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};

pub use plain::plain;
pub use table::{Table, grid};

use crate::failure::Failure;
use crate::launcher;

pub const HEADING: Style = Style::new().bold();
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
pub const BAD: Style = AnsiColor::Red.on_default().bold();

/// Turns the styles off under a launcher, unless `CLICOLOR_FORCE` asks for them.
pub fn choose_styles() {
    if launcher::may_fake_a_terminal() && std::env::var_os("CLICOLOR_FORCE").is_none_or(|value| value.is_empty()) {
        ColorChoice::Never.write_global();
    }
}

/// Writes to standard output, in one call.
pub fn print(bytes: &[u8]) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush()).map_err(Failure::printing)
}

/// Like [`print()`], but drops the styles in a pipe and under `NO_COLOR`.
pub fn print_styled(text: &str) -> Result<(), Failure> {
    match AutoStream::choice(&io::stdout()) {
        ColorChoice::Never => print(anstream::adapter::strip_str(text).to_string().as_bytes()),
        choice => AutoStream::new(io::stdout(), choice).write_all(text.as_bytes()).map_err(Failure::printing),
    }
}

/// Writes a line to standard error. If that is closed there is nobody to tell, and the work goes on.
pub fn note(line: impl Display) {
    let line = format!("{line}\n");
    match AutoStream::choice(&io::stderr()) {
        ColorChoice::Never => bare_note(&anstream::adapter::strip_str(&line).to_string()),
        choice => _ = AutoStream::new(io::stderr(), choice).write_all(line.as_bytes()),
    }
}

/// Writes to standard error as it stands, without allocating.
pub fn bare_note(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn warning(message: impl Display) {
    note(format_args!("{DOUBTFUL}warning:{DOUBTFUL:#} {}", plain(&message.to_string())));
}

pub fn error(message: impl Display) {
    note(format_args!("{BAD}error:{BAD:#} {}", plain(&message.to_string())));
}

/// `1 row`, `2 rows`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Says what went wrong, if that has not been said.
pub fn tell(failure: &Failure) {
    if let Failure::Usage(message) | Failure::Other(message) = failure {
        error(message);
    }
}
