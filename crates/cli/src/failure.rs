//! The ways a command ends other than with exit status 0.

use std::fmt::Display;
use std::io;

use psa_pilp::Reason;
use psa_pilp::study::Unfinished;

/// The shell's status for a process that a signal has ended is this plus the signal's number.
const SIGNALLED: i32 = 128;
/// The status after a failed allocation.
pub const OUT_OF_MEMORY: i32 = 1;

/// Why a command ends.
#[derive(Debug)]
pub enum Failure {
    /// A bad call, or a file that cannot be read or is not supported.
    Usage(String),
    /// Anything else that went wrong.
    Other(String),
    /// `psa check` has printed why the solution or the certificate does not pass.
    Rejected,
    /// This signal came, and the incumbent has been printed.
    Signalled(i32),
    /// The reader of standard output has seen enough, as `head` does.
    PipeClosed,
}

impl Failure {
    /// A bad call, with this message.
    pub fn usage(message: impl Display) -> Failure {
        Failure::Usage(message.to_string())
    }

    /// The failure to write to standard output.
    pub fn printing(error: io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::PipeClosed,
            _ => Failure::Other(format!("cannot write to standard output: {error}")),
        }
    }

    /// What the process exits with.
    pub fn exit_status(&self) -> i32 {
        match self {
            Failure::PipeClosed => 0,
            Failure::Other(_) | Failure::Rejected => 1,
            Failure::Usage(_) => 2,
            Failure::Signalled(signal) => SIGNALLED + signal,
        }
    }
}

impl From<psa_pilp::Error> for Failure {
    fn from(error: psa_pilp::Error) -> Failure {
        match error {
            psa_pilp::Error::Internal(_) => Failure::Other(error.to_string()),
            _ => Failure::usage(error),
        }
    }
}

impl From<Unfinished> for Failure {
    fn from(unfinished: Unfinished) -> Failure {
        match unfinished {
            Unfinished::Stopped(reason) => Failure::Other(format!("there is no result: {}", cause(reason))),
            Unfinished::Failed(error) => error.into(),
        }
    }
}

/// A limit, in words.
pub fn cause(reason: Reason) -> &'static str {
    match reason {
        Reason::Time => "the time ran out",
        Reason::Memory => "the memory ran out",
        Reason::Gap => "the solution is within the gap",
        Reason::Interrupt => "interrupted",
        other => other.name(),
    }
}
