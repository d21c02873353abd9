//! hMETIS, PACE, METIS, DIMACS and Matrix Market.

use std::fmt::Write;

use hgmis_hypergraph::{Format, ReadError, ReadOptions, Reader, Source};

use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{read, read_with, seeded, spell, threshold, weighted};

#[test]
fn hmetis_has_four_weight_codes() {
    for file in [
        "2 3\n1 2\n3 2 1\n",
        "2 3 0\n1 2\n3 2 1\n",
        "2 3 1\n7 1 2\n0 3 2 1\n",
        "2 3 1\n-7 1 2\n0.5 3 2 1\n",
        "2 3 10\n1 2\n3 2 1\n4\n-5\n6\n",
        "2 3 11\n7 1 2\n0 3 2 1\n4\n5\n6\n",
    ] {
        read("a.hgr", file).is("1,2≤1 1,2,3≤2");
    }
    read("a.hgr", "1 2 2\n1 2\n").fails("line 1: expected the weight code");
}

#[test]
fn every_threshold_rule_applies_to_distinct_pins() {
    let file = "3 5 1\n2 1 2 3 4 5\n0 4\n9\n";
    for (rule, hyperedges) in [
        ("mis", "1,2,3,4,5≤4 4≤0 ≤0"),
        ("3", "1,2,3,4,5≤3 4≤3 ≤3"),
        ("50%", "1,2,3,4,5≤2 4≤0 ≤0"),
        ("99.9%", "1,2,3,4,5≤4 4≤0 ≤0"),
        ("100%", "1,2,3,4,5≤5 4≤1 ≤0"),
        ("weights", "1,2,3,4,5≤2 4≤0 ≤9"),
    ] {
        read_with("a.hgr", file, threshold(rule)).is(hyperedges);
        read_with("a.hgr", format!("{file}% read line by line"), threshold(rule)).is(hyperedges);
    }
    read("a.hgr", "1 3\n1 2 2 1\n").warns("1,2≤1", "line 2: a vertex is repeated");
    read_with("a.hgr", "1 2\n1 2\n", threshold("weights")).fails("needs hyperedge weights");
    read_with("a.hgr", "1 2 1\n1.5 1 2\n", threshold("weights")).fails("line 2: the threshold");
    for bad in ["", "%", "-1", "1.5", "101%", "half"] {
        assert!(bad.parse::<hgmis_hypergraph::ThresholdRule>().is_err(), "{bad}");
    }
}

#[test]
fn vertex_weights_are_exact_and_matter_only_when_asked_for() {
    read_with("a.hgr", "1 3 10\n1 2\n4\n0.25\n1e2\n", weighted).weighs(&[400, 25, 10_000], 2);
    read_with("a.hgr", "1 2 10\n1 2\n4\n-5\n", weighted)
        .fails("line 4: the weight \"-5\" is negative");
    read_with("a.hgr", "1 2 10\n1 2\n9e18\n9e18\n", weighted).fails("sum to 2^63");
    read_with("a.hgr", "1 2 10\n1 2\n1000\n0.30000000000000004\n", weighted)
        .warns("1,2≤1", "rounded to 15");
    read_with("a.hgr", "1 2\n1 2\n", weighted).fails("needs vertex weights");
    read_with("a.graph", "2 1 110 2\n9 4 8 2\n9 5 8 1\n", weighted).weighs(&[4, 5], 0);
    read_with("a.col", "p edge 2 1\nn 2 7\ne 1 2\n", weighted).weighs(&[1, 7], 0);
    assert_eq!(read("a.hgr", "1 2 10\n1 2\n4\n5\n").hypergraph().vertices.weights, None);
}

