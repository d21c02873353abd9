//! The process's own concerns: its memory, its signals, its children, and its life as a server.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod heap;
#[cfg(target_os = "linux")]
mod huge_pages;
pub mod interrupt;
pub mod last_words;
pub mod local_fleet;
pub mod metrics;
#[cfg(target_os = "linux")]
pub mod out_of_memory;
pub mod reprieve;
pub mod server;
pub mod vigil;

/// Readies a command for the limits on its memory. Call it before any other thread starts. A server
/// has [its own way](server::run).
pub fn mind_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    heap::spare_address_space();
    #[cfg(target_os = "linux")]
    out_of_memory::refuse_beyond(hgmis_hypergraph::memory_limit());
}
