//! Lines, YAML and HIF, and telling formats apart.

use hgmis_hypergraph::Format;

use crate::support::{read, read_with, threshold, weighted};

#[test]
fn lines_have_one_delimiter_for_the_whole_file() {
    for file in [
        "a, b c,d\n\n# note\nd,e,  # note\n",
        "a;b c;d\n;;\nd;e\n",
        "a\tb c\td\nd\te",
        "a \"b c\"  d\nd e\n",
    ] {
        read("a.txt", file).is("a,b c,d≤2 d,e≤1");
    }
    read("a.txt", "5\t6 7\n7 8\n").is("5,6,7≤2 7,8≤1");
    read("a.txt", "c#, f#, \"a # b\"\n").is("a # b,c#,f#≤2");
    read("a.txt", "a, b\nc d\n").warns("a,b≤1 c d≤0", "line 2: a line without ','");
    read("a.txt", "a, b\nc, \"d\n").fails("line 2: a quote is never closed");
}

#[test]
fn a_list_a_label_or_a_header_never_passes_for_a_name_in_silence() {
    let lists = "group,members\ng,\"a,b\"\nh,c;d\n";
    read("a.csv", lists).fails("--format groups");
    read_with("a.csv", lists, |o| o.format = Some(Format::Csv))
        .warns("a,b≤0 c;d≤0", "read as one vertex");
    read("a.yaml", "hyperedges: [[a b c]]").warns("a b c≤0", "read as one vertex");
    read("a.txt", "a|b\nb|c\n").warns("a|b≤0 b|c≤0", "read as one vertex");
    read("a.txt", "g1: a, b\ng2: a, d\n").fails("line 1: this looks like a hyperedge a row");
    read("a.txt", "\"g1: a\", b\nc, d: e\n").is("b,g1: a≤1 c,d: e≤1");
    read("a.lines", "Source,Target\na,b\n").warns("Source,Target≤1 a,b≤1", "--format edges");
}

