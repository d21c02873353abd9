//! The flags that say what a file means.

use hgmis_hypergraph::Condition;

use crate::support::{flags, read_with};

const MTX: &str =
    "%%MatrixMarket matrix coordinate real symmetric\n3 3 3\n1 1 9\n2 1 0.2\n3 2 0.7\n";

#[test]
fn a_row_that_fails_gives_its_vertices_and_no_pin() {
    for (name, file, words) in [
        ("a", "1 2 0.2\n2 3 0.7\n", "--where 3>0.5"),
        ("a", "1 2 2\n2 3 7\n", "--where weight>=7"),
        ("a", "1 2 {'w': 1}\n2 3 {'kind': 'x, y', 'w': 2}\n", "--where w!=1"),
        (
            "a.csv",
            "from;to;p;zone\n1;2;0,7;east\n2;3;0,7;west\n1;3;NA;west\n",
            "--where p<1 --where zone=west",
        ),
        ("a.csv", "edge,node,on\ne,1,False\ne,2,True\ne,3,TRUE\n", "--where on=true"),
        ("a.csv", "group,size,members\ng,1,[1]\nh,2,\"[2, 3]\"\n", "--where size=2.0"),
        ("a", "0.1 0.6 0.9\n", "--format matrix --where value>0.5"),
        ("a.mtx", MTX, "--graph --where value>0.5"),
        ("a.col", "p edge 3 2\ne 1 2 1\ne 2 3 5\n", "--where value>1"),
        ("a.graph", "3 2 1\n2 1\n1 1 3 5\n2 5\n", "--where value>1"),
    ] {
        let outcome = read_with(name, file, flags(words));
        assert_eq!(outcome.0.as_ref().unwrap().0.vertices.count, 3, "{file}");
        outcome.is("2,3≤1");
    }
}

#[test]
fn a_condition_that_cannot_be_meant_is_named() {
    let table = |words| read_with("a.csv", "from,to,p\na,b,high\n", flags(words));
    table("--where p>1").fails("line 2: --where 'p>1' needs a number");
    table("--where q=1").fails("\"q\" names no column");
    table("--where p=low").warns("", "no row passes");
    for text in ["p", ">1", "p>x", "p=>1", "p!1"] {
        assert!(text.parse::<Condition>().is_err(), "{text}");
    }
    read_with("a", "0 0\n0 0\n", flags("--format matrix --graph --where value<1"))
        .warns("1,2≤1", "--where 'value!=0'");
}

#[test]
fn a_condition_warns_of_a_comma_that_may_group_thousands() {
    let table = |file| read_with("a.csv", file, flags("--where n>5"));
    table("from,to,n\na,b,\"1,200\"\nc,d,7\n")
        .warns("c,d≤1", "line 2: --where takes a number's comma");
    table("from;to;n\na;b;1,200\nc;d;7\n").is("c,d≤1");
    let matrix = |file, words| read_with("a", file, flags(&format!("--format matrix {words}")));
    for file in [",a,b,c\ng,\"1,200\",7,8\n", "id\ta\tb\tc\ng\t1,200\t7\t8\n"] {
        matrix(file, "--where value>5").warns("b,c≤1", "line 2: --where takes a number's comma");
        matrix(file, "").is("a,b,c≤2");
    }
    matrix(";a;b;c\ng;1,200;7;8\n", "--where value>5").is("b,c≤1");
}

#[test]
fn a_condition_on_the_names_makes_no_member_the_name() {
    let groups = |file, words| read_with("a.csv", file, flags(&format!("--format groups {words}")));
    groups("g,a,b\nh,b,c\n", "--where 1=g").fails("--hyperedge-column");
    groups("g,a,b\nh,b,c\n", "--where 1=g --hyperedge-column 1").is("a,b≤1");
    groups("west,g,a,b\neast,h,b,c\nwest,i,a,c\n", "--where 1=west").is("a,b≤1 a,c≤1");
}

#[test]
fn a_column_flag_draws_a_warning_where_there_are_no_columns() {
    for (name, file) in [("a.lines", "1 2\n"), ("a.hgr", "1 2\n1 2\n")] {
        read_with(name, file, flags("--threshold-column 2"))
            .warns("1,2≤1", "--threshold-column is ignored");
    }
}

