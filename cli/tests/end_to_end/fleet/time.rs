//! What ends a job early: `stop`, `--time-limit` and `--max-time`.

use super::harness::{ENDLESS, Fleet};

#[test]
fn a_job_over_its_time_fails_and_names_the_limit() {
    let fleet = Fleet::start("--max-time 500ms", 1);
    fleet.nodes[0].relay.stall_on(fleet.log(), "job started");
    for (flags, limit) in [
        ("--time-limit 100ms", "its time limit of 100ms"),
        ("--time-limit 1h", "the coordinator's --max-time of 500ms"),
        // This search has no set yet.
        ("--improve 1", "the coordinator's --max-time of 500ms"),
    ] {
        fleet.run(&format!("submit small.hgr {flags}")).fails(1, &format!("longer than {limit}"));
    }
    fleet.run("submit small.hgr --time-limit 0").fails(2, "above 0");
}

#[test]
fn a_search_over_its_time_ends_with_its_best_set() {
    let fleet = Fleet::start("", 1);
    fleet.nodes[0].relay.stall_on(fleet.log(), "phase=improving");
    let job = fleet.detach(&format!("{ENDLESS} --algorithm greedy --time-limit 5s"));
    fleet.log().wait_for("stopping the search");
    fleet.nodes[0].relay.resume();
    assert_eq!(fleet.valid_result(&job)["search"]["stopped"], true);
}

#[test]
fn a_stopped_search_stays_stopped_under_the_next_coordinator() {
    let mut fleet = Fleet::start("", 0);
    let job = fleet.detach(ENDLESS);
    fleet.run(&format!("stop {job}")).succeeds();
    fleet.end_coordinator("KILL");
    fleet.start_coordinator("");
    fleet.add_node("");
    assert_eq!(fleet.valid_result(&job)["search"]["stopped"], true);
    fleet.run(&format!("stop {job}")).succeeds();
}

#[test]
fn only_a_search_can_be_stopped() {
    let fleet = Fleet::start("", 0);
    let job = fleet.detach("small.hgr");
    fleet.run(&format!("stop {job}")).fails(1, "has no search to stop");
    fleet.run(&format!("cancel {job}")).succeeds();
    fleet.run(&format!("stop {job}")).fails(1, "has already ended: cancelled");
    fleet.run("stop 000000000000").fails(2, "there is no job");
}
