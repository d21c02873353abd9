//! The admin port, the log and shutdown.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::Value;

use crate::fleet::harness::Fleet;
use crate::fleet::process::{Process, eventually};

const ADMIN: &str = "--admin-listen 127.0.0.1:0";

fn admin_address(server: &Process) -> String {
    eventually("the admin port", || {
        let log = server.log.text();
        Some(log.split_once("admin port listening address=")?.1.split_once('\n')?.0.into())
    })
}

fn metric(server: &Process, name: &str) -> u64 {
    let mut stream = TcpStream::connect(admin_address(server)).unwrap();
    stream.write_all(b"GET /metrics HTTP/1.0\r\n\r\n").unwrap();
    let mut page = String::new();
    stream.read_to_string(&mut page).unwrap();
    let value = page.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '));
    value.unwrap_or_else(|| panic!("no {name} in {page}")).parse().unwrap()
}

#[test]
fn a_node_is_ready_while_it_is_in_the_fleet() {
    let mut fleet = Fleet::start(ADMIN, 0);
    fleet.add_node(ADMIN);
    let health = |server| format!("health --admin-listen {}", admin_address(server));
    let (coordinator, node) = (health(fleet.coordinator()), health(&fleet.nodes[0].process));
    fleet.run(&coordinator).succeeds();
    fleet.run(&node).succeeds();

    fleet.end_coordinator("TERM").succeeds();
    fleet.nodes[0].process.log.wait_for("waiting for the coordinator");
    fleet.run(&node).fails(1, "is not ready");
    assert_eq!(metric(&fleet.nodes[0].process, "hgmis_node_joined"), 0);
}

#[test]
fn metrics_follow_nodes_and_jobs() {
    let mut fleet = Fleet::start(ADMIN, 0);
    (0..2).for_each(|_| fleet.add_node(ADMIN));
    fleet.detach("small.hgr --nodes 3");
    fleet.nodes[1].relay.stall_on(fleet.log(), "phase=decomposing");
    let mut submit = fleet.spawn("submit input.hgr --nodes 2");
    fleet.nodes[1].relay.wait_until_stalled();
    assert_eq!(metric(fleet.coordinator(), "hgmis_jobs{state=\"running\"}"), 1);
    fleet.nodes.pop();
    submit.finish().succeeds();

    for (name, value) in [
        ("hgmis_nodes", 1),
        ("hgmis_node_joins_total", 2),
        ("hgmis_jobs{state=\"queued\"}", 1),
        ("hgmis_jobs{state=\"running\"}", 0),
        ("hgmis_jobs{state=\"done\"}", 1),
        ("hgmis_job_restarts_total", 1),
    ] {
        assert_eq!(metric(fleet.coordinator(), name), value, "{name}");
    }
    assert!(metric(&fleet.nodes[0].process, "hgmis_node_sent_bytes_total") > 0);
}

#[test]
fn a_json_log_runs_from_the_start_to_a_clean_stop() {
    let fleet = Fleet::start("", 0);
    for signal in ["TERM", "INT"] {
        let mut node = fleet.spawn("node --log-format json");
        node.log.wait_for("joined the fleet");
        node.signal(signal);
        node.finish().succeeds();
        let parse = |line| serde_json::from_str::<Value>(line).unwrap();
        let log = node.log.text();
        let events: Vec<_> = log.lines().map(parse).collect();
        assert!(events[0]["url"].is_string() && events[0]["timestamp"].is_string(), "{log}");
        assert_eq!(events.last().unwrap()["message"], "node stopped");
    }
}

#[test]
fn json_logs_give_a_job_and_its_epoch_alike() {
    let fleet = Fleet::start("--log-format json", 0);
    let event = |server: &Process, message: &str| {
        server.log.wait_for(message);
        let log = server.log.text();
        serde_json::from_str::<Value>(log.lines().find(|line| line.contains(message)).unwrap())
            .unwrap()
    };
    let node = fleet.spawn("node --log-format json");
    fleet.run("submit small.hgr").succeeds();
    let [ours, theirs] = [fleet.coordinator(), &node].map(|server| event(server, "job started"));
    assert!(ours["epoch"].is_u64(), "{ours}");
    assert_eq!((&ours["job"], &ours["epoch"]), (&theirs["job"], &theirs["epoch"]));
}
