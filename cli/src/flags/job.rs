//! The flags that say how to solve, which `solve` and `submit` share.

use clap::{Args, ValueEnum};
use hgmis::{Algorithm, Solver};

use super::paper::PaperFlags;
use super::search::SearchFlags;
use crate::failure::Failure;

/// How to solve a hypergraph.
#[derive(Clone, Debug, Args)]
pub struct JobFlags {
    /// How to find the set [default: kuhn-zheng, or greedy with --weighted]
    #[arg(long, value_enum, help_heading = "Algorithm")]
    algorithm: Option<AlgorithmName>,

    /// The source of every random choice: one input and seed give one answer
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = "Algorithm")]
    seed: u64,

    #[command(flatten)]
    pub search: SearchFlags,

    #[command(flatten)]
    paper: PaperFlags,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum AlgorithmName {
    /// The paper's: decompose into clusters, then decide color by color
    KuhnZheng,
    /// The paper's for the LOCAL model: gather each cluster on one shard, and solve it there
    Local,
    /// Vertices of low degree first: the fastest
    Greedy,
}

impl JobFlags {
    /// The solver that these flags give, if they go together.
    pub fn solver(&self) -> Result<Solver, Failure> {
        let solver = Solver::new().seed(self.seed).congest(self.paper.congest);
        let solver = self.search.apply(solver.rules(self.paper.rules()?));
        let solver = match self.algorithm {
            None => solver,
            Some(AlgorithmName::KuhnZheng) => solver.algorithm(Algorithm::KuhnZheng),
            Some(AlgorithmName::Local) => solver.algorithm(Algorithm::Local),
            Some(AlgorithmName::Greedy) => solver.algorithm(Algorithm::Greedy),
        };
        solver.options(self.search.weighted)?;
        Ok(solver)
    }
}
