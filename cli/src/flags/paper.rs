//! The flags that bring a job closer to the paper: its rules, their constants, and its model.

use clap::{Args, ValueEnum};
use hgmis::{PaperConstants, Rules};

use crate::failure::Failure;

const CONSTANTS: &str = "Constants of --rules paper";

/// Which rules to follow, and in which model.
#[derive(Clone, Debug, Args)]
pub struct PaperFlags {
    /// The constants of the decomposition and of the iterations [default: tuned]
    #[arg(long, value_enum, help_heading = "Algorithm")]
    rules: Option<RulesName>,

    /// Use only what the CONGEST model allows, and meter every pin: the same set, in more slots
    #[arg(long, help_heading = "Algorithm")]
    pub congest: bool,

    /// A vertex idles above ln^X n times its cluster's mean degree [default: 4]
    #[arg(long, value_name = "X", allow_negative_numbers = true, help_heading = CONSTANTS)]
    idle_exponent: Option<f64>,

    /// A cluster is equitable with no degree above ln^X n times the mean [default: 5]
    #[arg(long, value_name = "X", allow_negative_numbers = true, help_heading = CONSTANTS)]
    equitable_exponent: Option<f64>,

    /// The power of ln n that lowers the probability of election, and below which one vertex alone
    /// is elected [default: 8]
    #[arg(long, value_name = "X", allow_negative_numbers = true, help_heading = CONSTANTS)]
    probability_exponent: Option<f64>,

    /// The largest probability of election [default: e^-6]
    #[arg(long, value_name = "P", allow_negative_numbers = true, help_heading = CONSTANTS)]
    probability_cap: Option<f64>,

    /// c_eq: a cluster of up to N vertices is equitable, and elects one at a time [default: 16]
    #[arg(long, value_name = "N", help_heading = CONSTANTS)]
    small_cluster: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum RulesName {
    /// Constants that suit inputs of practical size
    Tuned,
    /// Figures 1 and 4 as written: for small inputs, unless their constants are overridden
    Paper,
}

impl PaperFlags {
    /// The rules that these flags give.
    pub fn rules(&self) -> Result<Rules, Failure> {
        if self.rules != Some(RulesName::Paper) {
            let given = [
                self.idle_exponent.and(Some("--idle-exponent")),
                self.equitable_exponent.and(Some("--equitable-exponent")),
                self.probability_exponent.and(Some("--probability-exponent")),
                self.probability_cap.and(Some("--probability-cap")),
                self.small_cluster.and(Some("--small-cluster")),
            ];
            return match given.into_iter().flatten().next() {
                Some(flag) => Err(Failure::usage(format!("{flag} needs --rules paper"))),
                None => Ok(Rules::Tuned),
            };
        }
        let paper = PaperConstants::default();
        Ok(Rules::Paper(PaperConstants {
            idle_exponent: self.idle_exponent.unwrap_or(paper.idle_exponent),
            equitable_exponent: self.equitable_exponent.unwrap_or(paper.equitable_exponent),
            probability_exponent: self.probability_exponent.unwrap_or(paper.probability_exponent),
            probability_cap: self.probability_cap.unwrap_or(paper.probability_cap),
            small_cluster: self.small_cluster.unwrap_or(paper.small_cluster),
        }))
    }
}
