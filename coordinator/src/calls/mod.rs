//! The calls that the coordinator answers: those of clients, and each node's session.

mod jobs;
mod result;
mod session;
mod survey;
mod upload;

pub use self::{jobs::JobsService, session::FleetService};
