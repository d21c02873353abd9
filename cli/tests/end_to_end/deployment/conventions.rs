//! What stock gRPC tools expect of a server.

use hgmis_proto::api::{JobName, jobs_client::JobsClient};
use hgmis_transport::{Channel, Security};
use tonic::{Code, Request};
use tonic_health::pb::health_check_response::ServingStatus;
use tonic_health::pb::{HealthCheckRequest, health_client::HealthClient};
use tonic_reflection::pb::v1::server_reflection_client::ServerReflectionClient;
use tonic_reflection::pb::v1::server_reflection_request::MessageRequest;
use tonic_reflection::pb::v1::{
    ServerReflectionRequest, server_reflection_response::MessageResponse,
};

use crate::fleet::{harness::Fleet, process::Process};

async fn connect(server: &Process) -> Channel {
    hgmis_transport::connect(&server.url(), &Security::default()).await.unwrap()
}

async fn health(server: &Process, service: &str) -> Result<ServingStatus, Code> {
    let request = HealthCheckRequest { service: service.into() };
    let answer = HealthClient::new(connect(server).await).check(request).await;
    answer.map(|answer| answer.get_ref().status()).map_err(|status| status.code())
}

/// The services that reflection lists, apart from gRPC's own.
async fn own_services(server: &Process) -> Vec<String> {
    let message_request = Some(MessageRequest::ListServices(String::new()));
    let request = tokio_stream::once(ServerReflectionRequest { message_request, host: "".into() });
    let mut client = ServerReflectionClient::new(connect(server).await);
    let mut answers = client.server_reflection_info(request).await.unwrap().into_inner();
    let answer = answers.message().await.unwrap().unwrap().message_response;
    let Some(MessageResponse::ListServicesResponse(list)) = answer else { panic!("{answer:?}") };
    let names = list.service.into_iter().map(|service| service.name);
    let (standard, own): (Vec<_>, _) = names.partition(|name| name.starts_with("grpc."));
    assert_eq!(standard.len(), 3, "{standard:?}");
    own
}

#[tokio::test(flavor = "multi_thread")]
async fn health_and_reflection_show_what_each_server_serves() {
    let mut fleet = Fleet::start("", 1);
    let (coordinator, node) = (fleet.coordinator(), &fleet.nodes[0].process);
    assert_eq!(own_services(coordinator).await, ["hgmis.v1.Jobs", "hgmis.fleet.v1.Fleet"]);
    assert_eq!(own_services(node).await, ["hgmis.fleet.v1.Peer"]);
    for (server, service) in [(coordinator, ""), (coordinator, "hgmis.v1.Jobs"), (node, "")] {
        assert_eq!(health(server, service).await, Ok(ServingStatus::Serving));
    }
    assert_eq!(health(node, "hgmis.v1.Jobs").await, Err(Code::NotFound));

    fleet.end_coordinator("TERM");
    let node = &fleet.nodes[0].process;
    node.log.wait_for("waiting for the coordinator");
    for service in ["", "hgmis.fleet.v1.Peer"] {
        assert_eq!(health(node, service).await, Ok(ServingStatus::NotServing));
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn an_oversized_or_compressed_message_gets_its_status() {
    let fleet = Fleet::start("", 0);
    let mut client = JobsClient::new(connect(fleet.coordinator()).await);
    let oversized = JobName { id: "0".repeat(4 << 20) };
    assert_eq!(client.get_status(oversized).await.unwrap_err().code(), Code::OutOfRange);
    let mut compressed = Request::new(JobName::default());
    compressed.metadata_mut().insert("grpc-encoding", "gzip".parse().unwrap());
    assert_eq!(client.get_status(compressed).await.unwrap_err().code(), Code::Unimplemented);
}
