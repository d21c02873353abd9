//! What a user can ask of a job.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::Error;

/// How to solve a hypergraph.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Options {
    /// The algorithm that finds the set.
    pub algorithm: Algorithm,
    /// The constants of the decomposition and of the iterations.
    pub rules: Rules,
    /// Whether to use only what the CONGEST model allows.
    pub congest: bool,
    /// The source of every random choice.
    pub seed: u64,
    /// Whether a heavy set is better than a large one.
    pub weighted: bool,
    /// How long to search for a better set afterwards.
    pub improve: Option<Budget>,
    /// The most vertices of the set, or of a wave, with the included ones.
    pub at_most: Option<u32>,
    /// Whether to give every vertex a wave, in place of finding one set. That has an algorithm of
    /// its own.
    pub waves: bool,
}

/// An algorithm that finds a GMIS.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Algorithm {
    /// Decompose, then iterate color by color (Lemma 2, Figures 1 and 4).
    #[default]
    KuhnZheng,
    /// Decompose, then solve each cluster on one shard (Theorem 3).
    Local,
    /// Sequential greedy by degree, in parallel.
    Greedy,
}

impl Algorithm {
    /// Whether it gives each vertex a color and a cluster.
    pub fn decomposes(self) -> bool {
        self != Self::Greedy
    }
}

/// A rule set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Rules {
    /// Constants that suit inputs of practical size.
    #[default]
    Tuned,
    /// The paper's figures as written.
    Paper(PaperConstants),
}

/// The constants of Figures 1 and 4. The defaults are the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PaperConstants {
    /// A vertex idles above log^this n′ times the mean degree.
    pub idle_exponent: f64,
    /// A cluster is equitable if no degree is above log^this n′ times the mean.
    pub equitable_exponent: f64,
    /// The exponent of log n′ in the definition of â, and in the special case.
    pub probability_exponent: f64,
    /// c_eq: up to this size a cluster is equitable and uses the special case.
    pub small_cluster: u32,
    /// The largest probability of election.
    pub probability_cap: f64,
}

impl Default for PaperConstants {
    fn default() -> Self {
        Self {
            idle_exponent: 4.0,
            equitable_exponent: 5.0,
            probability_exponent: 8.0,
            small_cluster: 16,
            probability_cap: libm::exp(-6.0),
        }
    }
}

impl PaperConstants {
    fn validate(&self) -> Result<(), Error> {
        // Up to this exponent, every power of log n′ is a finite float.
        const MAX_EXPONENT: f64 = 100.0;
        let ranges = [
            ("--idle-exponent", self.idle_exponent, MAX_EXPONENT),
            ("--equitable-exponent", self.equitable_exponent, MAX_EXPONENT),
            ("--probability-exponent", self.probability_exponent, MAX_EXPONENT),
            ("--probability-cap", self.probability_cap, 1.0),
        ];
        match ranges.into_iter().find(|(_, value, max)| !(0.0..=*max).contains(value)) {
            Some((flag, value, max)) => {
                Err(Error::Options(format!("{flag} must be from 0 to {max}, and is {value}")))
            }
            None => Ok(()),
        }
    }
}

/// When the search for a better set ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Budget {
    /// After this time.
    Time(Duration),
    /// After this many steps, which gives a repeatable answer.
    Steps(u64),
}

impl Options {
    /// Refuses options that contradict each other or are out of range.
    pub fn validate(&self) -> Result<(), Error> {
        if self.waves {
            let unfit = [
                (self.weighted, "--weighted"),
                (self.congest, "--congest"),
                (self.rules != Rules::Tuned, "--rules paper"),
            ];
            if let Some((_, flag)) = unfit.into_iter().find(|&(given, _)| given) {
                return Err(Error::Options(format!("{flag} has no effect on --waves")));
            }
        }
        if self.congest && self.algorithm != Algorithm::KuhnZheng {
            return Err(Error::Options("--congest needs --algorithm kuhn-zheng".into()));
        }
        match self.rules {
            Rules::Tuned => Ok(()),
            Rules::Paper(_) if self.algorithm == Algorithm::Greedy => {
                Err(Error::Options("--rules paper has no effect on --algorithm greedy".into()))
            }
            Rules::Paper(constants) => constants.validate(),
        }
    }
}
