//! Inputs that the nodes read themselves, from a folder.

use std::fs;

use super::harness::Fleet;

const IDS: &[u8] = include_bytes!("../../../../hypergraph/tests/written/ids.parquet");

/// A fleet that may read its whole sandbox, and the URL of that.
fn start(nodes: usize) -> (Fleet, String) {
    let mut fleet = Fleet::new();
    let root = format!("file://{}", fleet.sandbox.path("").display());
    fleet.start_coordinator(&format!("--allow-input {root}"));
    (0..nodes).for_each(|_| fleet.add_node(&format!("--allow-input s3://other,{root}")));
    (fleet, root)
}

#[test]
fn nodes_that_read_find_the_set_of_solve_whatever_the_flags() {
    let (fleet, root) = start(3);
    fleet.sandbox.write("weights.hgr", "3 4 11\n1 1 2 3\n2 2 3 4\n1 1 4\n0.5\n7\n2\n3\n");
    fleet.sandbox.write("start.txt", "4\n9\n");
    fs::create_dir_all(fleet.sandbox.path("table/day=1")).unwrap();
    for name in ["ids.parquet", "table/a.parquet", "table/day=1/b.parquet"] {
        fleet.sandbox.write(name, IDS);
    }
    for job in [
        "input.hgr",
        "input.hgr --threshold 50% --waves --exclude 7",
        "small.hgr --include 3 --start start.txt --at-most 5 --complement",
        "small.hgr --algorithm local --improve-steps 500 --output-format json",
        "weights.hgr --weighted --threshold weights --algorithm greedy",
        "ids.parquet",
        "table --seed 3 --output-format csv",
    ] {
        let set = fleet.undisturbed(job);
        assert_eq!(fleet.run(&format!("submit {root}{job}")).succeeds(), set, "{job}");
        assert_eq!(fleet.undisturbed(&format!("{root}{job}")), set, "{job}");
    }
    assert_eq!(fleet.log().count("planned again"), 0);
}

#[test]
fn the_result_says_what_the_nodes_have_read() {
    let (fleet, root) = start(2);
    fleet.sandbox.write("odd.hgr", "4 5\n1 2\n\n3 4\n4 5 5\n");
    let job = fleet.detach(&format!("{root}odd.hgr"));
    let told = fleet.run(&format!("result {job} --complement")).stderr;
    let alone = fleet.sandbox.run(&format!("solve {root}odd.hgr --complement")).stderr;
    let about_input = Vec::from_iter(
        alone.lines().filter(|line| line.contains("odd.hgr") || line.contains("empty")),
    );
    assert!(
        about_input.len() >= 4 && about_input.iter().all(|line| told.contains(line)),
        "{alone}{told}"
    );
    fleet.run(&format!("result {job} --input {root}odd.hgr --output-format hif")).succeeds();
}

#[test]
fn a_fault_names_the_file_and_the_line() {
    let (fleet, root) = start(3);
    fleet.sandbox.write(
        "input.hgr",
        fleet.sandbox.read("input.hgr").replacen("4000", "4001", 1) + "1 501\n",
    );
    fleet
        .run(&format!("submit {root}input.hgr"))
        .fails(1, "input.hgr, line 4002: vertex 501 is beyond");
}

#[test]
fn what_nodes_cannot_do_names_the_way_through_the_client() {
    let (fleet, root) = start(1);
    fleet.sandbox.write("ids.parquet", IDS);
    fleet.sandbox.write("pins.csv", "hyperedge,vertex\na,b\n");
    for job in [
        "pins.csv",
        "small.hgr --transpose",
        "small.hgr --format metis",
        "small.hgr --output-format hif",
        "ids.parquet --exclude 1",
        "ids.parquet --weighted",
    ] {
        fleet.run(&format!("submit {root}{job}")).fails(2, "the client reads and uploads it");
    }
    assert_eq!(fleet.count("jobs"), 0);
}

#[test]
fn the_coordinator_and_each_node_keep_their_own_lock() {
    let (mut fleet, root) = start(0);
    fleet.add_node(&format!("--allow-input {root}elsewhere"));
    let submit = format!("submit {root}small.hgr");
    fleet.run(&submit).fails(1, "not below any --allow-input of a node");
    fleet.run(&format!("submit {root}../small.hgr")).fails(2, "--allow-input of the coordinator");
    let with_password = fleet.run("submit s3://me:hunter2@bucket/small.hgr");
    assert!(!with_password.stderr.contains("hunter2"));
    with_password.fails(2, "cannot have a user");
    let with_password = fleet.sandbox.run("coordinator --allow-input s3://me:hunter2@bucket");
    assert!(!with_password.stderr.contains("hunter2"));
    with_password.fails(2, "cannot have a user");
    fleet.end_coordinator("TERM");
    fleet.start_coordinator("");
    fleet.run(&submit).fails(2, "the coordinator has no --allow-input");
}

#[test]
fn a_job_is_bound_to_its_input_across_a_restart_of_the_coordinator() {
    let (mut fleet, root) = start(0);
    fleet.sandbox.write("gone.hgr", "1 2\n1 2\n");
    let [same, changed, gone] =
        ["input", "small", "gone"].map(|name| fleet.detach(&format!("{root}{name}.hgr")));
    fleet.end_coordinator("KILL");
    fleet.sandbox.write("small.hgr", "1 2\n1 2\n");
    fs::remove_file(fleet.sandbox.path("gone.hgr")).unwrap();
    fleet.start_coordinator(&format!("--allow-input {root}"));
    fleet.add_node(&format!("--allow-input {root}"));
    assert_eq!(fleet.run(&format!("result {same}")).succeeds(), fleet.undisturbed("input.hgr"));
    fleet.run(&format!("result {changed}")).fails(1, "small.hgr: the input has changed");
    fleet.run(&format!("result {gone}")).fails(1, "gone.hgr: the input has vanished");
}

#[test]
fn an_input_that_was_misjudged_is_planned_again() {
    let (fleet, root) = start(2);
    // Each sixteenth of the body starts with a comment that fills its sample.
    let sixteenth = format!("%{}\n{}", "-".repeat(17_000), "1 2 3 4 5\n".repeat(500));
    fleet.sandbox.write("uneven.hgr", format!("8000 5\n{}", sixteenth.repeat(16)));
    let set = fleet.run(&format!("submit {root}uneven.hgr --report report.json")).succeeds();
    assert_eq!(set, fleet.undisturbed("uneven.hgr"));
    assert_eq!(fleet.log().count("planned again"), 1);
    assert_eq!(fleet.sandbox.read_json("report.json")["restarts"], 0);
}

#[test]
fn an_input_that_cannot_fit_is_refused_by_its_sample() {
    let (mut fleet, root) = start(0);
    fleet.add_node(&format!("--allow-input {root} --memory 100KB"));
    fleet.run(&format!("submit {root}input.hgr")).fails(1, "too large for the fleet");
    assert_eq!(fleet.count("jobs"), 0);
}
