//! Connects the links: the node of the lower rank calls, and the other answers.
//!
//! Each epoch makes its own connections, so none is stale, and none carries an old epoch's frames.

use std::{collections::BTreeMap, sync::Arc, time::Duration};

use hgmis_proto::{
    Epoch,
    fleet::{
        Greeting, LinkMessage, link_message::Kind, peer_client::PeerClient, peer_server::Peer,
    },
};
use tokio::{sync::watch, time::timeout};
use tokio_stream::StreamExt;
use tonic::{Request, Response, Status, Streaming, codegen::BoxStream};

use crate::{Settings, link::Link};

/// How long a call may be ahead of its epoch. The caller's own deadline is the one that counts.
const EARLY: Duration = Duration::from_secs(600);

/// Calls the peer at `address`, and receives from it until the epoch is over.
pub async fn call(link: Link, address: String, greeting: Greeting, settings: Arc<Settings>) {
    let (outgoing, incoming) = link.split();
    let greeting = tokio_stream::once(LinkMessage { kind: Some(Kind::Greeting(greeting)) });
    let limit = incoming.timeout;
    let calling = async {
        let channel = hgmis_transport::connect_within(&address, &settings.security, limit).await;
        let mut client = PeerClient::new(channel.map_err(|error| error.to_string())?);
        let answer = client.link(greeting.chain(outgoing)).await;
        answer.map(Response::into_inner).map_err(|status| status.message().to_owned())
    };
    let silent = |_| format!("it did not answer in {limit:?}");
    incoming.receive(async { timeout(limit, calling).await.map_err(silent)? }).await;
}

/// Answers the peers' calls.
#[derive(Clone, Default)]
pub struct Switchboard(watch::Sender<Expected>);

/// The calls that the node still expects.
#[derive(Default)]
struct Expected {
    /// No earlier epoch includes this node.
    first: Epoch,
    /// In each epoch, the node's rank, and the links by their callers' ranks.
    epochs: BTreeMap<Epoch, (u32, BTreeMap<u32, Link>)>,
}

impl Switchboard {
    pub fn expect(&self, epoch: Epoch, rank: u32, links: BTreeMap<u32, Link>) {
        self.0.send_modify(|expected| drop(expected.epochs.insert(epoch, (rank, links))));
    }

    /// Answers no more calls of `epoch`.
    pub fn close(&self, epoch: Epoch) {
        self.0.send_modify(|expected| drop(expected.epochs.remove(&epoch)));
    }

    /// Refuses the calls of all epochs before `first`.
    pub fn begin_at(&self, first: Epoch) {
        self.0.send_modify(|expected| expected.first = first);
    }

    async fn answer(&self, messages: &mut Streaming<LinkMessage>) -> Result<Link, Status> {
        let Some(Kind::Greeting(Greeting { epoch, from, to })) =
            messages.message().await?.and_then(|message| message.kind)
        else {
            return Err(Status::invalid_argument("a link must begin with its greeting"));
        };
        // The caller may have heard of the epoch before this node. If it is late instead, then it
        // hangs up when it hears that the epoch is over.
        let epoch = Epoch(epoch);
        let known = |all: &Expected| epoch < all.first || all.epochs.contains_key(&epoch);
        self.0.subscribe().wait_for(known).await.ok();
        let mut link = None;
        self.0.send_modify(|expected| {
            let ours = expected.epochs.get_mut(&epoch).filter(|(rank, _)| *rank == to);
            link = ours.and_then(|(_, links)| links.remove(&from));
        });
        link.ok_or_else(|| {
            Status::failed_precondition("the epoch is over, or the address is another node's")
        })
    }
}

#[tonic::async_trait]
impl Peer for Switchboard {
    type LinkStream = BoxStream<LinkMessage>;

    async fn link(
        &self,
        request: Request<Streaming<LinkMessage>>,
    ) -> Result<Response<Self::LinkStream>, Status> {
        let mut messages = request.into_inner();
        let unknown = |_| Status::deadline_exceeded("this node is in no such epoch");
        let link = timeout(EARLY, self.answer(&mut messages)).await.map_err(unknown)??;
        let (outgoing, incoming) = link.split();
        tokio::spawn(incoming.receive(async { Ok(messages) }));
        Ok(Response::new(Box::pin(outgoing.map(Ok))))
    }
}