#[test]
fn a_header_must_match_its_file() {
    let banner = "%%MatrixMarket matrix coordinate pattern general\n";
    for (name, file, cause) in [
        ("a.hgr", "3 3\n1 2\n", "promises 3 hyperedges, but the file has 1"),
        ("a.hgr", "1 3\n1 2\n2 3\n", "line 3: the file goes on"),
        ("a.hgr", "1 3 10\n1 2\n1\n", "promises 3 vertex weights, but the file has 1"),
        ("a.hgr", "1 2 10\n1 2\n1 2\n1\n", "line 3: expected nothing after"),
        ("a.hgr", "1 3\n1 4\n", "line 2: vertex 4 is beyond the header's 3"),
        ("a.hgr", "1 3\n1 4294967297\n", "line 2: vertex 4294967297 is beyond"),
        ("a.hgr", "1 3\n1,2\n", "line 2: expected a vertex number, but found \"1,2\""),
        ("a.hgr", "1 3\n1 -2\n", "line 2: expected a vertex number"),
        ("a.hgr", "% nothing\n", "header"),
        ("a.hgr", "p hs 3 2\n1 2\n", "promises 2 hyperedges, but the file has 1"),
        ("a.hgr", "p hs 3 1\n0 2\n", "line 2: there is no vertex 0"),
        ("a.graph", "3 2\n2\n1 3\n", "promises 3 vertices, but the file has 2"),
        ("a.graph", "2 5\n2\n1\n", "promises 5 edges, but the file has 1"),
        ("a.graph", "2 1\n1\n0\n", "line 2: vertex 1 is its own neighbor"),
        ("a.graph", "2 1\n2\n0\n", "line 3: there is no vertex 0"),
        ("a.graph", "3 1\n2\n3\n\n", "from both ends"),
        ("a.graph", "2 1\n2\n1\n1\n", "line 4: the file goes on"),
        ("a.col", "p edge 3 3\ne 1 2\n", "promises 3 edges, but the file has 1"),
        ("a.col", "p edge 3 1\ne 0 2\n", "line 2: there is no vertex 0"),
        ("a.col", "p cnf 3 1\n1 2 0\n", "line 1: expected a graph"),
        ("a.mtx", &format!("{banner}2 2 3\n1 1\n"), "promises 3 entries, but the file has 1"),
        ("a.mtx", &format!("{banner}2 2 1\n1 1\n2 2\n"), "line 4: the file goes on"),
        ("a.mtx", &format!("{banner}2 2 1\n0 1\n"), "line 3: there is no row 0"),
        ("a.mtx", &format!("{banner}2 2 1\n1 3\n"), "line 3: column 3 is beyond"),
        ("a.mtx", "2 2 1\n1 1\n", "line 1: expected a banner"),
    ] {
        read(name, file).fails(cause);
    }
}

#[test]
fn blank_lines_are_empty_hyperedges_only_where_the_header_counts_them() {
    read("a.hgr", "2 4\n1 2\n\n3 4\n").is("1,2≤1 3,4≤1");
    read("a.hgr", "p hs 4 3\n1 2\n\n3 4\n").warns("1,2≤1 3,4≤1 ≤0", "empty hyperedges");
}

#[test]
fn a_metis_graph_is_not_taken_for_hmetis_in_silence() {
    let triangle = "3 3\n2 3\n1 3\n1 2\n";
    read("a.hgr", triangle).warns("2,3≤1 1,3≤1 1,2≤1", "--format metis");
    read("a.hgr", "3 3 1\n2 1 3 2\n1 1 3 2\n1 2 2 2\n")
        .warns("1,2,3≤2 1,2,3≤2 2≤0", "--format metis");
    read_with("a.hgr", triangle, |o| o.format = Some(Format::Hmetis)).is("2,3≤1 1,3≤1 1,2≤1");
    read("a.graph", triangle).is("1,2≤1 1,3≤1 2,3≤1");
    read("a.hgr", "3 3\n1 2\n2 3\n1 3\n").is("1,2≤1 2,3≤1 1,3≤1");
}

#[test]
fn in_metis_a_blank_line_is_a_vertex() {
    read("a.graph", "% a\n4 1\n3\n\n% b\n1\n\n\n").is("1,3≤1");
    assert_eq!(read("a.graph", "4 1\n2\n1").hypergraph().vertices.count, 4);
    read_with("a.graph", "3 2 001\n2 0\n1 0 3 2\n2 2\n", threshold("weights")).is("1,2≤0 2,3≤2");
}

#[test]
fn a_dimacs_edge_counts_once_from_either_end() {
    read("a", "c path\np edge 3 2\ne 2 1\nc\ne 2 3\n").is("1,2≤1 2,3≤1");
    read("a", "p tw 3 2\n1 2\n3 2\n").is("1,2≤1 2,3≤1");
    read("a", "p ds 3 2\n1 2\n3 2\n").warns("1,2≤1 2,3≤1", "vertex covers");
    read("a", "p col 2 2\ne 1 2\ne 2 1\n").warns("1,2≤1", "repeated");
    read("a", "p edge 2 1\ne 2 2\n").warns("2≤0", "line 2: a loop");
}

