//! The way from an epoch's shards and links to the coordinator.

use hgmis_proto::{
    Epoch,
    fleet::{Event, event},
};
use tokio::sync::mpsc;

/// Sends the events of one epoch to the coordinator.
#[derive(Clone)]
pub struct Reporter {
    epoch: Epoch,
    events: mpsc::Sender<Event>,
}

impl Reporter {
    pub fn new(epoch: Epoch, events: mpsc::Sender<Event>) -> Self {
        Self { epoch, events }
    }

    /// Says whether the coordinator is still there.
    pub async fn send(&self, kind: event::Kind) -> bool {
        self.events.send(Event::new(self.epoch, kind)).await.is_ok()
    }

    /// [`send`](Self::send), for a shard's thread.
    pub fn blocking_send(&self, kind: event::Kind) -> bool {
        self.events.blocking_send(Event::new(self.epoch, kind)).is_ok()
    }
}
