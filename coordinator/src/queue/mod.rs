//! All jobs in the order of submission, and their changes of state.

mod change;
mod count;
mod entry;
mod expiry;
mod hold;

use std::{
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicU64, Ordering},
    },
    time::Instant,
};

use hgmis_proto::{api::State, store::JobRecord};
use tokio::sync::watch;
use tonic::Status;
use tracing::{error, info, warn};

use self::hold::Hold;
pub use self::{
    change::Change,
    count::Count,
    entry::{Entry, demand_of, demands_of},
    hold::GRACE,
};
use crate::{
    Settings, off_thread,
    store::{JobId, Kept, Sealed, Store, StoreError},
    unix_millis,
};

pub struct Queue {
    pub store: Store,
    /// Where the inputs are that nodes read themselves.
    pub inputs: hgmis_storage::Store,
    pub entries: watch::Sender<Vec<Arc<Entry>>>,
    /// How often a job has started again under this coordinator.
    pub restarts: AtomicU64,
    settings: Settings,
    /// Held while a job is added, so that the limit holds and one key makes one job.
    adding: Mutex<()>,
}

impl Queue {
    /// The jobs of `store`. One that cannot be read shows as failed, and its files stay untouched.
    pub fn recover(store: Store, settings: Settings) -> Result<Self, StoreError> {
        let queue = Self {
            store,
            inputs: hgmis_storage::Store::below(&settings.allow_input, "the coordinator"),
            entries: watch::Sender::default(),
            restarts: AtomicU64::new(0),
            settings,
            adding: Mutex::new(()),
        };
        let mut entries = Vec::new();
        for id in queue.store.ids()? {
            let stored = match queue.store.record(id) {
                Err(error) if error.is_passing() => return Err(error),
                stored => stored.map_err(|error| error.to_string()),
            };
            let entry = match stored.and_then(understood) {
                Ok(record) => {
                    queue.trim(id, record.state());
                    Entry::new(id, record)
                }
                Err(reason) => {
                    error!(job = %id, reason, "cannot read a stored job");
                    let state = State::Failed.into();
                    Entry::new(id, JobRecord { state, reason, ..JobRecord::default() })
                }
            };
            if !entry.state().has_ended() && !queue.store.has_input(id)? {
                let reason = "its input is gone: it failed while no reason could be stored";
                logged(id, queue.apply(&entry, Change::Fail(reason.into())));
            } else if entry.state() == State::Running {
                logged(id, queue.apply(&entry, Change::Retry("the coordinator died".into())));
            }
            entries.push(Arc::new(entry));
        }
        entries.sort_by_key(|entry| (entry.sequence(), entry.id));
        queue.entries.send_replace(entries);
        Ok(queue)
    }

    /// The job with this id. It is not removed while the hold lasts.
    pub fn find(&self, id: &str) -> Result<(Arc<Entry>, Hold), Status> {
        let (entries, wanted) = (self.entries.borrow(), JobId::parse(id));
        let found = entries.iter().find(|entry| Some(entry.id) == wanted);
        let found = found.map(|entry| (entry.clone(), entry.hold.clone()));
        found.ok_or_else(|| Status::not_found(format!("there is no job {id:.40}")))
    }

    /// The job that an earlier upload with this key made, or else `None` if there is room for one.
    pub fn admit(&self, upload_key: &str) -> Result<Option<Arc<Entry>>, Status> {
        let entries = self.entries.borrow();
        let has_key = |entry: &&Arc<Entry>| {
            let header = &entry.view.borrow().record.header;
            header.as_ref().is_some_and(|header| header.upload_key == upload_key)
        };
        if let Some(earlier) = entries.iter().find(has_key).filter(|_| !upload_key.is_empty()) {
            return Ok(Some(earlier.clone()));
        }
        let limit = self.settings.max_queue;
        if entries.iter().filter(|entry| !entry.state().has_ended()).count() >= limit {
            return Err(Status::resource_exhausted(format!(
                "the queue is full, at its limit of {limit} jobs: try again later"
            )));
        }
        Ok(None)
    }

