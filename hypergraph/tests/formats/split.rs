//! Parts that are read side by side give what one reader gives.

use std::io::{self, Cursor, Read};
use std::ops::Range;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use hgmis_hypergraph::{
    Halt, Hypergraph, Listing, Numbered, Object, ReadOptions, Reader, Source, Tally, Team,
    ThresholdRule, VertexId, Vertices, read_part, survey, united,
};
use proptest::prelude::*;

#[derive(Debug)]
struct File(&'static str, Vec<u8>);

impl Object for File {
    fn name(&self) -> String {
        self.0.into()
    }

    fn size(&self) -> u64 {
        self.1.len() as u64
    }

    fn read(&self, range: Range<u64>) -> io::Result<Box<dyn Read + Send>> {
        Ok(Box::new(Cursor::new(self.1[range.start as usize..range.end as usize].to_vec())))
    }
}

/// A channel to each reader, and one from each.
struct Member(usize, Vec<Sender<Vec<u64>>>, Vec<Receiver<Vec<u64>>>);

impl Team for Member {
    fn part(&self) -> usize {
        self.0
    }

    fn parts(&self) -> usize {
        self.1.len()
    }

    fn share(&mut self, words: &[u64]) -> Result<Vec<Vec<u64>>, Halt> {
        self.1.iter().for_each(|other| drop(other.send(words.into())));
        self.2.iter().map(|other| other.recv().map_err(|_| Halt::Elsewhere)).collect()
    }

    fn number(&mut self, keys: &[u64]) -> Result<Numbered, Halt> {
        let all = united(&self.share(keys)?);
        let numbers = keys.iter().map(|key| all.binary_search(key).unwrap() as u32).collect();
        Ok(Numbered {
            total: all.len() as u64,
            numbers,
            share: if self.0 == 0 { all } else { vec![] },
        })
    }
}

/// The vertices, the hyperedges with their thresholds, and the warnings; or else the error.
type Outcome = Result<(Vertices, Vec<(Vec<VertexId>, u32)>, Vec<String>), String>;

fn outcome(hypergraph: Hypergraph, mut warnings: Vec<String>) -> Outcome {
    warnings.sort();
    let rows = hypergraph.hyperedges().map(|row| (row.vertices.to_vec(), row.threshold)).collect();
    Ok((hypergraph.vertices, rows, warnings))
}

fn whole(file: &Arc<File>, options: &ReadOptions) -> Outcome {
    let read =
        Reader::open(Source::Object(file.clone()), options.clone()).and_then(Reader::collect);
    read.map_err(|error| error.to_string())
        .and_then(|(read, details)| outcome(read, details.warnings))
}

fn in_parts(file: &Arc<File>, options: &ReadOptions, parts: usize) -> Outcome {
    let listing = Listing::File(file.clone());
    let mut team = Vec::from_iter((0..parts).map(|part| Member(part, vec![], vec![])));
    for (from, to) in (0..parts * parts).map(|pair| (pair / parts, pair % parts)) {
        let (sender, receiver) = channel();
        team[from].1.push(sender);
        team[to].2.push(receiver);
    }
    let listing = &listing;
    let read: Vec<_> = thread::scope(|scope| {
        let start =
            |mut member| scope.spawn(move || read_part(listing, options.clone(), &mut member));
        Vec::from_iter(team.into_iter().map(start)).into_iter().map(|t| t.join().unwrap()).collect()
    });
    let (mut tally, mut batches, mut weights, mut names) =
        (Tally::default(), vec![], vec![], vec![]);
    for part in read {
        match part {
            Err(Halt::Fault(error)) => return Err(error.to_string()),
            Err(Halt::Elsewhere) => {}
            Ok(part) => {
                tally.add(part.tally);
                batches.extend(part.batches);
                weights.extend(part.weights);
                names.extend(part.ids.names());
            }
        }
    }
    let vertices = Vertices {
        names: Some(names).filter(|names| !names.is_empty()),
        weights: Some(weights).filter(|_| options.weighted),
        weight_decimals: tally.weight_decimals,
        ..Vertices::numbered(tally.vertices)
    };
    outcome(
        Hypergraph { vertices, batches },
        tally.warnings.iter().map(ToString::to_string).collect(),
    )
}

/// hMETIS or PACE of six vertices, with much that is odd, and now and then a mistake.
fn text() -> impl Strategy<Value = (String, ReadOptions)> {
    let pin = prop_oneof![200 => "[1-6]", 1 => "[07x]"];
    let row = prop::collection::vec(pin, 1..5).prop_map(|pins| pins.join(" "));
    let aside =
        prop::sample::select(&["", "", "", "", "", "", " % 1 2", "\n", "\n% 3 4", "\nc 5"][..]);
    let weight = prop::sample::select(&["1", "7", "0.25", "3e-20", "2000000000000000000"][..]);
    (
        prop::collection::vec((row, aside), 0..12),
        prop::collection::vec(weight, 6),
        prop::sample::select(&["p", "0", "1", "10", "11"][..]),
        prop::sample::select(&[0, 0, 0, 0, 0, 1, -1][..]),
        prop::sample::select(&["\n", "\n", "\r\n", "\r"][..]),
        any::<[bool; 4]>(),
    )
        .prop_map(
            |(rows, weights, code, error, ending, [is_marked, is_ended, weighted, by_weights])| {
                let count = rows.len().saturating_add_signed(error);
                let start = if is_marked { "\u{feff}% a comment\n\n" } else { "" };
                let header = if code == "p" {
                    format!("p hs 6 {count}")
                } else {
                    format!("{count} 6 {code}")
                };
                let mut lines = vec![format!("{start}{header}")];
                lines.extend(rows.iter().map(|(row, aside)| format!("{row}{aside}")));
                lines.extend(weights.into_iter().map(String::from).filter(|_| code.len() == 2));
                lines.extend(is_ended.then(String::new));
                let threshold =
                    (by_weights && code.ends_with('1')).then_some(ThresholdRule::Weights);
                let weighted = weighted && code.len() == 2;
                (
                    lines.join("\n").replace('\n', ending),
                    ReadOptions { threshold, weighted, ..Default::default() },
                )
            },
        )
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(600))]

    #[test]
    fn a_text_gives_the_same_hypergraph_warnings_and_fault((text, options) in text(), parts in 1..14usize) {
        let file = Arc::new(File("in.hgr", text.into()));
        prop_assert_eq!(in_parts(&file, &options, parts), whole(&file, &options));
    }
}

