//! Jobs that lose a node, a link or the coordinator. Each test stalls a link so that the job cannot
//! get past a chosen moment, strikes there, and compares the set with that of an undisturbed run.

use serde_json::Value;

use super::harness::Fleet;
use super::process::{Process, eventually};
use super::relay::{Direction, Relay};

const SUBMIT: &str = "submit input.hgr --report report.json";
const DECOMPOSING: &str = "phase=decomposing";
const SOLVING: &str = "phase=solving";

impl Fleet {
    /// Submits a job that stalls at the last node once the coordinator has logged `words`.
    fn submit_until(&self, words: &'static str) -> Process {
        let relay = &self.nodes.last().unwrap().relay;
        relay.stall_on(self.log(), words);
        let submit = self.spawn(SUBMIT);
        relay.wait_until_stalled();
        submit
    }

    fn kill_last_node(&mut self) {
        self.nodes.pop().unwrap().process.kill();
    }

    fn phase(&self) -> Value {
        self.json("jobs")[0]["progress"]["phase"].clone()
    }

    /// Checks the set that `submit` ends with, and that it made one job. Returns its report.
    #[track_caller]
    fn expect_right_set(&self, mut submit: Process) -> Value {
        assert_eq!(submit.finish().succeeds(), self.undisturbed("input.hgr"));
        assert_eq!(self.count("jobs"), 1);
        self.sandbox.read_json("report.json")
    }

    #[track_caller]
    fn expect_one_restart(&self, submit: Process, shards: u32) {
        let report = self.expect_right_set(submit);
        assert_eq!((&report["restarts"], &report["shards"]), (&1.into(), &shards.into()));
    }
}

#[test]
fn a_node_is_killed_while_loading() {
    let mut fleet = Fleet::start("", 3);
    fleet.nodes[2].relay.stall_after(Direction::FromServer, 10_000);
    let submit = fleet.spawn(SUBMIT);
    fleet.nodes[2].relay.wait_until_stalled();
    assert_eq!(fleet.phase(), "loading");
    fleet.kill_last_node();
    fleet.expect_one_restart(submit, 2);
}

#[test]
fn a_node_is_killed_while_decomposing() {
    let mut fleet = Fleet::start("", 3);
    let submit = fleet.submit_until(DECOMPOSING);
    assert_eq!(fleet.phase(), "decomposing");
    fleet.kill_last_node();
    fleet.expect_one_restart(submit, 2);
}

#[test]
fn a_node_is_killed_while_solving() {
    let mut fleet = Fleet::start("", 3);
    let submit = fleet.submit_until(SOLVING);
    assert_eq!(fleet.phase(), "solving");
    fleet.kill_last_node();
    fleet.expect_one_restart(submit, 2);
}

#[test]
fn a_frozen_node_is_left_behind_and_joins_again_when_it_thaws() {
    let fleet = Fleet::start("--node-timeout 5s", 3);
    let (first, frozen) = (&fleet.nodes[0], &fleet.nodes[2]);
    let submit = fleet.submit_until(DECOMPOSING);
    frozen.process.signal("STOP");
    frozen.relay.resume();
    // The second epoch waits too, so that the node thaws in the middle of it.
    first.relay.stall_on(fleet.log(), "job will restart");
    fleet.log().wait_for_nth(2, "job started");
    fleet.log().wait_for("node lost");
    frozen.process.signal("CONT");
    first.relay.resume();
    frozen.process.log.wait_for_nth(2, "joined the fleet");

    assert!(fleet.expect_right_set(submit)["restarts"].as_u64() >= Some(1));
    assert!(fleet.log().count("it was silent for 5s") > 0);
    let again = fleet.run("submit small.hgr --nodes 3").succeeds();
    assert_eq!(again, fleet.undisturbed("small.hgr"));
}

#[test]
fn of_two_nodes_that_cannot_reach_each_other_one_sits_out() {
    let mut fleet = Fleet::start("--node-timeout 5s", 1);
    // Only the first node calls the second, so this is the link between those two alone.
    let link = Relay::new();
    fleet.add_node(&format!("--advertise {}", link.url()));
    link.point_at(Some(&fleet.nodes[1].process.url()));
    fleet.add_node("");
    link.stall_on(fleet.log(), DECOMPOSING);

    let report = fleet.expect_right_set(fleet.spawn(SUBMIT));
    assert!(report["restarts"].as_u64() >= Some(1));
    assert_eq!(report["shards"], 2);
    assert!(fleet.log().count(&format!("lost its link to the node at {}", link.url())) > 0);
    assert_eq!(fleet.count("nodes"), 3);
}

