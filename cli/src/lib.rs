//! Maximal independent sets of hypergraphs.
//!
//! Each hyperedge has a *threshold*. A [`Solver`] finds a set of vertices that holds at most that
//! many vertices of every hyperedge, and that no other vertex can join. It runs on threads of this
//! process, with the algorithms of the `hgmis` command.
//!
//! ```
//! use hgmis::{Hypergraph, Solver};
//!
//! let mut servers = Hypergraph::new(6)?;
//! servers.add_hyperedge([0, 1, 2])?; // All but one of these may reboot,
//! servers.add_hyperedge_with_threshold([3, 4, 5], 1)?; // and only one of these.
//!
//! let solution = Solver::new().seed(7).solve(&servers)?;
//! assert_eq!(solution.members().len(), 3);
//!
//! servers.check(solution.members().iter().copied())?;
//! assert!(servers.check([0, 3]).is_err(), "vertex 1 could join");
//! # Ok::<(), hgmis::Error>(())
//! ```
//!
//! An [`Input`] reads a hypergraph from a file, and a [`client`] has a fleet solve it.
//!
//! This crate is the stable API. `hgmis-core` is the same without the client, and builds sooner.

// The modules are the command's, which uses the API as any other program would.
extern crate self as hgmis;

#[doc(hidden)]
pub mod command;
mod commands;
mod failure;
mod flags;
mod output;
mod process;
mod settings;
mod terminal;

#[doc(inline)]
pub use hgmis_client as client;
pub use hgmis_core::*;
