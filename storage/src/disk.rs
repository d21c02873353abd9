//! Files and folders on this machine, which it may share with others.

use std::collections::BTreeSet;
use std::fs::{self, Metadata};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;
use std::time::UNIX_EPOCH;

use crate::file::{File, absent, changed, is_data, vanished};
use crate::lock::Lock;

/// The file at `path`, or those of the folder there.
pub(crate) fn list(path: &Path, lock: &Lock) -> io::Result<Vec<File>> {
    let root = lock.resolve(path).map_err(|error| if_missing(error, absent))?;
    let metadata = fs::metadata(&root)?;
    if !metadata.is_dir() {
        return Ok(vec![describe(String::new(), &metadata)?]);
    }
    let (mut files, mut seen) = (Vec::new(), BTreeSet::from([root.clone()]));
    let mut folders = vec![(String::new(), root)];
    while let Some((prefix, folder)) = folders.pop() {
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();
            if !is_data(&name)? {
                continue;
            }
            let name = format!("{prefix}{name}");
            let mut add = || {
                let real = lock.resolve(&entry.path())?;
                let metadata = fs::metadata(&real)?;
                if !metadata.is_dir() {
                    return describe(name.clone(), &metadata)?.add_to(&mut files);
                }
                if !seen.insert(real.clone()) {
                    return Err(io::Error::other("a link leads to this folder a second time"));
                }
                folders.push((format!("{name}/"), real));
                Ok(())
            };
            add().map_err(|error| io::Error::new(error.kind(), format!("{name}: {error}")))?;
        }
    }
    Ok(files)
}

/// A `range` of the file at `path`, which must still be as it was `listed`.
pub(crate) fn read(
    path: &Path,
    listed: &File,
    range: Range<u64>,
    lock: &Lock,
) -> io::Result<Reading> {
    let real = lock.resolve(path).map_err(|error| if_missing(error, vanished))?;
    describe(String::new(), &fs::metadata(&real)?)?;
    let mut options = fs::File::options();
    // A link or a pipe may have taken its place since.
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::custom_flags(
        &mut options,
        libc::O_NOFOLLOW | libc::O_NONBLOCK,
    );
    let mut file = options.read(true).open(&real)?;
    // So may a link have taken that of a folder above it. Linux tells what has been opened.
    #[cfg(target_os = "linux")]
    if let Ok(opened) =
        fs::read_link(format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&file)))
    {
        lock.admit_path(&opened)?;
    }
    file.seek(SeekFrom::Start(range.start))?;
    let reading = Reading { file: file.take(range.end - range.start), listed: listed.clone() };
    reading.expect_unchanged().map(|()| reading)
}

/// A range of a file. It gives no bytes that were read after the file had changed.
pub(crate) struct Reading {
    file: io::Take<fs::File>,
    listed: File,
}

impl Reading {
    fn expect_unchanged(&self) -> io::Result<()> {
        let now = describe(self.listed.name.clone(), &self.file.get_ref().metadata()?)?;
        if now == self.listed { Ok(()) } else { Err(changed()) }
    }
}

impl Read for Reading {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        if count == 0 && !buffer.is_empty() && self.file.limit() > 0 {
            return Err(changed());
        }
        self.expect_unchanged().map(|()| count)
    }
}

fn describe(name: String, metadata: &Metadata) -> io::Result<File> {
    if !metadata.is_file() {
        return Err(io::Error::other("this is no regular file"));
    }
    let modified = metadata.modified()?.duration_since(UNIX_EPOCH).unwrap_or_else(|e| e.duration());
    Ok(File { name, size: metadata.len(), version: modified.as_nanos().to_string() })
}

fn if_missing(error: io::Error, instead: fn() -> io::Error) -> io::Error {
    if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) {
        instead()
    } else {
        error
    }
}
