//! A search for a better set: Ctrl-C, cancellation, and nodes too small for the hypergraph.

use super::harness::{Fleet, sandbox};
use super::process::Process;
use crate::support::Sandbox;

const ENDLESS: &str = "input.hgr --improve 100000 -o set.txt --report report.json";

/// Presses Ctrl-C, and expects a set that is valid and no smaller than the search's start.
#[track_caller]
fn interrupt(mut process: Process, sandbox: &Sandbox) {
    process.signal("INT");
    let run = process.finish();
    assert!(run.stderr.contains("was stopped after"), "{run:?}");
    run.succeeds();
    sandbox.run("verify input.hgr set.txt").succeeds();
    let size = sandbox.read("set.txt").lines().count();
    assert!(size >= sandbox.run("solve input.hgr").succeeds().lines().count());
}

#[test]
fn ctrl_c_gives_the_best_set_of_threads() {
    let sandbox = sandbox();
    let solve = Process::start(sandbox.command(&format!("solve {ENDLESS}")));
    solve.log.wait_for("Ctrl-C gives the best one so far");
    interrupt(solve, &sandbox);
}

/// Waits until the kernel shows that `process` has a handler for SIGINT.
#[cfg(target_os = "linux")]
fn wait_until_it_catches_ctrl_c(process: &Process) {
    super::process::eventually("a handler for Ctrl-C", || {
        let status =
            std::fs::read_to_string(format!("/proc/{}/status", process.child.id())).ok()?;
        let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:"))?;
        (u64::from_str_radix(caught.trim(), 16).ok()? & 0b10 != 0).then_some(())
    });
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_gives_the_best_set_of_processes() {
    let sandbox = sandbox();
    let solve = Process::start(sandbox.command(&format!("solve {ENDLESS} --processes 2")));
    wait_until_it_catches_ctrl_c(&solve);
    interrupt(solve, &sandbox);
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_gives_the_best_set_of_a_fleet() {
    let fleet = Fleet::start("", 2);
    let submit = fleet.spawn(&format!("submit {ENDLESS}"));
    wait_until_it_catches_ctrl_c(&submit);
    fleet.log().wait_for("improving");
    interrupt(submit, &fleet.sandbox);
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_in_result_gives_the_best_set_too() {
    let fleet = Fleet::start("", 2);
    let job = fleet.searching("input.hgr --improve 100000");
    let result = fleet.spawn(&format!("result {job} -o set.txt"));
    wait_until_it_catches_ctrl_c(&result);
    interrupt(result, &fleet.sandbox);
}

#[test]
fn a_cancelled_search_frees_the_fleet() {
    let fleet = Fleet::start("--max-running 1", 2);
    let job = fleet.detach("input.hgr --improve 100000");
    fleet.log().wait_for("improving");
    fleet.run(&format!("cancel {job}")).succeeds();
    assert_eq!(fleet.run("submit small.hgr").succeeds(), fleet.undisturbed("small.hgr"));
}

#[test]
fn nodes_too_small_for_the_hypergraph_search_it_in_regions() {
    let mut fleet = Fleet::start("", 0);
    (0..3).for_each(|_| fleet.add_node("--memory 300KB --shards 1"));
    let flags = "--nodes 3 --seed 2 --improve-steps 6000 -o set.txt --report report.json";
    fleet.run(&format!("submit input.hgr {flags}")).succeeds();
    fleet.sandbox.run("verify input.hgr set.txt").succeeds();
    let report = fleet.sandbox.read_json("report.json");
    assert!(report["search"]["region_passes"].as_u64() > Some(1), "{report}");
    assert!(report["size"].as_u64() > report["search"]["start_size"].as_u64(), "{report}");
}
