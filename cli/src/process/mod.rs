//! The process's own concerns: its memory, its signals, its children, and its life as a server.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
#[cfg(target_os = "linux")]
mod huge_pages;
pub mod interrupt;
pub mod local_fleet;
pub mod metrics;
pub mod server;
pub mod vigil;
