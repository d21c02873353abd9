//! The flags that say how to solve, which `solve` and `submit` share.

use clap::{Args, ValueEnum};
use hgmis_algorithms::{Algorithm, Options};

use crate::failure::{Failure, tell};
use crate::paper_flags::PaperFlags;
use crate::search_flags::SearchFlags;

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
    search: SearchFlags,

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
    /// The options that these flags give, if they go together.
    pub fn options(&self) -> Result<Options, Failure> {
        let (weighted, improve) = (self.search.weighted, self.search.budget());
        let algorithm = match self.algorithm {
            None if weighted => Algorithm::Greedy,
            None | Some(AlgorithmName::KuhnZheng) => Algorithm::KuhnZheng,
            Some(AlgorithmName::Local) => Algorithm::Local,
            Some(AlgorithmName::Greedy) => Algorithm::Greedy,
        };
        let options = Options {
            algorithm,
            rules: self.paper.rules()?,
            congest: self.paper.congest,
            seed: self.seed,
            weighted,
            improve,
        };
        options.validate().map_err(Failure::usage)?;
        if weighted && algorithm == Algorithm::KuhnZheng && improve.is_none() {
            tell(
                "warning: --weighted has no effect on the set, since kuhn-zheng ignores weights: \
                 add --improve, or use --algorithm greedy or local",
            );
        }
        Ok(options)
    }
}
