//! Tests that run the `hgmis` binary as a user would, one module a topic.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod awkward;
mod choosing;
mod covers;
#[cfg(unix)]
mod deployment;
#[cfg(unix)]
mod fleet;
mod help;
mod improve;
mod inspect;
mod library;
mod memory;
mod output;
mod paper;
mod solve;
mod support;
mod telling;
mod verify;
mod waves;
