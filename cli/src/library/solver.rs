//! Solves a hypergraph on threads.

use std::time::Duration;

use hgmis_algorithms::{self as algorithms, Budget, Options, Threads};
use hgmis_hypergraph::memory_limit;

use crate::{Error, Hypergraph};

/// A way to find the set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Kuhn and Zheng's: decompose into clusters, then decide color by color.
    #[default]
    KuhnZheng,
    /// Decompose, then solve each cluster on one thread.
    Local,
    /// Vertices of low degree first: the fastest.
    Greedy,
}

/// How to solve hypergraphs.
///
/// ```
/// use hgmis::{Algorithm, Hypergraph, Solver};
///
/// let mut path = Hypergraph::new(3)?;
/// path.add_hyperedge([0, 1])?;
/// path.add_hyperedge([1, 2])?;
///
/// let solver = Solver::new().algorithm(Algorithm::Greedy).threads(2);
/// assert_eq!(solver.solve(&path)?.members(), [0, 2]);
/// # Ok::<(), hgmis::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Solver {
    options: Options,
    threads: Option<u32>,
}

/// A set that has passed the check.
#[derive(Clone, Debug)]
pub struct Solution {
    members: Vec<u32>,
}

impl Solver {
    /// The default algorithm, with seed 0, on every core.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.options.algorithm = match algorithm {
            Algorithm::KuhnZheng => algorithms::Algorithm::KuhnZheng,
            Algorithm::Local => algorithms::Algorithm::Local,
            Algorithm::Greedy => algorithms::Algorithm::Greedy,
        };
        self
    }

    /// Sets the source of every random choice. Within a release, one hypergraph, algorithm and seed
    /// give one set.
    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    /// Sets the number of threads, from 1 to 1024. The set does not depend on it.
    pub fn threads(mut self, threads: u32) -> Self {
        self.threads = Some(threads);
        self
    }

    /// Goes on to search for a larger set, for this `time`. The set then differs from run to run.
    pub fn improve(mut self, time: Duration) -> Self {
        self.options.improve = Some(time).filter(|time| !time.is_zero()).map(Budget::Time);
        self
    }

    /// Finds a set that is within every threshold, and that no other vertex can join.
    ///
    /// # Errors
    /// [`Error::Setting`], or [`Error::TooLarge`] if the job would not fit in memory.
    pub fn solve(&self, hypergraph: &Hypergraph) -> Result<Solution, Error> {
        let shards = self.threads.unwrap_or_else(Threads::cores);
        let threads = Threads { memory: memory_limit(), ..Threads::new(shards) };
        let hgmis_hypergraph::Hypergraph { vertices, batches } = &hypergraph.0;
        match threads.solve(vertices, batches.clone(), &self.options) {
            Ok(solution) => Ok(Solution { members: solution.set.iter().map(|v| v.0).collect() }),
            Err(algorithms::Error::Options(cause)) => Err(Error::Setting(cause)),
            Err(algorithms::Error::TooLarge(cause)) => Err(Error::TooLarge(cause)),
            Err(error) => Err(Error::Internal(error.to_string())),
        }
    }
}

impl Solution {
    /// The vertices in the set, ascending.
    pub fn members(&self) -> &[u32] {
        &self.members
    }

    /// Whether the set holds `vertex`.
    pub fn contains(&self, vertex: u32) -> bool {
        self.members.binary_search(&vertex).is_ok()
    }
}
