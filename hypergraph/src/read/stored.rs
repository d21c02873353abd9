//! Inputs in a store, such as a bucket or a shared folder. Another crate fetches their bytes.

use std::fmt::Debug;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

/// A file or a folder in a store.
pub trait Location: Debug + Send + Sync {
    /// What messages call it: its URL, or its path.
    fn name(&self) -> String;

    /// Whether the user gave it as a URL, which a fleet's nodes read themselves.
    fn is_url(&self) -> bool;

    /// Its path, if it is on this machine.
    fn path(&self) -> Option<&Path>;

    /// What is there now.
    fn list(&self) -> io::Result<Listing>;
}

/// One version of a file in a store.
pub trait Object: Debug + Send + Sync {
    /// What messages call it. In a folder, that begins with the folder's name.
    fn name(&self) -> String;

    /// How many bytes it has.
    fn size(&self) -> u64;

    /// The bytes in `range`, which lies within it. Reading fails if the file has changed.
    fn read(&self, range: Range<u64>) -> io::Result<Box<dyn Read + Send>>;
}

/// What a [`Location`] holds.
#[derive(Clone, Debug)]
pub enum Listing {
    /// One file.
    File(Arc<dyn Object>),
    /// A folder, which is one table in Parquet.
    Folder {
        /// What messages call it.
        name: String,
        /// Its files and those of its subfolders, in the order of their names.
        files: Vec<Arc<dyn Object>>,
    },
}

impl Listing {
    pub(super) fn name(&self) -> String {
        match self {
            Self::File(file) => file.name(),
            Self::Folder { name, .. } => name.clone(),
        }
    }

    pub(super) fn files(&self) -> &[Arc<dyn Object>] {
        match self {
            Self::File(file) => std::slice::from_ref(file),
            Self::Folder { files, .. } => files,
        }
    }
}

/// The bytes of `file` in `range`, as far as it has them.
pub(super) fn bytes_of(file: &dyn Object, range: Range<u64>) -> io::Result<Vec<u8>> {
    let range = range.start.min(file.size())..range.end.min(file.size());
    let mut bytes = Vec::with_capacity((range.end - range.start) as usize);
    file.read(range)?.read_to_end(&mut bytes).map(|_| bytes)
}
