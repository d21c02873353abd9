//! What `--complement` says of the cover that it writes.

use crate::support::Sandbox;

/// The one cheapest cover is b, and nothing is in `bare`.
const COVER: &str = "\
hyperedges:
  - {name: left, vertices: [a, b]}
  - {name: bare, vertices: []}
  - {name: right, vertices: [b, c]}
weights: {a: 1000.1, b: 0.2, c: 2000}
";

#[test]
fn a_cover_is_told_by_its_own_cost_and_with_what_it_cannot_hit() {
    let sandbox = Sandbox::new();
    sandbox.write("in.yaml", COVER);
    for place in ["", "--processes 2"] {
        let solve = format!("solve in.yaml --weighted --report r.json {place}");
        let run = sandbox.run(&format!("{solve} --complement"));
        assert!(run.stderr.contains("Wrote the 1 vertex left out, weighing 0.2."), "{run:?}");
        assert!(run.stderr.contains("warning: hyperedge bare is empty"), "{run:?}");
        assert!(!run.stderr.contains("3,000.1"), "{run:?}");
        assert_eq!(run.succeeds(), "b\n");

        let run = sandbox.run(&solve);
        assert!(run.stderr.contains("weighing 3,000.1") && !run.stderr.contains("bare"), "{run:?}");
        assert_eq!(sandbox.read_json("r.json")["complement_weight"], 0.2);
    }
}

#[test]
fn many_empty_hyperedges_are_counted_and_the_first_named() {
    let sandbox = Sandbox::new();
    sandbox.write("in.hgr", format!("p hs 2 13\n1 2\n{}", "\n".repeat(12)));
    let run = sandbox.run("solve in.hgr --complement --report r.json");
    assert!(run.stderr.contains("hyperedges 2, 3, 4, 5, 6, 7, 8, 9, 10, 11 and 2 more"), "{run:?}");
    assert_eq!(sandbox.read_json("r.json").get("complement_weight"), None);
}
