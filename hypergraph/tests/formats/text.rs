//! Every format, in every way that text gets saved.

use crate::support::{read, read_with};

const PATHS: [(&str, &str); 9] = [
    ("a.hgr", "2 3\n1 2\n2 3\n"),
    ("a.hgr", "p hs 3 2\n1 2\n2 3\n"),
    ("a.graph", "3 2\n2\n1 3\n2\n"),
    ("a.col", "p edge 3 2\ne 1 2\ne 2 3\n"),
    ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 3 4\n1 1\n1 2\n2 2\n2 3\n"),
    ("a.csv", "edge,node\ne,1\ne,2\nf,2\nf,3\n"),
    ("a.txt", "1, 2\n2, 3\n"),
    ("a.yaml", "hyperedges:\n- [1, 2]\n- [2, 3]\n"),
    (
        "a.json",
        "{\"incidences\": [\n{\"edge\":1,\"node\":1},{\"edge\":1,\"node\":2},\n{\"edge\":2,\"node\":2},{\"edge\":2,\"node\":3}]}\n",
    ),
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn marks_encodings_and_line_endings_change_nothing() {
    for (name, file) in PATHS {
        let marked = format!("\u{feff}{file}");
        for variant in [
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
            utf16(file, u16::to_le_bytes),
            utf16(file, u16::to_be_bytes),
            marked.into(),
            file.replace('\n', "\r\n").into(),
            file.replace('\n', "\r").into(),
            file.replace('\n', " \t\n").into(),
            file.trim_end().into(),
            format!("\n{file}\n \n").into(),
            format!("{file}\x1a").into(),
        ] {
            read(name, &variant).is("1,2≤1 2,3≤1");
            read(&name.to_uppercase(), &variant).is("1,2≤1 2,3≤1");
        }
    }
}

#[test]
fn a_line_ending_may_straddle_two_chunks() {
    for padding in 0..3 {
        let file =
            format!("%{}\r\n300000 1\r\n{}x\r\n", " ".repeat(padding), "1\r\n".repeat(299_999));
        read("a.hgr", file).fails("line 300002: expected a vertex number");
    }
}

#[test]
fn a_code_page_is_guessed_aloud_or_named() {
    read("a.txt", b"z\xfcrich, \x80\nz\xc3\xbcrich, b\n")
        .warns("zürich,€≤1 b,zürich≤1", "line 1: text that is not UTF-8");
    let named = |label: &str| {
        read_with("a.txt", b"\xb3\xf3d\x9f, a\n", |o| o.encoding = Some(label.into()))
    };
    named("windows-1250").is("a,łódź≤1");
    named("utf-8").fails("line 1: these bytes are no text");
    named("klingon").fails("no known encoding");
}

#[test]
fn what_is_not_text_is_named() {
    read("a.csv", b"PK\x03\x04\x14\0").fails("zip data");
    read("a.hgr", b"BZh91AY&SY").fails("bzip2");
    read("a.txt", b"\x7fELF\x02\x01\x01\0").fails("binary");
    read("a.txt", b"\xff\xfe\0\0a\0\0\0").fails("UTF-32");
}
