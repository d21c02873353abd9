//! Keeps a server below its `--allow-input` prefixes.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use crate::url::{Place, Url};

/// Where a process may read.
#[derive(Clone)]
pub(crate) enum Lock {
    /// Wherever its user may.
    Open,
    /// The prefixes, and what messages call the server.
    Below(Arc<[Url]>, &'static str),
}

impl Lock {
    /// Refuses a key that is outside. A prefix ends at a slash.
    pub fn admit_key(&self, bucket: &str, key: &[String]) -> io::Result<()> {
        self.admit(|prefix| {
            matches!(prefix, Place::Bucket { name, key: start } if name == bucket && key.starts_with(start))
        })
    }

    /// Refuses a path that is outside, and that has no link left in it.
    pub fn admit_path(&self, real: &Path) -> io::Result<()> {
        self.admit(|prefix| {
            matches!(prefix, Place::Disk(root) if root.canonicalize().is_ok_and(|root| real.starts_with(root)))
        })
    }

    /// `path` without its links, if that is inside. Outside, what is there and what is not get the
    /// same error.
    pub fn resolve(&self, path: &Path) -> io::Result<PathBuf> {
        let error = match path.canonicalize() {
            Ok(real) => return self.admit_path(&real).map(|()| real),
            Err(error) => error,
        };
        // Where a broken link leads is unknown, so it counts as outside.
        let last_there = path.ancestors().find(|path| fs::symlink_metadata(path).is_ok());
        match last_there.and_then(|path| path.canonicalize().ok()) {
            Some(real) => self.admit_path(&real)?,
            None => self.admit(|_| false)?,
        }
        Err(error)
    }

    fn admit(&self, is_under: impl Fn(&Place) -> bool) -> io::Result<()> {
        let cause = match self {
            Self::Below(prefixes, server) if prefixes.is_empty() => {
                format!("{server} has no --allow-input, and so reads no URL")
            }
            Self::Below(prefixes, server) if !prefixes.iter().any(|url| is_under(&url.place)) => {
                format!("it is not below any --allow-input of {server}")
            }
            _ => return Ok(()),
        };
        Err(io::Error::new(io::ErrorKind::PermissionDenied, cause))
    }
}
