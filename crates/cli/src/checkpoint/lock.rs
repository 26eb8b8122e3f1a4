//! One run at a time on a checkpoint.
//!
//! Each save replaces the checkpoint's file, so the lock is held on an empty file beside it. It is the system's
//! `flock`, which ends with the process however that ends. The file that a killed run leaves behind locks nothing.

use std::fs::{self, File, OpenOptions, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::Duration;

/// `kill` returns before its victim is gone, so a lock that is taken is tried again for half a second.
const TRIES: u32 = 25;
const PAUSE: Duration = Duration::from_millis(20);

/// Dropping it removes its file, and then lets go.
pub struct Lock {
    path: PathBuf,
    _held: File,
    /// The checkpoint itself, if it has hard links. Its other names have lock files of their own.
    _linked: Option<File>,
}

impl Lock {
    /// Locks `checkpoint` through the file at `path`. An error other than `WouldBlock` means that it cannot be known
    /// whether another run has it.
    pub fn take(path: &Path, checkpoint: &Path) -> Result<Lock, TryLockError> {
        for _ in 1..TRIES {
            match Lock::try_once(path, checkpoint) {
                Err(TryLockError::WouldBlock) => sleep(PAUSE),
                settled => return settled,
            }
        }
        Lock::try_once(path, checkpoint)
    }

    fn try_once(path: &Path, checkpoint: &Path) -> Result<Lock, TryLockError> {
        let linked = has_hard_links(checkpoint).then(|| lock(checkpoint)).transpose()?;
        let held = lock(path).inspect_err(|error| {
            // Where there are no locks, nobody holds this file.
            if matches!(error, TryLockError::Error(_)) {
                let _ = fs::remove_file(path);
            }
        })?;
        // The last holder may have removed the file between the opening and the locking.
        if !is_at(&held, path) {
            return Err(TryLockError::WouldBlock);
        }
        Ok(Lock { path: path.into(), _held: held, _linked: linked })
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

fn lock(path: &Path) -> Result<File, TryLockError> {
    // NFS locks only a file that is open for writing. Elsewhere reading is enough, as for another user's file.
    let opened = OpenOptions::new().write(true).create(true).truncate(false).open(path);
    let opened = opened.or_else(|error: io::Error| match error.kind() {
        ErrorKind::PermissionDenied => File::open(path),
        _ => Err(error),
    });
    let file = opened.map_err(TryLockError::Error)?;
    file.try_lock().map(|()| file)
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;

    matches!((file.metadata(), fs::metadata(path)), (Ok(held), Ok(named)) if held.ino() == named.ino())
}

#[cfg(unix)]
fn has_hard_links(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| std::os::unix::fs::MetadataExt::nlink(&found) > 1)
}

#[cfg(not(unix))]
fn is_at(_: &File, path: &Path) -> bool {
    path.exists()
}

#[cfg(not(unix))]
fn has_hard_links(_: &Path) -> bool {
    false
}
