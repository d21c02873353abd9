//! Files that are written whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::draft::{Draft, folder_of};
use crate::failure::Failure;

/// What an [`OutputFile`] is written through.
pub type Out<'a> = BufWriter<&'a mut dyn Write>;

/// A place that has been found writable. Nothing there changes before [`write`](Self::write), so a
/// run that fails or is killed leaves nothing behind.
#[derive(Debug)]
pub struct OutputFile {
    name: String,
    target: Target,
}

#[derive(Debug)]
enum Target {
    Stdout,
    /// A device, a FIFO or an inherited descriptor, which cannot be replaced.
    Stream(PathBuf),
    /// A regular file, which a finished draft replaces. The path is no symbolic link.
    File(PathBuf),
}

impl OutputFile {
    /// Standard output.
    pub fn stdout() -> Self {
        Self { name: "standard output".into(), target: Target::Stdout }
    }

    /// Checks that `path` can be written; `-` is standard output.
    pub fn create(path: &Path) -> Result<Self, Failure> {
        if path == Path::new("-") || path == Path::new("/dev/stdout") {
            return Ok(Self::stdout());
        }
        let name = path.display().to_string();
        match Target::of(path) {
            Ok(target) => Ok(Self { name, target }),
            Err(error) => Err(Failure::usage(format!("cannot write {name}: {error}"))),
        }
    }

    /// [`create`](Self::create) for a path, and standard output for none.
    pub fn create_or_stdout(path: Option<&Path>) -> Result<Self, Failure> {
        path.map_or(Ok(Self::stdout()), Self::create)
    }

    /// Whether it is no regular file, so that its name need not say what it holds.
    pub fn is_stream(&self) -> bool {
        !matches!(self.target, Target::File(_))
    }

    /// Writes the whole `content`. If that fails, a regular file stays as it was.
    pub fn write(self, content: impl FnOnce(&mut Out) -> io::Result<()>) -> Result<(), Failure> {
        let fill = |out: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(1 << 16, out);
            content(&mut out).and_then(|()| out.flush())
        };
        let written = match &self.target {
            Target::Stdout => fill(&mut io::stdout().lock()),
            Target::Stream(path) => {
                File::options().append(true).open(path).and_then(|mut file| fill(&mut file))
            }
            Target::File(path) => {
                Draft::of(path).and_then(|mut draft| fill(&mut draft).and_then(|()| draft.finish()))
            }
        };
        written.map_err(|error| match error.kind() {
            ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::failed(format!("cannot write {}: {error}", self.name)),
        })
    }
}

impl Target {
    fn of(path: &Path) -> io::Result<Self> {
        match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(ErrorKind::IsADirectory.into()),
            Ok(found) if !found.is_file() => return Ok(Self::Stream(path.into())),
            // Renaming over a file would get around its being read-only.
            Ok(_) => drop(File::options().append(true).open(path)?),
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            Err(_) if path.to_string_lossy().ends_with(std::path::is_separator) => {
                return Err(ErrorKind::IsADirectory.into());
            }
            Err(_) => {}
        }
        // A loop of links has failed above, so this ends.
        let mut path = path.to_owned();
        while !path.starts_with("/dev/fd") && !path.starts_with("/proc") {
            let Ok(link) = fs::read_link(&path) else {
                drop(Draft::of(&path)?);
                return Ok(Self::File(path));
            };
            path = folder_of(&path).join(link);
        }
        fs::metadata(&path).map(|_| Self::Stream(path))
    }
}

/// The one name of the regular file that writing to `path` would replace or make, if any.
pub fn replaced_file(path: &Path) -> Option<PathBuf> {
    match fs::canonicalize(path) {
        _ if path == Path::new("-") => None,
        Ok(file) => file.is_file().then_some(file),
        Err(_) => Some(fs::canonicalize(folder_of(path)).ok()?.join(path.file_name()?)),
    }
}
