//! Removes the ended jobs that the settings no longer keep.

use std::{cmp::Reverse, sync::Arc, time::Duration};

use tracing::{info, warn};

use super::{Entry, Queue};
use crate::unix_millis;

impl Queue {
    /// Removes old jobs, and says whether it has spared one that a client needs. Waits for the disk.
    pub fn remove_old(&self) -> bool {
        let ending = |entry: &Arc<Entry>| Some((entry.view.borrow().record.ended_at?, entry.id));
        let mut ended: Vec<_> = self.entries.borrow().iter().rev().filter_map(ending).collect();
        ended.sort_by_key(|&(ended_at, _)| Reverse(ended_at));
        let age = |ended_at| Duration::from_millis(unix_millis().saturating_sub(ended_at));
        let young = ended.partition_point(|&(ended_at, _)| age(ended_at) < self.settings.keep_for);
        let mut spared = false;
        for (_, job) in ended.into_iter().skip(young.min(self.settings.keep_jobs)) {
            let goes = |entry: &Arc<Entry>| entry.id == job && !entry.hold.is_held();
            let remove =
                |all: &mut Vec<_>| all.iter().position(goes).map(|at| all.remove(at)).is_some();
            if !self.entries.send_if_modified(remove) {
                spared = true;
                continue;
            }
            match self.store.remove(job) {
                Ok(()) => info!(%job, "old job removed"),
                Err(error) => warn!(%job, %error, "cannot remove an old job"),
            }
        }
        spared
    }
}
