//! The proof by itself, with no reductions before it and no search to hand it the optimum.

use proptest::prelude::*;

use super::*;
use crate::program::improve::bound;
use crate::runtime::flat::Rows;
use crate::tests::bound::small;
use crate::tests::{optimum, seeded};

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn it_finds_the_optimum_and_is_never_below_it_on_the_way(
        hypergraph in small(),
        work_on_prices in prop_oneof![Just(0), 0..100_000u64],
        turn in 1..2_000u64,
    ) {
        let (mut pins, mut room) = (Rows::with_capacity(0, 0), Vec::new());
        for hyperedge in hypergraph.hyperedges().filter(|e| e.vertices.len() > e.threshold as usize) {
            pins.push(hyperedge.vertices.iter().map(|vertex| Vertex::new(vertex.index())));
            room.push(hyperedge.threshold);
        }
        let weights = hypergraph.vertices.weights.clone().unwrap();
        let best = optimum(&hypergraph, &weights);
        let part = Rc::new(Part::new(pins, room, weights));

        let mut never_halt = || Ok(());
        let pace = &mut Pace::new(&mut never_halt);
        let prices = pace.turn(work_on_prices, |pace| bound::of_part(&part, 0, pace))?;
        let mut proof = Proof::new(&part, &Rc::new(prices));
        while pace.turn(turn, |pace| proof.run(&part.nobody(), pace)).is_err() {
            prop_assert!(proof.bound() >= best);
        }
        prop_assert_eq!((proof.bound(), part.weight_of(proof.best())), (best, best));
        prop_assert!(part.slack(proof.best()).values().iter().all(|&slack| slack >= 0));
    }
}
