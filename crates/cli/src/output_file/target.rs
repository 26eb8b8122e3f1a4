//! What a path leads to. Names prove nothing, so the files themselves are compared.

use std::fs::{self, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// Linux gives up after as many.
const MOST_LINKS: usize = 40;

pub enum Target {
    /// A regular file or the place for one, with every link followed.
    Regular(PathBuf),
    /// A device, a pipe or a descriptor that the caller has opened. It is appended to.
    Stream,
    /// Opened a second time, a redirected standard stream would have a second position, and overwrite itself.
    StandardOutput,
    StandardError,
}

impl Target {
    pub fn of(path: &Path) -> io::Result<Target> {
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => Err(io::Error::other("it is a folder")),
            Ok(found) if is_behind(&found, io::stdout()) => Ok(Target::StandardOutput),
            Ok(found) if is_behind(&found, io::stderr()) => Ok(Target::StandardError),
            Ok(found) if !found.is_file() => check_stream(path, &found).map(|()| Target::Stream),
            Ok(found) => match follow_links(path)? {
                file if is_descriptor(&file) => check_stream(path, &found).map(|()| Target::Stream),
                file => Ok(Target::Regular(file)),
            },
            Err(error) if error.kind() == ErrorKind::NotFound => match follow_links(path)? {
                file if is_descriptor(&file) => Err(io::Error::other("that descriptor is not open")),
                file => Ok(Target::Regular(file)),
            },
            Err(error) => Err(error),
        }
    }
}

/// The absolute path without links, to a file that need not exist. It stops at a descriptor.
pub fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        let text = path.to_string_lossy();
        let name = path.file_name().filter(|name| text.ends_with(&*name.to_string_lossy()));
        let name = name.ok_or_else(|| io::Error::other("it names a folder, not a file"))?;
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let folder = fs::canonicalize(folder).map_err(|error| match error.kind() {
            ErrorKind::NotFound => io::Error::other("its folder does not exist"),
            _ => error,
        })?;
        let file = folder.join(name);
        match fs::read_link(&file) {
            Ok(next) if !is_descriptor(&file) => path = folder.join(next),
            _ => return Ok(file),
        }
    }
    Err(io::Error::other("its links form a loop"))
}

/// Whether a path whose folder has no links is `/dev/fd/N`, or `/proc/PID/fd/N` as that is on Linux.
fn is_descriptor(file: &Path) -> bool {
    let holds_descriptors = |folder: &Path| folder.starts_with("/proc") && folder.ends_with("fd");
    file.parent().is_some_and(|folder| folder == Path::new("/dev/fd") || holds_descriptors(folder))
}

#[cfg(unix)]
fn identity(file: &Metadata) -> (u64, u64) {
    use std::os::unix::fs::MetadataExt;

    (file.dev(), file.ino())
}

#[cfg(unix)]
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((fs::metadata(a), fs::metadata(b)), (Ok(a), Ok(b)) if identity(&a) == identity(&b))
}

#[cfg(unix)]
fn is_behind(file: &Metadata, stream: impl std::os::fd::AsFd) -> bool {
    let behind = stream.as_fd().try_clone_to_owned().and_then(|copy| fs::File::from(copy).metadata());
    behind.is_ok_and(|behind| identity(&behind) == identity(file))
}

/// To open a named pipe would wait for its reader, and to close it again would send that reader away.
#[cfg(unix)]
fn check_stream(path: &Path, found: &Metadata) -> io::Result<()> {
    if std::os::unix::fs::FileTypeExt::is_socket(&found.file_type()) {
        return Err(io::Error::other("it is a socket"));
    }
    Ok(rustix::fs::access(path, rustix::fs::Access::WRITE_OK)?)
}

#[cfg(not(unix))]
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((fs::canonicalize(a), fs::canonicalize(b)), (Ok(a), Ok(b)) if a == b)
}

#[cfg(not(unix))]
fn is_behind<S>(_: &Metadata, _: S) -> bool {
    false
}

#[cfg(not(unix))]
fn check_stream(_: &Path, _: &Metadata) -> io::Result<()> {
    Ok(())
}
