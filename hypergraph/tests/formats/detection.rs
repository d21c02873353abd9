//! What is read with no flag, what is refused, and that a refusal's advice is right.

use std::fs;
use std::path::Path;

use hgmis_hypergraph::{Format, Hypergraph};

use crate::support::{flags, read, read_with};

/// The hyperedges by their vertices' names, whatever their order.
fn spelled(hypergraph: &Hypergraph) -> String {
    let names = |vertices: &[_]| {
        Vec::from_iter(vertices.iter().map(|&v| hypergraph.vertices.name(v))).join(",")
    };
    let mut hyperedges: Vec<String> =
        hypergraph.hyperedges().map(|one| names(one.vertices)).collect();
    hyperedges.sort();
    hyperedges.join(" ")
}

/// The runs of flags that `message` says to pass, in its order.
fn advice(message: &str) -> Vec<String> {
    let run = |rest: &str| {
        let rest = rest.split(". ").next().unwrap().split(['(', ')']).next().unwrap();
        format!("--{}", rest.replace('\'', ""))
    };
    message.replace("Pass --", "pass --").split("pass --").skip(1).map(run).collect()
}

/// Asserts that `file` is read as one of `expected`: at once, or by the advice of its refusal, of
/// which at most `others` pieces may be for another kind of file.
#[track_caller]
fn is_read_as_meant(name: &str, file: &[u8], expected: &[&str], others: usize) {
    let refusal = match read(name, file).0 {
        Ok((found, _)) => {
            return assert!(expected.contains(&&*spelled(&found)), "{name}: {}", spelled(&found));
        }
        Err(refusal) => refusal.cause,
    };
    let is_right = |words: &String| {
        read_with(name, file, flags(words))
            .0
            .is_ok_and(|(found, _)| expected.contains(&&*spelled(&found)))
    };
    let (right, wrong): (Vec<_>, Vec<_>) = advice(&refusal).into_iter().partition(is_right);
    assert!(!right.is_empty() && wrong.len() <= others, "{name}: {wrong:?} misread it: {refusal}");
}

#[test]
fn what_other_tools_write_is_read_or_refused_with_the_right_flags() {
    let graph = [
        "ann,bob ann,cy bob,cy cy,dee dee,eve",
        "0,1 0,2 1,2 2,3 3,4",
        "1,2 1,3 2,3 3,4 4,5",
        "V1,V2 V1,V3 V2,V3 V3,V4 V4,V5",
    ];
    let hypergraph = ["ann,bob,cy ann,dee,eve cy,dee", "0,1,2 0,3,4 2,3", "1,2,3 1,4,5 3,4"];
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/exports");
    for (kind, expected) in [("graph", &graph[..]), ("hypergraph", &hypergraph[..])] {
        let files: Vec<_> =
            fs::read_dir(folder.join(kind)).unwrap().map(|file| file.unwrap().path()).collect();
        assert!(files.len() > 30);
        for path in files {
            let name = path.file_name().unwrap().to_str().unwrap();
            // Only the user knows what the rows of a matrix are, or what bare columns hold.
            let is_open = ["matrix", "bare"].iter().any(|word| name.contains(word));
            is_read_as_meant(
                name,
                &fs::read(&path).unwrap(),
                expected,
                if is_open { 3 } else { 0 },
            );
        }
    }
}

