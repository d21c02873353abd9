//! Gathers parts of the hypergraph, each on one shard, and sends the decisions back.
//!
//! Owners ship vertices, and holders ship hyperedges, to the *host* that decides them. What is
//! shipped, and where, is the program's business.

mod part;

use bytemuck::{Pod, Zeroable};
use hgmis_hypergraph::VertexId;

pub(crate) use part::{Hyperedge, Part, Vertex};

use crate::runtime::flat::{Bits, Id, Rows, Table};
use crate::runtime::shard::records::{from_frame, push};
use crate::runtime::shard::{Mirror, Owned, Rounds, Shard};
use crate::runtime::subset::Subset;
use crate::{Error, Frames, ShardId, Vote};

/// The most memory that a part is given. It keeps a part's pins below 2³⁰.
pub(crate) const MAX_PART_BYTES: u64 = 1 << 33;

/// The bytes that `shard` can spare for a gathered part.
pub(crate) fn spare_memory(shard: &Shard) -> u64 {
    shard.memory.saturating_sub(shard.job.memory_per_shard()).min(MAX_PART_BYTES)
}

/// A whole step, in which each mirror learns its vertex's number.
pub(crate) fn mirror_ids(rounds: &mut Rounds) -> Result<Table<Mirror, VertexId>, Error> {
    let shard = rounds.shard;
    let mut vertices = Table::new(shard.mirror_count());
    let told =
        rounds.tell(Vote::default(), &Bits::all(shard.owned_count()), |v| shard.vertex(v))?;
    told.for_each(|mirror, vertex| vertices[mirror] = vertex);
    rounds.flag(&shard.no_mirrors())?;
    Ok(vertices)
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct VertexRecord {
    weight: u64,
    vertex: VertexId,
    is_member: u32,
}

/// What this shard sends to each host.
pub(crate) struct Shipment<'a> {
    shard: &'a Shard<'a>,
    vertices: Frames,
    /// For each hyperedge: its room, its size, then its vertices.
    hyperedges: Frames,
}

impl<'a> Shipment<'a> {
    pub fn new(shard: &'a Shard<'a>) -> Self {
        Self { shard, vertices: Frames::default(), hyperedges: Frames::default() }
    }

    /// Ships `vertex` to `host`. Vertices must come in ascending order.
    pub fn add_vertex(&mut self, host: ShardId, vertex: Owned, is_member: bool) {
        let record = VertexRecord {
            weight: self.shard.worth(vertex),
            vertex: self.shard.vertex(vertex),
            is_member: is_member.into(),
        };
        push(&record, self.vertices.entry(host));
    }

    /// Ships a hyperedge that binds among its `vertices`, which ascend and all go to `host` too.
    pub fn add_hyperedge(
        &mut self,
        host: ShardId,
        room: u32,
        vertices: impl ExactSizeIterator<Item = VertexId>,
    ) {
        let frame = self.hyperedges.entry(host);
        frame.extend([room, vertices.len() as u32].map(u32::to_le_bytes).as_flattened());
        vertices.for_each(|vertex| frame.extend(vertex.0.to_le_bytes()));
    }

    /// Ships what goes to the first shard to all of the first `hosts` shards.
    pub fn copy_to_first(&mut self, hosts: usize) {
        for frames in [&mut self.vertices, &mut self.hyperedges] {
            for host in (1..hosts as u32).map(ShardId) {
                *frames.entry(host) = frames.get(ShardId(0)).to_vec();
            }
        }
    }

    /// A whole round. Returns the part that this shard hosts, and where its vertices came from.
    pub fn gather(self, rounds: &mut Rounds) -> Result<(Part, Guests), Error> {
        let vertices = rounds.wire.out(Vote::default(), self.vertices)?;
        let (hyperedges, _) = rounds.wire.back(self.hyperedges)?;
        let bound = self.shard.job.vertices;
        let (guests, weights) = Guests::read(vertices, bound)?;
        let (pins, room) = read_hyperedges(hyperedges, &guests.ids, bound)?;
        Ok((Part::new(pins, room, weights), guests))
    }
}

/// The vertices of a gathered part.
pub(crate) struct Guests {
    /// Their numbers in the whole hypergraph, ascending.
    pub ids: Table<Vertex, VertexId>,
    /// Those that were shipped as members of the set.
    pub members: Bits<Vertex>,
}

