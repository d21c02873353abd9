//! The Rust client, as another crate sees it.

use std::ops::ControlFlow;
use std::time::Duration;

use hgmis::client::{Client, Error, Security, Submission};
use hgmis::{Solver, Stop, generate};

use super::harness::Fleet;

#[test]
fn a_hypergraph_in_memory_gets_the_set_of_the_library() {
    let fleet = Fleet::start("", 2);
    let mut client = Client::new(&fleet.relay.url(), Security::default(), Duration::ZERO).unwrap();
    let mut triples = generate::steiner(81).unwrap();
    triples.set_weights((0..81).map(|vertex| vertex % 7)).unwrap();
    triples.include([0, 1]).unwrap();
    triples.set_at_most(9);
    let solver = Solver::new().seed(3);

    let job = client.submit(Submission::of(triples.clone(), &solver).unwrap()).unwrap();
    client.wait(job.id()).unwrap();
    let solution = client.solution(job, false).unwrap();
    assert_eq!(solution.members(), solver.solve(&triples).unwrap().members());
    assert!(solution.members().len() == 9 && solution.contains(0));

    let waiting = client.submit(Submission::of(triples, &solver).unwrap().nodes(3)).unwrap();
    let mut client =
        Client::new(&fleet.relay.url(), Security::default(), Duration::from_secs(600)).unwrap();
    let ended = client.wait_watched(waiting.id(), |_| ControlFlow::Break(Stop::Job));
    assert_eq!(ended, Err(Error::Failed(format!("job {} was cancelled", waiting.id()))));
}
