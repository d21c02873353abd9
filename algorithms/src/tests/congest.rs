//! `--congest`: the same set, within the budget, and a meter that can fail.

use hgmis_hypergraph::Hypergraph;
use proptest::prelude::*;

use super::{EAGER, any_hypergraph, hypergraph, on_shards, reversed, seeded, solve};
use crate::runtime::clusters::Decomposition;
use crate::runtime::flat::{Bits, Id};
use crate::runtime::poll::{DirectPoll, Poll, TreePoll, largest};
use crate::runtime::residual::Included;
use crate::runtime::shard::{Held, Mail, Mirror, Owned, Rounds};
use crate::{Error, Frames, Options, PaperConstants, Rules, Vote};

fn congest() -> Options {
    Options { congest: true, ..Options::default() }
}

fn path(vertices: u32) -> Hypergraph {
    hypergraph(vertices, (1..vertices).map(|v| ([v - 1, v], 1)))
}

fn any_rules() -> impl Strategy<Value = Rules> {
    let paper = [PaperConstants::default(), EAGER].map(Rules::Paper);
    prop::sample::select(vec![Rules::Tuned, paper[0], paper[1]])
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_set_is_the_same_and_takes_more_slots(
        hypergraph in any_hypergraph(),
        rules in any_rules(),
        seed: u64,
    ) {
        let plain = solve(&hypergraph, &Options { rules, seed, ..Options::default() }, 1);
        let strict = solve(&hypergraph, &Options { rules, seed, ..congest() }, 1);
        prop_assert_eq!(&strict.set, &plain.set);
        prop_assert_eq!(strict.report.iterations, plain.report.iterations);
        prop_assert!(strict.report.slots > plain.report.slots || hypergraph.vertices.count == 0);
        prop_assert!(strict.report.max_link_bits.unwrap() <= strict.report.link_budget_bits.unwrap());
        prop_assert_eq!((plain.report.max_link_bits, plain.report.link_budget_bits), (None, None));
    }

    #[test]
    fn neither_shards_nor_row_order_change_slots_or_bits(
        hypergraph in any_hypergraph(),
        rules in any_rules(),
        seed: u64,
        shards in 2..=4u32,
    ) {
        let options = Options { rules, seed, ..congest() };
        let [alone, shared] = [solve(&hypergraph, &options, 1), solve(&reversed(&hypergraph), &options, shards)]
            .map(|solution| (solution.set, solution.report.slots, solution.report.max_link_bits));
        prop_assert_eq!(alone, shared);
    }
}

#[test]
fn the_budget_is_eight_logarithms_and_at_least_64_bits() {
    // A path has one hyperedge fewer than vertices, and a cycle as many.
    let cycle = hypergraph(512, (0..512).map(|v| ([v, (v + 1) % 512], 1)));
    for (hypergraph, budget) in [(path(2), 64), (path(129), 72), (cycle, 80), (path(513), 88)] {
        assert_eq!(solve(&hypergraph, &congest(), 1).report.link_budget_bits, Some(budget));
    }
}

/// Runs a `step` on a single edge, whose budget is 64 bits. Returns the longest message's bits.
fn metered(step: impl Fn(&mut Rounds) -> Result<(), Error> + Sync) -> Result<u32, Error> {
    let program = |rounds: &mut Rounds| step(rounds).map(|()| rounds.meter.max_bits());
    on_shards(&path(2), &congest(), 1, program).map(|bits| bits[0])
}

const OVER: Result<u32, Error> = Err(Error::OverBudget { bits: 72, budget: 64 });

#[test]
fn the_meter_catches_an_oversized_value_in_either_half_of_a_step() {
    fn step<const OUT: usize, const BACK: usize>(rounds: &mut Rounds) -> Result<(), Error>
    where
        [u8; OUT]: bytemuck::Pod,
        [u8; BACK]: bytemuck::Pod,
    {
        drop(rounds.tell(Vote::default(), &Bits::all(2), |_| [0u8; OUT])?);
        rounds.answer(&Bits::all(2), |_| [0u8; BACK]).map(drop)
    }
    assert_eq!(metered(step::<0, 0>), Ok(1));
    assert_eq!(metered(step::<8, 2>), Ok(64));
    assert_eq!(metered(step::<9, 2>), OVER);
    assert_eq!(metered(step::<2, 9>), OVER);
}

