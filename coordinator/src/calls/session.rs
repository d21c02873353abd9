//! A node's `Join` call, from its registration to its loss.

use std::sync::Arc;

use hgmis_proto::{
    Epoch, Inbox, Lanes,
    api::Version,
    fleet::{Command, Event, Welcome, command, event, fleet_server},
    with_heartbeats,
};
use tokio_stream::StreamExt;
use tonic::{Request, Response, Status, Streaming, codegen::BoxStream};
use tracing::warn;

use crate::{Coordinator, fleet::Member, setback::Setback};

pub struct FleetService(pub Coordinator);

#[tonic::async_trait]
impl fleet_server::Fleet for FleetService {
    type JoinStream = BoxStream<Command>;

    async fn join(
        &self,
        request: Request<Streaming<Event>>,
    ) -> Result<Response<Self::JoinStream>, Status> {
        let timeout = self.0.settings.node_timeout;
        let mut events = Inbox::new(request.into_inner(), timeout);
        let register = match events.next().await.map(|event| event.kind) {
            Ok(Some(event::Kind::Register(register))) => register,
            Ok(_) => return Err(Status::invalid_argument("a node must register first")),
            Err(lost) => return Err(Status::unavailable(format!("no registration: {lost}"))),
        };
        register.check().inspect_err(|refusal| {
            warn!(node = register.address, reason = refusal.message(), "node refused");
        })?;

        let welcome = Welcome {
            version: Some(Version::ours()),
            timeout_millis: timeout.as_millis() as u64,
            first_epoch: self.0.fleet.next_epoch().0,
        };
        let (lanes, commands) = Lanes::open();
        tokio::spawn(attend(self.0.clone(), self.0.fleet.join(register, lanes), events));
        let commands = tokio_stream::once(Command::new(Epoch(0), command::Kind::Welcome(welcome)))
            .chain(with_heartbeats(commands, timeout));
        Ok(Response::new(Box::pin(commands.map(Ok))))
    }
}

/// Forwards a node's events until it leaves or is lost. Its call ends once nothing holds `member`.
async fn attend(coordinator: Coordinator, member: Arc<Member>, mut events: Inbox<Event>) {
    let forwarding = async {
        loop {
            match events.next().await {
                Ok(Event { kind: Some(event::Kind::Leaving(_)), .. }) => {
                    return Setback::Shutdown(format!("the node at {}", member.address));
                }
                Ok(event) => member.forward(event).await,
                Err(lost) => return member.lost(lost),
            }
        }
    };
    let why = coordinator.stopping.run_until_cancelled(forwarding).await;
    let why = why.unwrap_or_else(|| Setback::Shutdown("the coordinator".into()));
    coordinator.fleet.dismiss(&member, why).await;
}
