//! Jobs side by side.

use super::harness::{ENDLESS, Fleet};

#[test]
fn a_small_job_passes_endless_searches() {
    let fleet = Fleet::start("", 2);
    let searches = [fleet.searching(ENDLESS), fleet.searching("input.hgr --improve 1e18")];
    assert_eq!(fleet.json("nodes")[1]["jobs"], serde_json::json!(searches));
    assert_eq!(fleet.run("submit input.hgr").succeeds(), fleet.undisturbed("input.hgr"));
    for job in searches {
        assert_eq!(fleet.status(&job)["state"], "running");
        fleet.stop(&job);
    }
}

#[test]
fn beyond_the_limit_a_job_waits_for_its_turn() {
    let fleet = Fleet::start("--max-running 1", 1);
    let search = fleet.searching(ENDLESS);
    let small = fleet.detach("small.hgr");
    fleet.wait_until(&small, "at most 1 job(s) run at a time");
    fleet.stop(&search);
    assert_eq!(fleet.run(&format!("result {small}")).succeeds(), fleet.undisturbed("small.hgr"));
}

#[test]
fn a_job_waits_for_memory_while_small_ones_pass_it() {
    let mut fleet = Fleet::start("", 0);
    fleet.add_node("--memory 700KB --shards 1");
    let search = fleet.searching(ENDLESS);
    let large = fleet.detach("input.hgr");
    fleet.wait_until(&large, "other jobs need the nodes' memory");
    assert_eq!(fleet.run("submit small.hgr").succeeds(), fleet.undisturbed("small.hgr"));
    assert_eq!(fleet.status(&large)["state"], "queued");
    fleet.stop(&search);
    assert_eq!(fleet.run(&format!("result {large}")).succeeds(), fleet.undisturbed("input.hgr"));
}

#[test]
fn a_lost_node_restarts_only_the_jobs_that_used_it() {
    let mut fleet = Fleet::start("", 2);
    let without = fleet.searching(ENDLESS);
    fleet.add_node("");
    let with = [fleet.searching(ENDLESS), fleet.searching(ENDLESS)];
    fleet.nodes.pop();
    fleet.log().wait_for_nth(5, "job started");
    assert_eq!(fleet.stop(&without)["restarts"], 0);
    for job in with {
        // A search that is stopped short of its kept set starts once more, from that.
        assert!(matches!(fleet.stop(&job)["restarts"].as_u64(), Some(1 | 2)));
    }
}
