//! Jobs that nothing disturbs.

use std::fs::{self, File};

use super::harness::{Fleet, sandbox};
use super::process::{Process, eventually};

const NAMED: &str = "hyperedge,vertex,weight\na,ash,1\na,\"oak, red\",2.5\nb,ash,1\nb,élm,4\n";

#[test]
fn processes_give_the_bytes_of_threads() {
    let sandbox = sandbox();
    let solve = |flags: &str| {
        let set = sandbox.run(&format!("solve input.hgr --threshold 1 --clusters c.csv {flags}"));
        (set.succeeds(), sandbox.read("c.csv"))
    };
    let expected = solve("--shards 1");
    for count in [1, 2, 5] {
        assert_eq!(solve(&format!("--shards {count}")), expected);
        assert_eq!(solve(&format!("--processes {count}")), expected);
    }
    assert_ne!(solve("--processes 2 --seed 1 -o other.txt").1, expected.1);
    assert_ne!(sandbox.read("other.txt"), expected.0);
    sandbox.run("verify input.hgr other.txt --threshold 1").succeeds();
}

#[test]
fn a_hyperedge_larger_than_a_message_is_solved() {
    let sandbox = sandbox();
    let pins: Vec<String> = (1..=1_200_000).map(|pin| pin.to_string()).collect();
    sandbox.write("huge.hgr", format!("1 1200000\n{}\n", pins.join(" ")));
    let solve = |flags| sandbox.run(&format!("solve huge.hgr --algorithm greedy {flags}"));
    assert_eq!(solve("--processes 2").succeeds().lines().count(), 1_199_999);
}

#[test]
fn more_nodes_than_vertices_are_no_trouble() {
    let fleet = Fleet::start("", 3);
    for (input, size) in [("0 0\n", 0), ("0 2\n", 2), ("1 2\n1 2\n", 1)] {
        fleet.sandbox.write("tiny.hgr", input);
        assert_eq!(fleet.run("submit tiny.hgr").succeeds().lines().count(), size);
    }
}

#[test]
fn a_node_hosts_several_shards_of_a_large_job() {
    let mut fleet = Fleet::start("", 0);
    (0..2).for_each(|_| fleet.add_node("--shards 2"));
    fleet.sandbox.run("generate grid 1160 -o grid.hgr").succeeds();
    let set = fleet.run("submit grid.hgr --algorithm greedy --report r.json").succeeds();
    assert!(set == fleet.undisturbed("grid.hgr --algorithm greedy"));
    let loads = &fleet.sandbox.read_json("r.json")["loads"];
    let urls = [0, 0, 1, 1].map(|node| fleet.nodes[node].process.url());
    assert_eq!([0, 1, 2, 3].map(|shard| loads[shard]["node"].as_str().unwrap()), urls);
}

#[test]
fn a_hop_is_at_most_one_message_for_each_pair_of_nodes() {
    let mut fleet = Fleet::start("", 0);
    (0..3).for_each(|_| fleet.add_node("--shards 3"));
    // A search by the clock takes every shard, however small the job.
    fleet.run("submit input.hgr --improve 0.2 --report r.json").succeeds();
    let report = fleet.sandbox.read_json("r.json");
    let figure = |name: &str| report[name].as_u64().unwrap();
    assert_eq!(figure("shards"), 9);
    let (hops, pairs) = (2 * figure("rounds"), 3 * 2);
    assert!((pairs..=hops * pairs).contains(&figure("messages_sent")), "{report}");
    assert!((1..figure("bytes_sent")).contains(&figure("bytes_between_nodes")), "{report}");

    fleet.sandbox.run("solve input.hgr --shards 3 --report r.json").succeeds();
    let report = fleet.sandbox.read_json("r.json");
    assert!(report["messages_sent"] == 0 && report["bytes_between_nodes"] == 0, "{report}");
}

