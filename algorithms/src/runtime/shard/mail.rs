//! Messages that are each addressed to one pin, where a step speaks to all pins of a vertex.
//!
//! In a frame, a message is its pin (the vertex's rank among those that the two shards share, and
//! the hyperedge), its length, then its bytes. Only those last are on the pin in the model.

use super::{Held, Meter, Mirror, Owned, Rounds, Shard, find};
use crate::runtime::flat::Id;
use crate::{Error, Frames, ShardId, Vote};

/// A hyperedge on any shard. A vertex learns of one by hearing from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Remote {
    /// The place of its shard among those that mirror this one's vertices.
    holder: u32,
    held: u32,
}

/// One end of a pin: a vertex or a hyperedge of this shard.
pub(crate) trait End: Id + Ord {
    /// The other end.
    type Peer: Copy + Ord;

    /// The shard of `peer`, and the pin's address in a frame for it.
    fn address(self, peer: Self::Peer, shard: &Shard) -> (ShardId, [u32; 2]);

    /// The ends of the pin that has `address` in a frame from shard `from`.
    fn resolve(from: ShardId, address: [u32; 2], shard: &Shard) -> Option<(Self, Self::Peer)>;
}

impl End for Owned {
    type Peer = Remote;

    fn address(self, peer: Remote, shard: &Shard) -> (ShardId, [u32; 2]) {
        let (to, mirrored) = &shard.holders[peer.holder as usize];
        (*to, [mirrored.rank(self) as u32, peer.held])
    }

    fn resolve(from: ShardId, [rank, held]: [u32; 2], shard: &Shard) -> Option<(Self, Remote)> {
        let holder = shard.holders.binary_search_by_key(&from, |(holder, _)| *holder).ok()?;
        let (mirrored, rank) = (&shard.holders[holder].1, rank as usize);
        (rank < mirrored.len())
            .then(|| (mirrored.member(rank), Remote { holder: holder as u32, held }))
    }
}

impl End for Held {
    type Peer = Mirror;

    fn address(self, peer: Mirror, shard: &Shard) -> (ShardId, [u32; 2]) {
        let at = shard.owners.partition_point(|(_, mirrors)| mirrors.end <= peer.index());
        let (to, mirrors) = &shard.owners[at];
        (*to, [(peer.index() - mirrors.start) as u32, self.index() as u32])
    }

    fn resolve(from: ShardId, [rank, held]: [u32; 2], shard: &Shard) -> Option<(Self, Mirror)> {
        let mirrors = find(&shard.owners, from).ok()?;
        let (held, mirror) = (held as usize, mirrors.start + rank as usize);
        (held < shard.pins.len() && mirror < mirrors.end)
            .then(|| (Held::new(held), Mirror::new(mirror)))
    }
}

/// The messages that this shard's vertices, or its hyperedges, send or receive in one slot.
pub(crate) struct Mail<E: End> {
    messages: Vec<Message<E>>,
    bytes: Vec<u8>,
}

struct Message<E: End> {
    end: E,
    peer: E::Peer,
    start: usize,
    len: u32,
}

impl<E: End> Mail<E> {
    pub fn new() -> Self {
        Self { messages: Vec::new(), bytes: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.messages.len()
    }

    /// Puts `bytes` on the pin between `end` and `peer`.
    #[inline]
    pub fn push(&mut self, end: E, peer: E::Peer, bytes: &[u8]) {
        self.messages.push(Message { end, peer, start: self.bytes.len(), len: bytes.len() as u32 });
        self.bytes.extend_from_slice(bytes);
    }

    /// Each message, after the two ends of its pin.
    pub fn iter(&self) -> impl Iterator<Item = (E, E::Peer, &[u8])> {
        self.messages.iter().map(|m| (m.end, m.peer, &self.bytes[m.start..][..m.len as usize]))
    }

    /// Weighs each pin's messages together.
    fn weigh(&mut self, meter: &mut Meter) -> Result<(), Error> {
        if meter.budget().is_none() {
            return Ok(());
        }
        let pin = |message: &Message<E>| (message.end, message.peer);
        self.messages.sort_by_key(pin);
        self.messages.chunk_by(|a, b| pin(a) == pin(b)).try_for_each(|on_pin| {
            meter.weigh(on_pin.iter().map(|message| message.len as usize).sum())
        })
    }

    fn into_frames(mut self, rounds: &mut Rounds) -> Result<Frames, Error> {
        self.weigh(&mut rounds.meter)?;
        rounds.slots += 1;
        let mut frames = Frames::default();
        for (end, peer, bytes) in self.iter() {
            let (to, [rank, held]) = end.address(peer, rounds.shard);
            let frame = frames.entry(to);
            frame.extend_from_slice(bytemuck::bytes_of(&[rank, held, bytes.len() as u32]));
            frame.extend_from_slice(bytes);
        }
        Ok(frames)
    }

    fn from_frames(frames: Frames, shard: &Shard) -> Result<Self, Error> {
        let mut mail = Self::new();
        for (from, frame) in frames {
            let mut rest = &frame[..];
            while !rest.is_empty() {
                rest = mail.read_one(from, rest, shard).ok_or(Error::Malformed("mail"))?;
            }
        }
        Ok(mail)
    }

    /// Takes the first message of `frame`, and returns the rest.
    fn read_one<'f>(&mut self, from: ShardId, frame: &'f [u8], shard: &Shard) -> Option<&'f [u8]> {
        let (header, rest) = frame.split_at_checked(size_of::<[u32; 3]>())?;
        let [rank, held, len]: [u32; 3] = bytemuck::pod_read_unaligned(header);
        let (bytes, rest) = rest.split_at_checked(len as usize)?;
        let (end, peer) = E::resolve(from, [rank, held], shard)?;
        self.push(end, peer, bytes);
        Some(rest)
    }
}

impl Rounds<'_> {
    /// Begins a step, in place of [`tell`](Self::tell): delivers the vertices' `mail`.
    pub fn mail_out(&mut self, vote: Vote, mail: Mail<Owned>) -> Result<Mail<Held>, Error> {
        let frames = mail.into_frames(self)?;
        Mail::from_frames(self.wire.out(vote, frames)?, self.shard)
    }

    /// Ends a step, in place of [`answer`](Self::answer): delivers the hyperedges' `mail`. Also
    /// returns the step's votes.
    pub fn mail_back(&mut self, mail: Mail<Held>) -> Result<(Mail<Owned>, Vote), Error> {
        let frames = mail.into_frames(self)?;
        let (frames, tick) = self.wire.back(frames)?;
        Ok((Mail::from_frames(frames, self.shard)?, tick.vote))
    }
}
