//! CSV and TSV.

use hgmis_hypergraph::ReadOptions;

use crate::support::{flags, read, read_with, threshold, weighted};

fn columns(hyperedge: &str, vertex: &str) -> impl FnOnce(&mut ReadOptions) {
    |options| {
        options.columns.hyperedge = Some(hyperedge.into());
        options.columns.vertex = Some(vertex.into());
    }
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    for file in [
        "hyperedge,vertex,threshold\ne,a,1\ne,b c,1\ne,d,1\n",
        "Threshold;Node ID;edge_name\n1,0;d;e\n;a;e\nNaN;b c;e\n",
        "vertices\tHYPEREDGES\tthreshold\t\n a \te\t1.0\t\n\t\t\nb c\te\n\nd\te\t\t\n",
        "sep=|\nnode|edge|threshold\na|e|1\nb c|e|1\nd|e|1\n",
        "Each edge and node, by \"site\n\n,,\nedge , node , threshold\ne , \"a\" , 1\n\"e\",\"b c\",\"1\"\n# a note\ne,d,1",
        ",edge,node,threshold\n0,e,a,1\n1,e,d,1\n,edge,node,threshold\n0,e,b c,1\n",
        "edge  node   threshold\ne     a      1\ne     \"b c\"  1\ne     d      1\n",
        "edge,node,threshold\ne,a,34%\ne,b c,\ne,d,\n",
    ] {
        for name in ["a.csv", "a.txt", "a"] {
            read(name, file).is("a,b c,d≤1");
        }
    }
}

#[test]
fn names_stay_as_typed_and_sort_with_plain_integers_first() {
    let file =
        "edge,node\ne,10\ne,no\ne,007\ne,9\ne,-2\ne,\" a\"\"\nb\"\ne,1.10\ne,NaN\ne,5\" disk\n";
    let names = read("a.csv", file).hypergraph().vertices.names.unwrap();
    assert_eq!(names, ["-2", "9", "10", " a\"\nb", "007", "1.10", "5\" disk", "NaN", "no"]);
}

#[test]
fn flags_name_or_number_the_columns() {
    read_with("a.csv", "Title\nService,Host\ns,a\ns,b\n", columns("service", "HOST")).is("a,b≤1");
    read_with("a.csv", "Hosts\ns,a\ns,b\n", columns("1", "2")).is("a,b≤1");
    read_with("a", "site node\ns a\ns b\n", columns("1", "2")).is("a,b≤1");
    read_with("a", "a s\nb s\n", columns("2", "1")).is("a,b≤1");
    read_with("a.csv", "s,a\ns,b\n", columns("1", "2")).is("a,b≤1");
    read_with("a.csv", "edge,node\ns,a\ns,b\n", columns("1", "2")).is("a,b≤1");
    read_with("a.csv", "edge,node\ns,a\nt,a\n", columns("node", "edge")).is("s,t≤1");
    read_with("a.csv", "x,y\ns,a\n", columns("x", "z"))
        .fails("--vertex-column \"z\" names no column. The columns are \"x\", \"y\"");
    read_with("a.csv", "x,y\ns,a\n", columns("x", "x")).fails("two flags name the same column");
}

#[test]
fn what_is_ambiguous_is_refused() {
    for (file, cause) in [
        ("Hosts\nservice;host\ns;a\n", "line 2: cannot tell the columns apart"),
        ("edge,node,member\ne,a,b\n", "several columns could be the vertex: pass --vertex-column"),
        ("edge,node,threshold,Thresholds\ne,a,1,2\n", "several columns could be the threshold"),
        ("edge,node,weight,node weight\ne,a,1,2\n", "several columns could be the weight"),
        ("edge,node\ne,a,b\n", "line 2: \"b\" is beyond the header's 2 columns"),
        ("edge,node\ne,a\ne;b\n", "line 3: the row needs a hyperedge and a vertex"),
        ("edge,node\ne,\"a\ne,b\n", "line 2: a quote is never closed"),
        ("edge,node\n\"e\nf\",a\ne,\"b\"c\n", "line 4: text follows a closing quote"),
        (
            "edge,node,threshold\ne,a,1\ne,b,2\n",
            "line 3: hyperedge \"e\": it has two thresholds, 1 and 2",
        ),
        ("edge,node,threshold\ne,a,1.5\n", "not a whole number"),
        ("edge,node,threshold\ne,a,-1\n", "is negative"),
        ("edge,node,threshold\ne,a,\"1,000\"\n", "ambiguous"),
        ("edge;node;threshold\ne;a;1.000\n", "ambiguous"),
    ] {
        read("a.csv", file).fails(cause);
    }
}

