//! What a job tells its user: the summary, `--quiet` and the report's form.

use crate::support::Sandbox;

/// A path of 2,000 vertices as `path.hgr`, and one of three as `small.hgr`.
fn with_paths() -> Sandbox {
    let sandbox = Sandbox::new();
    let rows: String = (1..2000).map(|v| format!("{v} {}\n", v + 1)).collect();
    sandbox.write("path.hgr", format!("1999 2000\n{rows}"));
    sandbox.write("small.hgr", "2 3\n1 2\n2 3\n");
    sandbox
}

#[test]
fn a_pipe_gets_the_summary_and_no_progress() {
    let sandbox = with_paths();
    for sharing in ["--shards 2", "--processes 2"] {
        let mut command = sandbox.command(&format!("solve path.hgr --threshold 2 {sharing}"));
        let told =
            String::from_utf8(command.env("TERM", "xterm").output().unwrap().stderr).unwrap();
        let start = "Read path.hgr as hmetis: 2,000 vertices, 1,999 hyperedges, 3,998 pins.\n\
                     Chose 2,000 of 2,000 vertices in ";
        assert!(told.starts_with(start), "{told}");
        assert!(told.ends_with("no other vertex can join.\n"), "{told}");
        assert!(told.lines().count() == 3 && !told.contains(['\x1b', '\r']), "{told:?}");
    }
}

#[test]
fn the_summary_counts_in_the_singular() {
    let run = with_paths().run("solve small.hgr --algorithm greedy --complement");
    assert!(run.stderr.contains("Wrote the 1 vertex left out."), "{run:?}");
}

#[test]
fn quiet_leaves_only_errors() {
    let sandbox = with_paths();
    let run = sandbox.run("solve small.hgr --algorithm greedy --quiet");
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("1\n3\n", ""));
    sandbox.run("-q solve missing.hgr").fails(2, "error: missing.hgr");
}

#[test]
fn a_reports_name_gives_its_form() {
    let sandbox = with_paths();
    sandbox.run("solve small.hgr --report run.pdf").fails(2, ".json or .html");
    assert!(!sandbox.path("run.pdf").exists());
    let report = sandbox.run("solve small.hgr -o set --report /dev/stdout").succeeds();
    assert_eq!(serde_json::from_str::<serde_json::Value>(&report).unwrap()["vertices"], 3);
}

#[test]
fn the_page_has_the_sections_that_the_job_can_fill() {
    let sandbox = with_paths();
    sandbox.write("empty.hgr", "0 0\n");
    for (job, drawing, clusters) in [
        ("small.hgr", true, true),
        ("small.hgr --processes 2", true, true),
        ("small.hgr --algorithm greedy", true, false),
        ("path.hgr", false, true),
        ("empty.hgr", false, false),
    ] {
        sandbox.run(&format!("solve {job} --report run.HTML")).succeeds();
        let page = sandbox.read("run.HTML");
        let has = |id| page.contains(&format!("<section id=\"{id}\">"));
        assert!(has("timeline") && has("phases") && has("loads") && !page.contains("NaN"), "{job}");
        assert_eq!((has("drawing"), has("clusters")), (drawing, clusters), "{job}");
    }
}