#[test]
fn every_kind_of_refusal_advises_flags_that_read_the_file() {
    let (path, pins) = ("a,b b,c", "a,b b,c,d");
    for (name, file, expected, others) in [
        ("a", "score left right\n0.5 a b\n0.7 b c\n", path, 0),
        ("a", "0.5 a b\n0.7 b c\n", path, 0),
        ("a", "a b 3\nb c 1\nc d 3\n", "a,b b,c c,d", 0),
        ("a", "a b\nb c 0.5\nc d 0.7\n", "a,b b,c c,d", 1),
        ("a", "1 2 1082040961\n2 3 1082040962\n3 4 1082041000\n", "1,2 2,3 3,4", 1),
        ("a", "g\ta,b\nh\tb,c,d\n", pins, 0),
        ("a", "g = {a, b}\nh = {b, c, d}\n", pins, 0),
        ("a", "a -> b\nb -> a, c\nc -> b\n", path, 1),
        ("a", "a ~ b\nb ~ c\n", path, 0),
        ("a", "CHR_A BP_A SNP_A CHR_B BP_B SNP_B R2\n1 5 a 1 6 b 0.9\n1 6 b 1 7 c 0.8\n", path, 0),
        ("a.csv", "a,b\nb,c\n", path, 0),
        ("a", "1 2\n2 3\n3 4\n", "1,2 2,3 3,4", 0),
        ("a", "1 2\n2 3 4\n5 6\n", "1,2 2,3,4 5,6", 0),
        ("a", "3 2 010\n5 2\n5 1 3\n5 2\n", "1,2 2,3", 1),
        ("a", "service host\ns1 h1\ns1 h2\ns2 h2\n", "h1,h2 h2", 1),
        ("a", "% bip unweighted\n1 1\n2 1\n2 2\n", "1,2 2", 1),
        ("a", "# edge,node\ns,a\ns,b\n", "a,b", 1),
        ("a", "g: a, b\nh: b, c, d\n", pins, 0),
        ("a.csv", "group,members\ng,a,b\nh,b,c,d\n", pins, 0),
        ("a.csv", "group,member,member,member\ng,a,b,\nh,b,c,d\n", pins, 0),
        ("a.csv", "g,a,b\nh,b,c,d\n", pins, 1),
        ("a.csv", "a,b\nb,c,d\n", pins, 0),
        ("a.json", r#"[["ann", "bob"], ["cy", "dee"]]"#, "ann,bob cy,dee", 1),
        ("a.json", r#"{"hyperedges": [["a", "b"], ["b", "c"]]}"#, path, 0),
    ] {
        assert!(read(name, file).0.is_err(), "{file}");
        is_read_as_meant(name, file.as_bytes(), &[expected], others);
    }
    read("a.csv", "First name,Last name,p\na,b,0.1\nb,c,0.2\n")
        .fails("--pair-columns 'First name,Last name'");
    read("a", "3 2\n0 1\n1 2\n").fails("put # before it");
    read_with("a.csv", "source,target\na,b\n", flags("--format csv")).fails("--format edges");
}

#[test]
fn a_true_file_of_lines_is_not_refused() {
    for file in [
        "3.0 NA id\nid x 3.0\nNA y\n",
        "id NA\nNA 3.0\n3.0 id\n",
        "id name\nname age\nage id city\n",
        "NA EU\nEU AS\nAS NA\n",
        "1.1 1.2 2.1\n1.2 2.2 3.0\n3.0 1.1 2.2\n",
        "2.7 3.0\n3.0 3.1\n",
        "a b 3.0\n",
        "a b 3.0\nb 3.0 c\n",
        "node1 node2\nnode2 node3\n",
        "node1 node2\nnode3 node4\n",
        "node1 node2 node3\nnode4 node5 node6\n",
        "host1 host2\ndb1 db2\ndb2 db3\n",
        "v1 v2 v3\nv4 v5 v6\nv4 v7 v8\n",
        "from to by\nin on\n",
        "source target\ntarget sink\n",
        "u v\nv w\n",
        "a b\nc d\n",
        "left right\nright up\n",
        "a b hub\nc d hub\ne f hub\n",
        "1 2 3\n2 3 4\n3 4 5\n",
        "1 2 3 4\n1 2 5 6\n0 1 7 8\n",
        "0 1 2\n0 3 4\n1 3 5\n",
        "1,2\n2,3\n",
        "0,1\n1,2\n",
        "x y\ny z\n",
        "web5,db3,web4\nnode3,db3,db5\nnode2,node1,web5\n",
        "node1,node3\ndb5,node3,db4,node2\nnode2,node1\n",
        "node1,node2,db1\ndb1,web2,node4\n",
        "node5,node1\ndb2,web1\n",
        "no 3.0 x\nx 007 NA\n1.10 3.0 2.5\n",
        "NA id\nelm 3.0 name\n",
        "0.4 0.2 2.0\n2.0 0.2 0.3\n2.3 2.2 0.2\n",
        "no,NA\nx,NA\n",
        "x1 x2 x3\ny1 y2 y3\ny1 z2 z3\n",
        "a b c\nd e f\nd g h\n",
        "0.1 0.2\n0.2 0.3\n",
        "id name\nash elm\nelm fir\n",
        "yes no\nno maybe\n",
        "10.0.0.1 10.0.0.2\n10.0.0.2 10.0.0.3\n",
        "f(x) g(y)\ng(y) h(z)\n",
        "Paris (TX), Rome (GA)\nRome (GA), Athens (OH)\n",
        "A - north, B - south\nB - south, C - east\n",
        "c++ c#\nc# f# -\n",
        "a:1 b:2\nb:2 c:3\n",
        "graph tree\ntree forest\n",
        "O'Neil, D'Arcy\nD'Arcy, 't Hooft\n",
        "\"[0, 1)\" \"[1, 2)\"\n\"[1, 2)\" \"[2, 3)\"\n",
    ] {
        let found = read("a.txt", file).0.unwrap_or_else(|error| panic!("{file}: {error}"));
        assert_eq!(found.1.format, Format::Lines, "{file}");
    }
}

#[test]
fn under_format_lines_the_signs_are_warnings() {
    for (file, hyperedges, warning) in [
        ("a b {}\n", "a,b,{}≤2", "--format edges"),
        ("g: a\n", "a,g:≤1", "--format groups"),
        ("1 0\n1 1\n0 0\n0 1\n", "0,1≤1 1≤0 0≤0 0,1≤1", "a matrix"),
        ("edge node\ne a\n", "edge,node≤1 a,e≤1", "--format csv"),
        ("*Vertices 2\n", "2,*Vertices≤1", "Pajek"),
    ] {
        read_with("a", file, flags("--format lines")).warns(hyperedges, warning);
    }
}

#[test]
fn what_may_be_something_else_draws_a_warning() {
    for (file, warning) in [
        ("g a\ng b\nh b\nh c\nb2 c\n", "--hyperedge-column 1"),
        ("caller callee\nann bob\nbob cy\ncy dee\n", "--pair-columns caller,callee"),
        ("a | b | c\nc | d\n", "\"|\" is read as a vertex"),
        ("from,to\na,b\nTotal,\n", "Total is read as a name"),
        ("t1 a b\nt2 b c\nt3 c\n", "--format groups"),
        ("a pp b\nb pp c\nc pp d\n", "--pair-columns 1,3"),
    ] {
        let warnings = read("a.txt", file).0.unwrap().1.warnings;
        assert!(warnings.iter().any(|found| found.contains(warning)), "{file}: {warnings:?}");
    }
    read("a.csv", "edge,node\ne,a\ne,NA\n").warns("NA,a≤1", "NA is read as a name");
}

#[test]
fn a_known_format_that_is_not_read_is_named() {
    for (file, name) in [
        ("<?xml version='1.0'?>\n<graphml>", "GraphML"),
        ("<gexf version='1.2'>", "GEXF"),
        ("<!DOCTYPE html>\n<p>Not found", "HTML"),
        ("Creator \"x\"\ngraph\n[\n", "GML"),
        ("// note\nstrict digraph G {\na -> b\n}\n", "DOT"),
        ("*vertices 2\n1 a\n", "Pajek"),
        (r#"{"nodes": [{"id": 1}], "links": [{"source": 1, "target": 1}]}"#, "node-link"),
        (r#"{"edge-dict": {"0": ["a"]}}"#, "XGI"),
        ("WeightedAdjacencyHypergraph\n1\n", "Hygra"),
        ("% note\nE1 (a, b),\nE2 (b,\n c).\n", "HyperBench"),
        ("#x\n# GMT today\n# \na 1\nb {}\n", "multiline"),
        ("A\thttp://a\tx\ty\nB\thttp://b\ty\n", "GMT"),
        ("ARROW1\0\0", "Feather"),
    ] {
        read("a.txt", file).fails(name);
    }
    let edges = r#""edges": [{"edge": 1, "attrs": {"source": 1, "target": 2}}]"#;
    let late =
        format!(r#"{{"nodes": [{{"node": 1}}], {edges}, {}"incidences": []}}"#, " ".repeat(70_000));
    read("a.json", late).is("≤0");
}
