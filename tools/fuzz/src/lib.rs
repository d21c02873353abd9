//! What the targets share: a choice of options, and what must hold of anything that is read.

use hgmis_hypergraph::{
    Answer, Batch, Format, ReadOptions, Reader, SetFormat, Source, ThresholdRule, VertexSet,
    printable,
};

/// The formats that a table in any container may have.
pub const LAYOUTS: &[Format] =
    &[Format::Csv, Format::Edges, Format::Groups, Format::Matrix, Format::Lines];

/// Random choices that follow from an input's length, so that any real file is a seed as it is.
pub struct Dice(u64);

impl Dice {
    pub fn of(bytes: &[u8]) -> Self {
        Self(bytes.len() as u64)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    pub fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// Maybe one of the `formats`, and few flags, since most pairs of them are refused at once.
    pub fn options(&mut self, formats: &[Format]) -> ReadOptions {
        // With so little memory, no header can claim much work.
        let mut options = ReadOptions { memory: 8 << 20, threads: 1, ..ReadOptions::default() };
        options.format = self.one_in(4).then(|| self.pick(formats));
        options.weighted = self.one_in(6);
        options.keep_original = self.one_in(4);
        options.threshold = self.one_in(10).then_some(ThresholdRule::Weights);
        if self.one_in(10) {
            options.columns.hyperedge = Some("1".into());
            options.columns.vertex = Some("2".into());
        }
        options.pair_columns = self.one_in(12).then(|| self.pick(&["1,2", "1+2,3+4"]).into());
        if self.one_in(12) {
            let condition = self.pick(&["3>0.1", "value>=1", "1!=a", "weight<2"]);
            options.conditions.push(condition.parse().expect("a sound condition"));
        }
        options.graph = self.one_in(12);
        options.drop_loops = self.one_in(12);
        options.transpose = self.one_in(8);
        options.neighborhoods = self.one_in(12);
        options
    }
}

/// Reads a file, and asserts a sound hypergraph or a printable error.
pub fn read(name: &str, bytes: &[u8], options: ReadOptions) -> Option<Vec<Batch>> {
    let (hypergraph, details) =
        match Reader::open(Source::bytes(name, bytes), options).and_then(Reader::collect) {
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
    let count = vertices.count as usize;
    assert!(vertices.names.as_ref().is_none_or(|names| names.len() == count));
    assert!(vertices.weights.as_ref().is_none_or(|weights| weights.len() == count));
    assert!(details.warnings.iter().all(|warning| printable(warning) == *warning));
    if let Some(original) = details.original.as_ref().filter(|_| vertices.names.is_some()) {
        let set = VertexSet::new(vertices.count);
        let answer = Answer { set: &set, vertices, original: Some(original), complement: false };
        answer.write(SetFormat::Hif, &mut std::io::sink()).expect("what was read can be written");
    }
    Some(hypergraph.batches)
}
