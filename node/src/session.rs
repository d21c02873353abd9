//! The node's `Join` call: it registers, follows the coordinator's commands, and joins again.

use std::{collections::BTreeMap, pin::pin, time::Duration};

use hgmis_algorithms::FINGERPRINT;
use hgmis_proto::{
    Epoch, Inbox, Lanes, Malformed,
    api::Version,
    fleet::{
        self, Event, Register, Signal, command::Kind as Command, event, fleet_client::FleetClient,
    },
    with_heartbeats,
};
use hgmis_transport::{Origin, Silence};
use tokio::time::{sleep, timeout};
use tokio_stream::StreamExt;
use tokio_util::sync::CancellationToken;
use tonic::{Code, Status};
use tracing::{info, warn};

use crate::{Error, Node, reporter::Reporter, run::Run};

/// The pause between attempts to join doubles from the first of these to the second.
const RETRY: (Duration, Duration) = (Duration::from_millis(20), Duration::from_millis(500));

/// How long the coordinator gets to welcome the node.
const WELCOME_TIMEOUT: Duration = Duration::from_secs(10);

/// How long a leaving node waits for the coordinator to take note.
const FAREWELL_TIMEOUT: Duration = Duration::from_secs(2);

/// Why the node is not in the fleet.
enum Absence {
    Passing(String),
    Final(Error),
}

impl From<hgmis_transport::Error> for Absence {
    fn from(error: hgmis_transport::Error) -> Self {
        if error.is_transient() {
            Self::Passing(error.to_string())
        } else {
            Self::Final(error.into())
        }
    }
}

impl From<Status> for Absence {
    fn from(status: Status) -> Self {
        let reason = status.message().to_owned();
        match status.code() {
            Code::FailedPrecondition | Code::Unauthenticated => Self::Final(Error::Refused(reason)),
            Code::Unimplemented => Self::Final(Error::Refused("it is no hgmis coordinator".into())),
            _ => Self::Passing(reason),
        }
    }
}

/// Keeps `node` in the fleet until it is `leaving`. Its peers call it at `own`, and their
/// connections have the `silence`.
pub async fn stay(
    node: &Node,
    own: Origin,
    silence: &Silence,
    leaving: &CancellationToken,
) -> Result<(), Error> {
    let mut pause = RETRY.0;
    let mut last_reason = None;
    while let Some(attempt) = leaving.run_until_cancelled(Session::join(node, own)).await {
        match attempt {
            Ok(session) => {
                silence.allow(session.timeout);
                node.joined.send_replace(true);
                if let Err(reason) = session.follow(leaving).await {
                    warn!(reason, "lost the coordinator");
                }
                node.joined.send_replace(false);
                // Another coordinator counts its own epochs.
                node.switchboard.begin_at(Epoch(0));
                (pause, last_reason) = (RETRY.0, None);
            }
            Err(Absence::Final(error)) => return Err(error),
            Err(Absence::Passing(reason)) => {
                if last_reason.replace(reason.clone()).as_ref() != Some(&reason) {
                    warn!(reason, "waiting for the coordinator");
                }
                pause = (2 * pause).min(RETRY.1);
            }
        }
        leaving.run_until_cancelled(sleep(pause)).await;
    }
    Ok(())
}

struct Session<'a> {
    node: &'a Node,
    events: Lanes<Event>,
    commands: Inbox<fleet::Command>,
    timeout: Duration,
    runs: BTreeMap<Epoch, Run>,
}

impl<'a> Session<'a> {
    async fn join(node: &'a Node, own: Origin) -> Result<Self, Absence> {
        let settings = &node.settings;
        // One job's ticks come among another's input.
        let channel =
            hgmis_transport::connect_narrow(&settings.coordinator, &settings.security).await?;
        let address =
            settings.advertise.clone().unwrap_or_else(|| own.or_at(channel.local_ip()).to_string());
        let register = Register {
            version: Some(Version::ours()),
            fingerprint: FINGERPRINT.into(),
            address: address.clone(),
            shards: settings.shards,
            memory: settings.memory,
        };
        let (events, outbox) = Lanes::open();
        let outbox =
            tokio_stream::once(Event::new(Epoch(0), event::Kind::Register(register))).chain(outbox);
        let silence = channel.silence();
        let greeting = async {
            let mut commands = FleetClient::new(channel).join(outbox).await?.into_inner();
            match commands.message().await?.and_then(|command| command.kind) {
                Some(Command::Welcome(welcome)) => Ok((welcome, commands)),
                _ => Err(Status::unavailable("the coordinator sent no welcome")),
            }
        };
        let silent = |_| Status::unavailable("the coordinator does not answer");
        let (welcome, commands) = timeout(WELCOME_TIMEOUT, greeting).await.map_err(silent)??;
        welcome.version.unwrap_or_default().check("coordinator", "node")?;
        info!(coordinator = settings.coordinator, address, "joined the fleet");
        let timeout = Duration::from_millis(welcome.timeout_millis);
        silence.allow(timeout);
        node.switchboard.begin_at(Epoch(welcome.first_epoch));
        Ok(Self {
            node,
            events,
            commands: Inbox::new(commands, timeout),
            timeout,
            runs: BTreeMap::new(),
        })
    }

    /// Obeys the coordinator until it is lost, or the node is `leaving`.
    async fn follow(mut self, leaving: &CancellationToken) -> Result<(), String> {
        let mut heartbeats = pin!(with_heartbeats(tokio_stream::pending(), self.timeout));
        let mut leaving = pin!(leaving.cancelled());
        loop {
            tokio::select! {
                command = self.commands.next() => {
                    let command = command.map_err(|lost| lost.to_string())?;
                    self.obey(command).map_err(|error| format!("a bad command: {error}"))?;
                }
                // A full queue needs none: its events show as well that the node lives.
                Some(heartbeat) = heartbeats.next() => drop(self.events.urgent.try_send(heartbeat)),
                () = &mut leaving => break,
            }
        }
        timeout(FAREWELL_TIMEOUT, self.say_farewell()).await.ok();
        Ok(())
    }

    fn obey(&mut self, fleet::Command { epoch, kind }: fleet::Command) -> Result<(), Malformed> {
        let (epoch, Some(command)) = (Epoch(epoch), kind) else { return Ok(()) };
        match (command, self.runs.get_mut(&epoch)) {
            (Command::Start(start), None) => {
                let reporter = Reporter { epoch, events: self.events.clone() };
                self.runs.insert(epoch, Run::start(self.node, start, reporter, self.timeout)?);
            }
            (Command::Read(read), Some(run)) => run.read(read, &self.node.settings)?,
            (Command::Describe(shard), Some(run)) => run.describe(shard)?,
            (Command::Counted(counted), Some(run)) => run.counted(counted)?,
            (Command::Load(load), Some(run)) => run.load(load)?,
            (Command::Loaded(_), Some(run)) => run.launch(),
            (Command::Tick(tick), Some(run)) => run.tick(hgmis_proto::decode(&tick)?),
            (Command::Collect(shard), Some(run)) => run.collect(shard)?,
            (Command::Release(_), _) => drop(self.runs.remove(&epoch)),
            // The release of their epoch has come first.
            (Command::Tick(_) | Command::Collect(_), None) => {}
            _ => return Err(Malformed::new("it is out of turn")),
        }
        Ok(())
    }

    /// The links stay open until the coordinator hangs up, so that it hears of a shutdown before a
    /// peer can report a failure.
    async fn say_farewell(&mut self) {
        self.events.urgent.send(Event::new(Epoch(0), event::Kind::Leaving(Signal {}))).await.ok();
        while self.commands.next().await.is_ok() {}
    }
}
