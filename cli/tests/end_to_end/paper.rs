//! `--rules paper` and `--congest`.

use serde_json::Value;

use crate::support::Sandbox;

const EAGER: &str = "--rules paper --probability-exponent 0 --probability-cap 0.5";

/// Solves `in.hgr`, and returns the set, the report and the standard error.
fn solve(sandbox: &Sandbox, flags: &str) -> (String, Value, String) {
    let run = sandbox.run(&format!("solve in.hgr --report r.json {flags}"));
    let stderr = run.stderr.clone();
    let set = run.succeeds();
    (set, sandbox.read_json("r.json"), stderr)
}

#[test]
fn congest_finds_the_same_set_and_reports_its_bits() {
    let sandbox = Sandbox::generated("steiner 81");
    for rules in ["--rules tuned", "--rules paper", EAGER] {
        let (set, plain, _) = solve(&sandbox, &format!("{rules} --shards 1"));
        let (same, strict, _) = solve(&sandbox, &format!("{rules} --shards 2 --congest"));
        assert_eq!(set, same, "{rules}");
        assert!(strict["slots"].as_u64() > plain["slots"].as_u64());
        // 81 vertices and 1,080 hyperedges need 11 bits.
        assert_eq!(strict["link_budget_bits"], 88);
        assert!((64..=88).contains(&strict["max_link_bits"].as_u64().unwrap()));
        assert_eq!(plain.get("max_link_bits"), None);
    }
}

#[test]
fn overridden_constants_reach_the_random_branch() {
    let sandbox = Sandbox::generated("random 1000 --hyperedges 3000");
    let iterations = |flags: &str| solve(&sandbox, flags).1["iterations"].as_u64().unwrap();
    let as_written = iterations("--rules paper");
    assert!(iterations(EAGER) < as_written);
    assert_eq!(iterations(&format!("{EAGER} --small-cluster 1000")), as_written);
}

#[test]
fn the_papers_rules_warn_of_large_and_of_non_linear_inputs() {
    let warnings = |sandbox: &Sandbox, flags: &str| {
        let stderr = solve(sandbox, flags).2;
        String::from_iter(stderr.lines().filter(|line| line.starts_with("warning")))
    };
    let (large, small) = (Sandbox::generated("grid 80"), Sandbox::generated("steiner 9"));
    for place in ["--shards 1", "--processes 1"] {
        let paper = format!("--rules paper {place}");
        assert!(warnings(&large, &paper).contains("up to 6400 iterations"));
        small.write("in.hgr", "2 4\n1 2 3\n1 4\n");
        assert_eq!(warnings(&small, &paper), "");
        small.write("in.hgr", "2 4\n1 2 3\n1 2 4\n");
        assert!(warnings(&small, &paper).contains("not linear"));
    }
    assert!(warnings(&large, EAGER).contains("more iterations than --rules tuned"));
    assert_eq!(warnings(&large, "") + &warnings(&small, ""), "");
}

#[test]
fn flags_that_do_not_go_together_are_refused() {
    let sandbox = Sandbox::generated("steiner 9");
    for (flags, cause) in [
        ("--small-cluster 4", "--small-cluster needs --rules paper"),
        ("--rules paper --probability-cap 1.5", "--probability-cap must be from 0 to 1"),
        ("--rules paper --idle-exponent -1", "--idle-exponent must be from 0 to 100"),
        ("--rules paper --equitable-exponent NaN", "--equitable-exponent must be"),
        ("--rules paper --algorithm greedy", "no effect on --algorithm greedy"),
        ("--congest --algorithm greedy", "--congest needs --algorithm kuhn-zheng"),
    ] {
        sandbox.run(&format!("solve in.hgr {flags}")).fails(2, cause);
    }
}
