//! The client of an hgmis coordinator. Its calls block, and outlast a coordinator that is away for
//! a while. It prints nothing.
//!
//! ```no_run
//! use std::time::Duration;
//!
//! use hgmis_client::{Client, Security, Submission};
//! use hgmis_core::{Input, Solver};
//!
//! let url = "http://127.0.0.1:7700";
//! let mut client = Client::new(url, Security::default(), Duration::from_secs(60))?;
//!
//! let job = client.submit(Submission::open(Input::path("circuit.hgr"), &Solver::new())?)?;
//! client.wait(job.id())?;
//! let solution = client.solution(job, false)?;
//! println!("{}", solution.summary(false));
//! # Ok::<(), hgmis_client::Error>(())
//! ```

mod by_url;
mod calls;
mod download;
mod error;
mod event;
mod hitch;
mod line;
mod parts;
mod patience;
mod upload;
mod wait;

pub use by_url::input;
pub use calls::Client;
pub use error::Error;
pub use event::Event;
pub use hgmis_proto::api::{JobStatus, NodeStatus, Phase, Progress, Standing, State};
pub use hgmis_transport::{Security, Tls, TlsFiles, Token};
#[doc(hidden)]
pub use upload::random_key;
pub use upload::{Submission, Submitted};
