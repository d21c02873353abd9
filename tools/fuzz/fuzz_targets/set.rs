//! Any bytes give a set or a printable error, and a set that was read can be written and read back.

#![no_main]

use hgmis_hypergraph::{Answer, SetFormat, Source, Vertices, printable, read_set};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let names = ["1", "2", "=a", "a\n", "c", "vertex", "{"].map(String::from).to_vec();
    let named = Vertices { names: Some(names), ..Vertices::numbered(7) };
    let vertices = if bytes.len().is_multiple_of(2) { named } else { Vertices::numbered(7) };
    let reading = match read_set(Source::bytes("set", bytes), None, hgmis_hypergraph::Tolerance::None, &vertices) {
        Ok((likely, _)) => likely,
        Err(error) => return assert_eq!(printable(&error.cause), error.cause),
    };
    let format = if reading.format == SetFormat::Hif { SetFormat::Json } else { reading.format };
    let answer =
        Answer { set: &reading.set, vertices: &vertices, original: None, complement: false };
    let mut written = Vec::new();
    answer.write(format, &mut written).expect("a set can be written");
    let again = read_set(Source::bytes("set", written), Some(format), hgmis_hypergraph::Tolerance::None, &vertices);
    assert_eq!(again.expect("a written set can be read").0.set, reading.set);
});
