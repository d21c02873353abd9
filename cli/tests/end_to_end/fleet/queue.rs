//! The queue: its order, its limits, and cancelling.

use super::harness::Fleet;

#[test]
fn a_full_queue_refuses_until_it_has_room() {
    let fleet = Fleet::start("--max-queue 2", 0);
    let jobs = [fleet.detach("small.hgr"), fleet.detach("small.hgr")];
    fleet.run("submit input.hgr").fails(1, "the queue is full, at its limit of 2 jobs");
    fleet.run(&format!("cancel {}", jobs[0])).succeeds();
    fleet.detach("small.hgr");
    let states: Vec<_> = (0..3).map(|job| fleet.json("jobs")[job]["state"].clone()).collect();
    assert_eq!(states, ["cancelled", "queued", "queued"]);
}

#[test]
fn a_job_that_waits_for_nodes_holds_up_no_other() {
    let fleet = Fleet::start("", 1);
    let waiting = fleet.detach("small.hgr --nodes 9");
    let clients: Vec<_> =
        (0..4).map(|n| fleet.spawn(&format!("submit small.hgr --seed {n}"))).collect();
    for (seed, mut client) in clients.into_iter().enumerate() {
        let expected = fleet.undisturbed(&format!("small.hgr --seed {seed}"));
        assert_eq!(client.finish().succeeds(), expected);
    }
    let table = fleet.run(&format!("status {waiting}")).succeeds();
    assert!(table.contains("queued") && table.contains("the job needs 9"), "{table}");
}

#[test]
fn cancelling_a_running_job_frees_its_nodes() {
    let mut fleet = Fleet::start("", 0);
    (0..2).for_each(|_| fleet.add_node("--log-level debug"));
    fleet.nodes[1].relay.stall_on(fleet.log(), "phase=decomposing");
    let mut submit = fleet.spawn("submit input.hgr");
    fleet.nodes[1].relay.wait_until_stalled();
    let job = fleet.json("nodes")[0]["job"].as_str().unwrap().to_owned();
    fleet.run(&format!("cancel {job}")).succeeds();
    fleet.nodes[1].relay.resume();

    submit.finish().fails(1, &format!("job {job} was cancelled"));
    fleet.run(&format!("result {job}")).fails(1, "was cancelled");
    for node in &fleet.nodes {
        node.process.log.wait_for("shard interrupted");
    }
    assert!(fleet.json("nodes")[0]["job"].is_null());
    assert_eq!(fleet.run("submit small.hgr").succeeds(), fleet.undisturbed("small.hgr"));
}

#[test]
fn a_job_that_is_done_or_unknown_cannot_be_cancelled() {
    let fleet = Fleet::start("", 1);
    let job = fleet.detach("small.hgr");
    let set = fleet.run(&format!("result {job}")).succeeds();
    fleet.run(&format!("cancel {job}")).fails(1, "has already ended: done");
    assert_eq!(fleet.run(&format!("result {job}")).succeeds(), set);
    for command in ["cancel", "status", "result"] {
        fleet.run(&format!("{command} 000000000000")).fails(2, "there is no job 000000000000");
        fleet.run(&format!("{command} ../jobs/{job}")).fails(2, "there is no job");
    }
}

#[test]
fn a_job_too_large_for_the_fleet_is_refused_with_the_estimate() {
    let mut fleet = Fleet::start("", 0);
    fleet.add_node("--memory 64MiB");
    fleet.sandbox.write("vast.hgr", "1 2000000000\n1 2\n");
    let run = fleet.run("submit vast.hgr");
    assert!(run.stderr.contains("GiB of memory on each, and the smallest has 64.0 MiB"), "{run:?}");
    run.fails(1, "too large for the fleet");
    assert_eq!((fleet.stored("jobs"), fleet.stored("scratch")), (0, 0));
}

/// A limit on the size of files stands in for the disk: writes beyond it fail.
#[test]
fn a_full_disk_fails_one_submission() {
    let mut fleet = Fleet::new();
    fleet.start_limited_coordinator("trap '' XFSZ; ulimit -f 64");

    let earlier = fleet.detach("small.hgr");
    fleet.run("submit input.hgr").fails(1, "the coordinator's disk is full");
    assert_eq!((fleet.stored("jobs"), fleet.stored("scratch")), (1, 0));
    fleet.add_node("");
    assert_eq!(fleet.run(&format!("result {earlier}")).succeeds(), fleet.undisturbed("small.hgr"));
}

#[test]
fn an_abandoned_upload_leaves_nothing_behind() {
    let fleet = Fleet::start("", 0);
    fleet.upload_half("input.hgr").kill();
    fleet.relay.lose_stalled_bytes();
    fleet.log().wait_for("upload dropped");
    assert_eq!((fleet.stored("jobs"), fleet.stored("scratch")), (0, 0));
}
