//! `--algorithm local`, where memory is short.

use hgmis_hypergraph::Hypergraph;

use super::{hypergraph, is_gmis, solve, solve_within};
use crate::{Algorithm, Error, Options};

fn local() -> Options {
    Options { algorithm: Algorithm::Local, ..Options::default() }
}

fn triples() -> Hypergraph {
    hypergraph(600, (0..200).map(|t| (3 * t..3 * t + 3, 1 + t % 2)))
}

#[test]
fn clusters_that_do_not_fit_together_are_taken_in_turns() {
    let roomy = solve(&triples(), &local(), 2);
    let tight = solve_within(&triples(), &local(), 2, 2_000).unwrap();
    assert!(tight.report.rounds > roomy.report.rounds);
    assert!(is_gmis(&triples(), &tight.set));
    assert_eq!(tight.set, roomy.set);
}

#[test]
fn a_cluster_that_fits_on_no_shard_is_refused() {
    let one_hyperedge = hypergraph(5_000, [(0..5_000, 7)]);
    let error = solve_within(&one_hyperedge, &local(), 3, 100_000).unwrap_err();
    assert!(matches!(&error, Error::TooLarge(why) if why.contains("one cluster needs")), "{error}");
}

#[test]
fn a_weighted_job_takes_the_heavy_vertex_of_a_cluster() {
    let mut triples = triples();
    triples.vertices.weights = Some((0..600).map(|v| if v % 3 == 1 { 50 } else { 1 }).collect());
    let weight = |weighted| solve(&triples, &Options { weighted, ..local() }, 2).report.weight;
    assert!(weight(true) > weight(false));
}
