//! Edges, groups and matrices.

use crate::support::{flags, read, read_with};

#[test]
fn an_edge_counts_once_in_either_order() {
    read_with("a", "b a\na b\nb c\n", flags("--format edges")).is("a,b≤1 b,c≤1");
    read("a.csv", "to,from,threshold\nb,a,1\na,b,0\n").is("a,b≤0");
    read_with("a", "a b 2\nb c 0\n", flags("--format edges --threshold weights")).is("a,b≤2 b,c≤0");
}

#[test]
fn an_edge_that_lacks_the_threshold_of_others_is_warned_of() {
    let edges =
        |rows, words| read_with("a.csv", format!("from,to,threshold,n\n{rows}"), flags(words));
    for rows in ["a,b,2,1\nb,c,,1\n", "a,b,2,1\nb,c,NA,1\n", "a,b,2,1\nb,c\n"] {
        edges(rows, "").warns("a,b≤2 b,c≤1", "line 3: the edge has no threshold");
        edges(rows, "--threshold 0").is("a,b≤0 b,c≤0");
    }
    edges("a,b,,1\nb,a,2,1\n", "").warns("a,b≤1", "line 2: the edge has no threshold");
    edges("a,b,,1\nb,c,,1\n", "").is("a,b≤1 b,c≤1");
    edges("a,b,2,1\nb,c,,0\n", "--where n>0").is("a,b≤2");
}

#[test]
fn a_second_column_of_edge_weights_is_warned_of_where_the_weight_is_read() {
    let edges = |words| read_with("a.csv", "from,to,weight,edge weight\na,b,2,0\n", flags(words));
    let warning = "if it is column 4 (\"edge weight\"), pass --weight-column";
    edges("--threshold weights").warns("a,b≤2", warning);
    edges("--where value>1").warns("a,b≤1", warning);
    edges("--threshold weights --weight-column 4").is("a,b≤0");
    edges("--where weight>1").is("a,b≤1");
    edges("").is("a,b≤1");
}

#[test]
fn edges_skip_a_header_and_comments_but_no_edge() {
    for file in [
        "% sym unweighted\n% 2 3 3\n1 2\n% note\n2 3\n",
        "#note\n1\t2\n2\t3 \n",
        "caller callee minutes\n1 2 5\n2 3 7\n",
        "Calls in March\n\n,caller,callee\n0,1,2\n1,2,3\n",
        "```\nsource,target\n1,2\n2,3\n```\n",
        "1 -> 2\n2 -> 3;\n",
        "(1, 2),\n(2, 3)\n",
        "[[1, 2], [2, 3]]",
    ] {
        read_with("a.txt", file, flags("--format edges")).is("1,2≤1 2,3≤1");
    }
    let edges = |file| read_with("a.txt", file, flags("--format edges"));
    edges("node1 node2\nnode2 node3\n").is("node1,node2≤1 node2,node3≤1");
    edges("a b\nc d\nd e\n").warns("a,b≤1 c,d≤1 d,e≤1", "pass --pair-columns a,b");
    edges("a b\nb c d\n").warns("a,b≤1 b,c≤1", "line 2: an edge has two ends");
    edges("a b\n#b c\n").warns("a,b≤1", "line 2: this row is a comment");
    edges("a #b\n#b c\n").is("#b,a≤1 #b,c≤1");
    edges("a,b\nb,c\nc d\n").fails("line 3: \"c d\" is not split");
}

