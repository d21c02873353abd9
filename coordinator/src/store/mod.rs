//! The data directory. Every call here waits for the disk.
//!
//! ```text
//! lock                 locked while a coordinator runs
//! format               no records, only the format version
//! scratch/             files on their way in and jobs on their way out; emptied at each start
//! jobs/ID/job          one JobRecord, replaced by renaming
//! jobs/ID/hyperedges   PackedHyperedges, until the job ends
//! jobs/ID/input        InputFile, in place of `hyperedges` if the nodes read the input themselves
//! jobs/ID/vertices     VertexData
//! jobs/ID/kept         KeptRecord, replaced by renaming, until the job ends
//! jobs/ID/answer       AnswerPiece, which count only once the job's record says `done`
//! ```

mod error;
mod id;
mod input;
mod kept;
mod records;

use std::{
    fs::{self, File, TryLockError},
    io,
    path::{Path, PathBuf},
};

use hgmis_proto::{
    api::{PackedHyperedges, State, VertexData},
    store::{AnswerPiece, JobRecord},
};
use prost::Message;
use tempfile::TempDir;

use self::records::{Reader, Writer};
pub use self::{error::StoreError, id::JobId, kept::Kept};

/// The version of the stored format. It grows when older versions would misread new data.
const FORMAT: u32 = 1;

const JOB: &str = "job";
const HYPEREDGES: &str = "hyperedges";
const INPUT: &str = "input";
const VERTICES: &str = "vertices";
const KEPT: &str = "kept";
const ANSWER: &str = "answer";

/// A locked data directory.
pub struct Store {
    jobs: PathBuf,
    scratch: PathBuf,
    durable: bool,
    _lock: File,
}

/// An upload in progress. Dropping it removes all that it has written.
pub struct Draft {
    pub hyperedges: Writer<PackedHyperedges>,
    pub vertices: Writer<VertexData>,
    directory: TempDir,
}

/// A whole upload on disk, which is no job yet.
pub struct Sealed(TempDir);

impl Draft {
    pub fn seal(self) -> Result<Sealed, StoreError> {
        self.hyperedges.finish()?;
        self.vertices.finish()?;
        Ok(Sealed(self.directory))
    }
}

impl Store {
    pub fn open(root: &Path, durable: bool) -> Result<Self, StoreError> {
        let absolute = std::path::absolute(root).map_err(StoreError::at(root))?;
        let new_directories = absolute.ancestors().take_while(|path| !path.exists()).count();
        fs::create_dir_all(root).map_err(StoreError::at(root))?;
        let (jobs, scratch) = (root.join("jobs"), root.join("scratch"));
        let store = Self { jobs, scratch, durable, _lock: lock(root)? };
        let format = root.join("format");
        if format.exists() {
            Reader::<()>::open(format)?;
        } else if let Some(taken) = [&store.jobs, &store.scratch].iter().find(|dir| dir.exists()) {
            return Err(StoreError::Foreign(taken.into()));
        } else {
            store.replace(&format, None::<()>)?;
        }
        if store.scratch.exists() {
            fs::remove_dir_all(&store.scratch).map_err(StoreError::at(&store.scratch))?;
        }
        for directory in [&store.jobs, &store.scratch] {
            fs::create_dir_all(directory).map_err(StoreError::at(directory))?;
        }
        // A new directory's name is in its parent.
        absolute.ancestors().take(1 + new_directories).try_for_each(|path| store.sync(path))?;
        Ok(store)
    }

    /// The ids of all stored jobs.
    pub fn ids(&self) -> Result<Vec<JobId>, StoreError> {
        let mut ids = Vec::new();
        for entry in fs::read_dir(&self.jobs).map_err(StoreError::at(&self.jobs))? {
            let name = entry.map_err(StoreError::at(&self.jobs))?.file_name();
            ids.extend(name.to_str().and_then(JobId::parse));
        }
        Ok(ids)
    }

    pub fn draft(&self) -> Result<Draft, StoreError> {
        let directory = self.scratch_directory()?;
        Ok(Draft {
            hyperedges: Writer::create(directory.path().join(HYPEREDGES), self.durable)?,
            vertices: Writer::create(directory.path().join(VERTICES), self.durable)?,
            directory,
        })
    }

    /// Makes a job of an upload. One rename does it, so a crash leaves all of the job or nothing.
    pub fn add(&self, Sealed(upload): Sealed, record: &JobRecord) -> Result<JobId, StoreError> {
        let id = JobId::random().map_err(StoreError::at(&self.jobs))?;
        self.replace(&upload.path().join(JOB), [record.clone()])?;
        fs::rename(upload.path(), self.directory(id)).map_err(StoreError::at(&self.jobs))?;
        self.sync(&self.jobs).inspect_err(|_| drop(self.remove(id)))?;
        Ok(id)
    }

    pub fn record(&self, id: JobId) -> Result<JobRecord, StoreError> {
        let mut reader = Reader::open(self.directory(id).join(JOB))?;
        reader.read()?.ok_or_else(|| reader.damaged("it holds no record"))
    }

