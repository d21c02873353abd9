//! The flags that several commands share. Those that variables and a file can set too are in
//! [`settings`](crate::settings).

mod candidate;
mod choices;
mod input;
mod job;
mod output;
mod paper;
mod search;
pub mod units;

pub use candidate::CandidateFlags;
pub use input::{InputFlags, ReadFlags};
pub use job::JobFlags;
pub use output::OutputFlags;
