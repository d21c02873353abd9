//! `--waves`, in `solve`, `verify` and `explain`.

use serde_json::json;

use crate::choosing::reboot;
use crate::support::Sandbox;

#[test]
fn the_reboot_example_gets_a_whole_schedule() {
    let sandbox = reboot();
    let rules = "--waves --include edge-1 --exclude build-1";
    let run = sandbox.run(&format!("solve reboot.yaml {rules} -o plan.csv --report run.json"));
    let why = "(db-5, edge-2, web-6): the included vertices fill hyperedge load-balancer; \
               hyperedge month-end-billing allows none";
    assert!(
        run.stderr.contains(why) && run.stderr.contains("Scheduled 15 of 20"),
        "{}",
        run.stderr
    );
    let plan = sandbox.read("plan.csv");
    assert!(plan.starts_with("vertex,wave\n") && plan.contains("\ndb-5,\n"));
    assert!(plan.lines().count() == 19 && !plan.contains("edge-1") && !plan.contains("build-1"));
    let report = sandbox.read_json("run.json");
    assert_eq!((&report["waves"], &report["waves_bound"]), (&json!(4), &json!(4)));

    sandbox.run(&format!("solve reboot.yaml {rules} --output-format json -o plan.json")).succeeds();
    let lists = sandbox.read_json("plan.json");
    assert_eq!(lists["unscheduled"], json!(["db-5", "edge-2", "web-6"]));
    for file in ["plan.csv", "plan.json"] {
        let run =
            |command, rest| sandbox.run(&format!("{command} reboot.yaml {file} {rest} {rules}"));
        assert!(run("verify", "").succeeds().contains("15 of 20 vertices in 4 waves"));
        let why = run("explain", lists["waves"][3][0].as_str().unwrap()).succeeds();
        assert_eq!(why.matches("and the wave has").count(), 3, "{why}");
        assert!(run("explain", "edge-2").succeeds().contains("included vertices are edge-1"));
    }

    sandbox.run("solve reboot.yaml --waves --report run.html").succeeds();
    let page = sandbox.read("run.html");
    assert!(page.contains("Wave 4") && page.contains("<th>hyperedge session-cache</th>"));
}

#[test]
fn anyone_s_schedule_is_checked() {
    let sandbox = Sandbox::new();
    sandbox.write("path.txt", "a b\nb =c\nd\n");
    let verify = |plan: &str, flags: &str| {
        sandbox.write("plan", plan);
        sandbox.run(&format!("verify path.txt plan --waves {flags}"))
    };
    verify("vertex,wave\na,1\nb,2\n'=c,1\nd,\n", "").succeeds();
    verify("My plan\r\nWave;note;Vertex\r\n7.0;x;a\r\n3;;b\r\n9;;=c\r\nNA;;d\r\n;;\r\n", "")
        .succeeds();
    verify(r#"{"waves": [["b"], [], ["a", "=c"]], "unscheduled": ["d"]}"#, "").succeeds();
    let misplaced = verify("vertex,wave\na,1\nb,2\n=c,2\nd,\n", "");
    misplaced.fails(
        1,
        "wave 2 is not independent: hyperedge 2 is over its threshold of 1, with 2: =c, b",
    );
    verify("vertex,wave\na,1\nb,2\nd,\n", "").fails(1, "vertex =c has no wave");
    verify("vertex,wave\na,1\nb,2\n=c,1\n", "").fails(1, "vertex d is not listed");
    verify("vertex,wave\na,1\nb,2\n=c,1\nd,\n", "--at-most 1").fails(1, "wave 1 has 2 vertices");
    verify("vertex,wave\na,1\nb,2\n=c,1\nd,\n", "--exclude a")
        .fails(1, "a is excluded, but has a wave");
    verify("vertex,wave\na,1\na,2\n", "").fails(2, "line 3: \"a\" is listed twice");
    verify("vertex,wave\na,0\n", "").fails(2, "waves count from 1");
    verify("a\nb\n", "").fails(2, "expected the headings");

    sandbox.write("plan", "vertex,wave\na,1\nb,2\n=c,3\nd,\n");
    assert!(
        sandbox
            .run("explain path.txt plan =c --waves")
            .succeeds()
            .contains("wave 1 has room for it")
    );
}

#[test]
fn a_search_ends_at_the_bound() {
    let sandbox = Sandbox::new();
    sandbox.write("ring.hgr", "5 5\n1 2\n2 3\n3 4\n4 5\n1 5\n");
    sandbox.run("solve ring.hgr --waves --improve 1e9 --report run.json").succeeds();
    let report = sandbox.read_json("run.json");
    assert_eq!(
        [&report["waves"], &report["waves_bound"], &report["optimal"]],
        [&json!(3), &json!(3), &json!(true)]
    );
}

#[test]
fn flags_that_mean_nothing_for_waves_are_refused() {
    let sandbox = reboot();
    for flags in [
        "--complement",
        "--start x",
        "--clusters x",
        "--weighted",
        "--congest",
        "--output-format hif",
    ] {
        sandbox.run(&format!("solve reboot.yaml --waves {flags}")).fails(2, "waves");
    }
}
