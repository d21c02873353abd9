//! Where an input comes from.

use std::fs::File;
use std::io::{self, Cursor};
use std::path::PathBuf;
use std::sync::Arc;

use super::Bytes;
use crate::read::{Location, Object};

/// Where an input comes from.
#[derive(Clone, Debug)]
pub enum Source {
    /// Standard input.
    Stdin,
    /// A file.
    File(PathBuf),
    /// The content of a file.
    Bytes {
        /// The file's name, for messages and as a hint of the format.
        name: String,
        /// Its content.
        content: Vec<u8>,
    },
    /// A file or a folder in a store.
    Stored(Arc<dyn Location>),
    /// One version of a file in a store.
    Object(Arc<dyn Object>),
}

impl Source {
    /// The file at `path`, or standard input for `-`.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        if path.as_os_str() == "-" { Self::Stdin } else { Self::File(path) }
    }

    /// A file called `name` that holds `content`.
    pub fn bytes(name: impl Into<String>, content: impl Into<Vec<u8>>) -> Self {
        Self::Bytes { name: name.into(), content: content.into() }
    }

    /// What messages call it.
    pub fn name(&self) -> String {
        match self {
            Self::Stdin => "standard input".into(),
            Self::File(path) => path.display().to_string(),
            Self::Bytes { name, .. } => name.clone(),
            Self::Stored(location) => location.name(),
            Self::Object(file) => file.name(),
        }
    }

    /// Its bytes, and how many they are if that is known.
    pub(super) fn open(self) -> io::Result<(Bytes, Option<u64>)> {
        Ok(match self {
            Self::Stdin => (Box::new(io::stdin()), redirected_stdin().as_ref().and_then(size_of)),
            Self::File(path) => {
                let file = File::open(path)?;
                let size = size_of(&file);
                (Box::new(file), size)
            }
            Self::Bytes { content, .. } => {
                let size = content.len() as u64;
                (Box::new(Cursor::new(content)), Some(size))
            }
            Self::Object(file) => (file.read(0..file.size())?, Some(file.size())),
            Self::Stored(_) => return Err(io::Error::other("only a hypergraph can be read there")),
        })
    }
}

fn size_of(file: &File) -> Option<u64> {
    file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len())
}

#[cfg(unix)]
fn redirected_stdin() -> Option<File> {
    std::os::fd::AsFd::as_fd(&io::stdin()).try_clone_to_owned().ok().map(File::from)
}

#[cfg(not(unix))]
fn redirected_stdin() -> Option<File> {
    None
}
