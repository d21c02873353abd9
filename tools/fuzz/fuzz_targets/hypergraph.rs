//! Any bytes, in any format, give a sound hypergraph or a printable error.

#![no_main]

use std::sync::LazyLock;

use hgmis_hypergraph::{
    Answer, Batch, Format, ReadOptions, Reader, SetFormat, Source, ThresholdRule, VertexSet,
    printable,
};

static OPTIONS: LazyLock<ReadOptions> = LazyLock::new(|| ReadOptions {
    memory: 4 << 20,
    keep_original: true,
    ..ReadOptions::default()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    use Format::*;
    let formats = [Hmetis, Pace, Hif, Csv, Lines, Yaml, Metis, Dimacs, Mtx];
    // The length picks the options, so that any real file is a seed as it is.
    let choice = bytes.len();
    let mut options = OPTIONS.clone();
    options.weighted = choice.is_multiple_of(5);
    options.threshold = choice.is_multiple_of(7).then_some(ThresholdRule::Weights);
    if choice.is_multiple_of(11) {
        (options.columns.hyperedge, options.columns.vertex) = (Some("1".into()), Some("2".into()));
    }
    read(bytes, options.clone());
    read(bytes, ReadOptions { format: Some(formats[choice % formats.len()]), ..options.clone() });

    // A comment takes its chunk off the fast path, and must change nothing.
    if bytes.first().is_some_and(u8::is_ascii_digit)
        && bytes.iter().all(|&byte| (9..=b'9').contains(&byte) && byte != 0x1a)
    {
        options.format = Some(Hmetis);
        let ended = [bytes, b"\n"].concat();
        assert_eq!(read(&ended, options.clone()), read(&[&ended, &b"%"[..]].concat(), options));
    }
});

fn read(bytes: &[u8], options: ReadOptions) -> Option<Vec<Batch>> {
    let (hypergraph, details) =
        match Reader::open(Source::bytes("input", bytes), options).and_then(Reader::collect) {
            Ok(read) => read,
            Err(error) => {
                assert_eq!(printable(&error.cause), error.cause);
                return None;
            }
        };
    let vertices = &hypergraph.vertices;
    for batch in &hypergraph.batches {
        let (ends, pins, thresholds) = (batch.ends(), batch.pins(), batch.thresholds());
        Batch::from_columns(ends.into(), pins.into(), thresholds.into(), vertices.count)
            .expect("a sound batch");
    }
    assert!(vertices.names.as_ref().is_none_or(|names| names.len() == vertices.count as usize));
    assert!(
        vertices.weights.as_ref().is_none_or(|weights| weights.len() == vertices.count as usize)
    );
    if vertices.names.is_some() {
        let set = VertexSet::new(vertices.count);
        let answer =
            Answer { set: &set, vertices, original: details.original.as_ref(), complement: false };
        answer.write(SetFormat::Hif, &mut std::io::sink()).expect("what was read can be written");
    }
    Some(hypergraph.batches)
}
