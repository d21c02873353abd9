//! The stream between two nodes in one epoch. It carries the frames of all their shards.

use std::{
    collections::BTreeMap,
    mem,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
        mpsc::{SyncSender, TrySendError},
    },
    time::Duration,
};

use hgmis_algorithms::Frame;
use hgmis_proto::{
    Inbox,
    fleet::{FramePiece, LinkLost, LinkMessage, event, link_message::Kind},
    with_heartbeats,
};
use tokio::sync::mpsc;
use tokio_stream::{Stream, StreamExt, wrappers::ReceiverStream};
use tokio_util::sync::CancellationToken;
use tonic::Streaming;
use tracing::debug;

use crate::{Node, reporter::Reporter};

/// The pieces that wait for the network. They point into their frames, so they take no memory of
/// their own, and a shard goes on to its next peer while this one's are on their way.
const PIECES: usize = 1024;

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
    /// For each pair of shards, the frame that is arriving, and the channel to its shard.
    inlets: BTreeMap<(u32, u32), (Frame, SyncSender<Frame>)>,
    reporter: Reporter,
    over: CancellationToken,
}

impl Link {
    /// A link to the node of rank `peer` that lasts until the epoch is `over`, and its sender.
    pub fn new(
        node: &Node,
        peer: u32,
        timeout: Duration,
        reporter: &Reporter,
        over: &CancellationToken,
    ) -> (mpsc::Sender<LinkMessage>, Self) {
        let (sender, outgoing) = mpsc::channel(PIECES);
        let (reporter, over) = (reporter.clone(), over.clone());
        let incoming = Incoming { peer, timeout, inlets: BTreeMap::new(), reporter, over };
        (sender, Self { outgoing, bytes_sent: node.bytes_sent.clone(), incoming })
    }

    /// Hands the frames from the peer's shard `from` to this node's shard `to` to `inlet`.
    pub fn add_inlet(&mut self, from: u32, to: u32, inlet: SyncSender<Frame>) {
        self.incoming.inlets.insert((from, to), (Frame::new(), inlet));
    }

    pub fn split(self) -> (impl Stream<Item = LinkMessage> + Send + 'static, Incoming) {
        let outgoing = ReceiverStream::new(self.outgoing).map(move |message| {
            if let Some(Kind::Piece(piece)) = &message.kind {
                self.bytes_sent.fetch_add(piece.data.len() as u64, Ordering::Relaxed);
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
    fn deliver(&mut self, piece: FramePiece) -> Result<(), &'static str> {
        let inlet = self.inlets.get_mut(&(piece.from, piece.to));
        let (frame, shard) = inlet.ok_or("it sent a frame between the wrong shards")?;
        frame.try_reserve(piece.data.len()).map_err(|_| "its frame does not fit in memory")?;
        frame.extend_from_slice(&piece.data);
        if !piece.more && matches!(shard.try_send(mem::take(frame)), Err(TrySendError::Full(_))) {
            return Err("it sent frames out of turn");
        }
        Ok(())
    }
}
