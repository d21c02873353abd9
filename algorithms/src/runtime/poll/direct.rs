//! Sums a cluster's counts on each shard, then on the shard that owns its center: one round,
//! whether there is one cluster or a million.

use bytemuck::{Pod, Zeroable};
use hgmis_hypergraph::VertexId;

use super::tallies::{Cluster, Tallies};
use super::{Key, Poll, largest};
use crate::runtime::clusters::Decomposition;
use crate::runtime::flat::{Bits, Id, Table};
use crate::runtime::residual::{Included, Residual};
use crate::runtime::shard::{Held, Mirror, Owned, Rounds, Shard, records};
use crate::runtime::subset::Subset;
use crate::{Error, Frame, Frames, Vote};

/// One shard's total, on its way to the shard that owns the cluster's center.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, packed)]
struct Subtotal {
    center: VertexId,
    key: Key,
    amount: u64,
}

pub(crate) struct DirectPoll<'a> {
    shard: &'a Shard<'a>,
    /// A cluster is its center's rank.
    centers: Subset<VertexId>,
    /// The clusters whose centers this shard owns, and which it therefore decides for.
    led: Bits<Cluster>,
    of_mirror: Table<Mirror, Cluster>,
    of_hyperedge: Table<Held, Cluster>,
    tallies: Tallies,
}

impl<'a> DirectPoll<'a> {
    pub fn new(shard: &'a Shard<'a>) -> Self {
        Self {
            shard,
            centers: Subset::All(0),
            led: Bits::default(),
            of_mirror: Table::new(shard.mirror_count()),
            of_hyperedge: Table::new(shard.pins.len()),
            tallies: Tallies::new(0),
        }
    }

    #[inline]
    fn of_vertex(&self, vertex: Owned) -> Cluster {
        self.of_mirror[self.shard.mirror(vertex)]
    }

    /// One round. Returns each cluster's verdict, and `blank` for those that counted nothing.
    /// Verdicts cross between shards through `write` and `read`.
    #[inline]
    fn poll<T: Clone>(
        &mut self,
        rounds: &mut Rounds,
        blank: T,
        mut decide: impl FnMut(&[(Key, u64)]) -> T,
        write: impl Fn(&T, &mut Frame),
        read: impl Fn(&mut &[u8]) -> Option<T>,
    ) -> Result<Table<Cluster, T>, Error> {
        let (asked, frames) = self.take_subtotals();
        let frames = rounds.wire.out(Vote::default(), frames)?;
        let askers = frames.iter().map(|(asker, frame)| Ok((asker, self.add_subtotals(frame)?)));
        let askers = askers.collect::<Result<Vec<_>, Error>>()?;

        let mut verdicts = Table::from(vec![blank; self.centers.len()]);
        let counted = self.tallies.counted().without(&asked);
        counted.for_each(|cluster| verdicts[cluster] = decide(self.tallies.take(cluster)));
        self.tallies.clear();

        let reply = |(asker, clusters): (_, Vec<Cluster>)| {
            let mut frame = Frame::new();
            clusters.into_iter().for_each(|cluster| write(&verdicts[cluster], &mut frame));
            (asker, frame)
        };
        let (replies, _) = rounds.wire.back(askers.into_iter().map(reply).collect())?;
        let replies = Vec::from_iter(replies.iter().map(|(_, reply)| reply)).concat();
        let mut rest = &replies[..];
        for cluster in asked.iter() {
            verdicts[cluster] = read(&mut rest).ok_or(Error::Malformed("verdicts"))?;
        }
        if rest.is_empty() { Ok(verdicts) } else { Err(Error::Malformed("verdicts")) }
    }

    /// Takes the totals of the clusters whose centers are on other shards. Returns those clusters,
    /// and the frames for those shards.
    fn take_subtotals(&mut self) -> (Bits<Cluster>, Frames) {
        let (mut asked, mut frames) = (self.tallies.counted(), Frames::default());
        asked.subtract(&self.led);
        for cluster in asked.iter() {
            let center = self.centers.member(cluster.index());
            let frame = frames.entry(self.shard.job.owner(center));
            for &(key, amount) in self.tallies.take(cluster) {
                records::push(&Subtotal { center, key, amount }, frame);
            }
        }
        (asked, frames)
    }

