//! Files that appear whole or not at all. `xtask` compiles this module too, so it uses nothing else of this crate.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A draft's name has at most this much of its file's, and then this many random characters.
const NAME_IN_DRAFT: usize = 48;
const RANDOM_IN_DRAFT: usize = 6;

/// A path that was found writable before the work that fills it began.
pub struct OutputFile {
    given: PathBuf,
    target: Target,
}

enum Target {
    /// A regular file, with links followed. A draft is written beside it, and renamed.
    Replaced(PathBuf),
    /// A device or a pipe, which is written in place.
    Stream,
    /// Opened a second time, a redirected standard stream would have a second position, and overwrite itself.
    StandardOutput,
    StandardError,
}

impl OutputFile {
    /// Tries the path out, and leaves nothing behind.
    pub fn prepare(path: &Path) -> io::Result<OutputFile> {
        let target = resolve(path).map_err(|error| explain(path, error))?;
        if let Target::Replaced(file) = &target {
            draft(file).map_err(|error| explain(path, error))?;
        }
        Ok(OutputFile { given: path.into(), target })
    }

    /// Where the bytes go, unless that is a stream.
    pub fn regular_file(&self) -> Option<&Path> {
        if let Target::Replaced(file) = &self.target { Some(file) } else { None }
    }

    /// Clears away this file's drafts, which a process leaves behind when it is killed in the middle of a write.
    pub fn remove_drafts(&self) {
        let Some((file, folder)) = self.regular_file().and_then(|file| Some((file, file.parent()?))) else { return };
        let prefix = draft_prefix(file);
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let name = entry.file_name();
            if name.to_string_lossy().strip_prefix(&prefix).is_some_and(|rest| rest.len() == RANDOM_IN_DRAFT) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }

    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        let attempt = || match &self.target {
            Target::Replaced(file) => {
                let mut draft = draft(file)?;
                draft.as_file_mut().write_all(bytes)?;
                draft.as_file().sync_data()?;
                draft.persist(file).map_err(|failure| failure.error)?;
                // This makes the new name last through a loss of power. Not every file system can sync a folder.
                let _ = file.parent().map(|folder| File::open(folder).and_then(|folder| folder.sync_all()));
                Ok(())
            }
            Target::Stream => OpenOptions::new().append(true).open(&self.given)?.write_all(bytes),
            Target::StandardOutput => io::stdout().write_all(bytes),
            Target::StandardError => io::stderr().write_all(bytes),
        };
        attempt().map_err(|error| explain(&self.given, error))
    }
}

fn resolve(path: &Path) -> io::Result<Target> {
    let names_folder = path.to_string_lossy().ends_with(std::path::is_separator) || path.file_name().is_none();
    match fs::metadata(path) {
        Ok(_) if path == Path::new("/dev/stdout") => Ok(Target::StandardOutput),
        Ok(_) if path == Path::new("/dev/stderr") => Ok(Target::StandardError),
        Ok(found) if found.is_dir() => Err(io::Error::other("it is a folder")),
        Ok(found) if !found.is_file() || path.starts_with("/dev/fd") => Ok(Target::Stream),
        Ok(found) if found.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Ok(_) => fs::canonicalize(path).map(Target::Replaced),
        Err(_) if names_folder => Err(io::Error::other("it names a folder, not a file")),
        Err(error) if error.kind() == io::ErrorKind::NotFound => std::path::absolute(path).map(Target::Replaced),
        Err(error) => Err(error),
    }
}

fn draft_prefix(target: &Path) -> String {
    let name = target.file_name().unwrap_or_default().to_string_lossy();
    format!(".{}.psa-draft-", name.chars().take(NAME_IN_DRAFT).collect::<String>())
}

/// An empty file in the target's folder, with the target's permissions or else those of any new file.
fn draft(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| folder.is_dir());
    let folder = folder.ok_or_else(|| io::Error::other("its folder does not exist"))?;
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let draft =
        tempfile::Builder::new().prefix(&draft_prefix(target)).rand_bytes(RANDOM_IN_DRAFT).make_in(folder, create)?;
    if let Ok(old) = fs::metadata(target) {
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(draft)
}

fn explain(path: &Path, error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
}
