//! Solves a hypergraph on threads.

use std::ops::ControlFlow;
use std::time::Duration;

use hgmis_algorithms::{self as algorithms, Budget, Options, Threads};
use hgmis_hypergraph::memory_limit;

use crate::advice::Advice;
use crate::{Error, Hypergraph, Progress, Rules, Solution, Stop};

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
/// use hgmis_core::{Algorithm, Hypergraph, Solver};
///
/// let mut path = Hypergraph::new(3)?;
/// path.add_hyperedge([0, 1])?;
/// path.add_hyperedge([1, 2])?;
///
/// let solver = Solver::new().algorithm(Algorithm::Greedy).threads(2);
/// assert_eq!(solver.solve(&path)?.members(), [0, 2]);
/// # Ok::<(), hgmis_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Solver {
    algorithm: Option<Algorithm>,
    threads: Option<u32>,
    memory: Option<u64>,
    /// All but the algorithm, and what the hypergraph decides.
    options: Options,
}

impl Solver {
    /// The default algorithm, with seed 0, on every core.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the algorithm. The default is Kuhn and Zheng's, or greedy where there are weights.
    pub fn algorithm(mut self, algorithm: Algorithm) -> Self {
        self.algorithm = Some(algorithm);
        self
    }

    /// Chooses the constants of the decomposition and of the iterations.
    pub fn rules(mut self, rules: Rules) -> Self {
        self.options.rules = rules;
        self
    }

    /// Uses only what the CONGEST model allows, and meters it: the same set, in more slots.
    pub fn congest(mut self, congest: bool) -> Self {
        self.options.congest = congest;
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

    /// Refuses a job that would not fit in so many `bytes`. The default is all that the process may
    /// use.
    pub fn memory(mut self, bytes: u64) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Goes on to search for a larger set, for this `time`. The set then differs from run to run.
    pub fn improve(mut self, time: Duration) -> Self {
        self.options.improve = Some(time).filter(|time| !time.is_zero()).map(Budget::Time);
        self
    }

    /// Like [`improve`](Self::improve), for so many `steps`. The set then repeats.
    pub fn improve_steps(mut self, steps: u64) -> Self {
        self.options.improve = (steps > 0).then_some(Budget::Steps(steps));
        self
    }

    /// Gives every vertex a wave, in place of finding one set: see [`Solution::waves`]. That has an
    /// algorithm of its own, and a search then looks for fewer waves.
    pub fn waves(mut self, waves: bool) -> Self {
        self.options.waves = waves;
        self
    }

    /// What the user should know before these settings run on `hypergraph`.
    pub fn warnings(&self, hypergraph: &Hypergraph) -> Vec<String> {
        let model = &hypergraph.model;
        let Ok(options) = self.options(model.vertices.weights.is_some()) else { return Vec::new() };
        let mut advice = Advice::new(&options);
        advice.begin(model.vertices.count);
        model.batches.iter().for_each(|batch| advice.see(batch));
        advice.finish();
        advice.take()
    }

    /// Finds a set that is within every threshold, and that no other vertex can join.
    ///
    /// # Errors
    /// [`Error::Setting`], or [`Error::TooLarge`] if the job would not fit in memory.
    pub fn solve(&self, hypergraph: &Hypergraph) -> Result<Solution, Error> {
        self.solve_watched(hypergraph.clone(), |_| ControlFlow::Continue(()))
    }

    /// Like [`solve`](Self::solve), and calls `watcher` after every round, which may stop the job
    /// or its search. It takes the hypergraph, to free its memory as the threads load it.
    ///
    /// ```
    /// # use std::{ops::ControlFlow, time::Duration};
    /// # use hgmis_core::{Error, Solver, Stop, generate};
    /// let solver = Solver::new().improve(Duration::from_secs(3600));
    /// let first = solver.solve_watched(generate::steiner(81)?, |_| ControlFlow::Break(Stop::Search));
    /// assert!(!first?.members().is_empty());
    ///
    /// let none = solver.solve_watched(generate::steiner(81)?, |_| ControlFlow::Break(Stop::Job));
    /// assert_eq!(none.err(), Some(Error::Stopped));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn solve_watched(
        &self,
        hypergraph: Hypergraph,
        watcher: impl Fn(Progress) -> ControlFlow<Stop> + Sync,
    ) -> Result<Solution, Error> {
        let hgmis_hypergraph::Hypergraph { vertices, batches } = hypergraph.model;
        let options = self.options(vertices.weights.is_some())?;
        let options = Options { at_most: vertices.choices.at_most, ..options };
        let shards = self.threads.unwrap_or_else(Threads::cores);
        let memory = self.memory.unwrap_or_else(memory_limit);
        let threads = Threads { shards, memory, watcher: &watcher };
        let found = threads.solve(&vertices, batches, &options)?;
        Ok(Solution::new(found, vertices, hypergraph.details))
    }

    /// The options of a job on a hypergraph that is `weighted` or not, if they go together.
    #[doc(hidden)]
    pub fn options(&self, weighted: bool) -> Result<Options, Error> {
        let algorithm = match self.algorithm {
            None if weighted || self.options.waves => algorithms::Algorithm::Greedy,
            None | Some(Algorithm::KuhnZheng) => algorithms::Algorithm::KuhnZheng,
            Some(Algorithm::Local) => algorithms::Algorithm::Local,
            Some(Algorithm::Greedy) => algorithms::Algorithm::Greedy,
        };
        let options = Options { algorithm, weighted, ..self.options.clone() };
        options.validate()?;
        Ok(options)
    }
}
