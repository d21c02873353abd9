//! Tests of what operators rely on: the guard on each link, the settings, and the admin port.

mod conventions;
mod malformed;
mod operations;
mod refusals;
mod settings;