#[test]
fn the_meter_adds_up_the_mail_on_each_link() {
    let send = |messages: &'static [(usize, usize)]| {
        metered(|rounds| {
            rounds.mail_out(Vote::default(), Mail::new())?;
            let mut mail = Mail::new();
            for &(vertex, bytes) in messages {
                mail.push(Held::new(0), Mirror::new(vertex), &vec![7; bytes]);
            }
            rounds.mail_back(mail).map(drop)
        })
    };
    assert_eq!(send(&[(0, 5), (1, 4)]), Ok(40));
    assert_eq!(send(&[(0, 9)]), OVER);
    assert_eq!(send(&[(0, 5), (1, 4), (0, 4)]), OVER);
}

#[test]
fn mail_that_is_cut_short_or_names_no_link_is_refused() {
    for words in [&[0u32, 0][..], &[0, 0, 5, 0], &[2, 0, 0], &[0, 1, 0]] {
        let run = on_shards(&path(2), &congest(), 2, |rounds| {
            if rounds.shard.id.0 == 0 {
                return rounds.mail_out(Vote::default(), Mail::new()).map(drop);
            }
            let frames = Frames::for_first(1, bytemuck::cast_slice(words).to_vec());
            rounds.wire.out(Vote::default(), frames).map(drop)
        });
        assert_eq!(run, Err(Error::Malformed("mail")), "{words:?}");
    }
}

/// Polls a connected hypergraph: the first vertex counts under `keys` keys, all offer their number
/// as the largest, and the verdict lists the totals. Returns each vertex's list, and the slots.
fn poll_all(
    rounds: &mut Rounds,
    mut poll: impl Poll,
    keys: u32,
) -> Result<(Vec<Vec<u64>>, u64), Error> {
    let shard = rounds.shard;
    let mut included = Included::nobody(shard);
    poll.enter(rounds, &Decomposition::one_cluster(shard), 0, &mut included)?;
    let (everyone, before) = (Bits::<Owned>::all(shard.owned_count()), rounds.slots);
    for vertex in everyone.iter() {
        poll.max_at_vertex(vertex, 0, shard.vertex(vertex).0 + 1);
        if shard.vertex(vertex).0 == 0 {
            (0..keys).for_each(|key| poll.add_at_vertex(vertex, [0, key], key + 1));
        }
    }
    let verdict = poll.close_with_lists(rounds, |totals| {
        assert_eq!(totals.last().unwrap().0, largest(0));
        totals.iter().map(|total| total.1).collect()
    })?;
    let lists = everyone.iter().map(verdict).collect();
    Ok((lists, rounds.slots - before))
}

#[test]
fn counts_move_one_hop_in_a_slot_and_long_lists_take_more() {
    let slots = |vertices: u32, keys: u32| {
        let (path, options) = (path(vertices), congest());
        let direct = on_shards(&path, &options, 3, |r| poll_all(r, DirectPoll::new(r.shard), keys));
        let tree = on_shards(&path, &options, 3, |r| poll_all(r, TreePoll::new(), keys)).unwrap();
        let totals = Vec::from_iter((1..=keys).chain([vertices]).map(u64::from));
        for shards in [&direct.unwrap(), &tree] {
            let lists = shards.iter().flat_map(|shard| shard.0.clone());
            assert_eq!(Vec::from_iter(lists), vec![totals.clone(); vertices as usize]);
        }
        tree[0].1
    };
    // The leader is the last vertex, two pins for each edge away from the first. Up and down, the
    // clock takes one more step of two slots to see that all is quiet.
    assert_eq!(slots(20, 0), 2 * (2 * 19 + 2));
    assert_eq!(slots(30, 0), 2 * (2 * 29 + 2));
    // A message holds one total on the way down, and at most two on the way up.
    assert!(slots(20, 40) >= slots(20, 0) + 2 * 40 + 40 / 2);
}
