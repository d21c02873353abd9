//! Runs a job's shards on threads of this process.

pub(crate) mod barrier;
mod hub;
pub(crate) mod mailboxes;

use std::ops::ControlFlow;

use hgmis_hypergraph::{Batch, VertexSet, Vertices};
use hub::Hub;

use crate::{
    Clock, Dealer, Error, Exchange, Job, Marks, Options, Placement, Progress, Report, ShardId,
    ShardInput, ShardOutput, run_shard,
};

/// A checked set, and how it was found.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    /// The set.
    pub set: VertexSet,
    /// Each vertex's place in the decomposition. Empty if the algorithm has none.
    pub placements: Vec<Placement>,
    /// Under `--waves`, each vertex's wave, counted from one. Zero is none.
    pub waves: Vec<u32>,
    /// The figures of the run.
    pub report: Report,
}

impl Solution {
    /// Joins the shards' `outputs` end to end.
    pub(crate) fn join(
        vertices: &Vertices,
        outputs: Vec<ShardOutput>,
        clock: Clock,
    ) -> Result<Self, Error> {
        let (mut bitmap, mut waves, mut figures) = (Vec::new(), Vec::new(), Vec::new());
        let mut placements =
            Vec::with_capacity(outputs.iter().map(|output| output.placements.len()).sum());
        for output in outputs {
            waves.extend(output.waves);
            bitmap.extend(output.members);
            placements.extend(output.placements);
            figures.push(output.figures);
        }
        let set = VertexSet::from_bitmap(vertices.count, &bitmap).ok_or(Error::Malformed("set"))?;
        Ok(Self { set, placements, waves, report: clock.finish(&figures) })
    }
}

/// Hears of a job's progress at every tick, and may stop it.
pub type Watcher<'a> = &'a (dyn Fn(Progress) -> ControlFlow<Stop> + Sync);

/// How much of a job to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// Its search, so that it ends with the best set so far.
    Search,
    /// All of it, so that it ends with no set.
    Job,
}

/// The threads that share a job.
#[derive(Clone, Copy)]
pub struct Threads<'a> {
    /// How many there are, one for each shard.
    pub shards: u32,
    /// The bytes of memory that they may use together.
    pub memory: u64,
    /// Who follows their progress.
    pub watcher: Watcher<'a>,
}

impl Threads<'_> {
    /// `shards` threads with no limit on memory and no watcher.
    pub fn new(shards: u32) -> Self {
        Self { shards, memory: u64::MAX, watcher: &|_| ControlFlow::Continue(()) }
    }

    /// One shard for each core that this process may use.
    pub fn cores() -> u32 {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        cores.min(Job::MAX_SHARDS as usize) as u32
    }

    /// Solves the hypergraph of `vertices` and `batches`, and frees the batches as it loads them.
    pub fn solve(
        self,
        vertices: &Vertices,
        batches: Vec<Batch>,
        options: &Options,
    ) -> Result<Solution, Error> {
        let (outputs, clock) = self.run(vertices, batches, options, run_shard)?;
        Solution::join(vertices, outputs, clock)
    }

    /// Runs `program` for each shard, and returns what they return.
    pub(crate) fn run<T: Send>(
        self,
        vertices: &Vertices,
        batches: Vec<Batch>,
        options: &Options,
        program: impl Fn(&Job, ShardInput, &mut dyn Exchange) -> Result<T, Error> + Sync,
    ) -> Result<(Vec<T>, Clock), Error> {
        let job = Job {
            options: options.clone(),
            vertices: vertices.count,
            hyperedges: batches.iter().map(|batch| batch.len() as u64).sum(),
            pins: batches.iter().map(|batch| batch.pins().len() as u64).sum(),
            shards: self.shards,
        };
        job.validate()?;
        let inputs = self.deal(&job, vertices, batches)?;
        let hub = Hub::new(&job, vertices.weight_decimals, self.watcher);
        let results: Vec<_> = std::thread::scope(|scope| {
            let spawn = |input: ShardInput| {
                let (mut port, job, program) = (hub.port(input.shard), &job, &program);
                let name = format!("shard-{}", input.shard.0);
                std::thread::Builder::new().name(name).spawn_scoped(scope, move || {
                    program(job, input, &mut port).inspect(|_| port.finish())
                })
            };
            let threads: Vec<_> = inputs.into_iter().map(spawn).collect();
            let join = |thread: std::io::Result<std::thread::ScopedJoinHandle<'_, _>>| match thread
            {
                Ok(thread) => {
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                }
                Err(why) => Err(Error::TooLarge(format!("cannot start a shard's thread: {why}"))),
            };
            threads.into_iter().map(join).collect()
        });
        // One shard's failure interrupts the others: report the cause.
        let errors = results.iter().filter_map(|result| result.as_ref().err());
        match errors.min_by_key(|error| matches!(error, Error::Interrupted(_))) {
            Some(error) => Err(error.clone()),
            None => Ok((results.into_iter().flatten().collect(), hub.into_clock())),
        }
    }

    fn deal(
        &self,
        job: &Job,
        vertices: &Vertices,
        batches: Vec<Batch>,
    ) -> Result<Vec<ShardInput>, Error> {
        if vertices.weights.as_ref().is_some_and(|weights| weights.len() != job.vertices as usize) {
            return Err(Error::Malformed("weights"));
        }
        let needed = job.memory_per_shard().saturating_mul(job.shards.into());
        if needed > self.memory {
            return Err(Error::TooLarge(format!(
                "{} vertices and {} pins need about {} MB of memory, and there are {} MB",
                job.vertices,
                job.pins,
                needed / 1_000_000,
                self.memory / 1_000_000
            )));
        }
        let input = |(shard, marks)| {
            let owned = job.owned_by(shard);
            let owned = owned.start as usize..owned.end as usize;
            let weights = vertices.weights.as_ref().map(|weights| weights[owned].to_vec());
            let memory = self.memory / u64::from(job.shards);
            ShardInput { shard, batches: Vec::new(), weights, marks, memory }
        };
        let marks = Marks::of(&vertices.choices).deal(job)?;
        let mut inputs: Vec<_> = (0..).map(ShardId).zip(marks).map(input).collect();
        let mut dealer = Dealer::new(job);
        for (shard, piece) in batches.into_iter().flat_map(|batch| dealer.deal(batch)) {
            inputs[shard.index()].batches.push(piece);
        }
        Ok(inputs)
    }
}
