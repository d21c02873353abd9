//! How frames and ticks reach the shards of one process.

use std::ops::Range;
use std::sync::Mutex;

use super::barrier::{Barrier, Waiting, lock};
use crate::{Error, Frame, Frames, Round, ShardId, Tick};

/// The frames that wait for some shards. Hops are counted from zero.
///
/// In each hop every sender [delivers](Self::deliver) once. None may be more than one hop ahead of
/// any shard, which holds if it has heard from them all in the hop before.
pub struct Mailboxes {
    shards: Range<u32>,
    /// For the even hops, and for the odd ones.
    sides: [Side; 2],
}

struct Side {
    boxes: Vec<Mutex<Vec<(ShardId, Frame)>>>,
    delivered: Barrier,
}

impl Mailboxes {
    /// The mailboxes of `shards`, to which so many `senders` deliver.
    pub fn new(shards: Range<u32>, senders: usize, waiting: Waiting) -> Self {
        let side = |()| Side {
            boxes: shards.clone().map(|_| Mutex::default()).collect(),
            delivered: Barrier::new(senders, waiting),
        };
        Self { sides: [(); 2].map(side), shards }
    }

    /// Takes all that one sender has in `hop`: frames, each after the shards that it is from and
    /// for. The latter must have its mailbox here.
    pub fn deliver(&self, hop: u64, frames: impl Iterator<Item = ((ShardId, ShardId), Frame)>) {
        for ((from, to), frame) in frames {
            lock(self.mailbox(hop, to)).push((from, frame));
        }
        self.side(hop).delivered.arrive();
    }

    /// Waits until all have delivered in `hop`, and takes the frames for `shard`.
    pub fn collect(&self, hop: u64, shard: ShardId) -> Result<Frames, Error> {
        self.side(hop).delivered.wait(hop / 2 + 1)?;
        Ok(lock(self.mailbox(hop, shard)).drain(..).collect())
    }

    /// A whole hop of `shard`, whose `frames` are all for shards here.
    pub fn swap(&self, hop: u64, shard: ShardId, frames: Frames) -> Result<Frames, Error> {
        self.deliver(hop, frames.into_iter().map(|(to, frame)| ((shard, to), frame)));
        self.collect(hop, shard)
    }

    /// Interrupts whoever waits for a delivery, now or later.
    pub fn close(&self) {
        self.sides.iter().for_each(|side| side.delivered.close());
    }

    fn side(&self, hop: u64) -> &Side {
        &self.sides[(hop % 2) as usize]
    }

    fn mailbox(&self, hop: u64, shard: ShardId) -> &Mutex<Vec<(ShardId, Frame)>> {
        &self.side(hop).boxes[(shard.0 - self.shards.start) as usize]
    }
}

/// The clock's last tick. The next one needs a summary from every shard, so none is missed.
pub struct Ticks {
    last: Mutex<Option<Tick>>,
    ticked: Barrier,
}

impl Ticks {
    /// No tick yet.
    pub fn new(waiting: Waiting) -> Self {
        Self { last: Mutex::new(None), ticked: Barrier::new(1, waiting) }
    }

    /// Shows the next tick to all shards.
    pub fn deliver(&self, tick: Tick) {
        *lock(&self.last) = Some(tick);
        self.ticked.arrive();
    }

    /// Waits for the tick that ends `round`.
    pub fn collect(&self, round: Round) -> Result<Tick, Error> {
        self.ticked.wait(round.0 + 1)?;
        lock(&self.last).filter(|tick| tick.round == round).ok_or(Error::Malformed("tick"))
    }

    /// Interrupts whoever waits for a tick, now or later.
    pub fn close(&self) {
        self.ticked.close();
    }
}
