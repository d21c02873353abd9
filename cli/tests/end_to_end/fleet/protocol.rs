//! The gRPC calls as another program makes them, rightly and wrongly.

use std::time::Duration;

use hgmis_algorithms::FINGERPRINT;
use hgmis_proto::api::{
    Commit, Header, Hyperedge, Hyperedges, JobStatus, Marks, Options, PackedHyperedges,
    ResultRequest, UploadPart, Version, VertexData, jobs_client::JobsClient, upload_part::Part,
};
use hgmis_proto::fleet::{
    Command, Event, Greeting, LinkMessage, Register, command, event, fleet_client::FleetClient,
    link_message, peer_client::PeerClient,
};
use hgmis_proto::{Epoch, with_heartbeats};
use hgmis_transport::{Channel, Security};
use tokio::sync::mpsc;
use tokio_stream::{StreamExt, iter, once, wrappers::ReceiverStream};
use tonic::{Code, Status, Streaming};

use super::harness::Fleet;

async fn connect(url: &str) -> Channel {
    hgmis_transport::connect(url, &Security::default()).await.unwrap()
}

async fn submit(fleet: &Fleet, parts: Vec<Part>) -> Result<JobStatus, Status> {
    let parts = parts.into_iter().map(|part| UploadPart { part: Some(part) });
    let mut client = JobsClient::new(connect(&fleet.relay.url()).await);
    Ok(client.submit(iter(parts)).await?.into_inner())
}

fn header(vertices: u32) -> Part {
    Part::Header(Header { vertices, ..Header::default() })
}

fn plain(vertices: &[u32], threshold: Option<u32>) -> Part {
    let hyperedges = vec![Hyperedge { vertices: vertices.into(), threshold }];
    Part::Hyperedges(Hyperedges { hyperedges })
}

const COMMIT: Part = Part::Commit(Commit { weight_decimals: 0 });

/// Joins as a node that sends heartbeats and the given events, and does no work.
async fn join(
    fleet: &Fleet,
    register: Register,
) -> Result<(mpsc::Sender<Event>, Streaming<Command>), Status> {
    let (sender, events) = mpsc::channel(1);
    let events = with_heartbeats(ReceiverStream::new(events), Duration::from_secs(1));
    let events = once(Event::new(Epoch(0), event::Kind::Register(register))).chain(events);
    let mut client = FleetClient::new(connect(&fleet.relay.url()).await);
    Ok((sender, client.join(events).await?.into_inner()))
}

fn registration() -> Register {
    let (version, fingerprint) = (Some(Version::ours()), FINGERPRINT.into());
    Register { version, fingerprint, address: "mock".into(), shards: 1, memory: 1 << 30 }
}

