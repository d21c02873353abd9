//! `--improve`, `--improve-steps`, `--weighted` and `--algorithm local`.

use serde_json::json;

use crate::support::Sandbox;

/// The hub outweighs its three neighbors.
const STAR: &str = "\
hyperedge,vertex,weight
a,hub,4.25
a,x,1.1
b,hub,
b,y,1
c,hub,
c,z,1
";

#[test]
fn steps_and_local_give_one_answer_on_threads_and_on_processes() {
    let sandbox = Sandbox::generated("random 500");
    for mode in ["--improve-steps 90000", "--algorithm local --threshold 1"] {
        let solve = |place| sandbox.run(&format!("solve in.hgr {mode} {place}")).succeeds();
        let set = solve("--shards 1");
        assert_eq!(solve("--shards 5"), set, "{mode}");
        assert_eq!(solve("--processes 2"), set, "{mode}");
    }
}

#[test]
fn it_places_twenty_points_with_no_three_in_line() {
    let sandbox = Sandbox::generated("no-three-in-line 10");
    let set = sandbox.run("solve in.hgr --threshold 2 --improve-steps 400000").succeeds();
    assert_eq!(set.lines().count(), 20);
}

#[test]
fn a_search_in_seconds_is_reported() {
    let sandbox = Sandbox::generated("steiner 81");
    let start = sandbox.run("solve in.hgr").succeeds().lines().count();
    sandbox.run("solve in.hgr --improve 0.3 --congest -o set.txt --report run.json").succeeds();
    sandbox.run("verify in.hgr set.txt").succeeds();
    let search = &sandbox.read_json("run.json")["search"];
    assert_eq!((&search["start_size"], &search["stopped"]), (&json!(start), &json!(false)));
}

#[test]
fn weighted_selects_greedy_and_reports_the_weight_in_the_users_units() {
    let sandbox = Sandbox::new();
    sandbox.write("star.csv", STAR);
    assert_eq!(sandbox.run("solve star.csv --improve-steps 100").succeeds(), "x\ny\nz\n");
    for place in ["--shards 2", "--processes 1"] {
        let flags = format!("--weighted --improve-steps 100 --report run.json {place}");
        let run = sandbox.run(&format!("solve star.csv {flags}"));
        assert!(run.stderr.contains("weighing 4.25"), "{run:?}");
        assert_eq!(run.succeeds(), "hub\n");
        let report = sandbox.read_json("run.json");
        assert_eq!((&report["algorithm"], &report["weight"]), (&json!("greedy"), &json!(4.25)));
    }
}

#[test]
fn weighted_says_when_it_has_no_effect() {
    let sandbox = Sandbox::new();
    sandbox.write("star.csv", STAR);
    let warns = |flags: &str| {
        let run = sandbox.run(&format!("solve star.csv --weighted {flags}"));
        assert_eq!(run.status, Some(0), "{run:?}");
        run.stderr.contains("--weighted has no effect")
    };
    assert!(warns("--algorithm kuhn-zheng"));
    assert!(!warns("--algorithm kuhn-zheng --improve-steps 10"));
    assert!(!warns("--algorithm local"));
}

#[test]
fn bad_budgets_are_refused() {
    let sandbox = Sandbox::generated("steiner 9");
    for seconds in ["0", "-1", "soon", "inf", "NaN"] {
        sandbox.run(&format!("solve in.hgr --improve {seconds}")).fails(2, "number of seconds");
    }
    sandbox.run("solve in.hgr --improve-steps 0").fails(2, "--improve-steps");
    sandbox.run("solve in.hgr --improve 1 --improve-steps 5").fails(2, "cannot be used with");
}

#[test]
fn a_proof_ends_the_search_and_is_told_in_the_terms_of_what_was_written() {
    let sandbox = Sandbox::new();
    sandbox.write("star.csv", STAR);
    for place in ["--shards 2", "--processes 2"] {
        let flags = format!("--weighted --complement --improve 100000 --report run.json {place}");
        let told = sandbox.run(&format!("solve star.csv {flags}")).stderr;
        let ending = "left out, weighing 3.1.\nThis is optimal: no set leaves out less weight.\n";
        assert!(told.ends_with(ending), "{told}");
        let report = sandbox.read_json("run.json");
        let fields = ["bound", "optimal", "complement_weight", "complement_bound"];
        assert_eq!(json!(fields.map(|field| &report[field])), json!([4.25, true, 3.1, 3.1]));
    }
}

#[test]
fn without_a_proof_the_summary_says_how_far_the_optimum_can_be() {
    let sandbox = Sandbox::generated("steiner 81");
    let tells = |flags: &str, line: &str| {
        let told = sandbox.run(&format!("solve in.hgr {flags}")).stderr;
        assert_eq!(told.lines().last(), Some(line), "{told}");
    };
    tells("", "The set is maximal, not necessarily the largest: --improve looks for a larger one.");
    tells(
        "--improve-steps 100000 --report run.html",
        "No set has more than 54 vertices, so this is at most 62.97% below the optimum.",
    );
    tells(
        "--improve-steps 100000 --complement",
        "No set leaves out fewer than 27 vertices, so this is at most 125.93% above the optimum.",
    );
    let page = sandbox.read("run.html");
    assert!(page.contains("<section id=\"closing\">") && !page.contains("NaN"));
}
