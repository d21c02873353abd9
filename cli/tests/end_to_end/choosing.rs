//! `--include`, `--exclude`, `--at-most` and `--start`.

use crate::support::Sandbox;

pub fn reboot() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("reboot.yaml", include_str!("../../../examples/reboot.yaml"));
    sandbox
}

#[test]
fn solve_verify_and_explain_know_the_rules() {
    let sandbox = reboot();
    sandbox.write("down.json", r#"{"vertices": ["db-3", "db-3"]}"#);
    let rules = "--include web-1 --include-from down.json --exclude build-1 --at-most 4";
    for how in ["", "--algorithm local", "--improve-steps 100", "--processes 2"] {
        let set = sandbox.run(&format!("solve reboot.yaml {rules} {how}")).succeeds();
        let names: Vec<_> = set.lines().collect();
        assert!(names.len() == 4 && names.contains(&"web-1") && names.contains(&"db-3"), "{set}");
        assert!(!names.contains(&"build-1"));
        sandbox.write("set.txt", set);
        sandbox.run(&format!("verify reboot.yaml set.txt {rules}")).succeeds();
    }
    let verify = |rules| sandbox.run(&format!("verify reboot.yaml set.txt {rules}"));
    verify("").fails(1, "could join");
    verify("--at-most 3").fails(1, "has 4 vertices, over --at-most 3");
    verify("--include build-1").fails(1, "build-1 is included, but not in the set");
    verify("--exclude web-1").fails(1, "web-1 is excluded, but in the set");

    let explain = |rest| sandbox.run(&format!("explain reboot.yaml set.txt {rest}")).succeeds();
    assert!(explain(format!("build-1 {rules}")).contains("because it is excluded"));
    assert!(explain(format!("web-1 {rules}")).contains("since it is included"));
    assert!(explain("build-1 --at-most 4".into()).contains("--at-most allows 4 of 20"));
}

#[test]
fn rules_that_cannot_hold_are_refused_by_name() {
    let sandbox = reboot();
    sandbox.write("typo.txt", "db-1\nqeue-2\n");
    sandbox.write("path.hgr", "2 3\n1 2\n2 3\n");
    for how in ["", "--processes 1"] {
        let solve = |rest| sandbox.run(&format!("solve {rest} {how}"));
        solve("reboot.yaml --include Web1").fails(2, "The nearest is \"web-1\"");
        solve("reboot.yaml --exclude-from typo.txt")
            .fails(2, "line 2: \"qeue-2\" is no vertex of the input. The nearest is \"queue-2\"");
        solve("reboot.yaml --include db-1 --include db-3")
            .fails(2, "overfill hyperedge orders-database, which allows 1: db-1, db-3");
        solve("reboot.yaml --include db-1 --exclude db-1").fails(2, "db-1 is both");
        solve("reboot.yaml --include db-1 --at-most 0").fails(2, "below the 1 vertex included");
        solve("path.hgr --include 2 --include 3")
            .fails(2, "overfill hyperedge 2, which allows 1: 2, 3");
        solve("path.hgr --include 0").fails(2, "3 vertices count from 1");
        solve("- --include-from -").fails(2, "only one file can be standard input");
    }
}

#[test]
fn a_small_change_of_the_input_changes_little_of_the_start() {
    let sandbox = Sandbox::new();
    let ring = |names: std::ops::Range<u32>| {
        names.map(|v| format!("v{v} v{}\n", v + 1)).collect::<String>()
    };
    sandbox.write("old.txt", ring(0..300));
    sandbox.write("new.txt", ring(2..301));
    for output in ["", "--complement"] {
        let old = sandbox.run(&format!("solve old.txt {output}")).succeeds();
        sandbox.write("start.txt", &old);
        let changes = |flags: &str| {
            let run = sandbox.run(&format!("solve new.txt --seed 5 {output} {flags}"));
            assert_eq!(run.stderr.contains("no vertex of the input: v"), !flags.is_empty());
            run.succeeds().lines().filter(|name| !old.lines().any(|old| old == *name)).count()
        };
        assert!(changes("") > 20);
        assert!(
            changes("--start start.txt") <= 2 && changes("--start start.txt --processes 2") <= 2
        );
    }
    sandbox.write("other.txt", "a\nb\n");
    sandbox.run("solve new.txt --start other.txt").fails(2, "\"a\" is no vertex");
}

#[test]
fn a_list_of_vertices_is_read_as_it_is_meant_or_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("pins.csv", "hyperedge,vertex\nx,c\nx,f 1\ny,g\ny,h\n");
    let excluding = |list: &str| {
        sandbox.write("list", list);
        sandbox.run("solve pins.csv --exclude-from list")
    };
    assert_eq!(excluding("#FID\tIID\nf\t1\ng\n").succeeds(), "c\nh\n");
    excluding("c # down for repair\n").fails(2, "is no vertex");
    excluding("vertex,wave\nc,1\n").fails(2, "this is a schedule");

    sandbox.write("square.hgr", "3 4\n1 3\n2 4\n1 2\n");
    ["set.pace", "set.txt"].iter().for_each(|name| sandbox.write(name, "2\n3\n4\n"));
    assert_eq!(sandbox.run("solve square.hgr --include-from set.pace").succeeds(), "3\n4\n");
    sandbox.run("solve square.hgr --include-from set.txt").fails(2, "end the name in .pace");
}