#[test]
fn the_content_tells_the_format_where_the_name_does_not() {
    for (format, file) in [
        (Format::Hmetis, "% note\n1 2\n1 2\n"),
        (Format::Pace, "c note\np hs 2 1\n1 2\n"),
        (Format::Hif, r#"{"incidences": [{"edge": 0, "node": 1}, {"edge": 0, "node": 2}]}"#),
        (Format::Csv, "edge,node\ne,1\ne,2\n"),
        (Format::Lines, "1, 2\n"),
        (Format::Yaml, "# note\n---\nhyperedges:\n- [1, 2]\n"),
        (Format::Yaml, r#"{"hyperedges": [[1, 2]]}"#),
        (Format::Dimacs, "p edge 2 1\ne 1 2\n"),
        (Format::Mtx, "%%MatrixMarket matrix array real general\n1 2\n1\n1\n"),
    ] {
        assert_eq!(read("-", file).0.unwrap().1.format, format);
        read("-", file).is("1,2≤1");
    }
    read("a.json", r#"{"hyperedges": [[1, 2]]}"#).fails("--format yaml");
}

#[test]
fn a_doubtful_guess_names_the_flag_that_settles_it() {
    read("a.txt", "1 2\n2 3\n3 4\n").fails("--format lines");
    read("a.txt", "2 3\n1 2\n1 3\n").warns("1,2≤1 1,3≤1", "--format lines");
    read("-", "service,host\nweb,a\nweb,b\n").fails("--vertex-column");
    read("-", "a,b\nc,d\nd,e\nc,e\n").is("a,b≤1 c,d≤1 d,e≤1 c,e≤1");
    read("-", "2 1 010\n5 2\n5 1\n").fails("--format metis");
    read("-", "# edge,node\n1,1\n1,2\n").fails("--format csv");
    read("-", "% hyperedges, vertices\n1 2\n1 2\n").is("1,2≤1");
    read("-", " \n").fails("the input is empty");
}

#[test]
fn yaml_keeps_scalars_as_typed() {
    let file = "hyperedges:\n- [no, 007, 1.10, 0x1F, 1e3, null, ~, 2024-01-01]\n";
    read("a.yaml", file).is("007,0x1F,1.10,1e3,2024-01-01,no,null,~≤7");
}

#[test]
fn yaml_has_thresholds_weights_and_aliases() {
    let file = "\
vertices: [lone]
weights: {b: 2.5, lone: 0}
hyperedges:
  - {name: x, vertices: &all [a, b, c, d], threshold: 50%, weight: 3}
  - {vertices: *all, threshold: 1.0, weight: 0}
  - {vertices: [a, b], threshold: null, weight: 2}
";
    read("a.yaml", file).is("a,b,c,d≤2 a,b,c,d≤1 a,b≤1");
    read_with("a.yaml", file, threshold("weights")).is("a,b,c,d≤3 a,b,c,d≤0 a,b≤2");
    read_with("a.yaml", file, weighted).weighs(&[10, 25, 10, 10, 0], 1);
}

#[test]
fn yaml_may_name_only_some_hyperedges_and_repeat_any_value() {
    let file = "\
hyperedges:
  - &first {vertices: &pair [&a a, b], threshold: 0}
  - {vertices: *pair, name: late}
  - *first
  - [*a, c]
";
    read("a.yaml", file).is("a,b≤0 a,b≤1 a,b≤0 a,c≤1");
    let names = read("a.yaml", file).0.unwrap().1.hyperedge_names.unwrap();
    assert_eq!(Vec::from_iter(names.iter()), ["#1", "late", "#3", "#4"]);
}

#[test]
fn a_yaml_hyperedge_takes_the_keys_that_it_lacks_from_its_merges() {
    let file = "\
hyperedges:
  - &one {vertices: [a, b, c], threshold: 1}
  - &two {vertices: [c, d, e], <<: *one}
  - {<<: [{threshold: 0}, *two, *one]}
  - {<<: *two, threshold: null}
";
    read("a.yaml", file).is("a,b,c≤1 c,d,e≤1 c,d,e≤0 c,d,e≤2");
    let chain = String::from_iter((0..200).map(|n| format!("- &e{} {{<<: *e{n}}}\n", n + 1)));
    read("a.yaml", format!("hyperedges:\n- &e0 {{vertices: [a]}}\n{chain}")).fails("limit of 128");
}

#[test]
fn a_blank_threshold_in_yaml_draws_a_warning_where_it_matters() {
    let file = "hyperedges:\n- name: g\n  vertices: [a, b, c]\n  threshold:\n";
    read("a.yaml", file).warns("a,b,c≤2", "line 2: a blank threshold, as hyperedge \"g\"");
    read_with("a.yaml", file, threshold("1")).is("a,b,c≤1");
}

#[test]
fn yaml_ignores_nothing() {
    for (file, cause) in [
        ("hyperedges: []\nedges: []\n", "line 2: unknown field `edges`"),
        ("hyperedges:\n- vertices: [a]\n  vertices: [b]\n", "duplicate field `vertices`"),
        ("hyperedges:\n- vertices: a, b\n", "line 2"),
        ("hyperedges:\n- [a, [b]]\n", "line 2"),
        ("hyperedges:\n- vertices:\n  - a\n  -\n", "a name is empty"),
        (
            "hyperedges: [{name: e, vertices: [a]}, {name: e, vertices: [b]}]",
            "two hyperedges are called \"e\"",
        ),
        ("hyperedges: [[a]]\nweights: {b: 1}\n", "\"b\" is in no hyperedge"),
        ("hyperedges: [[a]]\n---\nhyperedges: [[b]]\n", "more than one document"),
    ] {
        read("a.yaml", file).fails(cause);
    }
    read_with("a.yaml", "hyperedges: [[a]]\nweights: {a: 1, a: 2}\n", weighted)
        .fails("two different weights");
}

#[test]
fn hif_has_thresholds_and_weights_in_either_place() {
    let file = r#"{
        "nodes": [{"node": "a", "weight": 2}, {"node": "b", "attrs": {"weight": 0.5, "x": NaN}}],
        "edges": [{"edge": 0, "weight": 2, "attrs": {"threshold": 0}}, {"edge": 1, "attrs": {"weight": 1.0}}],
        "incidences": [
            {"edge": 0, "node": "a"}, {"edge": 0, "node": "b"},
            {"edge": 1.0, "node": "NaN"}, {"edge": 1, "node": 123456789012345678901234567890}
        ]
    }"#;
    read("a.json", file).is("a,b≤0 123456789012345678901234567890,NaN≤1");
    read_with("a.json", file, threshold("weights"))
        .is("a,b≤2 123456789012345678901234567890,NaN≤1");
    read_with("a.json", file, weighted).weighs(&[10, 10, 20, 5], 1);
}

#[test]
fn hif_says_what_it_ignores_or_refuses() {
    let with = |records: &str| read("a.json", format!("{{\"incidences\": [\n{records}]}}"));
    with(r#"{"edge": 1, "node": 2, "direction": "head"}"#).warns("2≤0", "direction is ignored");
    with(r#"{"edge": 1, "node": 2, "attrs": {"threshold": 1}}"#).warns("2≤0", "on an incidence");
    with(r#"{"edge": 1, "node": 2}, {"edge": 2, "node": "2"}"#)
        .warns("2≤0 2≤0", "both a number and a string");
    with("{\"edge\": 1,\n\"node\": 2,\n\"treshold\": 1}")
        .fails("line 4: an incidence: unknown field `treshold`");
    with(r#"{"edge": 1, "node": 2.5}"#).fails("line 2: an id must be");
    with("[1, 2]").fails("line 2: an incidence must be a JSON object");
    with(r#"{"edge": 1, "node": 2"#).fails("line 2");
}

#[test]
fn control_characters_do_not_reach_a_message() {
    let file = "edge,node,threshold\n\"\x1b[2J\ne\",a,1\n\"\x1b[2J\ne\",b,2\n";
    read("a\x07.csv", file).fails(r#"a\u{7}.csv, line 4: hyperedge "\u{1b}[2J\ne""#);
}