async fn next_epoch(commands: &mut Streaming<Command>) -> Epoch {
    loop {
        let Command { epoch, kind } = commands.message().await.unwrap().unwrap();
        if let Some(command::Kind::Start(_)) = kind {
            return Epoch(epoch);
        }
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn plain_hyperedges_are_solved() {
    let fleet = Fleet::start("", 2);
    let parts = vec![header(5), plain(&[4, 0, 4], Some(0)), plain(&[3], None), COMMIT];
    let id = submit(&fleet, parts).await.unwrap().id;
    let mut client = JobsClient::new(connect(&fleet.relay.url()).await);
    let result = client.get_result(ResultRequest { id, ..Default::default() }).await.unwrap();
    let members: Vec<_> = result.into_inner().map(|part| part.unwrap().members).collect().await;
    assert_eq!(members.concat(), [1, 2]);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_malformed_upload_fails_alone() {
    let fleet = Fleet::start("", 1);
    let packed = |ends: &[u8], more| {
        Part::Packed(PackedHyperedges { ends: ends.to_vec().into(), more, ..Default::default() })
    };
    let weights = |weights: &[u64]| {
        Part::VertexData(VertexData { weights: weights.into(), ..VertexData::default() })
    };
    let included = |vertices: &[u32]| {
        let marks = Some(Marks { included: vertices.into(), ..Marks::default() });
        Part::VertexData(VertexData { marks, ..VertexData::default() })
    };
    let options = Some(Options { algorithm: 77, ..Options::default() });
    for (parts, cause) in [
        (vec![], "ended before its commit"),
        (vec![header(3), plain(&[0, 1], None)], "ended before its commit"),
        (vec![COMMIT], "must begin with its header"),
        (vec![header(3), header(3)], "has one header"),
        (vec![header(u32::MAX)], "at most 2147483647 vertices"),
        (vec![Part::Header(Header { options, ..Header::default() })], "unknown algorithm"),
        (vec![header(3), plain(&[3], None), COMMIT], "vertex 3 is beyond"),
        (vec![header(3), packed(&[9, 0, 0, 0], false), COMMIT], "do not add up"),
        (vec![header(3), packed(&[], true), COMMIT], "lacks its last piece"),
        (vec![header(3), weights(&[1, 2]), COMMIT], "2 weights for 3 vertices"),
        (vec![header(2), weights(&[u64::MAX, 1]), COMMIT], "less than 2^63"),
        (vec![header(2), included(&[2]), COMMIT], "each below 2"),
        (vec![header(2), included(&[0, 1]), included(&[1]), COMMIT], "at most 2 vertices"),
    ] {
        let refusal = submit(&fleet, parts).await.unwrap_err();
        assert_eq!(refusal.code(), Code::InvalidArgument, "{refusal}");
        assert!(refusal.message().contains(cause), "{refusal}");
    }
    assert_eq!((fleet.stored("jobs"), fleet.stored("scratch")), (0, 0));
    assert_eq!(fleet.run("submit small.hgr").succeeds(), fleet.undisturbed("small.hgr"));
}

#[tokio::test(flavor = "multi_thread")]
async fn other_versions_are_refused() {
    let fleet = Fleet::start("", 0);
    let newer = Version { protocol: 2, release: "9.0.0".into(), revision: 0 };
    let mut client = JobsClient::new(connect(&fleet.relay.url()).await);
    let protocol = Register { version: Some(newer.clone()), ..registration() };
    let algorithms = Register { fingerprint: "other".into(), ..registration() };
    for (refusal, cause) in [
        (client.check_version(newer).await.unwrap_err(), "client speaks protocol 2 (hgmis 9.0.0)"),
        (join(&fleet, protocol).await.unwrap_err(), "node speaks protocol 2"),
        (join(&fleet, algorithms).await.unwrap_err(), "run one build on the whole fleet"),
    ] {
        assert_eq!(refusal.code(), Code::FailedPrecondition);
        assert!(refusal.message().contains(cause), "{refusal}");
    }
    assert_eq!(fleet.count("nodes"), 0);
}

#[tokio::test(flavor = "multi_thread")]
async fn a_node_in_a_long_round_is_not_declared_dead() {
    let fleet = Fleet::start("--node-timeout 4s", 0);
    let (_events, mut commands) = join(&fleet, registration()).await.unwrap();
    let job = fleet.detach("small.hgr");
    next_epoch(&mut commands).await;
    // Ten heartbeats of the coordinator take two timeouts.
    let heartbeats = (&mut commands).filter(|command| command.as_ref().unwrap().kind.is_none());
    assert_eq!(heartbeats.take(10).fold(0, |count, _| count + 1).await, 10);
    let status = fleet.json(&format!("status {job}"));
    assert_eq!((&status["state"], &status["restarts"]), (&"running".into(), &0.into()));
}

#[tokio::test(flavor = "multi_thread")]
async fn the_coordinator_drops_events_of_an_old_epoch() {
    let fleet = Fleet::start("", 0);
    let (events, mut commands) = join(&fleet, registration()).await.unwrap();
    let first = fleet.detach("small.hgr");
    let old = next_epoch(&mut commands).await;
    fleet.run(&format!("cancel {first}")).succeeds();
    let second = fleet.detach("small.hgr");
    let new = next_epoch(&mut commands).await;
    for (epoch, reason) in [(old, "stale news"), (new, "fresh news")] {
        events.send(Event::new(epoch, event::Kind::Failed(reason.into()))).await.unwrap();
    }
    fleet.run(&format!("result {second}")).fails(1, "failed: fresh news");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_node_takes_no_frames_of_an_old_epoch() {
    let fleet = Fleet::start("", 2);
    fleet.nodes[1].relay.stall_on(fleet.log(), "phase=decomposing");
    let mut job = fleet.spawn("submit small.hgr");
    fleet.nodes[1].relay.wait_until_stalled();
    let mut peer = PeerClient::new(connect(&fleet.nodes[1].process.url()).await);
    let old = link_message::Kind::Greeting(Greeting { epoch: 1, from: 0, to: 1 });
    let ungreeted = link_message::Kind::Piece(Default::default());
    for (kind, code) in [(old, Code::FailedPrecondition), (ungreeted, Code::InvalidArgument)] {
        let refusal = peer.link(once(LinkMessage { kind: Some(kind) })).await.unwrap_err();
        assert_eq!(refusal.code(), code);
    }
    fleet.nodes[1].relay.resume();
    assert_eq!(job.finish().succeeds(), fleet.undisturbed("small.hgr"));
    assert_eq!(fleet.log().count("job started"), 1);
}
