//! Admitted callers that send nonsense. `fleet::protocol` has the malformed uploads.

use hgmis_proto::api::{Commit, Header, UploadPart, jobs_client::JobsClient, upload_part::Part};
use hgmis_proto::fleet::peer_server::{Peer, PeerServer};
use hgmis_proto::fleet::{FramePiece, LinkMessage, link_message::Kind, peer_client::PeerClient};
use hgmis_transport::{Listener, Security, Services, connect};
use tokio_stream::{StreamExt, iter};
use tonic::{Request, Response, Status, Streaming, service::Routes};

use crate::fleet::harness::Fleet;
use crate::support::Run;

#[tokio::test(flavor = "multi_thread")]
async fn ids_and_names_never_become_paths() {
    let fleet = Fleet::start("", 1);
    let header = Header {
        vertices: 1,
        name: "../../escaped".into(),
        upload_key: "../../escaped".into(),
        ..Header::default()
    };
    let parts = [Part::Header(header), Part::Commit(Commit::default())];
    let channel = connect(&fleet.relay.url(), &Security::default()).await.unwrap();
    let upload = iter(parts.map(|part| UploadPart { part: Some(part) }));
    let job = JobsClient::new(channel).submit(upload).await.unwrap().into_inner().id;
    assert_eq!(fleet.run(&format!("result {job}")).succeeds(), "1\n");

    let stored = fleet.sandbox.path("data/jobs").join(&job);
    assert!(
        stored.is_dir() && fleet.stored("jobs") == 1 && !fleet.sandbox.path("escaped").exists()
    );
    for id in [format!("../jobs/{job}"), format!("{job}/."), stored.display().to_string()] {
        for command in ["status", "result", "cancel"] {
            Run::from(fleet.client(command).arg(&id).output().unwrap()).fails(2, "there is no job");
        }
    }
}

/// Stands before a node, and spoils the frames that it gets.
struct Spoiler {
    node: String,
    spoil: fn(&mut FramePiece),
}

#[tonic::async_trait]
impl Peer for Spoiler {
    type LinkStream = Streaming<LinkMessage>;

    async fn link(
        &self,
        request: Request<Streaming<LinkMessage>>,
    ) -> Result<Response<Self::LinkStream>, Status> {
        let spoil = self.spoil;
        let spoiled = request.into_inner().map_while(Result::ok).map(move |mut message| {
            if let Some(Kind::Piece(piece)) = &mut message.kind {
                piece.frames.iter_mut().for_each(spoil);
            }
            message
        });
        let node = connect(&self.node, &Security::default()).await.unwrap();
        PeerClient::new(node).link(spoiled).await
    }
}

/// Submits a job to two nodes whose link spoils frames, and checks that the fleet outlives it.
fn submit_with_spoiled_frames(spoil: fn(&mut FramePiece)) -> (Fleet, Run) {
    let listener = Listener::bind(([127, 0, 0, 1], 0).into(), &Security::default()).unwrap();
    let mut fleet = Fleet::start("", 1);
    fleet.add_node(&format!("--advertise {}", listener.origin()));
    let routes =
        Routes::new(PeerServer::new(Spoiler { node: fleet.nodes[1].process.url(), spoil }));
    tokio::spawn(
        listener.serve(Services { routes, ..Services::default() }, std::future::pending()),
    );
    let run = fleet.run("submit input.hgr --nodes 2");

    assert_eq!((fleet.count("nodes"), fleet.log().count("node joined")), (2, 2));
    assert_eq!(fleet.nodes[1].process.log.count("panicked"), 0);
    fleet.nodes.remove(0);
    assert_eq!(fleet.run("submit input.hgr").succeeds(), fleet.undisturbed("input.hgr"));
    (fleet, run)
}

#[tokio::test(flavor = "multi_thread")]
async fn a_frame_of_noise_fails_its_job_alone() {
    let (_fleet, run) = submit_with_spoiled_frames(|piece| piece.data = vec![0xff; 1001].into());
    run.fails(1, "malformed");
}

#[tokio::test(flavor = "multi_thread")]
async fn a_misaddressed_frame_fails_its_link_alone() {
    let (fleet, run) = submit_with_spoiled_frames(|piece| piece.to = u32::MAX);
    assert_eq!(run.succeeds(), fleet.undisturbed("input.hgr"));
    assert!(fleet.log().count("lost its link") > 0);
}
