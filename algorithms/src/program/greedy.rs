//! Sequential greedy, in parallel. It needs no decomposition.
//!
//! Vertices are ordered by degree, then by hash. A vertex joins once, in each of its hyperedges,
//! fewer undecided vertices come before it than there is room: whatever they decide, sequential
//! greedy would find room for it. So the result is exactly that of sequential greedy.

use hgmis_hypergraph::VertexId;

use crate::runtime::degrees::Degrees;
use crate::runtime::flat::{Bits, Table};
use crate::runtime::random::{Purpose, Shuffle};
use crate::runtime::residual::{Included, Residual};
use crate::runtime::shard::{Mirror, Owned, Rounds};
use crate::{Error, Options, Phase, Vote};

/// The order in which greedy takes vertices.
pub(crate) struct Order {
    ties: Shuffle,
    weighted: bool,
}

impl Order {
    pub fn new(options: &Options) -> Self {
        Self {
            ties: Shuffle::new(options.seed, Purpose::GreedyOrder, 0),
            weighted: options.weighted,
        }
    }

    /// Smaller keys come first, and no two are equal. Weights count only in a weighted job, where
    /// the order is by degree per weight.
    #[inline]
    pub fn key(&self, vertex: VertexId, degree: u32, weight: Option<u64>) -> u64 {
        // The bits of a positive float are in the order of its value.
        let cost = match weight.filter(|_| self.weighted) {
            Some(weight) => ((degree as f32 + 1.0) / weight as f32).to_bits(),
            None => degree,
        };
        self.key_at(vertex, cost)
    }

    #[inline]
    fn key_at(&self, vertex: VertexId, cost: u32) -> u64 {
        u64::from(cost) << 32 | u64::from(self.ties.tag(vertex))
    }
}

/// Decides every vertex. Returns the set and the iterations.
pub(crate) fn solve(rounds: &mut Rounds) -> Result<(Bits<Owned>, u64), Error> {
    let shard = rounds.shard;
    let (everyone, mirrors) = (Bits::all(shard.owned_count()), Bits::all(shard.mirror_count()));
    rounds.wire.show(Phase::Solving, 0, 0);
    extend(rounds, Included::nobody(shard), everyone, mirrors)
}

/// Decides every vertex, in the order of a `cost` that is not negative.
pub(crate) fn solve_by(
    rounds: &mut Rounds,
    cost: impl Fn(Owned) -> f32,
) -> Result<Bits<Owned>, Error> {
    let (shard, order) = (rounds.shard, Order::new(&rounds.shard.job.options));
    let (everyone, mirrors) = (Bits::all(shard.owned_count()), Bits::all(shard.mirror_count()));
    // 0/0 has a sign that depends on the platform.
    let keys =
        tell_keys(rounds, |v| order.key_at(shard.vertex(v), cost(v).min(f32::INFINITY).to_bits()))?;
    Ok(in_order(rounds, keys, Included::nobody(shard), everyone, mirrors)?.0)
}

/// Decides the `undecided` vertices, whose `mirrors` are given, beside those already `included`.
pub(crate) fn extend(
    rounds: &mut Rounds,
    included: Included,
    undecided: Bits<Owned>,
    mirrors: Bits<Mirror>,
) -> Result<(Bits<Owned>, u64), Error> {
    let keys = share_keys(rounds)?;
    in_order(rounds, keys, included, undecided, mirrors)
}

/// [`extend`], within the step in which vertices have told their `keys`.
fn in_order(
    rounds: &mut Rounds,
    keys: Table<Mirror, u64>,
    mut included: Included,
    undecided: Bits<Owned>,
    mirrors: Bits<Mirror>,
) -> Result<(Bits<Owned>, u64), Error> {
    let shard = rounds.shard;
    let mut residual = Residual::among(shard, &mut included, undecided, mirrors);
    residual.pins.sort_each_by(&keys);
    drop(keys);
    residual.exclude_from_full(rounds)?;

    let mut iterations = 0;
    loop {
        residual.shrink(rounds)?;
        let mut waiting = shard.no_mirrors();
        for (hyperedge, in_order) in residual.pins.iter() {
            waiting.insert_each(&in_order[residual.room[hyperedge] as usize..]);
        }
        let (waiting, undecided) = rounds.flag(&waiting)?;
        if undecided.sum == 0 {
            return Ok((included.vertices, iterations));
        }
        residual.include(rounds, &residual.undecided.without(&waiting))?;
        iterations += 1;
    }
}

/// Counts degrees in one step, and begins another in which vertices tell their keys.
fn share_keys(rounds: &mut Rounds) -> Result<Table<Mirror, u64>, Error> {
    let shard = rounds.shard;
    let mut degrees = Degrees::new(shard);
    rounds.signal(Vote::default(), &shard.no_owned())?;
    degrees.count(rounds, &Bits::all(shard.mirror_count()), shard.pins.entries())?;

    let order = Order::new(&shard.job.options);
    let weight = |vertex| shard.weights.as_ref().map(|weights| weights[vertex]);
    tell_keys(rounds, |vertex| order.key(shard.vertex(vertex), degrees.of(vertex), weight(vertex)))
}

fn tell_keys(rounds: &mut Rounds, key: impl Fn(Owned) -> u64) -> Result<Table<Mirror, u64>, Error> {
    let (shard, everyone) = (rounds.shard, &Bits::all(rounds.shard.owned_count()));
    let mut keys = Table::new(shard.mirror_count());
    rounds.tell(Vote::default(), everyone, key)?.for_each(|mirror, key| keys[mirror] = key);
    Ok(keys)
}
