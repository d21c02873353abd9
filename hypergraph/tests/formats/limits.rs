//! Inputs beyond the limits, or beyond memory.

use crate::packed::{gzip, xz, zip};
use crate::support::{Outcome, read, read_with};

fn read_in(mib: u64, name: &str, content: impl AsRef<[u8]>) -> Outcome {
    read_with(name, content, |options| options.memory = mib << 20)
}

#[test]
fn a_header_cannot_claim_more_than_there_is() {
    let banner = "%%MatrixMarket matrix coordinate pattern general\n";
    for (name, header) in [
        ("a.hgr", "0 N"),
        ("a.hgr", "p hs N 0"),
        ("a.graph", "N 0"),
        ("a.col", "p edge N 0"),
        ("a.mtx", &format!("{banner}1 N 0")),
        ("a.mtx", &format!("{banner}N 1 0")),
    ] {
        for count in ["2000000000", "900000000000", "99999999999999999999999"] {
            read_in(1024, name, header.replace('N', count)).fails(count);
        }
    }
    read_in(1024, "a.hgr", "4000000000 1\n1\n").fails("promises 4000000000 hyperedges");
}

#[test]
fn a_file_larger_than_memory_is_refused() {
    read_in(16, "a.hgr", format!("500000 2\n{}", "1 2\n".repeat(500_000))).fails("more memory");
    read_in(16, "a.col", format!("p edge 2 1\n{}", "e 1 2\n".repeat(500_000))).fails("more memory");
    read_in(16, "a.txt", "a,b\n".repeat(500_000)).fails("more memory");
    read_in(16, "a.yaml", format!("hyperedges:\n{}", "- [a]\n".repeat(500_000)))
        .fails("more memory");
    read_in(16, "a.hgr", "1 ".repeat(2_000_000)).fails("a line is longer than 1 MiB");
}

#[test]
fn names_and_nesting_have_limits() {
    let name = "n".repeat(4096);
    read("a.txt", format!("{name},")).is(&format!("{name}≤0"));
    read("a.txt", format!("{name}n,")).fails("limit of 4096 bytes");
    read("a.csv", format!("edge,node\n{name}n,a")).fails("limit of 4096 bytes");
    let nested = |depth| format!("{}{}", "[".repeat(depth), "]".repeat(depth));
    let hif = |value: &str| format!(r#"{{"incidences": [], "metadata": {{"a": {value}}}}}"#);
    read("a.json", hif(&nested(126))).is("");
    read("a.json", hif(&format!(r#""\"{}""#, nested(200)))).is("");
    read("a.json", hif(&nested(127))).fails("limit of 128");
    read("a.yaml", format!("hyperedges: {}", nested(1_000_000))).fails("limit of 128");
}

#[test]
fn an_alias_bomb_is_refused() {
    let wide = format!("hyperedges: [&a [{}], {}]", "x,".repeat(20_000), "*a,".repeat(20_000));
    read("a.yaml", wide).fails("aliases expanded");
    let long = format!("hyperedges: [[&a {}, {}]]", "x".repeat(4000), "*a,".repeat(100_000));
    read("a.yaml", long).fails("aliases expanded");
}

#[test]
fn a_decompression_bomb_is_refused() {
    let blanks = [vec![b' '; 1 << 20], vec![b'\n']].concat();
    let bomb = [gzip(b"1 2\n"), gzip(&blanks).repeat(5000)].concat();
    read("a.hgr.gz", &bomb).fails("250 times its size");
    read("a.hgr.gz", gzip(&bomb[..1 << 18])).fails("250 times its size");
    let content = [&b"1 2\n"[..], &blanks.repeat(70)].concat();
    read("a.zip", zip(zip::CompressionMethod::DEFLATE, &[("a.hgr", &content)])).fails("250 times");
    read("a.hgr", (0..5).fold(b"0 0\n".to_vec(), |bytes, _| gzip(&bytes)))
        .fails("more than 4 times");
}

#[test]
fn yaml_takes_no_more_memory_than_its_hypergraph() {
    let file = format!("hyperedges:\n{}", "- {vertices: [a, b], threshold: 1}\n".repeat(20_000));
    assert_eq!(read_in(8, "a.yaml", file).hypergraph().hyperedge_count(), 20_000);
    let anchored = format!("hyperedges: &all\n{}", "- [a, b]\n".repeat(20_000));
    read_in(8, "a.yaml", anchored).fails("more memory than this process's limit of 8 MiB");
}

#[test]
fn only_real_nesting_counts_in_yaml() {
    for item in ["['[0, 1)']", "- a[0", "[a] # [{", "- |-\n    [[["] {
        let file = format!("hyperedges:\n{}", format!("- {item}\n").repeat(300));
        assert_eq!(read("a.yaml", file).hypergraph().hyperedge_count(), 300, "{item}");
    }
    let deep = "[".repeat(1_000_000);
    read("a.yaml", format!("hyperedges: [['6\" pipe', {deep}")).fails("line 1: ");
    read("a.yaml", format!("hyperedges:\n{}a", "- ".repeat(1_000_000))).fails("line 2: ");
    read("a.yaml", "hyperedges: &a [*a]").fails("within its own anchor");
}

/// hMETIS in a zstd frame that declares a window of `2^log` bytes, with `blocks` of blank lines.
fn zstd_frame(log: u8, blocks: usize) -> Vec<u8> {
    let header = [0x28, 0xb5, 0x2f, 0xfd, 0, (log - 10) << 3];
    let (blanks, line_end) = ([2, 0, 0x10, b' '], [0x0a, 0, 0, b'\n']);
    let (first, last) = (b"\x20\0\x001 2\n", b"\x21\0\x001 2\n");
    [&header[..], first, &[blanks, line_end].concat().repeat(blocks), last].concat()
}

#[test]
fn a_zstd_window_counts_as_far_as_it_fills() {
    read_in(32, "a.hgr", zstd_frame(27, 8)).is("1,2≤1");
    read_in(32, "a.hgr", zstd_frame(21, 200)).is("1,2≤1");
    read_in(32, "a.hgr", zstd_frame(27, 200))
        .fails("window of 128 MiB, it needs more memory than this process's limit of 32 MiB");
    read("a.hgr", zstd_frame(28, 0)).fails("window of 256 MiB is over the limit of 128 MiB");
}

/// `content` in an xz file that declares a dictionary of `2^log` bytes.
fn xz_with_dictionary(log: u8, content: &[u8]) -> Vec<u8> {
    let mut packed = xz(content);
    let (header, checksum) = packed[12..24].split_at_mut(8);
    header[4] = 2 * (log - 12);
    let mut sum = flate2::Crc::new();
    sum.update(header);
    checksum.copy_from_slice(&sum.sum().to_le_bytes());
    packed
}

#[test]
fn an_xz_dictionary_counts_as_far_as_it_fills() {
    let long = format!("1 2\n{}1 2\n", format!("{:1000}\n", "").repeat(4000));
    read_in(12, "a.hgr", xz_with_dictionary(27, b"1 2\n1 2\n")).is("1,2≤1");
    read_in(12, "a.hgr", xz_with_dictionary(20, long.as_bytes())).is("1,2≤1");
    read_in(12, "a.hgr", xz_with_dictionary(27, long.as_bytes()))
        .fails("dictionary of 128 MiB, it needs more memory than this process's limit of 12 MiB");
    read("a.hgr", xz_with_dictionary(28, b"0 0\n"))
        .fails("dictionary of 256 MiB is over the limit of 128 MiB");
}
