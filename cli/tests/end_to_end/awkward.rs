//! Awkward and oversized inputs, as a user meets them.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Run, Sandbox};

#[test]
fn every_awkward_file_has_its_expected_result() {
    has_expected_results("tests/inputs");
}

#[test]
fn every_shape_of_file_has_its_expected_result() {
    has_expected_results("tests/shapes");
}

/// Checks each row of the `expected.tsv` in `folder`.
fn has_expected_results(folder: &str) {
    let inputs = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    let sandbox = Sandbox::new();
    let run = |arguments: String| {
        Run::from(sandbox.command(&arguments).current_dir(&inputs).output().unwrap())
    };
    let expected = fs::read_to_string(inputs.join("expected.tsv")).unwrap();
    assert!(expected.lines().count() > 20);
    for row in expected.lines().skip(1) {
        let [file, flags, result, _] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let solved = run(format!("solve {file} {flags}"));
        let counts_with = |flags: &str| {
            let facts = run(format!("inspect --json {file} {flags}")).succeeds();
            let facts: Value = serde_json::from_str(&facts).unwrap();
            format!("{} {} {}", facts["vertices"], facts["hyperedges"], facts["pins"])
        };
        match result.split_once(' ').unwrap() {
            ("either", counts) if solved.status == Some(2) => {
                let advice = solved.stderr.split("ass --").nth(1).expect(row);
                let advice = advice.split(['.', '\n']).next().unwrap();
                assert_eq!(counts_with(&format!("--{advice}")), counts, "{row}");
            }
            ("counts" | "either", counts) => {
                assert_eq!(counts_with(flags), counts, "{row}");
                solved.succeeds();
            }
            ("same", other) => {
                assert_eq!(solved.succeeds(), run(format!("solve {other}")).succeeds(), "{row}")
            }
            ("set" | "names", names) => {
                assert_eq!(solved.succeeds(), names.replace(' ', "\n") + "\n")
            }
            ("warning", text) => {
                assert!(solved.stderr.to_lowercase().contains(text), "{solved:?}");
                solved.succeeds();
            }
            ("error", text) => solved.fails(2, text),
            _ => panic!("{row}"),
        }
    }
}

/// One graph on 12 vertices in every format, each with its rows in another order. The flags that a
/// file needs follow its name.
fn one_graph_in_every_format() -> Vec<(&'static str, String)> {
    let edges: Vec<(u32, u32)> =
        (1..=12).flat_map(|a| [(a, a % 12 + 1), (a, (a + 3) % 12 + 1)]).collect();
    let rows = |shift: usize, row: &dyn Fn(usize, u32, u32) -> String| -> String {
        let rotated = edges.iter().cycle().skip(shift).take(edges.len()).enumerate();
        rotated.map(|(place, &(a, b))| row(place + 1, a, b)).collect()
    };
    let neighbors = |v| {
        rows(1, &|_, a, b| if a == v || b == v { format!("{} ", a + b - v) } else { String::new() })
            + "\n"
    };
    let incidences = rows(7, &|e, a, b| {
        format!(",{},{}", json!({"edge": e, "node": b}), json!({"edge": e, "node": a}))
    });
    let matrix_row = |has: &dyn Fn(u32) -> bool| {
        (1..=12).map(|v| if has(v) { "1 " } else { "0 " }).collect::<String>() + "\n"
    };
    let is_edge = |a, b| edges.contains(&(a, b)) || edges.contains(&(b, a));
    vec![
        ("g.edgelist", rows(9, &|_, a, b| format!("{a} {b} {{}}\n{b} {a} {{}}\n"))),
        (
            "pairs.csv --pair-columns x,y --where p>0.5",
            "p,x,y\n0.1,1,7\n".to_owned() + &rows(10, &|_, a, b| format!("0.9,{b},{a}\n")),
        ),
        ("g.ndjson", rows(11, &|_, a, b| format!("{}\n", json!({"source": a, "target": b})))),
        ("groups.txt --format groups", rows(12, &|e, a, b| format!("e{e} {b} {a}\n"))),
        ("rows.txt --format matrix", rows(13, &|_, a, b| matrix_row(&|v| v == a || v == b))),
        (
            "square.txt --format matrix --graph",
            (1..=12).map(|a| matrix_row(&|b| is_edge(a, b))).collect(),
        ),
        (
            "turned.csv --transpose",
            "hyperedge,vertex\n".to_owned() + &rows(14, &|e, a, b| format!("{b},e{e}\n{a},e{e}\n")),
        ),
        ("g.hgr", "24 12\n".to_owned() + &rows(0, &|_, a, b| format!("{a} {b}\n"))),
        ("g.pace", "p hs 12 24\n".to_owned() + &rows(2, &|_, a, b| format!("{b} {a}\n"))),
        ("g.graph", "12 24\n".to_owned() + &(1..=12).map(neighbors).collect::<String>()),
        ("g.col", "p edge 12 24\n".to_owned() + &rows(3, &|_, a, b| format!("e {a} {b}\n"))),
        (
            "g.mtx",
            "%%MatrixMarket matrix coordinate pattern general\n24 12 48\n".to_owned()
                + &rows(4, &|e, a, b| format!("{e} {a}\n{e} {b}\n")),
        ),
        (
            "g.csv",
            "vertex,hyperedge\n".to_owned() + &rows(5, &|e, a, b| format!("{b},e{e}\n{a},e{e}\n")),
        ),
        ("g.txt", rows(6, &|_, a, b| format!("{a}, {b}\n"))),
        ("g.json", format!("{{\"incidences\": [{}]}}", &incidences[1..])),
        ("g.yaml", "hyperedges:\n".to_owned() + &rows(8, &|_, a, b| format!("- [{b}, {a}]\n"))),
    ]
}

