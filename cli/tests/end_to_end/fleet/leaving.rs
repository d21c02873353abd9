//! A `submit` that ends before its job does says how to get the set.

use super::harness::Fleet;

#[test]
fn a_submit_that_is_ended_has_pointed_to_result() {
    let mut fleet = Fleet::start("", 0);
    let mut jobs = Vec::new();
    for (signal, pointers) in [("KILL", 1), ("TERM", 2)] {
        let mut submit = fleet.spawn("submit small.hgr --wait-timeout 1h");
        submit.log.wait_for("takes it up");
        submit.signal(signal);
        let run = submit.finish();
        let job = fleet.json("jobs")[jobs.len()]["id"].as_str().unwrap().to_owned();
        assert_eq!(run.status, None, "{run:?}");
        assert_eq!(submit.log.count(&format!("`hgmis result {job}`")), pointers, "{run:?}");
        jobs.push(job);
    }
    fleet.add_node("");
    for job in jobs {
        assert_eq!(fleet.run(&format!("result {job}")).succeeds(), fleet.undisturbed("small.hgr"));
    }
}

#[test]
fn a_submit_that_loses_its_coordinator_points_to_result() {
    let mut fleet = Fleet::start("", 1);
    let mut submit = fleet.spawn("submit input.hgr --improve 100000 --wait-timeout 5s");
    submit.log.wait_for("Submitted job");
    fleet.log().wait_for("improving");
    fleet.end_coordinator("KILL");
    let run = submit.finish();
    assert!(run.status == Some(1) && run.stderr.contains("is stored: `hgmis result "), "{run:?}");
}
