//! Runs under a cap on memory.

#![cfg(target_os = "linux")]

use crate::support::Sandbox;

#[test]
fn a_job_that_fits_under_a_cap_on_address_space_is_solved() {
    let sandbox = Sandbox::generated("grid 400");
    let capped = sandbox.run_under("-v 204800", "solve in.hgr --shards 4").succeeds();
    assert_eq!(capped, sandbox.run("solve in.hgr").succeeds());
}

#[test]
fn running_out_of_memory_is_a_refusal() {
    // This grid passes the generator's estimate, but does not fit beside the program itself.
    let run = Sandbox::new().run_under("-v 102400", "generate grid 2000");
    run.fails(2, "this needs more memory than this process's limit of 100 MiB");
}
