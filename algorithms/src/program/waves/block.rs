//! A block: some vertices on one shard, with all that bears on their waves.
//!
//! Each shard sends 32-bit words. First its count of the block's vertices, then each one's key and
//! barred waves. Then for each hyperedge: its room, its two counts, its vertices by their places in
//! that list, and the waves in which earlier blocks have taken room, each with how much.

use bytemuck::{Pod, Zeroable};

use super::Waves;
use crate::runtime::flat::{Bits, Id, Rows, Table};
use crate::runtime::gather::{Hyperedge, Vertex};
use crate::runtime::shard::records::{from_frame, push, take, to_frame};
use crate::runtime::shard::{Mirror, Shard};
use crate::{Error, Frame, Frames, ShardId};

/// In [`Waves`], marks a vertex of the block at hand. The other bits are its place.
const IN_BLOCK: u32 = 1 << 31;

/// A vertex's place in the order of a pass. No two vertices have the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
pub(super) struct Key(u64);

impl Key {
    pub fn new(class: u32, tag: u32) -> Self {
        Self(u64::from(class) << 32 | u64::from(tag))
    }

    pub fn class(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub fn tag(self) -> u32 {
        self.0 as u32
    }
}

/// The bit of `wave` in a mask of the first 64 waves, and none for a later one.
#[inline]
pub(super) fn bit(wave: u32) -> u64 {
    1u64.checked_shl(wave - 1).unwrap_or(0)
}

/// The room that earlier blocks have taken of one hyperedge in one wave.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Taken {
    pub wave: u32,
    pub count: u32,
}

pub(super) struct Block {
    /// Ascending.
    pub keys: Table<Vertex, Key>,
    /// Those of the first 64 waves that earlier blocks have filled for each vertex.
    pub barred: Table<Vertex, u64>,
    pub pins: Rows<Hyperedge, Vertex>,
    pub incidence: Rows<Vertex, Hyperedge>,
    /// At least 1.
    pub room: Table<Hyperedge, u32>,
    /// What else earlier blocks have taken, where it matters.
    pub taken: Vec<(Hyperedge, Taken)>,
    /// The vertices that each shard has listed, in its order.
    listed: Vec<(ShardId, Vec<Vertex>)>,
}

/// This shard's frame for the block of these `members`, given the `waves` of earlier blocks.
pub(super) fn describe(shard: &Shard, members: &[(Mirror, Key)], waves: &mut Waves) -> Frame {
    let (mut mirrors, mut touched) = (shard.no_mirrors(), Bits::none(shard.pins.len()));
    for (&(mirror, _), place) in members.iter().zip(0..) {
        waves[mirror] = IN_BLOCK | place;
        mirrors.insert(mirror);
    }
    shard.incidence().add_to(&mirrors, &mut touched);

    let (mut barred, mut hyperedges) = (vec![0u64; members.len()], Frame::new());
    let (mut states, mut places, mut earlier, mut taken) = (vec![], vec![], vec![], vec![]);
    touched.for_each_batch(64, |batch| {
        // Fetching a whole batch's waves first lets their cache misses overlap.
        states.clear();
        batch.iter().for_each(|&e| states.extend(shard.pins.row(e).iter().map(|&m| waves[m])));
        let mut states = &states[..];
        for &hyperedge in batch {
            let room = shard.thresholds[hyperedge];
            places.clear();
            earlier.clear();
            for &state in states.split_off(..shard.pins.row(hyperedge).len()).unwrap_or_default() {
                match state {
                    0 => {}
                    IN_BLOCK.. => places.push(state - IN_BLOCK),
                    wave => earlier.push(wave),
                }
            }
            if places.len() + earlier.len() <= room as usize {
                continue;
            }
            let full = sum_up(&mut earlier, room, places.len() as u32, &mut taken);
            places.iter().for_each(|&place| barred[place as usize] |= full);
            if places.len() > room as usize || !taken.is_empty() {
                push(&[room, places.len() as u32, taken.len() as u32], &mut hyperedges);
                hyperedges.extend_from_slice(bytemuck::cast_slice(&places));
                hyperedges.extend_from_slice(bytemuck::cast_slice(&taken));
            }
        }
    });
    let mut frame = to_frame(&[members.len() as u32]);
    members.iter().zip(barred).for_each(|(member, barred)| push(&[member.1.0, barred], &mut frame));
    frame.extend(hyperedges);
    frame
}