#[test]
fn a_graph_is_read_from_its_adjacency() {
    for (name, file, format) in [
        ("a.mtx", MTX, ""),
        ("a", "1 1 0\n0 1 1\n0 0 1\n", "--format matrix"),
        ("a.csv", ",3,1,2\n1,0,1,1\n2,1,1,1\n3,1,0,1\n", ""),
        ("a.adjlist", "1 2\n2 3\n3\n", ""),
        ("a.json", r#"{"1": [2], "2": [1, 3], "3": [2]}"#, "--format groups"),
    ] {
        read_with(name, file, flags(&format!("{format} --graph"))).is("1,2≤1 2,3≤1");
    }
    read_with("a", "1 0 1\n0 1 1\n", flags("--graph")).fails("2 rows and 3 vertices");
    read_with("a.csv", ",a,b\na,0,1\nc,1,0\n", flags("--graph")).fails("no column is \"c\"");
}

#[test]
fn a_dropped_loop_leaves_its_vertex() {
    for (name, file) in [
        ("a", "1 2\n3 3\n"),
        ("a.lines", "1 2\n3 3\n"),
        ("a.col", "p edge 3 2\ne 1 2\ne 3 3\n"),
        ("a.graph", "3 2\n2\n1\n3\n"),
    ] {
        let outcome = read_with(name, file, flags("--drop-loops"));
        assert_eq!(outcome.0.as_ref().unwrap().0.vertices.count, 3, "{file}");
        outcome.is("1,2≤1");
    }
    read_with("a", "a b\nc c\n", flags("--format edges")).warns("a,b≤1 c≤0", "--drop-loops");
}

#[test]
fn neighborhoods_hold_their_own_vertex() {
    for (name, file) in [
        ("a.gr", "p ds 3 2\n1 2\n2 3\n"),
        ("a.graph", "3 2\n2\n1 3\n2\n"),
        ("a.hgr", "2 3\n1 2\n2 3\n"),
        ("a.mtx", MTX),
        ("a", "1,2\n2,1\n3,3\n3,2\n"),
    ] {
        read_with(name, file, flags("--neighborhoods")).is("1,2≤1 1,2,3≤2 2,3≤1");
    }
    read_with("a", "a b c\n", flags("--neighborhoods")).fails("needs a graph");
}

#[test]
fn the_transpose_takes_names_and_weights_along() {
    for (name, file) in [
        ("a.csv", "edge,node,edge weight\ns,a,5\ns,b,\nr,b,2\n"),
        ("a.csv", "test,weight,covers\ns,5,\"['a', 'b']\"\nr,2,['b']\n"),
        (
            "a.yaml",
            "hyperedges: [{name: s, vertices: [a, b], weight: 5}, {name: r, vertices: [b], weight: 2}]",
        ),
    ] {
        read_with(name, file, flags("--transpose")).hypergraph();
        let weighed = || read_with(name, file, flags("--transpose --weighted"));
        weighed().is("s≤0 r,s≤1");
        weighed().weighs(&[2, 5], 0);
    }
    let weights = "2 2 11\n5 1 2\n2 2\n0\n2\n";
    read_with("a.hgr", weights, flags("--transpose --threshold weights")).is("1≤0 1,2≤2");
    read_with("a", "a b {}\nb c {}\n", flags("--transpose")).is("a b≤0 a b,b c≤1 b c≤0");
    for (name, file) in [
        ("a.csv", "edge,node,threshold\ne,a,1\n"),
        ("a.yaml", "hyperedges: [{vertices: [a], threshold: 1}]"),
    ] {
        read_with(name, file, flags("--transpose")).fails("pass --threshold");
        read_with(name, file, flags("--transpose --threshold mis")).hypergraph();
    }
}

#[test]
fn a_flag_that_means_nothing_is_an_error() {
    let (hmetis, pins, dimacs) = ("1 2\n1 2\n", "edge,node\ne,a\n", "p edge 2 1\ne 1 2\n");
    for (name, file, words) in [
        ("a.hgr", hmetis, "--pair-columns 1,2 --format hmetis"),
        ("a.hgr", hmetis, "--where value>1"),
        ("a.hgr", hmetis, "--graph"),
        ("a.hgr", hmetis, "--drop-loops"),
        ("a.csv", pins, "--graph"),
        ("a.csv", pins, "--drop-loops"),
        ("a.csv", pins, "--vertex-column node --format edges"),
        ("a.col", dimacs, "--graph"),
        ("a.col", dimacs, "--where value>1"),
        ("a.col", dimacs, "--neighborhoods --transpose"),
        ("a.mtx", MTX, "--where score>1"),
        ("a.mtx", MTX, "--drop-loops"),
        ("a.txt", "a b c\nc d\n", "--where 1=a"),
        ("a.yaml", "hyperedges: [[a]]", "--pair-columns 1,2"),
    ] {
        read_with(name, file, flags(words)).fails(words.split(' ').next().unwrap());
    }
}
