//! A search's best set so far, on its way to the disk and back.
//!
//! After a restart a search begins with that set, and has the rest of its budget. A search whose
//! set must repeat begins anew instead, and falls back on the kept set only if it is stopped early.

use std::{convert::Infallible, sync::Arc, time::Duration};

use hgmis_algorithms::{Budget, Job, Report, ShardId};
use hgmis_proto::{Malformed, fleet::KeptPiece};
use tokio::sync::watch;
use tracing::{info, warn};

use super::crew::Crew;
use crate::{off_thread, setback::Setback, store::Kept};

/// Gathers the shards' parts of each best set.
pub struct Keeper {
    /// Whether this epoch's search gives the set of an undisturbed one.
    repeats: bool,
    /// The steps of earlier epochs, if this one goes on from their set.
    earlier_steps: Option<u64>,
    /// The steps of a kept set that this epoch has yet to reach again.
    ahead: Option<u64>,
    parts: Vec<Vec<u8>>,
    missing: usize,
    latest: watch::Sender<Option<Arc<Kept>>>,
}

impl Keeper {
    /// A keeper for a new epoch, and the set to begin with if there is one. Then the `crew`'s job
    /// has only the budget that is left.
    pub async fn resume(crew: &mut Crew) -> Result<(Self, Option<Vec<u8>>), Setback> {
        let (record, budget) = (crew.entry.record(), crew.job.options.improve);
        let kept = if budget.is_some() && record.starts > 1 { read(crew).await? } else { None };
        let whole = crew.hosts.iter().all(|(_, share)| share.ample);
        let mut keeper = Self {
            repeats: whole && matches!(budget, Some(Budget::Steps(_))),
            earlier_steps: None,
            ahead: None,
            parts: vec![Vec::new(); crew.job.shards as usize],
            missing: bitmap_bytes(&crew.job),
            latest: watch::Sender::default(),
        };
        let Some(Kept { members, steps, repeats }) = kept else { return Ok((keeper, None)) };
        if repeats && keeper.repeats && !record.stop_search {
            keeper.ahead = Some(steps);
            return Ok((keeper, None));
        }
        let searched = Duration::from_millis(record.search_millis);
        crew.job.options.improve = budget.map(|budget| match budget {
            Budget::Time(time) => Budget::Time(time.saturating_sub(searched)),
            Budget::Steps(all) => Budget::Steps(all.saturating_sub(steps)),
        });
        info!(job = %crew.entry.id, left = ?crew.job.options.improve, "resuming the search");
        Ok((Self { repeats: false, earlier_steps: Some(steps), ..keeper }, Some(members)))
    }

    /// Whether the kept set is better than any that this epoch has found so far.
    pub fn is_behind(&self) -> bool {
        self.ahead.is_some()
    }

    /// Takes a `piece` from the node of `rank`. All pieces of one set come before the next round's
    /// last summary, so those of two sets never mix.
    pub fn add(&mut self, crew: &Crew, rank: usize, piece: KeptPiece) -> Result<(), Malformed> {
        let KeptPiece { shard, members, steps } = piece;
        let length = crew.job.owned_by(ShardId(shard)).len().div_ceil(8);
        let part = (self.parts.get_mut(shard as usize))
            .filter(|part| {
                crew.ranks[shard as usize] == rank && part.len() + members.len() <= length
            })
            .ok_or_else(|| Malformed(format!("shard {shard} kept a set out of turn")))?;
        part.extend_from_slice(&members);
        self.missing -= members.len();
        if self.missing > 0 {
            return Ok(());
        }
        self.missing = bitmap_bytes(&crew.job);
        let members = self.parts.iter_mut().flat_map(std::mem::take).collect();
        self.ahead = self.ahead.filter(|&ahead| ahead > steps);
        if !self.is_behind() {
            let steps = steps.saturating_add(self.earlier_steps.unwrap_or(0));
            self.latest.send_replace(Some(Arc::new(Kept {
                members,
                steps,
                repeats: self.repeats,
            })));
        }
        Ok(())
    }

    /// Stores each set, or the latest if the disk is slower than the search.
    pub fn store(&self, crew: &Crew) -> impl Future<Output = Infallible> + use<> {
        let (mut latest, queue, entry) =
            (self.latest.subscribe(), crew.queue.clone(), crew.entry.clone());
        async move {
            while latest.changed().await.is_ok() {
                let Some(kept) = latest.borrow_and_update().clone() else { continue };
                let (queue, entry, job) = (queue.clone(), entry.clone(), entry.id);
                let size: u64 = kept.members.iter().map(|byte| u64::from(byte.count_ones())).sum();
                match off_thread(move || queue.keep(&entry, &kept)).await {
                    Ok(()) => info!(%job, size, "best set kept"),
                    Err(error) => warn!(%job, %error, "cannot keep the best set"),
                }
            }
            std::future::pending().await
        }
    }

    /// Makes the `report` of a resumed search that of the job that the user has submitted.
    pub fn amend(&self, report: &mut Report) {
        let Some(earlier_steps) = self.earlier_steps else { return };
        report.start = None;
        if let Some(search) = &mut report.search {
            search.steps = search.steps.saturating_add(earlier_steps);
        }
    }
}

/// The job's kept set. One that is damaged costs only the search's gains.
async fn read(crew: &Crew) -> Result<Option<Kept>, Setback> {
    let (queue, job, bytes) = (crew.queue.clone(), crew.entry.id, bitmap_bytes(&crew.job));
    match off_thread(move || queue.store.kept(job, bytes)).await {
        Err(error) if !error.is_passing() => {
            warn!(%job, %error, "cannot read the kept set, so the search begins anew");
            Ok(None)
        }
        kept => Ok(kept?),
    }
}

fn bitmap_bytes(job: &Job) -> usize {
    job.vertices.div_ceil(8) as usize
}
