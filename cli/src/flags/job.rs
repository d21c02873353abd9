//! The flags that say how to solve, which `solve` and `submit` share.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use hgmis::{Algorithm, Input, Solver};

use super::choices::{self, ChoiceFlags};
use super::paper::PaperFlags;
use super::search::SearchFlags;
use crate::failure::Failure;

/// How to solve a hypergraph.
#[derive(Clone, Debug, Args)]
pub struct JobFlags {
    /// Split the vertices into few sets, and write each one's wave: as CSV, or as JSON
    #[arg(long, conflicts_with_all = ["start", "complement", "clusters"])]
    #[arg(help_heading = choices::HEADING)]
    pub waves: bool,

    #[command(flatten)]
    choices: ChoiceFlags,

    /// Begin with as much of this earlier set as still fits. Under --complement, FILE lists the
    /// vertices left out
    #[arg(long, value_name = "FILE", help_heading = choices::HEADING)]
    start: Option<PathBuf>,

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
    /// Gives `input` what these flags say of it, in a job that writes the set or its `complement`.
    pub fn apply(&self, input: Input, complement: bool) -> Input {
        let input = self.choices.apply(input).weighted(self.search.weighted);
        self.start.iter().fold(input, |input, path| input.start_from(path, complement))
    }

    /// The solver that these flags give, if they go together.
    pub fn solver(&self) -> Result<Solver, Failure> {
        let solver = Solver::new().seed(self.seed).congest(self.paper.congest).waves(self.waves);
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
