//! A search that loses a node or the coordinator.

use std::fs;

use serde_json::Value;

use super::harness::{ENDLESS, Fleet};
use super::process::eventually;

impl Fleet {
    /// Starts a search, and returns its id once it has kept a set that is better than its first.
    fn gaining(&self, arguments: &str) -> String {
        let (job, first) = (self.detach(arguments), self.undisturbed("input.hgr").lines().count());
        eventually("a kept gain", || self.kept_size().filter(|&size| size > first as u64));
        job
    }

    fn kept_size(&self) -> Option<u64> {
        let log = self.log().text();
        log.rsplit_once("best set kept")?.1.split_once("size=")?.1.split_once('\n')?.0.parse().ok()
    }
}

#[track_caller]
fn assert_began_with(report: &Value, kept: Option<u64>) {
    assert!(
        report["search"]["start_size"].as_u64() >= kept && report["start"].is_null(),
        "{report}"
    );
}

#[test]
fn a_search_goes_on_from_its_kept_set_without_a_node_and_under_a_new_coordinator() {
    let mut fleet = Fleet::start("", 3);
    let job = fleet.gaining("input.hgr --improve 1e9");
    let kept = fleet.kept_size();
    fleet.nodes.pop();
    fleet.log().wait_for("resuming the search");
    fleet.end_coordinator("KILL");
    fleet.start_coordinator("");
    fleet.wait_until(&job, "improving");
    let report = fleet.stop(&job);
    assert_began_with(&report, kept);
    assert_eq!(report["restarts"], 2);
    assert!(!fleet.sandbox.path(&format!("data/jobs/{job}/kept")).exists());
}

#[test]
fn a_resumed_search_has_only_the_time_that_is_left() {
    let mut fleet = Fleet::start("", 1);
    fleet.nodes[0].relay.stall_on(fleet.log(), "best set kept");
    let job = fleet.detach("input.hgr --improve 3");
    fleet.nodes[0].relay.wait_until_stalled();
    // The search stands still while its time runs out.
    std::thread::sleep(std::time::Duration::from_secs(3));
    fleet.nodes.pop();
    fleet.add_node("");
    fleet.valid_result(&job);
    assert_eq!(fleet.log().count("resuming the search"), 1);
    assert_eq!(fleet.log().count("Time(0ns)"), 1, "{}", fleet.log().text());
}

#[test]
fn a_search_by_steps_begins_anew_so_that_its_set_repeats() {
    let mut fleet = Fleet::start("", 2);
    fleet.detach(ENDLESS);
    fleet.log().wait_for("best set kept");
    fleet.nodes.pop();
    fleet.log().wait_for_nth(2, "job started");
    assert_eq!(fleet.log().count("resuming the search"), 0);
}

#[test]
fn a_search_by_steps_that_is_stopped_before_it_has_caught_up_ends_with_its_kept_set() {
    let mut fleet = Fleet::start("", 2);
    let job = fleet.gaining(ENDLESS);
    let kept = fleet.kept_size();
    fleet.nodes[0].relay.stall_on(fleet.log(), "job will restart");
    fleet.nodes.pop();
    fleet.log().wait_for_nth(2, "job started");
    fleet.run(&format!("stop {job}")).succeeds();
    fleet.nodes[0].relay.resume();
    assert_began_with(&fleet.valid_result(&job), kept);
}

#[test]
fn a_damaged_kept_set_costs_only_the_gains() {
    let mut fleet = Fleet::start("", 1);
    let job = fleet.detach("input.hgr --improve 1e9");
    fleet.log().wait_for("best set kept");
    fleet.end_coordinator("KILL");
    fs::write(fleet.sandbox.path(&format!("data/jobs/{job}/kept")), "noise").unwrap();
    fleet.start_coordinator("");
    fleet.stop(&job);
    assert_eq!(fleet.log().count("kept is damaged"), 1);
}
