//! Tests of a coordinator and its nodes, each a real process.

mod client;
mod faults;
mod fixture;
mod leaving;
mod protocol;
mod queue;
mod resuming;
mod search;
mod sharing;
mod solving;
mod store;
mod strain;
mod time;
mod urls;
mod waves;

pub mod harness;
pub mod process;
mod relay;
