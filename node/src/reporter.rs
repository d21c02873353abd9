//! The way from an epoch's shards and links to the coordinator.

use hgmis_proto::{
    Epoch, Lanes,
    fleet::{Event, event::Kind},
};
use tokio::sync::mpsc::Sender;

/// Sends the events of one epoch to the coordinator.
#[derive(Clone)]
pub struct Reporter {
    pub epoch: Epoch,
    pub events: Lanes<Event>,
}

impl Reporter {
    /// Says whether the coordinator is still there.
    pub async fn send(&self, kind: Kind) -> bool {
        self.lane(&kind).send(Event::new(self.epoch, kind)).await.is_ok()
    }

    /// [`send`](Self::send), for a shard's thread.
    pub fn blocking_send(&self, kind: Kind) -> bool {
        self.lane(&kind).blocking_send(Event::new(self.epoch, kind)).is_ok()
    }

    fn lane(&self, kind: &Kind) -> &Sender<Event> {
        if matches!(kind, Kind::Answer(_) | Kind::VertexData(_)) {
            &self.events.bulk
        } else {
            &self.events.urgent
        }
    }
}