    pub fn save(&self, id: JobId, record: &JobRecord) -> Result<(), StoreError> {
        self.replace(&self.directory(id).join(JOB), [record.clone()])
    }

    /// Whether the job still has its input. One that lacks it can never run again.
    pub fn has_input(&self, id: JobId) -> Result<bool, StoreError> {
        let has = |name| {
            let path = self.directory(id).join(name);
            path.try_exists().map_err(StoreError::at(&path))
        };
        Ok(has(HYPEREDGES)? || has(INPUT)?)
    }

    pub fn hyperedges(&self, id: JobId) -> Result<Reader<PackedHyperedges>, StoreError> {
        Reader::open(self.directory(id).join(HYPEREDGES))
    }

    pub fn vertices(&self, id: JobId) -> Result<Reader<VertexData>, StoreError> {
        Reader::open(self.directory(id).join(VERTICES))
    }

    pub fn answer(&self, id: JobId) -> Result<Reader<AnswerPiece>, StoreError> {
        Reader::open(self.directory(id).join(ANSWER))
    }

    /// Stores a job's answer, if `pieces` last until the one with the report.
    pub fn save_answer(
        &self,
        id: JobId,
        pieces: impl Iterator<Item = AnswerPiece>,
    ) -> Result<(), StoreError> {
        self.save_if_whole(id, ANSWER, |writer| {
            for piece in pieces {
                writer.write(&piece)?;
                if !piece.report_json.is_empty() {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }

    /// Removes the files that a job in `state` no longer needs.
    pub fn trim(&self, id: JobId, state: State) -> Result<(), StoreError> {
        let needless: &[&str] = match state {
            State::Queued | State::Running => &[],
            State::Done => &[HYPEREDGES, INPUT, KEPT],
            State::Failed | State::Cancelled => &[HYPEREDGES, INPUT, VERTICES, KEPT, ANSWER],
        };
        needless.iter().map(|name| self.directory(id).join(name)).try_for_each(|path| {
            match fs::remove_file(&path) {
                Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
                removed => removed.map_err(StoreError::at(&path)),
            }
        })
    }

    /// Removes a job. It leaves by one rename, so a crash leaves no half of it.
    pub fn remove(&self, id: JobId) -> Result<(), StoreError> {
        let doomed = self.scratch.join(id.to_string());
        fs::rename(self.directory(id), &doomed)
            .and_then(|()| fs::remove_dir_all(&doomed))
            .map_err(StoreError::at(&self.directory(id)))
    }

    fn directory(&self, id: JobId) -> PathBuf {
        self.jobs.join(id.to_string())
    }

    fn scratch_directory(&self) -> Result<TempDir, StoreError> {
        tempfile::tempdir_in(&self.scratch).map_err(StoreError::at(&self.scratch))
    }

    /// Has `write` fill a scratch file, which becomes the job's file `name` if `write` calls it whole.
    fn save_if_whole<M: Message>(
        &self,
        id: JobId,
        name: &str,
        write: impl FnOnce(&mut Writer<M>) -> Result<bool, StoreError>,
    ) -> Result<(), StoreError> {
        let scratch = self.scratch_directory()?;
        let (written, directory) = (scratch.path().join(name), self.directory(id));
        let mut writer = Writer::create(written.clone(), self.durable)?;
        if !write(&mut writer)? {
            return Ok(());
        }
        writer.finish()?;
        fs::rename(written, directory.join(name)).map_err(StoreError::at(&directory))?;
        self.sync(&directory)
    }

    /// Replaces the file at `path` with one of `records`, all at once.
    fn replace<M: Message>(
        &self,
        path: &Path,
        records: impl IntoIterator<Item = M>,
    ) -> Result<(), StoreError> {
        let new = path.with_extension("new");
        let mut writer = Writer::create(new.clone(), self.durable)?;
        records.into_iter().try_for_each(|record| writer.write(&record))?;
        writer.finish()?;
        fs::rename(new, path).map_err(StoreError::at(path))?;
        path.parent().map_or(Ok(()), |directory| self.sync(directory))
    }

    /// Waits until the names in `directory` are on disk.
    fn sync(&self, directory: &Path) -> Result<(), StoreError> {
        if !self.durable || cfg!(windows) {
            return Ok(());
        }
        File::open(directory).and_then(|file| file.sync_all()).map_err(StoreError::at(directory))
    }
}

/// The operating system drops this lock when its process ends, however it ends.
fn lock(root: &Path) -> Result<File, StoreError> {
    let path = root.join("lock");
    let file = File::options().create(true).append(true).open(&path);
    let file = file.map_err(StoreError::at(&path))?;
    match file.try_lock() {
        Ok(()) => Ok(file),
        Err(TryLockError::WouldBlock) => Err(StoreError::Locked(root.into())),
        Err(TryLockError::Error(error)) => Err(StoreError::at(&path)(error)),
    }
}
