//! `--checkpoint`: the file that a solve resumes from, and saves to.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use psa_pilp::{Checkpoint, CheckpointError, Settings};

use crate::failure::Failure;
use crate::input::Input;
use crate::limits::parse_seconds;
use crate::output_file::OutputFile;
use crate::terminal;

pub const HEADING: &str = "Long runs";

#[derive(clap::Args)]
#[group(id = "checkpoints")]
pub struct Args {
    /// Save progress to this file, and resume from it if it exists
    #[arg(long, value_name = "PATH", help_heading = HEADING)]
    checkpoint: Option<PathBuf>,
    /// The time between saves. A limit, Ctrl-C and SIGTERM save too
    #[arg(long, value_name = "SECONDS", default_value = "60", requires = "checkpoint", help_heading = HEADING)]
    #[arg(value_parser = parse_seconds, allow_negative_numbers = true)]
    checkpoint_every: Duration,
}

pub struct CheckpointFile {
    path: PathBuf,
    file: OutputFile,
    every: Duration,
    /// What it held at the start.
    found: Option<Checkpoint>,
    /// Why the latest save failed, if it did.
    trouble: Mutex<Option<String>>,
}

impl Args {
    pub fn is_given(&self) -> bool {
        self.checkpoint.is_some()
    }

    /// Tries the path out and reads what is there, without changing it.
    pub fn open(&self, input: &Input, solution: Option<&OutputFile>) -> Result<Option<CheckpointFile>, Failure> {
        let Some(path) = &self.checkpoint else { return Ok(None) };
        let file = input.prepare_output(path)?;
        let unfit = |cause: &str| Failure::usage(format!("cannot keep a checkpoint in {}: {cause}", path.display()));
        let place = file.regular_file().ok_or_else(|| unfit("it is not a regular file"))?;
        if solution.and_then(OutputFile::regular_file) == Some(place) {
            return Err(unfit("it is the --solution file too"));
        }
        let found = match fs::read(path) {
            Ok(bytes) => Some(Checkpoint::from_bytes(&bytes).map_err(|error| refusal(path, &error))?),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(Failure::usage(format!("cannot read {}: {error}", path.display()))),
        };
        file.remove_drafts();
        Ok(Some(CheckpointFile {
            path: path.clone(),
            file,
            every: self.checkpoint_every,
            found,
            trouble: Mutex::default(),
        }))
    }
}

fn refusal(path: &Path, error: &CheckpointError) -> Failure {
    Failure::usage(format!(
        "cannot resume from {}: {error}. The file is untouched; to start afresh, remove it or name another",
        path.display()
    ))
}

impl CheckpointFile {
    pub fn apply(&mut self, settings: Settings) -> Settings {
        self.found.take().into_iter().fold(settings.checkpoint_every(self.every), Settings::resume)
    }

    /// A solver's error, with this file's name if it is the cause.
    pub fn blame(&self, error: psa_pilp::Error) -> Failure {
        if let psa_pilp::Error::Checkpoint(cause) = &error { refusal(&self.path, cause) } else { error.into() }
    }

    /// A save that fails must not end a long search, since the next may work. It gets one warning.
    pub fn save(&self, checkpoint: &Checkpoint) {
        let failure = self.write(checkpoint).err();
        let mut trouble = self.trouble.lock().unwrap_or_else(PoisonError::into_inner);
        match &failure {
            Some(cause) if failure != *trouble => terminal::warning(format_args!("{cause}; the file is as it was")),
            None if trouble.is_some() => terminal::note(format_args!("{} is being saved again", self.path.display())),
            _ => {}
        }
        *trouble = failure;
    }

    /// Two runs that began at once may have been given one path. The first to save keeps it.
    fn write(&self, checkpoint: &Checkpoint) -> Result<(), String> {
        let present = fs::read(&self.path).ok().and_then(|bytes| Checkpoint::from_bytes(&bytes).ok());
        if present.is_some_and(|present| !present.is_of_same_search(checkpoint)) {
            return Err(format!(
                "cannot write {}: another search is keeping its checkpoint there",
                self.path.display()
            ));
        }
        self.file.write(&checkpoint.to_bytes()).map_err(|error| error.to_string())
    }

    /// Fails if the file does not hold the latest checkpoint.
    pub fn check(&self) -> Result<(), Failure> {
        let trouble = self.trouble.lock().unwrap_or_else(PoisonError::into_inner).clone();
        trouble.map_or(Ok(()), |cause| Err(Failure::Other(format!("the last checkpoint was not saved: {cause}"))))
    }
}
