//! The new content of a file, in a hidden file beside it.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// A hidden name has at most this many bytes of its file's, so that it stays within the usual 255.
const LONGEST_NAME: usize = 200;
const PURPOSE: &str = "draft-";
const RANDOM_CHARACTERS: usize = 6;

/// Dropping it removes it.
pub struct Draft(NamedTempFile);

/// `.NAME.psa-PURPOSE`. A name that has to be shortened gets a hash, so that two files never share one.
pub fn hidden_name(file: &Path, purpose: &str) -> String {
    let name = file.file_name().unwrap_or_default();
    if let Some(name) = name.to_str().filter(|name| name.len() <= LONGEST_NAME) {
        return format!(".{name}.psa-{purpose}");
    }
    // FNV-1a: the standard library's hash may change, and two releases must agree on the name of a lock.
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
    let hash = name.as_encoded_bytes().iter().fold(0xcbf2_9ce4_8422_2325, step);
    let start: String = name.to_string_lossy().chars().take(LONGEST_NAME / 4).collect();
    format!(".{start}-{hash:016x}.psa-{purpose}")
}

/// The drafts of a file that lie in its folder.
pub fn left_beside(file: &Path) -> Vec<PathBuf> {
    let prefix = hidden_name(file, PURPOSE);
    let is_draft = |name: &str| name.strip_prefix(&prefix).is_some_and(|rest| rest.len() == RANDOM_CHARACTERS);
    let entries = fs::read_dir(folder_of(file)).into_iter().flatten().flatten();
    entries.filter(|entry| is_draft(&entry.file_name().to_string_lossy())).map(|entry| entry.path()).collect()
}

/// Makes the names beside a file last through a loss of power. Not every file system can sync a folder.
pub fn sync_folder(file: &Path) {
    let _ = File::open(folder_of(file)).and_then(|folder| folder.sync_all());
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

impl Draft {
    /// An empty draft, with the permissions of any new file.
    pub fn beside(file: &Path) -> io::Result<Draft> {
        let create = |path: &Path| OpenOptions::new().read(true).write(true).create_new(true).open(path);
        let prefix = hidden_name(file, PURPOSE);
        tempfile::Builder::new()
            .prefix(&prefix)
            .rand_bytes(RANDOM_CHARACTERS)
            .make_in(folder_of(file), create)
            .map(Draft)
    }

    /// Takes on a file's owner, group and permissions. Says whether it can then replace the file with no other loss
    /// than the content.
    #[cfg(unix)]
    pub fn take_after(&self, old: &File) -> bool {
        use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

        let new = self.0.as_file();
        // Until it has the file's owner and group, the file's permissions would let the wrong people read it.
        let _ = new.set_permissions(fs::Permissions::from_mode(0o600));
        let attempt = || -> io::Result<bool> {
            let (wanted, present) = (old.metadata()?, new.metadata()?);
            if (wanted.uid(), wanted.gid()) != (present.uid(), present.gid()) {
                fchown(new, Some(wanted.uid()), Some(wanted.gid()))?;
            }
            #[cfg(target_os = "linux")]
            copy_attributes(old, new)?;
            // A file system without permissions may refuse to set even those that it shows.
            if new.metadata()?.mode() != wanted.mode() {
                new.set_permissions(wanted.permissions())?;
            }
            Ok(wanted.nlink() == 1)
        };
        attempt().unwrap_or(false)
    }

    #[cfg(not(unix))]
    pub fn take_after(&self, _: &File) -> bool {
        true
    }

    pub fn file(&mut self) -> &mut File {
        self.0.as_file_mut()
    }

    pub fn fill(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.as_file_mut().write_all(bytes)?;
        self.0.as_file().sync_data()
    }

    /// Takes the file's place, or comes back with the error.
    pub fn rename(self, file: &Path) -> Result<(), (io::Error, Draft)> {
        self.0.persist(file).map_err(|failure| (failure.error, Draft(failure.file)))?;
        sync_folder(file);
        Ok(())
    }
}

/// Gives `new` the access lists, the SELinux label and the user's attributes of `old`, and no others. The remaining
/// attributes are the file system's own, such as Lustre's layout.
#[cfg(target_os = "linux")]
fn copy_attributes(old: &File, new: &File) -> io::Result<()> {
    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};

    /// Linux allows no longer value, and no longer list of names.
    const MOST_BYTES: usize = 64 << 10;
    const KINDS: [&str; 4] = ["user.", "system.posix_acl_access", "system.nfs4_acl", "security.selinux"];

    let read = |call: &dyn Fn(&mut [u8]) -> rustix::io::Result<usize>| {
        let mut bytes = vec![0; MOST_BYTES];
        call(&mut bytes).ok().map(|length| bytes[..length].to_vec())
    };
    let names = [old, new].map(|file| read(&|bytes| flistxattr(file, bytes)).unwrap_or_default()).concat();
    for name in names.split(|&byte| byte == 0).filter(|name| KINDS.iter().any(|kind| name.starts_with(kind.as_bytes())))
    {
        match [old, new].map(|file| read(&|bytes| fgetxattr(file, name, bytes))) {
            [wanted, present] if wanted == present => {}
            [Some(wanted), _] => fsetxattr(new, name, &wanted, XattrFlags::empty())?,
            [None, _] => fremovexattr(new, name)?,
        }
    }
    Ok(())
}