#[test]
fn matrix_market_mirrors_symmetric_storage_and_skips_zeros() {
    let matrix =
        |kind: &str, body: &str| read("a", format!("%%MatrixMarket matrix {kind}\n% note\n{body}"));
    matrix("coordinate pattern general", "2 3 3\n2 3\n1 1\n2 1\n").is("1≤0 1,3≤1");
    matrix("COORDINATE Real Symmetric", "3 3 3\n1 1 2.5\n2 1 -1e-3\n3 2 4\n")
        .warns("1,2≤1 1,3≤1 2≤0", "--graph");
    matrix("coordinate complex hermitian", "2 2 1\n2 1 0 1\n").warns("2≤0 1≤0", "--graph");
    matrix("coordinate integer general", "1 2 2\n1 1 0\n1 2 3\n")
        .warns("2≤0", "line 4: an entry whose value is zero");
    matrix("array real general", "2 3\n1\n0\n1\n1\n0.0\n1\n").is("1,2≤1 2,3≤1");
    matrix("array real symmetric", "2 2\n1\n1\n0\n").warns("1,2≤1 1≤0", "--graph");
    matrix("array real skew-symmetric", "3 3\n1\n0\n1\n").warns("2≤0 1,3≤1 2≤0", "--graph");
    matrix("coordinate pattern symmetric", "2 3 0\n").fails("square");
}

/// Several chunks of rows with one to ten digits a pin, and what they spell.
fn large_file(rows: u32) -> (String, String) {
    let (mut file, mut spelled) = (format!("{rows} 2000000000\n"), Vec::new());
    for row in 1..=rows {
        let (small, large) =
            (row % 9 + 1, 10 + row.wrapping_mul(2_654_435_761) % 10u32.pow(row % 10));
        match row / 1000 % 4 {
            0 => writeln!(file, "{small} {large}"),
            1 => writeln!(file, "{large}\t{small} \r"),
            2 => writeln!(file, " {small}  {large}"),
            _ => writeln!(
                file,
                "{small} {large}{}",
                if row % 100_000 == 3001 { " % slow" } else { "" }
            ),
        }
        .unwrap();
        spelled.push(format!("{small},{large}≤1"));
    }
    (file, spelled.join(" "))
}

fn stream(file: &str, threads: usize) -> Result<String, ReadError> {
    let reader = Reader::open(
        Source::bytes("a.hgr", file),
        ReadOptions { threads, ..ReadOptions::default() },
    )?;
    let mut hypergraph = hgmis_hypergraph::Hypergraph::new(reader.vertex_count());
    reader.stream(|batch| {
        hypergraph.batches.push(batch);
        Ok::<(), ReadError>(())
    })?;
    Ok(spell(&hypergraph))
}

#[test]
fn chunks_keep_their_order_and_their_line_numbers() {
    let (file, spelled) = large_file(400_000);
    for threads in [1, 2, 5] {
        assert!(stream(&file, threads).unwrap() == spelled, "{threads} threads");
        let broken = file.replacen("400000", "400001", 1) + "\n1 x\n";
        assert_eq!(stream(&broken, threads).unwrap_err().line, Some(400_003));
    }
}

#[test]
fn a_sink_that_refuses_ends_the_reading_with_its_own_error() {
    let source = Source::bytes("a.hgr", large_file(400_000).0);
    let mut batches = 0;
    let ended = Reader::open(source, ReadOptions::default()).unwrap().stream(|_| {
        batches += 1;
        Err::<(), Box<dyn std::error::Error>>("full".into())
    });
    assert_eq!((ended.unwrap_err().to_string(), batches), ("full".into(), 1));
}

proptest! {
    #![proptest_config(seeded())]

    /// A comment takes its chunk off the fast path.
    #[test]
    fn the_fast_path_agrees_with_the_slow_one(
        rows in vec("( {0,2}[1-9][0-9]{0,7}[ \t]){1,6}(0{0,12}1[0-9]{8})?\n{1,2}", 0..30),
        code in 0..2,
    ) {
        let file = format!("{} 2000000000 {code}\n{}", rows.len(), rows.concat());
        assert_eq!(stream(&file, 1).unwrap(), stream(&format!("{file}%"), 1).unwrap());
    }
}
