//! OR-Library's set covers.

use hgmis_hypergraph::{Format, ReadOptions};

use crate::support::{Outcome, read, read_with, weighted};

const BY_ROWS: &str = " 3 4\n 6 2 9\n 5\n 2\n 1 3\n 3\n 2 3\n 4\n 1\n 4\n";
const BY_COLUMNS: &str = "3 4\n6 1 1\n2 1 2\n9 2 2 1\n5 2 2 3\n";
const COVER: &str = "1,3≤1 2,3,4≤2 4≤0";

fn as_orlib(text: &str) -> Outcome {
    read_with("cover", text, |options: &mut ReadOptions| options.format = Some(Format::Orlib))
}

fn format_of(text: &str) -> Option<Format> {
    read("input", text).0.ok().map(|(_, details)| details.format)
}

#[test]
fn both_layouts_are_told_by_their_counts() {
    for text in [BY_ROWS, BY_COLUMNS] {
        read("cover.txt", text).is(COVER);
        read_with("cover.txt", text, weighted).weighs(&[6, 2, 9, 5], 0);
    }
}

#[test]
fn under_the_flag_a_line_may_break_anywhere() {
    as_orlib("3 4\n6 2 9 5 2 1\n3 3 2 3 4 1 4").is(COVER);
    as_orlib("3 4\n6 1 1 2 1 2 9\n2 2 1 5 2 2 3").is(COVER);
}

#[test]
fn the_lines_settle_numbers_that_fit_both_layouts() {
    as_orlib("2 2\n1 1\n1 2\n1 2\n").is("2≤0 2≤0");
    as_orlib("2 2\n1 1 1\n2 1 2\n").is("1≤0 2≤0");
    as_orlib("2 2\n1 1 1 2 1 2\n").fails("both by rows and by columns");
}

#[test]
fn a_long_file_is_told_by_its_start() {
    let columns = 60_000;
    let list = |column: u32| format!("1 2 {} {}\n", column % 7 + 1, column % 5 + 8);
    let text = format!("12 {columns}\n{}", (0..columns).map(list).collect::<String>());
    assert_eq!(read("rail", text).hypergraph().pin_count(), 2 * u64::from(columns));
}

#[test]
fn other_numbers_are_no_set_cover() {
    // Each also has the counts of one.
    assert_eq!(format_of("2 2\n1 1 1\n2 1 2\n"), Some(Format::Hmetis));
    assert_ne!(format_of("1 2\n2 3\n1 1\n"), Some(Format::Orlib));
}

#[test]
fn a_damaged_file_is_refused() {
    as_orlib(&BY_ROWS[..BY_ROWS.len() - 3]).fails("the file ends before");
    as_orlib(&format!("{BY_COLUMNS}7\n"))
        .fails("line 6: expected nothing after the header's 3 rows");
    as_orlib("3 4\n6 1 1\n2 1 2\n9 2 2 1\n5 2 2 4\n").fails("line 5: row 4 is beyond");
    as_orlib("4000000000 2000000000\n1 1 1\n").fails("the file ends before");
}
