//! `--checkpoint`: the file that a solve resumes from, and saves to.

mod lock;

use std::fs::{self, TryLockError};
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
use lock::Lock;

pub const HEADING: &str = "Long runs";
/// The bytes that all checkpoints of one version begin with.
const VERSIONED_START: usize = "psa-checkpoint 1 ".len();

#[derive(clap::Args)]
#[group(id = "checkpoints")]
pub struct Args {
    /// Save progress to this file, and resume from it if it exists
    #[arg(long, value_name = "PATH", help_heading = HEADING)]
    pub checkpoint: Option<PathBuf>,
    /// The time between saves. A limit, Ctrl-C and a signal such as SIGTERM save too
    #[arg(long, value_name = "SECONDS", default_value = "60", requires = "checkpoint", help_heading = HEADING)]
    #[arg(value_parser = parse_seconds, allow_negative_numbers = true)]
    checkpoint_every: Duration,
}

/// A checkpoint file that this run has locked.
pub struct CheckpointFile {
    path: PathBuf,
    file: OutputFile,
    every: Duration,
    /// What it held at the start.
    found: Option<Checkpoint>,
    /// The first line of what it holds, as far as this run knows. That line has a digest of the rest.
    header: Mutex<Vec<u8>>,
    /// Why the latest save failed, if it did.
    trouble: Mutex<Option<String>>,
    _lock: Option<Lock>,
}

impl Args {
    pub fn is_given(&self) -> bool {
        self.checkpoint.is_some()
    }

    pub fn open(&self, input: &Input, solution: Option<&OutputFile>) -> Result<Option<CheckpointFile>, Failure> {
        let Some(path) = &self.checkpoint else { return Ok(None) };
        let file = input.prepare_output(path)?;
        if file.regular_file().zip(solution).is_some_and(|(place, solution)| solution.overwrites(place)) {
            return Err(unfit(path, "it is the --solution file too"));
        }
        CheckpointFile::take(path, file, self.checkpoint_every).map(Some)
    }
}

fn unfit(path: &Path, cause: &str) -> Failure {
    Failure::usage(format!("cannot keep a checkpoint in {}: {cause}", path.display()))
}

impl CheckpointFile {
    /// Tries the path out, locks it and reads what is there.
    pub fn open(path: &Path, every: Duration) -> Result<CheckpointFile, Failure> {
        CheckpointFile::take(path, OutputFile::prepare(path).map_err(Failure::usage)?, every)
    }

    fn take(path: &Path, file: OutputFile, every: Duration) -> Result<CheckpointFile, Failure> {
        let unfit = |cause: &str| unfit(path, cause);
        let Some((place, lock_file)) = file.regular_file().zip(file.companion("lock")) else {
            return Err(unfit(if path.is_file() { "other output goes there" } else { "it is not a regular file" }));
        };
        file.require_drafts().map_err(|error| unfit(&format!("no file can be made in its folder: {error}")))?;
        let lock = match Lock::take(&lock_file, place) {
            Ok(lock) => Some(lock),
            Err(TryLockError::WouldBlock) => return Err(unfit("another run is using it")),
            Err(TryLockError::Error(error)) => {
                let path = path.display();
                terminal::warning(format_args!("cannot lock {path}, so a second run will not be refused: {error}"));
                None
            }
        };
        let (found, header) = read(path, &file)?.unzip();
        for draft in file.drafts() {
            let _ = fs::remove_file(draft);
        }
        Ok(CheckpointFile {
            path: path.into(),
            file,
            every,
            found,
            header: Mutex::new(header.unwrap_or_default()),
            trouble: Mutex::default(),
            _lock: lock,
        })
    }
}

/// The checkpoint and its header, if there is a file.
fn read(path: &Path, file: &OutputFile) -> Result<Option<(Checkpoint, Vec<u8>)>, Failure> {
    let bytes = match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        read => read.map_err(|error| Failure::usage(format!("cannot read {}: {error}", path.display())))?,
    };
    let damage = match Checkpoint::from_bytes(&bytes) {
        Ok(checkpoint) => return Ok(Some((checkpoint, header(&bytes)))),
        Err(damage) => damage,
    };
    // A kill has torn a file that had to be overwritten in place, if it is a checkpoint and a whole draft is left.
    let mut drafts = file.drafts().into_iter().filter_map(|draft| fs::read(draft).ok());
    let whole = drafts.find_map(|draft| Some((Checkpoint::from_bytes(&draft).ok()?, draft)));
    let whole = whole.filter(|(_, draft)| bytes.starts_with(&draft[..VERSIONED_START]));
    let (checkpoint, draft) = whole.ok_or_else(|| refusal(path, &damage))?;
    file.write(&draft).map_err(Failure::usage)?;
    Ok(Some((checkpoint, header(&draft))))
}

fn header(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().copied().take_while(|&byte| byte != b'\n').collect()
}

fn refusal(path: &Path, error: &CheckpointError) -> Failure {
    Failure::usage(format!(
        "cannot resume from {}: {error}. The file is untouched; to start afresh, remove it or name another",
        path.display()
    ))
}

impl CheckpointFile {
    /// Settings that resume from what the file held, and save at its interval.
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

    /// Not every file system has locks that reach other machines. There, the first of two runs to save keeps the file.
    fn write(&self, checkpoint: &Checkpoint) -> Result<(), String> {
        let mut known = self.header.lock().unwrap_or_else(PoisonError::into_inner);
        let is_foreign = |present: Vec<u8>| header(&present) != *known && Checkpoint::from_bytes(&present).is_ok();
        if fs::read(&self.path).is_ok_and(is_foreign) {
            return Err(format!("cannot write {}: another run has saved its checkpoint there", self.path.display()));
        }
        let bytes = checkpoint.to_bytes();
        self.file.write(&bytes).map_err(|error| error.to_string())?;
        *known = header(&bytes);
        Ok(())
    }

    /// Fails if the file does not hold the latest checkpoint.
    pub fn check(&self) -> Result<(), Failure> {
        let trouble = self.trouble.lock().unwrap_or_else(PoisonError::into_inner).clone();
        trouble.map_or(Ok(()), |cause| Err(Failure::Other(format!("the last checkpoint was not saved: {cause}"))))
    }
}