#[test]
fn a_metis_graph_is_suspected_across_parts() {
    let file = Arc::new(File("in.hgr", "4 4\n2 4\n1 3\n2 4\n1 3\n".into()));
    let (.., warnings) = in_parts(&file, &ReadOptions::default(), 3).unwrap();
    assert!(warnings[0].contains("every mark of a METIS graph"), "{warnings:?}");
}

#[test]
fn a_line_may_be_longer_than_many_parts() {
    let long = Vec::from_iter((1..=100_000).map(|vertex| vertex.to_string())).join(" ");
    let file = Arc::new(File("in.hgr", format!("3 100000\n1 2\n{long}\n3 4").into()));
    let options = ReadOptions::default();
    assert_eq!(in_parts(&file, &options, 7).unwrap(), whole(&file, &options).unwrap());
    let pins = survey(&Listing::File(file), options).unwrap().pins;
    assert!((90_000..110_000).contains(&pins), "{pins}");
}

#[test]
fn row_groups_with_any_ids_give_the_same_hypergraph() {
    let file = Arc::new(File("ids.parquet", include_bytes!("../written/ids.parquet").into()));
    let (vertices, rows, _) = whole(&file, &ReadOptions::default()).unwrap();
    assert_eq!(vertices.names.as_ref().unwrap()[0], i64::MIN.to_string());
    for parts in [1, 2, 5, 12] {
        let read = in_parts(&file, &ReadOptions::default(), parts).unwrap();
        assert_eq!((&read.0, &read.1), (&vertices, &rows));
    }
}

#[test]
fn what_cannot_be_split_is_sent_through_the_client() {
    for (name, content, reason) in [
        ("in.gr", &b"p ds 2 1\n1 2\n"[..], "this is dimacs"),
        ("in.csv", b"hyperedge,vertex\na,b\n", "another format"),
        ("in.hgr", b"\x1f\x8b\x08\0\0\0\0\0\0\0", "compressed"),
        ("in.hgr", b"\xff\xfe0\0 \x001\0\n\0", "UTF-16"),
        ("in.parquet", include_bytes!("../written/polars.parquet"), "no list of integers"),
    ] {
        let listing = Listing::File(Arc::new(File(name, content.into())));
        let error = survey(&listing, ReadOptions::default()).unwrap_err().to_string();
        assert!(error.contains(reason) && error.contains("the client reads"), "{error}");
    }
}
