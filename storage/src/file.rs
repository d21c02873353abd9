//! A file of an input, and which of a folder's names count as that.

use std::io;

/// The most files of one input.
const MOST_FILES: usize = 100_000;

/// One file of an input, as it was when the input was listed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct File {
    /// Its path within the folder, with slashes. Empty if the input is this one file.
    pub name: String,
    /// Its bytes.
    pub size: u64,
    /// What changes whenever it is written: its ETag, or its time of modification.
    pub version: String,
}

impl File {
    /// Adds it to the `files` of a folder, unless it is empty, as are the marks of subfolders.
    pub(crate) fn add_to(self, files: &mut Vec<Self>) -> io::Result<()> {
        if files.len() == MOST_FILES {
            return Err(io::Error::other(format!("it has over {MOST_FILES} files, the limit")));
        }
        files.extend(Some(self).filter(|file| file.size > 0));
        Ok(())
    }
}

/// Whether a file or subfolder of this `name` is part of the table. Writers put their own notes
/// under names that start with `.` or `_`, but a partition's column may start with `_` too.
pub(crate) fn is_data(name: &str) -> io::Result<bool> {
    if matches!(name, "_delta_log" | ".hoodie") {
        return Err(io::Error::other(
            "this is a table of Delta Lake or Hudi, whose files hold deleted rows too: write it \
             out as plain Parquet",
        ));
    }
    Ok(!name.starts_with('.') && (!name.starts_with('_') || name.contains('=')))
}

pub(crate) fn changed() -> io::Error {
    io::Error::other("the input has changed since it was first listed")
}

pub(crate) fn vanished() -> io::Error {
    io::Error::other("the input has vanished since it was first listed")
}

pub(crate) fn absent() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "there is no such file or folder")
}
