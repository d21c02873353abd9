//! A coordinator that lacks open files, cannot write, or is frozen.

use std::fs;
use std::time::{Duration, Instant};

use super::harness::Fleet;
use super::process::{Process, eventually};

#[test]
fn more_waiting_clients_than_open_files_keep_no_node_out_and_all_get_their_set() {
    let mut fleet = Fleet::new();
    fleet.start_limited_coordinator("ulimit -n 32");
    let job = fleet.detach("small.hgr");
    let clients: Vec<_> = (0..36).map(|_| fleet.spawn(&format!("result {job}"))).collect();
    let turned_away = |client: &Process| client.log.count("no connection to spare") > 0;
    eventually("a crowd", || clients.iter().any(turned_away).then_some(()));
    fleet.add_node("");
    let expected = fleet.undisturbed("small.hgr");
    for mut client in clients {
        assert_eq!(client.finish().succeeds(), expected);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_job_outlasts_a_want_of_open_files() {
    use rlimit::{Resource, prlimit};

    let mut fleet = Fleet::new();
    fleet.start_limited_coordinator("ulimit -S -n 100; export HGMIS_MAX_RESTARTS=0");
    let (pid, (mut soft, mut hard)) = (fleet.coordinator().child.id() as i32, (0, 0));
    fleet.add_node("");
    fleet.nodes[0].relay.stall_on(fleet.log(), "phase=solving");
    let mut submit = fleet.spawn("submit input.hgr");
    fleet.nodes[0].relay.wait_until_stalled();
    prlimit(pid, Resource::NOFILE, None, Some((&mut soft, &mut hard))).unwrap();
    assert!(soft > 100, "the coordinator has not raised its limit");

    prlimit(pid, Resource::NOFILE, Some((0, hard)), None).unwrap();
    fleet.nodes[0].relay.resume();
    let mut late = fleet.spawn("submit small.hgr");
    fleet.log().wait_for("cannot accept a connection for now");
    fleet.log().wait_for_nth(2, "job will restart");
    prlimit(pid, Resource::NOFILE, Some((soft, hard)), None).unwrap();
    assert_eq!(submit.finish().succeeds(), fleet.undisturbed("input.hgr"));
    assert_eq!(late.finish().succeeds(), fleet.undisturbed("small.hgr"));
}

#[test]
fn a_job_whose_failure_cannot_be_written_down_stays_failed() {
    let mut fleet = Fleet::start("", 0);
    let job = fleet.detach("input.hgr --time-limit 1ns");
    // Each new record is first written under this name.
    let obstacle = fleet.sandbox.path(&format!("data/jobs/{job}/job.new"));
    fs::create_dir(&obstacle).unwrap();
    fleet.add_node("");
    fleet.run(&format!("result {job}")).fails(1, "time limit");
    fleet.end_coordinator("KILL");
    fs::remove_dir(obstacle).unwrap();
    fleet.nodes.clear();
    fleet.start_coordinator("");
    assert_eq!(fleet.status(&job)["state"], "failed");
}

#[test]
fn a_client_gives_a_frozen_coordinator_up_when_it_says_so() {
    let fleet = Fleet::start("", 1);
    fleet.nodes[0].relay.stall_on(fleet.log(), "job started");
    let mut waiting = fleet.spawn("submit small.hgr --wait-timeout 4s");
    waiting.log.wait_for("Submitted job");
    fleet.coordinator().signal("STOP");
    let frozen = Instant::now();
    waiting.finish().fails(1, "gave up after 4s");
    assert!(frozen.elapsed() < Duration::from_secs(50), "it waited for a call's own deadline");
}