#[test]
fn a_plink_sample_is_its_family_and_its_own_id() {
    for file in [
        "#FID1\tIID1\tSID1\tFID2\tIID2\tSID2\tKINSHIP\nf\t1\t0\tf\t2\t0\t0.3\n",
        "#FID1\tID1\tFID2\tID2\tKINSHIP\nf\t1\tf\t2\t0.3\n",
        "  FID1 IID1 FID2 IID2 RT  EZ PI_HAT\n     f    1    f    2 OT  NA 0.5 \n",
        "FID\tID1\tID2\tKinship\nf\t1\t2\t0.3\n",
    ] {
        read("a", file).is("f 1,f 2≤1");
    }
    read("a", "#IID1\tIID2\tKINSHIP\nID7\tID8\t0.3\n").is("ID7,ID8≤1");
    read("a", "ID1 ID2 Kinship\n1 2 0.3\n1 3 -0.1\n").warns("1,2≤1 1,3≤1", "--where 'Kinship>0'");
}

#[test]
fn flags_name_and_join_the_ends() {
    let file = "site,n,score,other,m\nx,1,0.5,y,2\n";
    read_with("a.csv", file, flags("--pair-columns site+n,OTHER+5")).is("x 1,y 2≤1");
    read_with("a.csv", file, flags("--pair-columns site,nope")).fails("\"nope\" names no column");
    read_with("a.csv", file, flags("--pair-columns site")).fails("takes two columns");
    read_with("a.csv", file, flags("--pair-columns site,1")).fails("the same column twice");
}

