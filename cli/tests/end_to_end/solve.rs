//! `hgmis solve` on threads.

use std::collections::BTreeSet;
use std::fs;

use crate::support::Sandbox;

/// A ring of 300 vertices in runs of three, as `ring.hgr`.
fn with_ring() -> Sandbox {
    let sandbox = Sandbox::new();
    let rows = (0..300).map(|v| format!("{} {} {}\n", v + 1, (v + 1) % 300 + 1, (v + 7) % 300 + 1));
    sandbox.write("ring.hgr", format!("300 300\n{}", rows.collect::<String>()));
    sandbox
}

fn numbers(lines: &str) -> BTreeSet<u32> {
    lines.lines().map(|line| line.parse().unwrap()).collect()
}

#[test]
fn the_seed_changes_the_set_and_the_shards_do_not() {
    let sandbox = with_ring();
    let set = sandbox.run("solve ring.hgr --shards 1").succeeds();
    assert_eq!(sandbox.run("solve ring.hgr --shards 2").succeeds(), set);
    assert_eq!(sandbox.run("solve ring.hgr --shards 5").succeeds(), set);
    assert_ne!(sandbox.run("solve ring.hgr --seed 1").succeeds(), set);
}

#[test]
fn the_complement_is_all_other_vertices() {
    let sandbox = with_ring();
    let set = numbers(&sandbox.run("solve ring.hgr").succeeds());
    let rest = numbers(&sandbox.run("solve ring.hgr --complement").succeeds());
    assert_eq!(rest, (1..=300).filter(|vertex| !set.contains(vertex)).collect());
}

#[test]
fn the_report_agrees_with_the_set_and_the_clusters() {
    let sandbox = with_ring();
    sandbox.run("solve ring.hgr --shards 3 -o set --clusters c.csv --report r.json").succeeds();
    let report = sandbox.read_json("r.json");
    let clusters = sandbox.read("c.csv");
    let column = |at| clusters.lines().skip(1).map(move |row| row.split(',').nth(at).unwrap());

    assert!(clusters.starts_with("vertex,color,cluster\n"));
    assert!(column(0).eq((1..=300).map(|vertex| vertex.to_string())));
    assert_eq!(report["colors"], BTreeSet::from_iter(column(1)).len());
    assert_eq!(report["clusters"], BTreeSet::from_iter(column(2)).len());
    assert_eq!(report["size"], sandbox.read("set").lines().count());
    for (field, value) in [("vertices", 300), ("hyperedges", 300), ("pins", 900), ("shards", 3)] {
        assert_eq!(report[field], value, "{field}");
    }
    assert_eq!((&report["verified"], &report["restarts"]), (&true.into(), &0.into()));
    assert!(report["slots"].as_u64() > report["decomposition_slots"].as_u64());
    assert!(report["bytes_sent"].as_u64() > Some(0) && report["iterations"].as_u64() > Some(0));
}

#[test]
fn a_failed_run_leaves_its_outputs_as_they_were() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.hgr", "2 3\n1 2\n1 x\n");
    sandbox.write("set", "old");
    sandbox.run("solve bad.hgr -o set --report r.json").fails(2, "line 3");
    assert_eq!(sandbox.read("set"), "old");
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 2);
}

#[test]
fn outputs_that_cannot_be_written_are_refused() {
    let sandbox = with_ring();
    sandbox.run("solve ring.hgr --report missing/r.json").fails(2, "missing/r.json");
    sandbox.run("solve ring.hgr -o same --clusters ./same").fails(2, "both be written to ./same");
    sandbox.run("solve ring.hgr -o ./ring.hgr").fails(2, "would replace the input");
    sandbox.run("generate steiner 9 -o steiner.csv.gz").fails(2, "plain text");
    sandbox.run("solve ring.hgr --algorithm greedy --clusters c.csv").fails(2, "greedy makes none");
}

#[test]
fn a_closed_pipe_for_the_clusters_does_not_cost_the_set() {
    let sandbox = with_ring();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = sandbox.command("solve ring.hgr --clusters - -o set");
    assert!(command.stdout(writer).output().unwrap().status.success());
    let set = sandbox.read("set");
    assert_eq!(set, sandbox.run("solve ring.hgr").succeeds());
}
