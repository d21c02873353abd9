//! Tests of the crate's public interface, one module a topic.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

mod detection;
mod layouts;
mod limits;
mod meaning;
mod named;
mod numeric;
mod orlib;
mod packed;
mod parquet;
mod patoh;
mod progress;
mod round_trip;
mod sets;
mod split;
mod structure;
mod support;
mod tables;
mod text;
mod workbooks;