#[test]
fn groups_have_their_members_in_one_cell_or_several() {
    for (name, file) in [
        ("a.txt", "g a b c\nh c d # note\n"),
        ("a.txt", "g: a, b, c\nh: c, d\n"),
        ("a.txt", "g a,b,c\nh c,d\n"),
        ("a.txt", "g [a, b, c]\nh ['c', \"d\"]\n"),
        ("a.csv", "g,a,b,c\nh,c,d,\n"),
        ("a.csv", "group,members\ng,a,b,c\nh,c,d\n"),
        ("a.csv", "group,members\ng,a b c\nh,c d\n"),
        ("a.csv", "member1,member2,member3\na,b,c\nc,d,\n"),
        ("a.csv", "group,members\ng,\"a,b,c\"\nh,c;d\n"),
        ("a.tsv", "g\ta|b|c\nh\tc|d\n"),
        ("a.json", r#"{"g": ["a", "b", "c"], "h": ["c", "d"]}"#),
        ("a.yaml", "g: [a, b, c]\nh:\n- c\n- d\n"),
    ] {
        read_with(name, file, flags("--format groups")).is("a,b,c≤2 c,d≤1");
    }
    let groups = |file| read_with("a.csv", file, flags("--format groups"));
    groups("group,threshold,members\ng,1,\"Doe, J; Roe, K; O'Neil\"\n")
        .is("Doe, J,O'Neil,Roe, K≤1");
    groups("g,a,b\ng,b,c\n").warns("a,b,c≤2", "the same name");
    groups("group,members\ng,[1 2 ... 9]\n").fails("cut short");
    groups("group,members\n,a b\n").fails("line 2: the row has no name");
}

#[test]
fn a_comment_after_an_arrow_or_a_label_is_no_part_of_a_name() {
    read("a", "a -> b # first\nb -> c#\n").is("a,b≤1 b,c#≤1");
    read_with("a", "g: a, b # first\nh: ['b', 'c # d']\n", flags("--format groups"))
        .is("a,b≤1 b,c # d≤1");
}

#[test]
fn a_line_that_breaks_the_notation_is_refused_in_its_terms() {
    read("a", "a -> b\n".repeat(100) + "b -> c, d\n").fails("line 101: expected `NAME -> NAME`");
    read_with("a", "g = a, b\nh = b, c\nd\n", flags("--format groups"))
        .fails("line 3: expected `NAME = MEMBERS`");
}

#[test]
fn a_late_row_is_read_as_an_early_one_is() {
    read("a", "a b {}\n".repeat(100) + "b c {'threshold': 0}\n")
        .warns("a,b≤1 b,c≤0", "has no threshold");
    let rows: String = (0..1000).map(|row| format!("g{row},a,b,1\n")).collect();
    let file = format!("group,member1,member2,threshold\n{rows}h,a,b,1,c\n");
    read_with("a.csv", file, flags("--format groups")).is(&("a,b≤1 ".repeat(1000) + "a,b,c≤1"));
}

#[test]
fn a_list_is_never_one_name_nor_a_name_a_list() {
    read_with("a.json", r#"[{"edge": "g", "node": ["a", "b"]}]"#, flags("--format csv"))
        .fails("pass --format groups");
    for (name, file) in [("a.json", r#"{"g": ["a\u0000b"]}"#), ("a.yaml", r#"g: ["a\0b"]"#)] {
        read_with(name, file, flags("--format groups")).fails("binary data");
    }
    read("a", "[['a', None], ['a', 'b']]").warns("None,a≤1 a,b≤1", "None is read as a name");
}

#[test]
fn a_matrix_may_have_names_on_either_side() {
    let matrix = |file| read_with("a", file, flags("--format matrix"));
    for file in [
        ",a,b,c\ng,1,2.5,0\nh,,-1,1\n",
        "a b c\ng 1 1 0\nh 0 1 1\n",
        "a;b;c\n1;0,5;0\nNA;1;1\n",
        "id,a,b,c\n7,x,x,\n9,no,yes,TRUE\n",
    ] {
        matrix(file).is("a,b≤1 b,c≤1");
    }
    matrix("g 1 1 0\nh 0 1 1\n").is("1,2≤1 2,3≤1");
    matrix(",a,b,threshold\ng,1,1,2\n").is("a,b≤2");
    matrix("1 1 0\n0 1\n").fails("line 2: the row has 2 cells");
    matrix(",a,b\ng,1,1\nh,1,?\n").fails("line 3: expected a number");
    matrix(",a,a\ng,1,1\n").fails("a name of its own");
    matrix(",a,b\ng,1,1\ng,1,0\n").fails("the same name");
    matrix(",a,threshold,Threshold\ng,1,1,2\n").fails("several columns could be the threshold");
}

#[test]
fn a_flag_picks_the_names_of_a_matrixs_rows() {
    let matrix = |file, words: &str| {
        read_with("a", file, flags(&format!("--format matrix --hyperedge-column {words}")))
    };
    let two = "name,id,a,b\ng,7,1,1\nh,8,0,1\n";
    for column in ["id", "2"] {
        matrix(two, column).warns("a,b≤1 b≤0", "the column \"name\" is not read");
    }
    matrix(two, "id --transpose").warns("7≤0 7,8≤1", "is not read");
    matrix(two, "nope").fails("--hyperedge-column \"nope\" names no column");
    matrix(two, "5").fails("names no column");
    matrix("zone,name,a,b\nw,g,1,1\nw,h,1,1\n", "name")
        .warns("a,b≤1 a,b≤1", "\"zone\" is not read");
    matrix(",name,a,b\n0,g,1,1\n", "1").warns("a,b≤1", "\"name\" is not read");
    matrix(",id,a,b\n0,7,1,1\n", "id").is("a,b≤1");
    matrix("name,id,ID\ng,7,1\n", "id").fails("several columns could be the hyperedge");
    for (file, column) in
        [("name,1,2\ng,1,1\n", "NAME"), (",1,2\ng,1,1\n", "1"), ("g 1 1\n", "1"), ("1 1 7\n", "3")]
    {
        matrix(file, column).is("1,2≤1");
    }
}

#[test]
fn what_was_read_names_its_columns_and_flags() {
    let reading = |file, words| read_with("a.csv", file, flags(words)).0.unwrap().1.reading;
    assert_eq!(
        reading("a,b,c\nx,y,1\n", "--pair-columns b,a --where c>0 --drop-loops"),
        "edges (columns b and a, where c>0, without loops)"
    );
    assert_eq!(
        reading("Net,Node\nx,y\n", "--transpose"),
        "csv (hyperedge \"Node\", vertex \"Net\", transposed)"
    );
}
