//! The one way to an input's files, whatever holds them.

use std::fmt;
use std::io::{self, Read};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use hgmis_hypergraph::{Listing, Object};

use crate::bucket::{Bucket, Patience};
use crate::disk;
use crate::file::{File, changed, vanished};
use crate::lock::Lock;
use crate::url::{Place, Url};

const LONG_PATIENCE: Duration = Duration::from_secs(120);

/// The files that a process may read.
#[derive(Clone)]
pub struct Store {
    lock: Lock,
    patience: Patience,
}

impl Store {
    /// For a `server`, which reads only below these `prefixes`.
    pub fn below(prefixes: &[Url], server: &'static str) -> Self {
        Self { lock: Lock::Below(prefixes.into(), server), patience: Patience::default() }
    }

    /// For a user's own process.
    pub(crate) fn unlocked() -> Self {
        Self { lock: Lock::Open, patience: Patience::default() }
    }

    /// Bears with a failing bucket for longer, as suits a job that is under way.
    #[must_use]
    pub fn patient(mut self) -> Self {
        self.patience.limit = LONG_PATIENCE;
        self
    }

    /// Has every read fail as soon as `is_stopped` says so.
    #[must_use]
    pub fn until(mut self, is_stopped: impl Fn() -> bool + Send + Sync + 'static) -> Self {
        self.patience.is_stopped = Arc::new(is_stopped);
        self
    }

    /// The file at `url`, or those of the folder there in the order of their names.
    pub fn list(&self, url: &Url) -> io::Result<Vec<File>> {
        let mut files = match &url.place {
            Place::Disk(path) => disk::list(path, &self.lock)?,
            Place::Bucket { name, key } => self.bucket(name, key)?.list(&key.join("/"))?,
        };
        if files.is_empty() {
            return Err(io::Error::new(
                io::ErrorKind::NotFound,
                "the folder has no file with data",
            ));
        }
        files.sort_unstable();
        Ok(files)
    }

    /// Fails unless `url` still has just the files that were `listed`.
    pub fn confirm(&self, url: &Url, listed: &[File]) -> io::Result<()> {
        let now = match self.list(url) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Err(vanished()),
            now => now?,
        };
        let Some(at) = (0..now.len().max(listed.len())).find(|&at| now.get(at) != listed.get(at))
        else {
            return Ok(());
        };
        let names = [&now, listed].into_iter().filter_map(|files| Some(&files.get(at)?.name));
        let name = names.min().cloned().unwrap_or_default();
        let has = |files: &[File]| files.iter().any(|file| file.name == name);
        let what = match (has(listed), has(&now)) {
            _ if name.is_empty() => return Err(changed()),
            (false, _) => "is new",
            (_, false) => "has vanished",
            _ => "has been written again",
        };
        Err(io::Error::other(format!("{}: {name} {what}", changed())))
    }

    /// The `files` that were listed at `url`, to be read as long as they stay the same.
    pub fn open(&self, url: &Url, files: &[File]) -> io::Result<Listing> {
        let is_sound =
            |file: &File| file.name.split('/').all(|name| !matches!(name, "" | "." | ".."));
        let is_folder = !matches!(files, [only] if only.name.is_empty());
        if is_folder && !files.iter().all(is_sound) {
            return Err(io::Error::other("the name of one of its files leads out of it"));
        }
        let root = match &url.place {
            Place::Disk(path) => Root::Disk(path.clone()),
            Place::Bucket { name, key } => {
                Root::Bucket(Arc::new(self.bucket(name, key)?), key.join("/"))
            }
        };
        let input = Arc::new(Opened { url: url.to_string(), root, store: self.clone() });
        let object = |file: &File| -> Arc<dyn Object> {
            Arc::new(Listed { input: input.clone(), file: file.clone() })
        };
        Ok(match files {
            [only] if !is_folder => Listing::File(object(only)),
            _ => {
                Listing::Folder { name: url.to_string(), files: files.iter().map(object).collect() }
            }
        })
    }

    fn bucket(&self, name: &str, key: &[String]) -> io::Result<Bucket> {
        self.lock.admit_key(name, key)?;
        Bucket::open(name, std::env::vars_os(), self.patience.clone())
    }
}

/// What the files of one input share.
struct Opened {
    url: String,
    root: Root,
    store: Store,
}

enum Root {
    Disk(PathBuf),
    Bucket(Arc<Bucket>, String),
}

struct Listed {
    input: Arc<Opened>,
    file: File,
}

impl Listed {
    /// Its name, after that of its folder.
    fn within(&self, folder: &str) -> String {
        let slash = if folder.is_empty() || self.file.name.is_empty() { "" } else { "/" };
        format!("{folder}{slash}{}", self.file.name)
    }
}

impl Object for Listed {
    fn name(&self) -> String {
        self.within(&self.input.url)
    }

    fn size(&self) -> u64 {
        self.file.size
    }

    fn read(&self, range: Range<u64>) -> io::Result<Box<dyn Read + Send>> {
        let Store { lock, patience } = &self.input.store;
        let bytes: Box<dyn Read + Send> = match &self.input.root {
            Root::Bucket(bucket, key) => {
                Box::new(bucket.read(&self.within(key), &self.file, range)?)
            }
            Root::Disk(path) => {
                let mut path = path.clone();
                path.extend(self.file.name.split_terminator('/'));
                Box::new(disk::read(&path, &self.file, range, lock)?)
            }
        };
        Ok(Box::new(Stoppable { bytes, patience: patience.clone() }))
    }
}

/// Only the name: the bucket holds the credentials.
impl fmt::Debug for Listed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name().fmt(f)
    }
}

struct Stoppable {
    bytes: Box<dyn Read + Send>,
    patience: Patience,
}

impl Read for Stoppable {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.patience.unless_stopped().and_then(|()| self.bytes.read(buffer))
    }
}
