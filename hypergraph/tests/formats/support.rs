//! Reads a file from memory, and spells out what came of it.

use hgmis_hypergraph::{
    Details, Format, Hypergraph, ReadError, ReadOptions, Reader, Source, VertexId,
};
use proptest::collection::{btree_set, vec};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// What reading a file gave.
#[derive(Debug)]
pub struct Outcome(pub Result<(Hypergraph, Details), ReadError>);

pub fn read(name: &str, content: impl AsRef<[u8]>) -> Outcome {
    read_with(name, content, |_| {})
}

pub fn read_with(
    name: &str,
    content: impl AsRef<[u8]>,
    adjust: impl FnOnce(&mut ReadOptions),
) -> Outcome {
    let mut options = ReadOptions::default();
    adjust(&mut options);
    Outcome(Reader::open(Source::bytes(name, content.as_ref()), options).and_then(Reader::collect))
}

/// A file that `tests/written/write.py` had another program write.
pub fn written(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/written/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// Sets the options as the command's flags `words` do.
pub fn flags(words: &str) -> impl FnOnce(&mut ReadOptions) {
    use Format::{Csv, Edges, Groups, Hmetis, Lines, Matrix, Metis, Yaml};
    let formats = [Csv, Edges, Groups, Hmetis, Lines, Matrix, Metis, Yaml];
    move |options| {
        let mut words = words.split_whitespace();
        while let Some(flag) = words.next() {
            let mut value = || words.next().map(String::from);
            match flag {
                "--format" => {
                    let name = value().unwrap();
                    options.format =
                        Some(formats.into_iter().find(|f| f.to_string() == name).unwrap());
                }
                "--threshold" => threshold(&value().unwrap())(options),
                "--hyperedge-column" => options.columns.hyperedge = value(),
                "--vertex-column" => options.columns.vertex = value(),
                "--threshold-column" => options.columns.threshold = value(),
                "--weight-column" => options.columns.weight = value(),
                "--pair-columns" => options.pair_columns = value(),
                "--where" => options.conditions.push(value().unwrap().parse().unwrap()),
                "--graph" => options.graph = true,
                "--drop-loops" => options.drop_loops = true,
                "--transpose" => options.transpose = true,
                "--neighborhoods" => options.neighborhoods = true,
                "--weighted" => options.weighted = true,
                _ => panic!("no flag {flag}"),
            }
        }
    }
}

pub fn threshold(rule: &str) -> impl FnOnce(&mut ReadOptions) {
    |options| options.threshold = Some(rule.parse().unwrap())
}

pub fn weighted(options: &mut ReadOptions) {
    options.weighted = true;
}

/// Each hyperedge as `vertex,vertex≤threshold`, in order.
pub fn spell(hypergraph: &Hypergraph) -> String {
    let hyperedges = hypergraph.hyperedges().map(|hyperedge| {
        let names: Vec<_> =
            hyperedge.vertices.iter().map(|&v| hypergraph.vertices.name(v)).collect();
        format!("{}≤{}", names.join(","), hyperedge.threshold)
    });
    hyperedges.collect::<Vec<_>>().join(" ")
}

impl Outcome {
    #[track_caller]
    pub fn hypergraph(self) -> Hypergraph {
        self.0.unwrap().0
    }

    /// Asserts the hyperedges, as [`spell`] gives them, and no warning.
    #[track_caller]
    pub fn is(self, hyperedges: &str) {
        let (hypergraph, details) = self.0.unwrap();
        assert_eq!((spell(&hypergraph).as_str(), details.warnings), (hyperedges, vec![]));
    }

    /// Asserts the hyperedges, and a warning that holds `warning`.
    #[track_caller]
    pub fn warns(self, hyperedges: &str, warning: &str) {
        let (hypergraph, details) = self.0.unwrap();
        assert_eq!(spell(&hypergraph), hyperedges);
        assert!(details.warnings.iter().any(|found| found.contains(warning)), "{details:?}");
    }

    /// Asserts the vertex weights and their decimal places.
    #[track_caller]
    pub fn weighs(self, weights: &[u64], decimals: u32) {
        let vertices = self.hypergraph().vertices;
        assert_eq!(
            (vertices.weights.as_deref(), vertices.weight_decimals),
            (Some(weights), decimals)
        );
    }

    /// Asserts an error that holds `cause`.
    #[track_caller]
    pub fn fails(self, cause: &str) {
        let error = self.0.map(|(hypergraph, _)| spell(&hypergraph)).unwrap_err().to_string();
        assert!(error.contains(cause), "no {cause:?} in {error:?}");
    }
}

pub fn seeded() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Small hypergraphs, with isolated vertices, repeated hyperedges and any thresholds, whose
/// hyperedges have at least `smallest` vertices.
pub fn hypergraphs(smallest: usize) -> impl Strategy<Value = Hypergraph> {
    (2..14u32).prop_flat_map(move |vertices| {
        let hyperedge =
            btree_set((0..vertices).prop_map(VertexId), smallest..=(vertices as usize).min(5));
        vec((hyperedge, 0..6u32), 0..8).prop_map(move |hyperedges| {
            let mut hypergraph = Hypergraph::new(vertices);
            for (vertices, threshold) in hyperedges {
                hypergraph.push(&Vec::from_iter(vertices), threshold);
            }
            hypergraph
        })
    })
}