/// Counts a hyperedge's `earlier` waves. Returns the mask of the full ones, and lists in `taken`
/// the others that so many `newcomers` could overfill.
#[inline]
fn sum_up(earlier: &mut [u32], room: u32, newcomers: u32, taken: &mut Vec<Taken>) -> u64 {
    // With room for one, no wave comes twice.
    if room > 1 {
        earlier.sort_unstable();
    }
    let mut full = 0;
    taken.clear();
    for run in earlier.chunk_by(|a, b| a == b) {
        let (wave, count) = (run[0], run.len() as u32);
        if count >= room && bit(wave) != 0 {
            full |= bit(wave);
        } else if count + newcomers > room {
            taken.push(Taken { wave, count });
        }
    }
    full
}

impl Block {
    /// Joins the shards' `frames`, of a job with so many `vertices`.
    pub fn read(frames: &Frames, vertices: u32) -> Result<Self, Error> {
        Self::try_read(frames, vertices).ok_or(Error::Malformed("block"))
    }

    fn try_read(frames: &Frames, vertices: u32) -> Option<Self> {
        let mut frames = Vec::from_iter(frames.iter());
        let (mut mentions, mut listed) = (Vec::new(), Vec::new());
        for (list, (shard, frame)) in (0u32..).zip(&mut frames) {
            let count = take::<u32>(frame).unwrap_or(0);
            for place in 0..count {
                let [key, barred]: [u64; 2] = take(frame)?;
                mentions.push((Key(key), barred, list, place));
            }
            listed.push((*shard, vec![Vertex::default(); count as usize]));
        }
        mentions.sort_unstable_by_key(|mention| mention.0);
        let (mut keys, mut barred) = (Vec::new(), Vec::new());
        for run in mentions.chunk_by(|a, b| a.0 == b.0) {
            let vertex = Vertex::new(keys.len());
            run.iter()
                .for_each(|&(.., list, place)| listed[list as usize].1[place as usize] = vertex);
            keys.push(run[0].0);
            barred.push(run.iter().fold(0, |all, mention| all | mention.1));
        }

        let (mut pins, mut rooms, mut taken) = (Rows::with_capacity(0, 0), vec![], vec![]);
        let mut row = Vec::new();
        for ((_, mut frame), (_, listed)) in frames.into_iter().zip(&listed) {
            while !frame.is_empty() {
                let [room, size, waves]: [u32; 3] = take(&mut frame)?;
                row.clear();
                for _ in 0..size {
                    row.push(*listed.get(take::<u32>(&mut frame)? as usize)?);
                }
                for _ in 0..waves {
                    let is_sound = |taken: &Taken| (1..=vertices).contains(&taken.wave);
                    taken.push((Hyperedge::new(rooms.len()), take(&mut frame).filter(is_sound)?));
                }
                row.sort_unstable();
                row.is_sorted_by(|a, b| a < b).then(|| pins.push(row.iter().copied()))?;
                rooms.push(Some(room).filter(|&room| room > 0)?);
            }
        }
        let incidence = pins.transpose(keys.len());
        let (keys, barred, room) = (keys.into(), barred.into(), rooms.into());
        Some(Self { keys, barred, pins, incidence, room, taken, listed })
    }

    pub fn vertex_count(&self) -> usize {
        self.incidence.len()
    }

    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + use<> {
        (0..self.vertex_count()).map(Vertex::new)
    }

    /// For each shard, the `waves` of the vertices that it has listed.
    pub fn answer(&self, waves: &Table<Vertex, u32>) -> Frames {
        let answer = |(shard, listed): &(_, Vec<Vertex>)| {
            (*shard, listed.iter().flat_map(|&vertex| waves[vertex].to_le_bytes()).collect())
        };
        self.listed.iter().map(answer).collect()
    }
}

/// Gives the block's `members` the waves in the host's `answer`, in a job of so many `vertices`.
pub(super) fn take_answer(
    answer: &[u8],
    members: &[(Mirror, Key)],
    waves: &mut Waves,
    vertices: u32,
) -> Result<(), Error> {
    let answer = from_frame::<u32>(answer)?;
    if answer.len() != members.len() || !answer.clone().all(|wave| (1..=vertices).contains(&wave)) {
        return Err(Error::Malformed("waves"));
    }
    members.iter().zip(answer).for_each(|(member, wave)| waves[member.0] = wave);
    Ok(())
}
