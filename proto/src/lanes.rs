//! Two queues into one stream, so that one job's bulk does not hold up another's rounds.

use std::{
    pin::Pin,
    task::{Context, Poll},
};

use tokio::sync::mpsc;
use tokio_stream::Stream;

/// The small messages that wait for the network: a few for each shard of each job.
const URGENT: usize = 4096;

/// The messages that wait behind those. Most are pieces of [`PIECE_BYTES`](crate::PIECE_BYTES).
const BULK: usize = 4;

/// The ways into one stream. Each keeps the order of its own messages.
#[derive(Clone, Debug)]
pub struct Lanes<T> {
    /// For the small messages of a round, which overtake all others.
    pub urgent: mpsc::Sender<T>,
    /// For large messages, and those that must not overtake them.
    pub bulk: mpsc::Sender<T>,
}

impl<T> Lanes<T> {
    /// The lanes, and their stream. It ends once they are dropped.
    pub fn open() -> (Self, impl Stream<Item = T> + Unpin) {
        let (urgent, first) = mpsc::channel(URGENT);
        let (bulk, second) = mpsc::channel(BULK);
        (Self { urgent, bulk }, Merged { first, second })
    }
}

struct Merged<T> {
    first: mpsc::Receiver<T>,
    second: mpsc::Receiver<T>,
}

impl<T> Stream for Merged<T> {
    type Item = T;

    fn poll_next(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Option<T>> {
        match self.first.poll_recv(context) {
            Poll::Ready(Some(message)) => Poll::Ready(Some(message)),
            _ => self.second.poll_recv(context),
        }
    }
}

#[cfg(test)]
mod tests {
    use tokio_stream::StreamExt;

    use super::*;

    #[tokio::test]
    async fn urgent_messages_overtake_the_bulk() {
        let (lanes, stream) = Lanes::open();
        for (lane, message) in [(&lanes.bulk, 1), (&lanes.bulk, 2), (&lanes.urgent, 3)] {
            lane.send(message).await.unwrap();
        }
        drop(lanes);
        assert_eq!(stream.collect::<Vec<_>>().await, [3, 1, 2]);
    }
}
