//! The next content of a regular file, which takes its place only when it is whole.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::Path;

use tempfile::{NamedTempFile, TempPath};

use crate::process::reprieve::Reprieve;

/// A file beside its target. If it is dropped, or the process is told to end, nothing of it stays.
pub struct Draft<'a> {
    target: &'a Path,
    file: File,
    /// On Linux it has no name until it is whole, so that even `kill -9` leaves nothing.
    name: Option<TempPath>,
    /// Whether it has the target's owner and group. Only root can give a file away.
    has_owner: bool,
    /// Dropped last, when the name is gone.
    reprieve: Reprieve,
}

impl<'a> Draft<'a> {
    /// An empty one, with the owner and the permissions that `target` has or would get.
    pub fn of(target: &'a Path) -> io::Result<Self> {
        let reprieve = Reprieve::begin();
        let (file, name) = match nameless::create(folder_of(target)) {
            Some(file) => (file, None),
            None => {
                let (file, name) = beside(target, |name| File::create_new(name))?.into_parts();
                (file, Some(name))
            }
        };
        let mut has_owner = true;
        if let Ok(old) = fs::metadata(target) {
            // A change of owner would clear some permissions, so it comes first.
            has_owner = copy_owner(&old, &file).is_ok();
            file.set_permissions(old.permissions())?;
        }
        Ok(Self { target, file, name, has_owner, reprieve })
    }

    /// Makes it the target's content, on the disk.
    pub fn finish(mut self) -> io::Result<()> {
        if !self.has_owner {
            return self.overwrite();
        }
        // Else a crash could leave the name on a file that is empty.
        sync(&self.file)?;
        let name = match self.name.take() {
            Some(name) => name,
            None => beside(self.target, |name| nameless::link(&self.file, name))?.into_temp_path(),
        };
        match name.persist(self.target) {
            // Not every system can open a folder.
            Ok(()) => File::open(folder_of(self.target)).map_or(Ok(()), |folder| sync(&folder)),
            // The target is a mount point, as a file that is handed to a container is.
            Err(failed) if failed.error.kind() == ErrorKind::ResourceBusy => self.overwrite(),
            Err(failed) => Err(failed.error),
        }
    }

    /// Copies it into a target that cannot be replaced.
    fn overwrite(&mut self) -> io::Result<()> {
        let mut target = File::options().write(true).open(self.target)?;
        self.file.rewind()?;
        let length = io::copy(&mut self.file, &mut target)?;
        target.set_len(length)?;
        sync(&target)
    }
}

impl Write for Draft<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.reprieve.is_over() {
            return Err(io::Error::other("the process was told to end"));
        }
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// What `make` makes under a new, hidden name beside `target`.
fn beside<T>(
    target: &Path,
    make: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".hgmis-").make_in(folder_of(target), make)
}

/// Waits for the disk, on a file system that can.
fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| match error.kind() {
        ErrorKind::InvalidInput | ErrorKind::Unsupported => Ok(()),
        _ => Err(error),
    })
}

#[cfg(unix)]
fn copy_owner(old: &Metadata, file: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let new = file.metadata()?;
    if (new.uid(), new.gid()) == (old.uid(), old.gid()) {
        return Ok(());
    }
    fchown(file, Some(old.uid()), Some(old.gid()))
}

#[cfg(not(unix))]
fn copy_owner(_: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    use super::{File, Path, fs, io};

    /// A file without a name in `folder`, if its file system has such, and it can get one later.
    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(open(folder, flags, Mode::from_raw_mode(0o666)).ok()?);
        fs::metadata(handle(&file)).is_ok().then_some(file)
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn handle(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{ErrorKind, File, Path, io};

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(ErrorKind::Unsupported.into())
    }
}
