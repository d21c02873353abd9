//! Why the data directory cannot be used.

use std::{
    io,
    path::{Path, PathBuf},
};

use tonic::Status;

use super::FORMAT;

/// Why stored data cannot be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it all")]
pub enum StoreError {
    #[error("{}: {cause}", path.display())]
    Io { path: PathBuf, cause: io::Error },
    #[error("{} is damaged: {cause}", path.display())]
    Damaged { path: PathBuf, cause: String },
    #[error(
        "{} has format {format}, from a newer hgmis; this one reads up to format {FORMAT}",
        path.display()
    )]
    Newer { path: PathBuf, format: u32 },
    #[error("another coordinator is using the data directory {}", .0.display())]
    Locked(PathBuf),
    #[error("{} was not made by hgmis: choose another data directory", .0.display())]
    Foreign(PathBuf),
}

impl StoreError {
    pub(super) fn at(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io { path: path.into(), cause }
    }

    pub(crate) fn is_disk_full(&self) -> bool {
        use io::ErrorKind::{FileTooLarge, QuotaExceeded, StorageFull};
        matches!(self, Self::Io { cause, .. }
            if matches!(cause.kind(), StorageFull | QuotaExceeded | FileTooLarge))
    }

    /// Whether the system lacks something for the moment, such as open files or memory.
    pub(crate) fn is_passing(&self) -> bool {
        use io::ErrorKind::{Interrupted, OutOfMemory, ResourceBusy, TimedOut, WouldBlock};
        let Self::Io { cause, .. } = self else { return false };
        #[cfg(unix)]
        if matches!(cause.raw_os_error(), Some(libc::EMFILE | libc::ENFILE | libc::ENOBUFS)) {
            return true;
        }
        matches!(cause.kind(), Interrupted | OutOfMemory | ResourceBusy | TimedOut | WouldBlock)
    }
}

impl From<StoreError> for Status {
    fn from(error: StoreError) -> Self {
        match error {
            _ if error.is_disk_full() => {
                Self::resource_exhausted(format!("the coordinator's disk is full ({error})"))
            }
            _ if error.is_passing() => Self::unavailable(error.to_string()),
            StoreError::Damaged { .. } => Self::data_loss(error.to_string()),
            _ => Self::failed_precondition(error.to_string()),
        }
    }
}
