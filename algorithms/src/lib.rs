//! Shards, rounds and every algorithm of hgmis. No sockets, files or async.
//!
//! This crate is internal, and has no stable API: programs use the `hgmis` crate.
//!
//! Every shard of a job runs the same program, [`run_shard`], and reaches the others only through
//! an [`Exchange`]. Nodes supply one over gRPC. [`Threads`] supplies one in memory:
//!
//! ```
//! use hgmis_algorithms::{Options, Threads};
//! use hgmis_hypergraph::{Hypergraph, VertexId};
//!
//! // At most two of these five.
//! let mut hypergraph = Hypergraph::new(5);
//! hypergraph.push(&[0, 1, 2, 3, 4].map(VertexId), 2);
//!
//! let Hypergraph { vertices, batches } = hypergraph;
//! let solution = Threads::new(2).solve(&vertices, batches, &Options::default())?;
//! assert_eq!(solution.set.len(), 2);
//! # Ok::<(), hgmis_algorithms::Error>(())
//! ```

mod job;
mod program;
mod runtime;
mod structure;
mod team;
mod threads;

#[cfg(test)]
mod tests;

pub use job::clock::{Clock, Phase, Progress, Round, Standing, Summary, Tick, Vote};
pub use job::dealer::Dealer;
pub use job::error::Error;
pub use job::exchange::Exchange;
pub use job::frames::{Frame, Frames};
pub use job::marks::Marks;
pub use job::options::{Algorithm, Budget, Options, PaperConstants, Rules};
pub use job::report::{
    Figures, Load, Milestone, Moment, PhaseTime, Report, SearchFigures, StartFigures, Traffic,
};
pub use job::schedule::{Crowd, ScheduleFigures, WaveFigures};
pub use job::shards::{Job, Placement, ShardId, ShardInput, ShardOutput};
pub use job::weight::Weight;
pub use program::{most_gathered, run_shard};
pub use structure::{Overlap, Structure};
pub use team::Readers;
pub use threads::barrier::Waiting;
pub use threads::mailboxes::{Mailboxes, Ticks};
pub use threads::{Solution, Stop, Threads, Watcher};

/// A checksum of the algorithms' and the readers' source. Two builds with one fingerprint give one answer.
pub const FINGERPRINT: &str = env!("ALGORITHMS_FINGERPRINT");