    /// Adds the subtotals in another shard's `frame`. Returns the clusters that it asks about.
    fn add_subtotals(&mut self, frame: &[u8]) -> Result<Vec<Cluster>, Error> {
        let mut clusters = Vec::new();
        for Subtotal { center, key, amount } in records::from_frame(frame)? {
            let cluster = self.led_by(center).ok_or(Error::Malformed("cluster center"))?;
            self.tallies.add(cluster, key, amount);
            clusters.push(cluster);
        }
        clusters.dedup();
        Ok(clusters)
    }

    /// The cluster of `center`, if that is the center of one and this shard owns it.
    fn led_by(&self, center: VertexId) -> Option<Cluster> {
        let cluster = self.centers.find(center).map(Cluster::new);
        cluster.filter(|&cluster| self.led.contains(cluster))
    }
}

impl Poll for DirectPoll<'_> {
    fn enter<'i>(
        &mut self,
        rounds: &mut Rounds,
        decomposition: &Decomposition,
        color: u32,
        included: &'i mut Included,
    ) -> Result<Residual<'i>, Error> {
        let shard = rounds.shard;
        let vertices = &decomposition.colors[color as usize];
        let center = |vertex| decomposition.placements[vertex].center;
        let told = rounds.tell_others(Vote::default(), vertices, center)?;
        let (mut mirrors, mut centers) = (shard.own_mirrors(vertices), Vec::new());
        let mut note = |center: VertexId| {
            if centers.last() != Some(&center) {
                centers.push(center);
            }
        };
        vertices.for_each(|vertex| note(center(vertex)));
        told.for_each(|mirror, center| {
            mirrors.insert(mirror);
            note(center);
        });
        if centers.iter().any(|center| center.0 >= shard.job.vertices) {
            return Err(Error::Malformed("cluster center"));
        }
        self.centers = Subset::of(centers, shard.job.vertices as usize);
        let mut residual = Residual::of_color(shard, included, decomposition, color, mirrors);
        residual.exclude_from_full(rounds)?;

        self.tallies = Tallies::new(self.centers.len());
        let (centers, owned) = (&self.centers, shard.job.owned_by(shard.id));
        let is_led = |cluster: Cluster| owned.contains(&centers.member(cluster.index()).0);
        self.led = Bits::all(centers.len()).filter(is_led);
        let cluster = |center| Cluster::new(centers.rank(center));
        vertices.for_each(|v| self.of_mirror[shard.mirror(v)] = cluster(center(v)));
        told.for_each(|mirror, center| self.of_mirror[mirror] = cluster(center));
        // Lemma 1: all of a hyperedge's vertices of one color are in one cluster.
        for (hyperedge, pins) in residual.pins.iter() {
            self.of_hyperedge[residual.held[hyperedge]] = self.of_mirror[pins[0]];
        }
        Ok(residual)
    }

    #[inline(always)]
    fn add_at_vertex(&mut self, vertex: Owned, key: Key, amount: u32) {
        self.tallies.add(self.of_vertex(vertex), key, amount.into());
    }

    #[inline(always)]
    fn add_at_hyperedge(&mut self, hyperedge: Held, key: Key, amount: u32) {
        self.tallies.add(self.of_hyperedge[hyperedge], key, amount.into());
    }

    fn max_at_vertex(&mut self, vertex: Owned, label: u32, value: u32) {
        self.add_at_vertex(vertex, largest(label), value);
    }

    fn close<V: Pod>(
        &mut self,
        rounds: &mut Rounds,
        decide: impl FnMut(&[(Key, u64)]) -> V,
    ) -> Result<impl Fn(Owned) -> V, Error> {
        let verdicts = self.poll(rounds, V::zeroed(), decide, records::push, records::take)?;
        Ok(move |vertex| verdicts[self.of_vertex(vertex)])
    }

    fn close_with_lists<V: Pod>(
        &mut self,
        rounds: &mut Rounds,
        decide: impl FnMut(&[(Key, u64)]) -> Vec<V>,
    ) -> Result<impl Fn(Owned) -> Vec<V>, Error> {
        let write = |list: &Vec<V>, frame: &mut Frame| {
            records::push(&(list.len() as u32), frame);
            list.iter().for_each(|value| records::push(value, frame));
        };
        let read = |rest: &mut &[u8]| {
            (0..records::take::<u32>(rest)?).map(|_| records::take(rest)).collect()
        };
        let verdicts = self.poll(rounds, Vec::new(), decide, write, read)?;
        Ok(move |vertex| verdicts[self.of_vertex(vertex)].clone())
    }
}
