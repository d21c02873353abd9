//! Writing sets, and reading them back.

use hgmis_hypergraph::{
    Answer, SetFormat, Source, Tolerance, VertexId, VertexSet, Vertices, read_set,
};
use proptest::collection::btree_set;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::{read_with, seeded};

const FORMATS: [SetFormat; 5] =
    [SetFormat::Lines, SetFormat::Pace, SetFormat::Json, SetFormat::Csv, SetFormat::Hif];

/// The vertices of `file` that the bits of `mask` pick, written in `format`.
fn written(
    file: &str,
    mask: u32,
    format: SetFormat,
) -> (std::io::Result<String>, VertexSet, Vertices) {
    let (hypergraph, details) =
        read_with("-", file, |options| options.keep_original = true).0.unwrap();
    let mut set = VertexSet::new(hypergraph.vertices.count);
    for vertex in (0..hypergraph.vertices.count).filter(|vertex| mask >> vertex & 1 == 1) {
        set.insert(VertexId(vertex));
    }
    let answer = Answer {
        set: &set,
        vertices: &hypergraph.vertices,
        original: details.original.as_ref(),
        complement: false,
    };
    let mut out = Vec::new();
    (
        answer.write(format, &mut out).map(|()| String::from_utf8(out).unwrap()),
        set,
        hypergraph.vertices,
    )
}

fn text(file: &str, mask: u32, format: SetFormat) -> String {
    written(file, mask, format).0.unwrap()
}

fn assert_read_back(file: &str, mask: u32) {
    for format in FORMATS {
        let (text, set, vertices) = written(file, mask, format);
        let source = Source::bytes("set", text.unwrap());
        assert_eq!(
            read_set(source.clone(), Some(format), Tolerance::None, &vertices).unwrap().0.set,
            set,
            "{format}"
        );
        let (likely, possible) = read_set(source, None, Tolerance::None, &vertices).unwrap();
        assert!(likely.set == set || possible.is_some_and(|other| other.set == set), "{format}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn numbered_sets_come_back(mask in 0..64u32) {
        assert_read_back("1 6\n1 2\n", mask);
    }

    #[test]
    fn named_sets_come_back(
        names in btree_set("[-=+@'\" ,;#%{c1\n\r\x1bü]{1,3}|vertex", 1..6),
        mask in 0..32u32,
    ) {
        let incidences: Vec<_> =
            names.iter().map(|name| json!({"edge": 0, "node": name})).collect();
        assert_read_back(&json!({"incidences": incidences}).to_string(), mask);
    }
}

#[test]
fn each_format_has_its_form() {
    let file = "1 3\n1 2\n";
    assert_eq!(text(file, 0b101, SetFormat::Lines), "1\n3\n");
    assert_eq!(text(file, 0b101, SetFormat::Pace), "2\n1\n3\n");
    assert_eq!(text(file, 0b101, SetFormat::Csv), "vertex\n1\n3\n");
    assert_eq!(text(file, 0b101, SetFormat::Json), "{\"size\": 2, \"vertices\": [1, 3]}\n");
}

#[test]
fn names_stay_text() {
    let file = r#"{"hyperedges": [["-5", "+x", "=1+1", "@a,b", "C:\\new", "a\nb\u001b", "x;=1"]]}"#;
    assert_eq!(
        text(file, !0, SetFormat::Lines),
        "-5\n+x\n=1+1\n@a,b\nC:\\new\na\\nb\\u{1b}\nx;=1\n"
    );
    assert_eq!(
        text(file, !0, SetFormat::Csv),
        "vertex\n-5\n'+x\n'=1+1\n\"'@a,b\"\nC:\\new\na\\nb\\u{1b}\n\"x;=1\"\n"
    );
    let alike = written(r#"{"hyperedges": [["a\nb", "a\\nb"]]}"#, 1, SetFormat::Lines).0;
    assert!(alike.unwrap_err().to_string().contains("--output-format json"));
}

#[test]
fn hif_output_keeps_the_input() {
    let mut input = json!({
        "network-type": "directed",
        "metadata": {"made": {"by": "hand"}},
        "nodes": [{"node": "a", "weight": -2, "attrs": {"color": "red"}}],
        "edges": [{"edge": 1, "attrs": {"threshold": 1, "rack": [4]}}],
        "incidences": [{"edge": 1, "node": "a", "direction": "head"}, {"edge": 1, "node": 7, "weight": 0.1}],
    });
    let output: Value =
        serde_json::from_str(&text(&input.to_string(), 0b10, SetFormat::Hif)).unwrap();
    input["nodes"] = json!([
        {"node": "a", "weight": -2, "attrs": {"color": "red", "hgmis_selected": true}},
        {"node": 7, "attrs": {"hgmis_selected": false}},
    ]);
    assert_eq!(output, input);
}

#[test]
fn hif_output_of_a_table_keeps_names_thresholds_and_weights() {
    let table = "edge,node,threshold,weight\ne,007,0,0.05\ne,b,0,20\n";
    let output: Value = serde_json::from_str(&text(table, 0, SetFormat::Hif)).unwrap();
    let attrs = json!({"hgmis_selected": false});
    assert_eq!(
        output["nodes"],
        json!([{"node": "007", "weight": 0.05, "attrs": attrs}, {"node": "b", "weight": 20, "attrs": attrs}])
    );
    assert_eq!(output["edges"], json!([{"edge": "e", "attrs": {"threshold": 0}}]));
    assert_eq!(
        output["incidences"],
        json!([{"edge": "e", "node": "007"}, {"edge": "e", "node": "b"}])
    );
}

#[test]
fn a_bad_set_names_its_line() {
    for (file, format, cause) in [
        ("4\n9\n", None, "line 2: \"9\" is no vertex"),
        ("0\n1\n", None, "line 1: \"0\" is no vertex of the input, whose 5 vertices count from 1"),
        ("4\n\n4\n", None, "line 3: \"4\" is listed twice"),
        ("3\n1\n2\n", Some(SetFormat::Pace), "line 1: expected the count, 2"),
        ("{\"vertices\":\n[6]}", None, "line 2: \"6\" is no vertex"),
        ("{\"incidences\": [], \"nodes\": [{\"node\": 1}]}", None, "no attribute `hgmis_selected`"),
        ("{\"incidences\": [{\"edge\": 1, \"node\": 1}]}", None, "no attribute `hgmis_selected`"),
    ] {
        let error =
            read_set(Source::bytes("set", file), format, Tolerance::None, &Vertices::numbered(5))
                .unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}