#[test]
fn a_stored_result_has_every_output_of_solve() {
    let fleet = Fleet::start("", 2);
    fleet.sandbox.write("named.csv", NAMED);
    let job = fleet.detach("named.csv");
    let clusters = || fleet.sandbox.read("c.csv");
    for (flags, input) in [
        ("--complement", ""),
        ("--output-format csv", ""),
        ("--output-format hif", "--input named.csv"),
    ] {
        let solved =
            (fleet.undisturbed(&format!("named.csv {flags} --clusters c.csv")), clusters());
        let stored = fleet.run(&format!("result {job} {flags} {input} --clusters c.csv"));
        assert_eq!((stored.succeeds(), clusters()), solved);
    }
    fleet.run(&format!("result {job} --output-format hif")).fails(2, "--input");
    let other = format!("result {job} --output-format hif --input small.hgr");
    fleet.run(&other).fails(2, "is not the input of job");
}

#[test]
fn standard_input_can_be_submitted() {
    let fleet = Fleet::start("", 1);
    let mut submit = fleet.client("submit -");
    submit.stdin(File::open(fleet.sandbox.path("small.hgr")).unwrap());
    assert_eq!(Process::start(submit).finish().succeeds(), fleet.undisturbed("small.hgr"));
}

#[test]
fn bad_input_makes_no_job() {
    let fleet = Fleet::start("", 1);
    fleet.sandbox.write("bad.hgr", "2 3\n1 2\n1 x\n");
    fleet.run("submit bad.hgr -o set.txt").fails(2, "bad.hgr, line 3");
    fleet.sandbox.run("solve bad.hgr --processes 1").fails(2, "bad.hgr, line 3");
    assert!(!fleet.sandbox.path("set.txt").exists());
    assert_eq!(fleet.count("jobs"), 0);
}

#[test]
fn submit_gives_up_without_a_coordinator() {
    let fleet = Fleet::new();
    let run = fleet.run("submit small.hgr --wait-timeout 1");
    assert!(run.stderr.contains("giving up after 1s (--wait-timeout)"), "{run:?}");
    run.fails(
        1,
        &format!("gave up after 1s of waiting for the coordinator at {}", fleet.relay.url()),
    );
    fleet.run("jobs").fails(1, "cannot reach the coordinator");
}

#[test]
fn submit_gives_up_without_enough_nodes() {
    let fleet = Fleet::start("", 1);
    let run = fleet.run("submit small.hgr --nodes 3 --wait-timeout 1");
    run.fails(1, "gave up after 1s of waiting for nodes: the job needs 3, and the fleet has 1");
    assert_eq!(fleet.json("jobs")[0]["state"], "cancelled");
}

#[test]
fn submit_waits_for_the_coordinator_and_then_for_nodes() {
    let mut fleet = Fleet::new();
    let mut submit = fleet.spawn("submit small.hgr --nodes 2 --report r.json");
    submit.log.wait_for("waiting for the coordinator");
    fleet.start_coordinator("");
    fleet.add_node("");
    submit.log.wait_for("the job needs 2, and the fleet has 1");
    fleet.add_node("");
    assert_eq!(submit.finish().succeeds(), fleet.undisturbed("small.hgr"));
    assert_eq!(fleet.sandbox.read_json("r.json")["shards"], 2);
}

#[cfg(target_os = "linux")]
#[test]
fn the_processes_and_their_files_end_with_a_killed_parent() {
    let sandbox = sandbox();
    let temporary = sandbox.path("tmp");
    fs::create_dir(&temporary).unwrap();
    let mut solve = sandbox.command("solve input.hgr --processes 2 --improve 200");
    solve.env("TMPDIR", &temporary);
    let mut parent = Process::start(solve);
    let list = format!("/proc/{0}/task/{0}/children", parent.child.id());
    let children = eventually("three children", || {
        let list = fs::read_to_string(&list).unwrap();
        Some(list.split_whitespace().map(String::from).collect::<Vec<_>>()).filter(|c| c.len() == 3)
    });
    assert_eq!(fs::read_dir(&temporary).unwrap().count(), 1);

    parent.kill();
    for child in children {
        // An ended process has no executable, even while nobody has reaped it.
        eventually("a child to end", || fs::read_link(format!("/proc/{child}/exe")).err());
    }
    assert_eq!(fs::read_dir(&temporary).unwrap().count(), 0);
}
