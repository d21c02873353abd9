//! The stream between two nodes in one epoch. It carries the frames of all their shards.

use std::{
    mem,
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
    time::Duration,
};

use hgmis_proto::{
    Inbox,
    fleet::{LinkLost, LinkMessage, ParcelPiece, event, link_message::Kind},
    with_heartbeats,
};
use tokio::sync::mpsc;
use tokio_stream::{Stream, StreamExt, wrappers::ReceiverStream};
use tokio_util::sync::CancellationToken;
use tonic::Streaming;
use tracing::debug;

use crate::{Node, parcel::Parcel, post::Post, reporter::Reporter};

/// The pieces that wait for the network. They point into their frames, so they take no memory of
/// their own, and a shard goes on to its next peer while this one's are on their way.
pub const PIECES: usize = 1024;

/// A link that is not connected yet.
pub struct Link {
    outgoing: mpsc::Receiver<LinkMessage>,
    bytes_sent: Arc<AtomicU64>,
    incoming: Incoming,
}

/// The receiving half of a link.
pub struct Incoming {
    peer: u32,
    pub timeout: Duration,
    /// The peer's shards.
    shards: Range<u32>,
    post: Arc<Post>,
    /// The hop whose parcel comes next, and what has arrived of that.
    hop: u64,
    parcel: Parcel,
    reporter: Reporter,
    over: CancellationToken,
}

impl Link {
    /// A link to the node of rank `peer`, which has these `shards`. It sends the `outgoing`
    /// messages, and delivers to `post`, until the epoch is `over`.
    pub fn new(
        node: &Node,
        (peer, shards, outgoing): (u32, Range<u32>, mpsc::Receiver<LinkMessage>),
        post: &Arc<Post>,
        timeout: Duration,
        reporter: &Reporter,
        over: &CancellationToken,
    ) -> Self {
        let (post, reporter, over) = (post.clone(), reporter.clone(), over.clone());
        let parcel = Parcel::default();
        let incoming = Incoming { peer, timeout, shards, post, hop: 0, parcel, reporter, over };
        Self { outgoing, bytes_sent: node.bytes_sent.clone(), incoming }
    }

    pub fn split(self) -> (impl Stream<Item = LinkMessage> + Send + 'static, Incoming) {
        let outgoing = ReceiverStream::new(self.outgoing).map(move |message| {
            if let Some(Kind::Piece(piece)) = &message.kind {
                let bytes = piece.frames.iter().map(|frame| frame.data.len() as u64).sum();
                self.bytes_sent.fetch_add(bytes, Ordering::Relaxed);
            }
            message
        });
        (with_heartbeats(outgoing, self.incoming.timeout), self.incoming)
    }
}

impl Incoming {
    /// Delivers the peer's frames, once `connecting` yields them, until the epoch is over. Tells the
    /// coordinator if the link fails before that.
    pub async fn receive(
        mut self,
        connecting: impl Future<Output = Result<Streaming<LinkMessage>, String>>,
    ) {
        let over = self.over.clone();
        let receiving = async {
            let reason = match connecting.await {
                Ok(messages) => self.deliver_all(Inbox::new(messages, self.timeout)).await,
                Err(reason) => reason,
            };
            // No warning: a peer that is released first closes its link in the normal course.
            debug!(peer = self.peer, reason, "link ended");
            self.reporter.send(event::Kind::LinkLost(LinkLost { peer: self.peer, reason })).await
        };
        over.run_until_cancelled(receiving).await;
    }

    /// Returns why it could not go on.
    async fn deliver_all(&mut self, mut messages: Inbox<LinkMessage>) -> String {
        loop {
            let delivered = match messages.next().await.map(|message| message.kind) {
                Ok(None) => Ok(()),
                Ok(Some(Kind::Piece(piece))) => self.deliver(piece),
                Ok(Some(Kind::Greeting(_))) => Err("it sent a second greeting"),
                Err(lost) => return lost.to_string(),
            };
            if let Err(reason) = delivered {
                return reason.into();
            }
        }
    }

    /// Never waits, so that one slow shard holds up neither the others nor the heartbeats.
    fn deliver(&mut self, piece: ParcelPiece) -> Result<(), &'static str> {
        // A peer begins a hop only once it has this node's parcel of the hop before.
        if self.hop > self.post.hops_sent() {
            return Err("it sent frames out of turn");
        }
        for frame in &piece.frames {
            if !(self.shards.contains(&frame.from) && self.post.own.contains(&frame.to)) {
                return Err("it sent a frame between the wrong shards");
            }
            self.parcel.append(frame)?;
        }
        if !piece.more {
            self.post.mailboxes.deliver(self.hop, mem::take(&mut self.parcel).into_frames());
            self.hop += 1;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use hgmis_algorithms::Waiting;
    use hgmis_proto::{Lanes, fleet::FramePiece};

    use super::*;

    /// Delivers parcels, each of one frame between these shards, from shard 2's node to that of
    /// shards 0 and 1. The latter has sent nothing yet.
    fn deliver(parcels: &[(u32, u32)]) -> Result<(), &'static str> {
        let mut incoming = Incoming {
            peer: 1,
            timeout: Duration::ZERO,
            shards: 2..3,
            post: Arc::new(Post::new(0..2, Vec::new(), Waiting::Asleep)),
            hop: 0,
            parcel: Parcel::default(),
            reporter: Reporter { epoch: Default::default(), events: Lanes::open().0 },
            over: CancellationToken::new(),
        };
        parcels.iter().try_for_each(|&(from, to)| {
            let frames = vec![FramePiece { from, to, data: vec![7].into() }];
            incoming.deliver(ParcelPiece { frames, more: false })
        })
    }

    #[test]
    fn a_parcel_out_of_turn_or_between_the_wrong_shards_is_refused() {
        assert_eq!(deliver(&[(2, 1)]), Ok(()));
        assert_eq!(deliver(&[(2, 1), (2, 1)]), Err("it sent frames out of turn"));
        for ends in [(0, 1), (3, 1), (2, 2), (2, u32::MAX)] {
            assert_eq!(deliver(&[ends]), Err("it sent a frame between the wrong shards"));
        }
    }
}
