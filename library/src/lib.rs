//! Maximal independent sets of hypergraphs, on this machine. No async, no gRPC and no flags.
//!
//! Each hyperedge has a *threshold*. A [`Solver`] finds a set of vertices that holds at most that
//! many vertices of every hyperedge, and that no other vertex can join. A [`Hypergraph`] is built in
//! code, or read from an [`Input`] in any format that the `hgmis` command reads:
//!
//! ```
//! use hgmis_core::{Input, Solver};
//!
//! let table = "\
//! service,host,threshold,weight
//! etcd,db-1,1,5
//! etcd,db-2,1,8
//! web,db-2,1,8
//! web,web-1,1,2";
//! let hosts = Input::bytes("hosts.csv", table).hyperedge_column("service").vertex_column("host");
//! let hosts = hosts.weighted(true).read()?;
//!
//! let solution = Solver::new().improve_steps(1000).solve(&hosts)?;
//! assert_eq!(solution.names().collect::<Vec<_>>(), ["db-2"]);
//!
//! let why = hosts.explain(solution.members().iter().copied(), "db-1")?;
//! assert!(why.to_string().contains("hyperedge etcd allows 1 of 2, and the set has db-2"));
//! # Ok::<(), hgmis_core::Error>(())
//! ```
//!
//! What these pages show is stable. The `hgmis` crate has all of it, and a coordinator's client.

mod advice;
mod amend;
mod candidate;
mod choices;
mod choosing;
mod error;
mod explanation;
mod facts;
pub mod generate;
mod hypergraph;
mod input;
mod report;
mod schedule;
mod solution;
mod solver;

pub use candidate::Candidate;
pub use error::Error;
pub use explanation::{Explanation, Full, Reason};
pub use facts::{Degrees, Facts, Overlap};
pub use hgmis_algorithms::{
    Milestone, PaperConstants, Phase, Progress, Report, Rules, Standing, Stop, Weight,
};
pub use hgmis_hypergraph::{Condition, Format, HypergraphWriter, SetFormat, ThresholdRule};
pub use hypergraph::Hypergraph;
pub use input::Input;
pub use schedule::Schedule;
pub use solution::Solution;
pub use solver::{Algorithm, Solver};

/// Inputs that a program holds in memory, for [`Input::data`].
pub mod data {
    pub use hgmis_hypergraph::{Column, Data, Lists, Matrix, NameList};
}

/// What the client and the command need beyond the stable API. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::advice::Advice;
    pub use crate::choosing::Chosen;
    pub use crate::report::words;
}