    /// Makes a job of an upload, unless its key has made one meanwhile. Waits for the disk.
    pub fn add(&self, upload: Sealed, mut record: JobRecord) -> Result<Arc<Entry>, Status> {
        let _adding = self.adding.lock().unwrap_or_else(PoisonError::into_inner);
        let key = record.header.as_ref().map_or("", |header| &header.upload_key);
        if let Some(earlier) = self.admit(key)? {
            return Ok(earlier);
        }
        let last = self.entries.borrow().last().map_or(0, |entry| entry.sequence());
        record.sequence = last + 1;
        record.submitted_at = unix_millis();
        let id = self.store.add(upload, &record)?;
        info!(job = %id, pins = record.pins, "job accepted");
        let entry = Arc::new(Entry::new(id, record));
        self.entries.send_modify(|entries| entries.push(entry.clone()));
        Ok(entry)
    }

    /// Changes a job unless it has ended, on disk first.
    ///
    /// If the disk fails, the job does not end, since an end must last. Any other change holds: its
    /// loss at worst runs the job again.
    pub async fn change(
        self: &Arc<Self>,
        entry: &Arc<Entry>,
        change: Change,
    ) -> Result<(), StoreError> {
        let (queue, entry) = (self.clone(), entry.clone());
        off_thread(move || queue.apply(&entry, change)).await
    }

    /// [`change`](Self::change), where no client hears of an error. Says whether it is stored.
    pub async fn change_or_log(self: &Arc<Self>, entry: &Arc<Entry>, change: Change) -> bool {
        logged(entry.id, self.change(entry, change).await)
    }

    fn apply(&self, entry: &Entry, change: Change) -> Result<(), StoreError> {
        let _writing = entry.writing.lock().unwrap_or_else(PoisonError::into_inner);
        let (job, before, now) = (entry.id, entry.state(), Instant::now());
        if before.has_ended() {
            return Ok(());
        }
        let record = change.applied_to(entry.record_at(now), self.settings.max_restarts);
        let (state, reason) = (record.state(), &record.reason);
        let mut saved = self.store.save(job, &record);
        if saved.is_err() && state == State::Failed {
            // Removing its input ends a job for good as well, and takes no room and no open file.
            self.store.trim(job, state)?;
            logged(job, self.store.save(job, &record));
            saved = Ok(());
        }
        if saved.is_err() && state.has_ended() {
            return saved;
        }
        match state {
            _ if record.stop_search && !entry.record().stop_search => {
                info!(%job, "stopping the search")
            }
            _ if state == before => {}
            State::Queued if record.starts < entry.record().starts => {
                info!(%job, reason, "job is planned again")
            }
            State::Queued => warn!(%job, reason, "job will restart"),
            State::Running => {
                self.restarts.fetch_add((record.starts > 1).into(), Ordering::Relaxed);
            }
            State::Done => info!(%job, size = record.size, "job done"),
            State::Failed => warn!(%job, reason, "job failed"),
            State::Cancelled => info!(%job, "job cancelled"),
        }
        entry.view.send_modify(|view| {
            (view.record, view.counted) = (record, (state == State::Running).then_some(now));
            if state != before {
                (view.progress, view.searching, view.waits_for) = Default::default();
            }
        });
        if state.has_ended() {
            entry.ended.cancel();
            self.entries.send_modify(|_| {});
        }
        saved.inspect(|()| self.trim(job, state))
    }

    /// Stores the best set of a job's search, unless the job has ended. Waits for the disk.
    pub fn keep(&self, entry: &Entry, kept: &Kept) -> Result<(), StoreError> {
        let _writing = entry.writing.lock().unwrap_or_else(PoisonError::into_inner);
        if entry.state().has_ended() { Ok(()) } else { self.store.save_kept(entry.id, kept) }
    }

    fn trim(&self, id: JobId, state: State) {
        if let Err(error) = self.store.trim(id, state) {
            warn!(job = %id, %error, "cannot remove the input of an ended job");
        }
    }
}

/// `record`, unless this version cannot run its job.
fn understood(record: JobRecord) -> Result<JobRecord, String> {
    let unknown = |what| format!("the job was stored by another version of hgmis: {what}");
    let state = State::try_from(record.state).map_err(|error| unknown(error.to_string()))?;
    if !state.has_ended() {
        demand_of(&record).map_err(|error| unknown(error.to_string()))?;
    }
    Ok(record)
}

/// Says whether a job's state was `saved`, and logs why not.
fn logged(job: JobId, saved: Result<(), StoreError>) -> bool {
    saved.inspect_err(|error| error!(%job, %error, "cannot store the job's state")).is_ok()
}
