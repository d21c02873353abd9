//! `hgmis verify` and `hgmis explain`

use crate::support::Sandbox;

fn with_servers() -> Sandbox {
    let sandbox = Sandbox::new();
    let groups = "\
hyperedges:
  - {name: east, vertices: [a, b, c], threshold: 1}
  - {name: west, vertices: [c, d, e], threshold: 2}
  - {name: frozen, vertices: [f], threshold: 0}
";
    sandbox.write("in.yaml", groups);
    sandbox
}

#[test]
fn one_vertex_too_many_or_too_few_is_named() {
    let sandbox = with_servers();
    sandbox.write("set", "e\r\n a \r\n\r\nd");
    assert!(sandbox.run("verify in.yaml set").succeeds().contains("3 of 6 vertices"));
    sandbox.run("verify in.yaml set --threshold mis").fails(1, "vertex b could join");
    sandbox.run("verify in.yaml set --complement").fails(1, "try without --complement");
    sandbox.write("set", "a\nb\nd\ne\n");
    sandbox
        .run("verify in.yaml set")
        .fails(1, "hyperedge east is over its threshold of 1, with 2 in the set: a, b");
    sandbox.write("set", "a\ne\n");
    sandbox.run("verify in.yaml set").fails(1, "vertex d could join");
}

#[test]
fn a_set_that_cannot_be_read_is_bad_input() {
    let sandbox = with_servers();
    sandbox.write("set", "a\nz\n");
    sandbox.run("verify in.yaml set").fails(2, "set, line 2: \"z\" is no vertex");
    sandbox.run("verify in.yaml absent").fails(2, "absent");
    sandbox.run("verify - -").fails(2, "only one of");
}

#[test]
fn every_output_format_is_read_back() {
    let sandbox = with_servers();
    sandbox.write("in.hgr", "4 6\n1 2 3\n3 4\n4 5 6\n1 6\n");
    for input in ["in.yaml", "in.hgr"] {
        for format in ["lines", "pace", "json", "csv", "hif"] {
            for side in ["", "--complement"] {
                sandbox
                    .run(&format!("solve {input} --output-format {format} {side} -o set"))
                    .succeeds();
                sandbox.run(&format!("verify {input} set {side}")).succeeds();
            }
        }
        sandbox.run("verify set set --complement").succeeds();
    }
}

#[test]
fn a_first_line_that_may_be_a_count_is_warned_of() {
    let sandbox = Sandbox::new();
    sandbox.write("in.hgr", "2 3\n1 3\n2 3\n");
    sandbox.write("set", "1\n3\n");
    let run = sandbox.run("verify in.hgr set");
    assert!(
        run.stderr.contains("read as pace") && run.stderr.contains("--set-format lines"),
        "{run:?}"
    );
    run.succeeds();
    sandbox.run("verify in.hgr set --set-format lines").fails(1, "hyperedge 1 is over");
}

#[test]
fn explain_names_the_full_hyperedges_and_their_members() {
    let sandbox = with_servers();
    sandbox.write("set", "a\nd\ne\n");
    let explain = |vertex: &str| sandbox.run(&format!("explain in.yaml set {vertex}"));
    let expected = "\
c is left out because 2 of its hyperedges are full:
  hyperedge east allows 1 of 3, and the set has a
  hyperedge west allows 2 of 3, and the set has d, e
";
    assert_eq!(explain("c").succeeds(), expected);
    assert!(explain("f").succeeds().ends_with("is full:\n  hyperedge frozen allows 0 of 1\n"));
    assert_eq!(explain("a").succeeds(), "a is in the set.\n");
    explain("z").fails(2, "no vertex \"z\"");
    sandbox.write("set", "a\nd\n");
    explain("e").fails(1, "nothing keeps e out");
    assert!(!explain("c").succeeds().contains("west"));
}

#[test]
fn explain_says_which_set_it_means_when_the_file_lists_the_complement() {
    let sandbox = with_servers();
    sandbox.write("cover", "b\nc\nf\n");
    let explain = |name: &str| sandbox.run(&format!("explain in.yaml cover {name} --complement"));
    let meaning = "The set is the complement of the listed vertices";
    assert_eq!(
        explain("a").succeeds(),
        format!("a is in the set.\n{meaning}, and a is not listed.\n")
    );
    assert!(explain("c").succeeds().ends_with(&format!("d, e\n{meaning}, and c is listed.\n")));
    sandbox.write("cover", "b\nc\ne\nf\n");
    explain("e").fails(1, &format!("{meaning}, and e is listed."));
}
