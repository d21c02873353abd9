//! One epoch of one job: start the nodes, keep the clock, and store the answer.

mod collect;
mod crew;
mod keeper;
mod load;
mod read;

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use hgmis_algorithms::{Clock, Figures, Job, Report, Summary};
use hgmis_proto::{
    Epoch, Malformed, api, encode,
    fleet::{Counted, Signal, command::Kind as Command, event::Kind as Event},
};
use tokio::{sync::mpsc, task::JoinSet};
use tracing::info;

use self::{
    collect::collect,
    crew::{Crew, PerShard, out_of_turn},
    keeper::Keeper,
    load::load,
    read::read,
};
use crate::{
    fleet::{Assignment, Host, News},
    queue::{Entry, Queue},
    setback::Setback,
};

/// The events that wait for the epoch. Some are pieces of the answer.
const EVENTS: usize = 16;

/// How often waiting clients hear of progress within a phase.
const PROGRESS_EVERY: Duration = Duration::from_millis(100);

pub struct Run {
    crew: Crew,
    news: mpsc::Receiver<News>,
}

impl Run {
    pub fn new(
        queue: Arc<Queue>,
        entry: Arc<Entry>,
        job: Job,
        epoch: Epoch,
        hosts: Vec<Host>,
    ) -> Self {
        let (sender, news) = mpsc::channel(EVENTS);
        let mut ranks = Vec::new();
        for (rank, (member, share)) in hosts.iter().enumerate() {
            member.assign(epoch, Assignment { job: entry.id, rank, news: sender.clone() });
            ranks.resize(ranks.len() + share.shards as usize, rank);
        }
        Self { crew: Crew { queue, entry, job, epoch, hosts, ranks }, news }
    }

    /// Runs the job until its answer is on disk, and returns the size of its set.
    pub async fn solve(&mut self) -> Result<u64, Setback> {
        let Self { crew, news } = self;
        let began = Instant::now();
        if let Some(input) = crew.input() {
            read(crew, news, input).await?;
        }
        let (mut keeper, kept) = Keeper::resume(crew).await?;
        let storing = keeper.store(crew);
        // The news first: it says why a node is gone, where a failed command only says that it is.
        let running = async {
            tokio::try_join!(biased; crew.keep_time(began, news, &mut keeper), crew.load(kept))
        };
        let (mut report, ()) = tokio::select! {
            biased;
            never = storing => match never {},
            outcome = running => outcome?,
        };
        keeper.amend(&mut report);
        collect(crew, news, &report).await?;
        Ok(report.size)
    }

    /// Frees the nodes, however the epoch has ended.
    pub async fn release(self) {
        // A node's session must not wait to hand over news, or it would never find its node dead.
        drop(self.news);
        for (member, _) in &self.crew.hosts {
            member.unassign(self.crew.epoch);
        }
        // A frozen node must not keep the others from freeing their memory.
        let mut releases = JoinSet::new();
        for (member, _) in self.crew.hosts {
            let epoch = self.crew.epoch;
            releases.spawn(async move { member.send(epoch, Command::Release(Signal {})).await });
        }
        releases.join_all().await;
    }
}

impl Crew {
    /// Loads the shards, with the `kept` set to begin with if there is one.
    async fn load(&self, kept: Option<Vec<u8>>) -> Result<(), Setback> {
        if self.input().is_none() {
            self.start().await?;
        } else {
            for (member, share) in &self.hosts {
                let counted = Counted { job: encode(&self.job), memory: share.memory_per_shard };
                member.send(self.epoch, Command::Counted(counted)).await?;
            }
        }
        load(self, kept).await?;
        self.broadcast(Command::Loaded(Signal {})).await
    }

    /// Answers each round's summaries with a tick, until every shard has finished.
    async fn keep_time(
        &self,
        began: Instant,
        news: &mut mpsc::Receiver<News>,
        keeper: &mut Keeper,
    ) -> Result<Report, Setback> {
        let mut clock =
            Clock::start(self.job.clone(), self.entry.record().weight_decimals).since(began);
        let mut summaries = PerShard::<Summary>::new(self);
        let mut finished = PerShard::<Figures>::new(self);
        let mut shown = Instant::now();
        let figures = loop {
            match self.hear(news).await? {
                (rank, Event::Summary(summary)) => {
                    let Some(summaries) = summaries.add(rank, &summary)? else { continue };
                    if self.entry.view.borrow().record.stop_search {
                        if keeper.is_behind() {
                            return Err(Setback::Passing("its kept set is the better one".into()));
                        }
                        clock.stop_search();
                    }
                    let tick = clock.tick(&summaries).map_err(Malformed::new)?;
                    self.show(clock.progress().into(), &mut shown);
                    self.broadcast(Command::Tick(encode(&tick))).await?;
                }
                (rank, Event::Kept(piece)) => keeper.add(self, rank, piece)?,
                (rank, Event::Finished(figures)) => {
                    if let Some(figures) = finished.add(rank, &figures)? {
                        break figures;
                    }
                }
                _ => return Err(out_of_turn()),
            }
        };
        let mut report = clock.finish(&figures);
        report.restarts = self.entry.record().starts.saturating_sub(1);
        for (load, shard) in report.loads.iter_mut().zip(0..self.job.shards) {
            load.node = Some(self.host_of(shard).address.clone());
        }
        Ok(report)
    }

    /// Passes progress on to the waiting clients, but not after every round.
    fn show(&self, progress: api::Progress, shown: &mut Instant) {
        let new_phase = progress.phase != self.entry.view.borrow().progress.phase;
        if new_phase {
            info!(job = %self.entry.id, phase = %progress.phase().word(), "phase began");
        }
        if new_phase || shown.elapsed() >= PROGRESS_EVERY {
            *shown = Instant::now();
            self.entry.view.send_modify(|view| {
                if progress.phase() == api::Phase::Improving {
                    view.searching.get_or_insert(*shown);
                }
                view.progress = progress;
            });
        }
    }
}
