//! Files that appear whole or not at all. `xtask` compiles this module too, so it uses nothing else of this crate.
//!
//! A path may be written where the shell's `>` may write it, and the file keeps what `>` would leave it: its links, its
//! owner and its permissions.

mod draft;
mod target;

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use draft::Draft;
use target::Target;

/// A path that was found writable before the work that fills it began.
pub struct OutputFile {
    given: PathBuf,
    target: Target,
}

impl OutputFile {
    /// Tries the path out, and leaves nothing behind.
    pub fn prepare(path: &Path) -> io::Result<OutputFile> {
        let attempt = || {
            let target = Target::of(path)?;
            if let Target::Regular(file) = &target
                && open_existing(file)?.is_none()
            {
                Draft::beside(file)?;
            }
            Ok(OutputFile { given: path.into(), target })
        };
        attempt().map_err(|error| explain(path, error))
    }

    /// Where the bytes go, unless that is a stream.
    pub fn regular_file(&self) -> Option<&Path> {
        if let Target::Regular(file) = &self.target { Some(file) } else { None }
    }

    /// Whether writing this would change the regular file at `other`, by whatever name, or make it.
    pub fn overwrites(&self, other: &Path) -> bool {
        let is_future_file = || target::follow_links(other).is_ok_and(|other| self.regular_file() == Some(&other));
        (other.is_file() && target::is_same_file(&self.given, other)) || is_future_file()
    }

    /// The hidden file that belongs to this one and serves a `purpose`.
    pub fn companion(&self, purpose: &str) -> Option<PathBuf> {
        self.regular_file().map(|file| file.with_file_name(draft::hidden_name(file, purpose)))
    }

    /// The drafts that a process leaves behind when it is killed in the middle of a write.
    pub fn drafts(&self) -> Vec<PathBuf> {
        self.regular_file().map(draft::left_beside).unwrap_or_default()
    }

    /// Fails unless a write can go through a draft, and so survives a kill.
    pub fn require_drafts(&self) -> io::Result<()> {
        self.regular_file().map(Draft::beside).transpose().map(drop)
    }

    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        let attempt = || match &self.target {
            Target::Regular(file) => replace(file, bytes),
            Target::Stream => OpenOptions::new().append(true).open(&self.given)?.write_all(bytes),
            Target::StandardOutput => match io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()) {
                // Its reader has seen enough, as `head` does.
                Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
                written => written,
            },
            Target::StandardError => io::stderr().write_all(bytes),
        };
        attempt().map_err(|error| explain(&self.given, error))
    }

    /// Like [`write`](Self::write), for a content that is too long to hold. If `fill` fails, a regular file is unchanged.
    pub fn stream<E: From<io::Error>>(&self, fill: impl FnOnce(&mut dyn Write) -> Result<(), E>) -> Result<(), E> {
        let file = match &self.target {
            Target::Regular(file) => file,
            Target::Stream => return fill(&mut OpenOptions::new().append(true).open(&self.given)?),
            Target::StandardOutput => return fill(&mut io::stdout()),
            Target::StandardError => return fill(&mut io::stderr()),
        };
        let old = open_existing(file)?;
        let mut draft = Draft::beside(file).or_else(|_| Draft::beside(&std::env::temp_dir().join("psa")))?;
        let can_stand_in = old.as_ref().is_none_or(|old| draft.take_after(old));
        fill(draft.file())?;
        draft.fill(&[])?;
        let renamed = if can_stand_in { draft.rename(file) } else { Err((ErrorKind::Other.into(), draft)) };
        let Err((error, mut draft)) = renamed else { return Ok(()) };
        let mut old = old.ok_or(error)?;
        draft.file().rewind()?;
        let length = io::copy(draft.file(), &mut old)?;
        Ok(old.set_len(length).and_then(|()| old.sync_data())?)
    }
}

/// Opens a file as `>` does, without emptying it. Linux guards the files in a sticky folder only against `O_CREAT`.
fn open_existing(file: &Path) -> io::Result<Option<File>> {
    match fs::metadata(file) {
        Ok(found) if found.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Ok(_) => OpenOptions::new().write(true).create(true).truncate(false).open(file).map(Some),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// Renames a draft over the file if nothing is lost by that. Otherwise it overwrites the file, and the draft keeps the
/// new content safe meanwhile.
fn replace(file: &Path, bytes: &[u8]) -> io::Result<()> {
    let Some(mut old) = open_existing(file)? else {
        let mut draft = Draft::beside(file)?;
        draft.fill(bytes)?;
        return draft.rename(file).map_err(|(error, _)| error);
    };
    let mut draft = match Draft::beside(file) {
        Err(error) if matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) => {
            return overwrite(&mut old, bytes);
        }
        draft => draft?,
    };
    let can_stand_in = draft.take_after(&old);
    draft.fill(bytes)?;
    if can_stand_in {
        // This fails on a file that is mounted by itself, as in a container.
        match draft.rename(file) {
            Ok(()) => return Ok(()),
            Err((_, kept)) => draft = kept,
        }
    }
    draft::sync_folder(file);
    let written = overwrite(&mut old, bytes);
    drop(draft);
    written
}

/// Writes the end first, so that a full disk or a limit on sizes strikes before any old byte is lost.
fn overwrite(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    let old_length = file.metadata()?.len();
    let (head, tail) = bytes.split_at(old_length.min(bytes.len().saturating_sub(1) as u64) as usize);
    file.seek(SeekFrom::Start(head.len() as u64))?;
    file.write_all(tail).inspect_err(|_| _ = file.set_len(old_length))?;
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_data()
}

fn explain(path: &Path, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
}