impl Guests {
    fn read(frames: Frames, bound: u32) -> Result<(Self, Vec<u64>), Error> {
        let count = frames.bytes() / size_of::<VertexRecord>();
        let (mut ids, mut weights) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let mut members = Bits::none(count);
        for (_, frame) in frames {
            for record in from_frame::<VertexRecord>(&frame)? {
                members.insert_if(Vertex::new(ids.len()), record.is_member != 0);
                ids.push(record.vertex);
                weights.push(record.weight);
            }
        }
        let well_formed = ids.is_sorted_by(|a, b| a < b)
            && ids.last().is_none_or(|last| last.0 < bound)
            && weights.iter().fold(0u64, |sum, &weight| sum.saturating_add(weight)) < 1 << 63;
        match well_formed {
            true => Ok((Self { ids: ids.into(), members }, weights)),
            false => Err(Error::Malformed("gathered vertices")),
        }
    }

    /// A whole round: tells the owners of the `chosen` vertices. Returns the owned vertices that
    /// any host chose.
    pub fn send_back(
        &self,
        rounds: &mut Rounds,
        chosen: &Bits<Vertex>,
    ) -> Result<Bits<Owned>, Error> {
        let (shard, job) = (rounds.shard, rounds.shard.job);
        let mut frames = Frames::default();
        for id in chosen.iter().map(|guest| self.ids[guest]) {
            push(&id, frames.entry(job.owner(id)));
        }
        let frames = rounds.wire.out(Vote::default(), frames)?;
        rounds.wire.back(Frames::default())?;

        let (range, mut owned) = (job.owned_by(shard.id), shard.no_owned());
        for (_, frame) in frames.iter() {
            for vertex in from_frame::<u32>(frame)? {
                if !range.contains(&vertex) {
                    return Err(Error::Malformed("decisions"));
                }
                owned.insert(Owned::new((vertex - range.start) as usize));
            }
        }
        Ok(owned)
    }
}

fn read_hyperedges(
    frames: Frames,
    ids: &Table<Vertex, VertexId>,
    bound: u32,
) -> Result<(Rows<Hyperedge, Vertex>, Vec<u32>), Error> {
    let known = Subset::of(ids.values().to_vec(), bound as usize);
    let is_known = |&id: &VertexId| known.find(id).is_some();

    let words = frames.bytes() / size_of::<u32>();
    let (mut pins, mut rooms, mut row) = (Rows::with_capacity(0, words), Vec::new(), Vec::new());
    for (_, frame) in frames {
        let mut words = from_frame::<u32>(&frame)?;
        while let Some(room) = words.next() {
            let size = words.next().unwrap_or(0);
            row.clear();
            row.extend(words.by_ref().take(size as usize).map(VertexId));
            let binds = row.len() == size as usize && size > room;
            if !(binds && row.is_sorted_by(|a, b| a < b) && row.iter().all(is_known)) {
                return Err(Error::Malformed("gathered hyperedges"));
            }
            pins.push(row.iter().map(|&id| Vertex::new(known.rank(id))));
            rooms.push(room);
        }
    }
    Ok((pins, rooms))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::runtime::shard::records::to_frame;

    #[test]
    fn hyperedges_that_break_the_protocol_are_refused() {
        let ids = vec![VertexId(2), VertexId(5)].into();
        let read = |words: &[u32]| {
            read_hyperedges(Frames::from_iter([(ShardId(1), to_frame(words))]), &ids, 8)
        };
        let (pins, room) = read(&[1, 2, 2, 5]).unwrap();
        assert_eq!((pins.entries(), room), (&[0, 1].map(Vertex::new)[..], vec![1]));

        let (cut_short, unsorted, loose) = ([1, 3, 2, 5], [1, 2, 5, 2], [2, 2, 2, 5]);
        let (not_shipped, out_of_range) = ([1, 2, 2, 4], [1, 2, 2, 900]);
        for words in [cut_short, unsorted, loose, not_shipped, out_of_range] {
            assert_eq!(read(&words).err(), Some(Error::Malformed("gathered hyperedges")));
        }
    }
}
