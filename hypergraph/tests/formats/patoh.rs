//! PaToH.

use hgmis_hypergraph::Format;

use crate::support::{read, read_with, threshold, weighted};

#[test]
fn vertices_keep_the_numbers_of_the_file() {
    read("nets.u", "% a comment\n0 4 2 5\n0 1 2\n3 2\n").is("0,1,2≤2 2,3≤1");
    read("nets.u", "1 4 2 5\n1 2 3\n4 3\n").is("1,2,3≤2 3,4≤1");
}

#[test]
fn every_weight_scheme_is_read() {
    read_with("nets", "1 3 1 2 1\n1 3\n7 8\n9\n", weighted).weighs(&[7, 8, 9], 0);
    read_with("nets", "1 3 1 3 2\n1 1 2 3\n", threshold("weights")).is("1,2,3≤1");
    let both = "0 3 1 2 3 2\n5 0 2\n7 1 8 1 9 1\n";
    read_with("nets", both, weighted).weighs(&[7, 8, 9], 0);
    read_with("nets", both, threshold("weights")).is("0,2≤5");
}

#[test]
fn a_long_file_is_told_by_its_start() {
    let nets: String = (0..50_000).map(|cell| format!("{cell} {}\n", cell + 1)).collect();
    let (hypergraph, details) = read("path", format!("0 50001 50000 100000\n{nets}")).0.unwrap();
    assert_eq!((details.format, hypergraph.pin_count()), (Format::Patoh, 100_000));
}

#[test]
fn lines_whose_counts_do_not_add_up_stay_lines() {
    read("sets", "1 4 2 6\n1 2 3\n3 4\n").is("1,2,4,6≤3 1,2,3≤2 3,4≤1");
}

#[test]
fn a_damaged_file_is_refused() {
    read("a.patoh", "0 4 2 6\n0 1 2\n2 3\n").fails("promises 6 pins, but the file has 5");
    read("a.patoh", "0 4 3 5\n0 1 2\n2 3\n").fails("promises 3 hyperedges, but the file has 2");
    read("a.patoh", "0 4 2 5\n0 1 2\n3 4\n").fails("line 3: expected one of the header's 4");
    read("a.patoh", "1 2 1 2 1\n1 2\n7\n").fails("ends before the weight of each vertex");
    read("a.patoh", "1 2 1 2\n1 2\n1 2\n").fails("line 3: expected nothing after");
}