#[test]
fn a_node_that_joins_mid_job_waits_for_the_next() {
    let mut fleet = Fleet::start("", 2);
    let submit = fleet.submit_until(DECOMPOSING);
    fleet.add_node("");
    assert_eq!(fleet.phase(), "decomposing");
    fleet.nodes[1].relay.resume();
    let report = fleet.expect_right_set(submit);
    assert_eq!((&report["restarts"], &report["shards"]), (&0.into(), &2.into()));

    fleet.run("submit small.hgr --report report.json").succeeds();
    assert_eq!(fleet.sandbox.read_json("report.json")["shards"], 3);
}

#[test]
fn with_no_node_left_a_job_waits_and_says_so() {
    let mut fleet = Fleet::start("", 1);
    let submit = fleet.submit_until(SOLVING);
    fleet.kill_last_node();
    submit.log.wait_for("waiting for nodes: the job needs 1, and the fleet has 0");
    assert_eq!(fleet.json("jobs")[0]["state"], "queued");
    fleet.add_node("");
    fleet.expect_one_restart(submit, 1);
}

#[test]
fn a_job_that_keeps_losing_nodes_fails_and_frees_the_queue() {
    let mut fleet = Fleet::start("--max-restarts 1 --max-running 1", 3);
    fleet.nodes[1].relay.stall_on(fleet.log(), "job will restart");
    let mut submit = fleet.submit_until(DECOMPOSING);
    let next = fleet.detach("small.hgr");
    fleet.kill_last_node();
    fleet.log().wait_for_nth(2, "job started");
    fleet.kill_last_node();
    submit.finish().fails(1, "gave up after 1 restarts: the node at");
    assert_eq!(fleet.run(&format!("result {next}")).succeeds(), fleet.undisturbed("small.hgr"));
}

#[test]
fn announced_shutdowns_do_not_count_against_a_job() {
    let mut fleet = Fleet::start("--max-restarts 0", 2);
    fleet.nodes[0].relay.stall_on(fleet.log(), "job will restart");
    let submit = fleet.submit_until(DECOMPOSING);
    fleet.nodes[1].process.signal("TERM");
    fleet.log().wait_for_nth(2, "job started");
    fleet.nodes.pop().unwrap().process.finish().succeeds();
    fleet.end_coordinator("TERM").succeeds();
    fleet.start_coordinator("--max-restarts 0");
    assert_eq!(fleet.expect_right_set(submit)["restarts"], 2);
}

fn kill_the_coordinator_while_uploading(input: &str) {
    let mut fleet = Fleet::start("", 1);
    let submit = fleet.upload_half(input);
    fleet.end_coordinator("KILL");
    submit.log.wait_for("waiting for the coordinator");
    assert_eq!(fleet.stored("jobs"), 0);

    fleet.start_coordinator("");
    assert_eq!(fleet.expect_right_set(submit)["restarts"], 0);
    assert_eq!(fleet.stored("scratch"), 0);
}

#[test]
fn the_coordinator_is_killed_while_a_file_is_uploaded() {
    kill_the_coordinator_while_uploading("input.hgr");
}

#[test]
fn the_coordinator_is_killed_while_standard_input_is_uploaded() {
    kill_the_coordinator_while_uploading("-");
}

#[test]
fn an_upload_whose_acknowledgement_is_lost_makes_one_job() {
    let mut fleet = Fleet::start("", 1);
    fleet.relay.stall_on(fleet.log(), "job accepted");
    let submit = fleet.spawn(SUBMIT);
    fleet.relay.wait_until_stalled();
    fleet.relay.lose_stalled_bytes();
    submit.log.wait_for("waiting for the coordinator");
    fleet.end_coordinator("KILL");
    fleet.start_coordinator("");
    fleet.expect_right_set(submit);
}

#[test]
fn the_coordinator_is_killed_while_running() {
    let mut fleet = Fleet::start("", 2);
    let submit = fleet.submit_until(SOLVING);
    fleet.end_coordinator("KILL");
    fleet.start_coordinator("");
    assert_eq!(fleet.expect_right_set(submit)["restarts"], 1);
    fleet.log().wait_for_nth(2, "node joined");
}

#[test]
fn the_coordinator_is_killed_while_storing_the_result() {
    let mut fleet = Fleet::start("", 2);
    let submit = fleet.submit_until("storing the result");
    eventually("half an answer", || (fleet.stored("scratch") == 1).then_some(()));
    fleet.end_coordinator("KILL");
    fleet.start_coordinator("");
    assert_eq!(fleet.expect_right_set(submit)["restarts"], 1);
    assert_eq!(fleet.stored("scratch"), 0);
}
