//! Tables in Parquet.

use hgmis_hypergraph::Format;

use crate::support::{Outcome, read, read_with, spell, written};

pub const PINS: &str = "host-1,host-2,höst-3≤1 host-4,höst-3≤2";
const WRITERS: [&str; 11] = [
    "duckdb",
    "duckdb-v2",
    "fastparquet",
    "pandas-brotli",
    "pandas-delta",
    "pandas-groups-of-rows",
    "pandas-gzip",
    "pandas-lz4",
    "pandas-snappy",
    "pandas-zstd",
    "polars",
];

fn parquet(name: &str) -> Vec<u8> {
    written(&format!("{name}.parquet"))
}

fn column(name: &str) -> Outcome {
    read_with("types", parquet("types"), |options| options.columns.vertex = Some(name.into()))
}

#[test]
fn every_writer_and_codec_gives_one_table() {
    for writer in WRITERS {
        read("table", parquet(writer)).is(PINS);
    }
}

#[test]
fn a_long_table_reads_the_same_on_one_thread_and_on_several() {
    let triple = |first| format!("{first},{},{}≤2", first + 1, first + 2);
    let triples = (0..30_000).step_by(3).map(triple).collect::<Vec<_>>().join(" ");
    for threads in [1, 2] {
        read_with("table", parquet("long"), |options| options.threads = threads).is(&triples);
    }
}

#[test]
fn a_value_is_named_as_the_user_would_type_it() {
    for (name, text) in [
        ("unsigned", "18446744073709551615"),
        ("small", "-7"),
        ("whole", "3"),
        ("single", "0.1"),
        ("narrow", "-1.5"),
        ("wide", "-12"),
        ("truth", "true"),
        ("day", "2024-02-29"),
        ("moment", "1969-12-31 23:59:58"),
        ("bytes", "0x00ff"),
        ("uuid", "123e4567-e89b-12d3-a456-426614174000"),
        ("point.y", "2"),
    ] {
        column(name).warns(&format!("{text}≤0"), "\"nested\" holds neither plain values nor lists");
    }
}

#[test]
fn a_list_column_holds_the_members_of_the_index() {
    let (hypergraph, details) = read("table", parquet("lists")).0.unwrap();
    assert_eq!(spell(&hypergraph), "a,b≤1 ≤0 ≤0 b,c, d≤1");
    assert_eq!((details.format, &*details.hyperedge_name(3)), (Format::Groups, "j"));
}

#[test]
fn a_column_of_nested_lists_cannot_be_chosen() {
    column("nested").fails("holds neither plain values nor lists");
}

#[test]
fn text_may_start_as_parquet_does() {
    read("genes", "PAR1 PAR2\nPAR2 PAR3 PAR4\n").is("PAR1,PAR2≤1 PAR2,PAR3,PAR4≤2");
}

#[test]
fn no_damage_causes_a_panic() {
    for writer in ["duckdb-v2", "pandas-delta", "pandas-lz4"] {
        let file = parquet(writer);
        read("table", &file[..file.len() - 1]).fails("cut short or damaged");
        let damaged = (0..file.len()).map(|at| {
            let mut file = file.clone();
            file[at] ^= [1, 0x10, 0xff][at % 3];
            read_with("table", file, |options| options.memory = 64 << 20)
        });
        assert!(damaged.filter(|outcome| outcome.0.is_err()).count() > 100, "{writer}");
    }
}

#[test]
fn a_checksum_is_checked() {
    let mut file = parquet("pandas-groups-of-rows");
    let name = file.windows(6).position(|bytes| bytes == b"rack-a").unwrap();
    file[name] = b'b';
    read("table", file).fails("checksum");
}

#[test]
fn a_page_that_claims_gigabytes_is_refused() {
    // The first page is the dictionary of two names, and its Snappy starts with their size.
    let mut file = parquet("pandas-snappy");
    let size = file.windows(6).position(|bytes| bytes == b"rack-a").unwrap() - 6;
    file[size..size + 5].copy_from_slice(&[0xff, 0xff, 0xff, 0xff, 0x07]);
    read("table", file).fails("unpacks to over 250 times its size");
}

#[test]
fn a_schema_may_not_nest_without_end() {
    // In Thrift: version 1, and a list of 2¹⁴ required groups called `a`, each with one child.
    let mut footer = b"\x15\x02\x19\xfc\x80\x80\x01".to_vec();
    footer.extend(b"\x35\x00\x18\x01a\x15\x02\x00".repeat(1 << 14));
    let length = (footer.len() as u32).to_le_bytes();
    read("table", [b"PAR1", &footer[..], &length, b"PAR1"].concat()).fails("nests over 128 deep");
}