#[test]
fn what_may_be_a_mistake_is_warned_of() {
    read("a.csv", "edge,node,treshold\ne,a,0\ne,b,0\n").warns("a,b≤1", "not read: \"treshold\"");
    read("a.csv", "edge,node\ne,a\n,b\n").warns("a≤0", "line 3: a row without a hyperedge");
    read("a.csv", "edge,node\ne,a\ne,\n").warns("a≤0", "line 3: a row without a vertex");
    read("a.csv", "edge,node\ne,a\ne,b\ne,a\n").warns("a,b≤1", "repeated");
    read("a.csv", "edge,node,threshold\ne,a,1\nf,a,\n").warns("a≤1 a≤0", "\"f\" has no threshold");
}

#[test]
fn the_first_of_two_hyperedge_weights_counts_with_a_warning() {
    let file = "edge,node,edge weight,hyperedge_weight\ne,a,2,0\ne,b,2,0\n";
    let table = |words| read_with("a.csv", file, flags(words));
    let warning = "line 1: the hyperedge weight is column 3 (\"edge weight\"); if it is column 4";
    table("--threshold weights").warns("a,b≤2", warning);
    table("--transpose --weighted --threshold 1").warns("e≤1 e≤1", warning);
    table("--threshold-column 4").is("a,b≤0");
}

#[test]
fn a_flag_overrides_the_files_thresholds() {
    read_with("a.csv", "edge,node,threshold\ne,a,0\ne,b,x\n", threshold("mis")).is("a,b≤1");
    read_with("a.csv", "edge,node,weight\ne,a,2\ne,b,2\n", threshold("weights")).is("a,b≤2");
    read_with("a.csv", "edge,node,weight\ne,a,2\nf,b,\n", threshold("weights"))
        .fails("\"f\" has no weight");
}

#[test]
fn weights_follow_their_vertices() {
    read_with("a.csv", "edge;node;weight\ne;c;2,5\ne;a;3\nf;c;\nf;b;\n", weighted)
        .weighs(&[30, 10, 25], 1);
    let conflict = "edge,node,weight\ne,a,1\nf,a,2\n";
    read_with("a.csv", conflict, weighted)
        .fails("line 3: vertex \"a\": it has two different weights");
    read("a.csv", conflict).is("a≤0 a≤0");
}

#[test]
fn a_long_table_reads_the_same_on_one_thread_and_on_two() {
    let (rows, groups, hosts) = (60_000, 7_001, 20_011);
    let row = |row: usize| format!("g{},host-{},2\n", row % groups, row % hosts);
    let table = format!("group,node,threshold\n{}", (0..rows).map(row).collect::<String>());
    let members = |group| {
        let mut names: Vec<_> =
            (group..rows).step_by(groups).map(|row| format!("host-{}", row % hosts)).collect();
        names.sort();
        format!("{}≤2", names.join(","))
    };
    let expected = (0..groups).map(members).collect::<Vec<_>>().join(" ");
    for threads in [1, 2] {
        let with =
            |end| read_with("a.csv", table.clone() + end, |options| options.threads = threads);
        with("").is(&expected);
        with(",host-0,\n").warns(&expected, "line 60002: a row without a hyperedge");
        with("g5,x,3\n\"open\n").fails("line 60002: hyperedge \"g5\": it has two thresholds");
    }
}