fn file_of(input: &str) -> &str {
    input.split(' ').next().unwrap()
}

#[test]
fn one_hypergraph_has_one_answer_in_every_format() {
    let sandbox = Sandbox::new();
    let files = one_graph_in_every_format();
    files.iter().for_each(|(input, content)| sandbox.write(file_of(input), content));
    for flags in ["--seed 1", "--seed 2", "--algorithm greedy"] {
        let expected = sandbox.run(&format!("solve g.hgr {flags}")).succeeds();
        for (name, _) in &files {
            assert_eq!(
                sandbox.run(&format!("solve {name} {flags}")).succeeds(),
                expected,
                "{name}"
            );
        }
    }
}

#[cfg(unix)]
#[test]
fn submit_gives_the_answer_of_solve_in_every_format() {
    let fleet = crate::fleet::harness::Fleet::start("", 2);
    let files = one_graph_in_every_format();
    files.iter().for_each(|(input, content)| fleet.sandbox.write(file_of(input), content));
    let expected = fleet.sandbox.run("solve g.hgr").succeeds();
    for (input, _) in files {
        let submitted = fleet.run(&format!("submit {input}"));
        let solved = fleet.sandbox.run(&format!("solve {input}"));
        let read = solved.stderr.lines().find(|line| line.starts_with("Read ")).unwrap();
        assert!(read.ends_with("12 vertices, 24 hyperedges, 48 pins."), "{read}");
        assert!(submitted.stderr.contains(read), "{submitted:?}");
        assert_eq!(submitted.succeeds(), expected, "{input}");
    }
}

#[test]
fn standard_input_reads_as_a_file_does() {
    let sandbox = Sandbox::new();
    let files = one_graph_in_every_format();
    files.iter().for_each(|(input, content)| sandbox.write(file_of(input), content));
    for (input, _) in files {
        let name = file_of(input);
        let flags = if name == "g.graph" { "--format metis" } else { &input[name.len()..] };
        let piped = sandbox
            .command(&format!("solve - {flags}"))
            .stdin(fs::File::open(sandbox.path(name)).unwrap())
            .output();
        assert_eq!(
            Run::from(piped.unwrap()).succeeds(),
            sandbox.run("solve g.hgr").succeeds(),
            "{name}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn oversized_input_is_refused_within_a_gigabyte() {
    let sandbox = Sandbox::new();
    let aliases = format!("hyperedges: [&a [{}], {}]", "x,".repeat(50_000), "*a,".repeat(50_000));
    for (name, content, cause) in [
        ("a.hgr", "1 2000000000\n1 2\n", "2000000000"),
        (
            "a.mtx",
            "%%MatrixMarket matrix coordinate pattern general\n4000000000 1 0\n",
            "4000000000",
        ),
        ("a.yaml", &aliases, "aliases"),
        ("a.json", &"[".repeat(1_000_000), "nest"),
    ] {
        sandbox.write(name, content);
        for command in ["solve", "inspect"] {
            let mut capped = std::process::Command::new("sh");
            capped.args([
                "-c",
                r#"ulimit -v 1000000 && exec "$@""#,
                "sh",
                env!("CARGO_BIN_EXE_hgmis"),
                command,
            ]);
            Run::from(capped.arg(sandbox.path(name)).output().unwrap()).fails(2, cause);
        }
    }
}
