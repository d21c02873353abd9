//! Data directories that earlier versions wrote. Never regenerate one: add another beside it.
//!
//! In each fixture, `jobs.json` lists the jobs as they were, `inputs/` holds their inputs, and
//! `results/` what `hgmis result` wrote for those that were done.

use std::fs;
use std::path::Path;

use serde_json::Value;

use super::harness::Fleet;

fn copy_folder(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.file_type().unwrap().is_dir() {
            true => copy_folder(&entry.path(), &to.join(entry.file_name())),
            false => drop(fs::copy(entry.path(), to.join(entry.file_name())).unwrap()),
        }
    }
}

/// Later versions may add fields, but must keep all of these.
#[track_caller]
fn assert_keeps(now: &Value, then: &Value) {
    match then {
        Value::Object(fields) => fields.iter().for_each(|(key, old)| assert_keeps(&now[key], old)),
        Value::Array(items) => (0..).zip(items).for_each(|(i, old)| assert_keeps(&now[i], old)),
        _ => assert_eq!(now, then),
    }
}

#[test]
fn format_1_opens_whole() {
    let mut fleet = Fleet::new();
    let fixture = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/format-1");
    copy_folder(&fixture, &fleet.sandbox.path(""));
    fleet.start_coordinator("--keep-for 100years");
    fleet.add_node("");

    let stored = fleet.sandbox.read_json("jobs.json");
    assert_eq!((stored.as_array().unwrap().len(), fleet.count("jobs")), (6, 6));
    let text = |name: &str| fleet.sandbox.read(name);
    for job in stored.as_array().unwrap() {
        let [id, name, state] = ["id", "name", "state"].map(|key| job[key].as_str().unwrap());
        let result = fleet.run(&format!("result {id} --clusters c.csv --report r.json"));
        match state {
            "done" => {
                assert_eq!(result.succeeds(), text(&format!("results/{id}.txt")));
                assert_eq!(text("c.csv"), text(&format!("results/{id}.csv")));
                let report = fleet.sandbox.read_json(&format!("results/{id}.json"));
                assert_keeps(&fleet.sandbox.read_json("r.json"), &report);
                // The one weighted job leaves out only a vertex that weighs 1.
                let cost = fleet.sandbox.read_json("r.json")["complement_weight"].as_f64();
                assert_eq!(cost, report.get("weight").map(|_| 1.0));
            }
            "failed" => result.fails(1, job["reason"].as_str().unwrap()),
            "cancelled" => result.fails(1, "was cancelled"),
            // Another version may find another set.
            _ => {
                fleet.sandbox.write("set.txt", result.succeeds());
                fleet.sandbox.run(&format!("verify inputs/{name} set.txt")).succeeds();
                continue;
            }
        }
        assert_keeps(&fleet.json(&format!("status {id}")), job);
    }
}
