//! The runtime of `coordinator` and `node`.

use tokio::runtime;

use crate::failure::Failure;

/// Runs a server to its end.
///
/// One thread moves all messages, since each hand-over between threads would lengthen every round.
/// Shards and the disk have threads of their own.
pub fn run(server: impl Future<Output = Result<(), Failure>>) -> Result<(), Failure> {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    super::heap::keep_trimmed();
    let runtime = runtime::Builder::new_current_thread().enable_all().build();
    let runtime = runtime.map_err(Failure::failed)?;
    let outcome = runtime.block_on(server);
    runtime.shutdown_background();
    outcome
}
