//! Where the frames of a node's shards meet, so that a hop is one message to each peer.

use std::{
    collections::BTreeMap,
    mem,
    ops::Range,
    sync::{
        Mutex, PoisonError,
        atomic::{AtomicU64, Ordering::SeqCst},
    },
};

use hgmis_algorithms::{Error, Frame, Frames, Mailboxes, ShardId, Ticks, Traffic, Waiting};
use hgmis_proto::fleet::LinkMessage;
use tokio::sync::mpsc;

use crate::parcel::Parcel;

/// What the shards of one epoch share on a node.
pub struct Post {
    /// The node's shards.
    pub own: Range<u32>,
    /// In the order of their shards. They hold the links open after the node's shards end, or the
    /// peers would report them lost.
    peers: Vec<Peer>,
    /// The node's shards deliver here, and its links.
    pub mailboxes: Mailboxes,
    /// For the hops that stay within the node.
    pub siblings: Mailboxes,
    pub ticks: Ticks,
    outbox: Mutex<Outbox>,
    hops_sent: AtomicU64,
}

/// Another node of the epoch.
pub struct Peer {
    pub shards: Range<u32>,
    pub link: mpsc::Sender<LinkMessage>,
}

/// The hop at hand.
#[derive(Default)]
struct Outbox {
    /// The shards that have brought their frames.
    shards: usize,
    /// By their places among the peers.
    parcels: BTreeMap<usize, Parcel>,
}

impl Post {
    pub fn new(own: Range<u32>, peers: Vec<Peer>, waiting: Waiting) -> Self {
        Self {
            mailboxes: Mailboxes::new(own.clone(), own.len() + peers.len(), waiting),
            siblings: Mailboxes::new(own.clone(), own.len(), waiting),
            ticks: Ticks::new(waiting),
            own,
            peers,
            outbox: Mutex::default(),
            hops_sent: AtomicU64::new(0),
        }
    }

    pub fn has_peers(&self) -> bool {
        !self.peers.is_empty()
    }

    /// The hops in which the node has sent its parcels, or is sending them.
    pub fn hops_sent(&self) -> u64 {
        self.hops_sent.load(SeqCst)
    }

    /// Takes the `frames` of shard `from` in `hop`. The last shard to bring its own sends the
    /// parcels, and adds them to its `traffic`.
    pub fn send(
        &self,
        hop: u64,
        from: ShardId,
        frames: Frames,
        traffic: &mut Traffic,
    ) -> Result<(), Error> {
        let addressed = frames.into_iter().map(|(to, frame)| ((from, to), frame));
        let (near, far): (Vec<_>, _) = addressed.partition(|((_, to), _)| self.own.contains(&to.0));
        let parcels = self.pack(far);
        self.mailboxes.deliver(hop, near.into_iter());
        let Some(mut parcels) = parcels else { return Ok(()) };
        self.hops_sent.store(hop + 1, SeqCst);
        for (place, peer) in self.peers.iter().enumerate() {
            let parcel = parcels.remove(&place).unwrap_or_default();
            let bytes = parcel.bytes() as u64;
            traffic.messages += u64::from(bytes > 0);
            traffic.bytes += bytes;
            parcel
                .into_pieces()
                .try_for_each(|piece| peer.link.blocking_send(piece).map_err(over))?;
        }
        Ok(())
    }

    /// Interrupts each shard at its next wait.
    pub fn close(&self) {
        self.mailboxes.close();
        self.siblings.close();
        self.ticks.close();
    }

    /// Adds one shard's `frames` to the parcels. Returns those, once they are complete.
    fn pack(&self, frames: Vec<((ShardId, ShardId), Frame)>) -> Option<BTreeMap<usize, Parcel>> {
        let mut outbox = self.outbox.lock().unwrap_or_else(PoisonError::into_inner);
        for ((from, to), frame) in frames {
            let place = self.peers.partition_point(|peer| peer.shards.end <= to.0);
            outbox.parcels.entry(place).or_default().insert(from, to, frame);
        }
        outbox.shards += 1;
        (outbox.shards == self.own.len()).then(|| mem::take(&mut *outbox).parcels)
    }
}

/// The error of a shard that finds a channel closed.
pub fn over<Closed>(_: Closed) -> Error {
    Error::Interrupted("the epoch is over".into())
}
