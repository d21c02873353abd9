//! What a server serves, with the health checks and the reflection that describe it.

use tokio::sync::watch;
use tonic::service::Routes;
use tonic_health::{ServingStatus, server::health_reporter};

use crate::{Error, error::root_cause};

/// The services that every server has.
const STANDARD: [&str; 3] = [
    "grpc.health.v1.Health",
    "grpc.reflection.v1.ServerReflection",
    "grpc.reflection.v1alpha.ServerReflection",
];

/// A server's own services.
#[derive(Default)]
pub struct Services {
    /// Their calls.
    pub routes: Routes,
    /// Their full names, such as `hgmis.v1.Jobs`.
    pub names: &'static [&'static str],
    /// An encoded `FileDescriptorSet` that holds them, and perhaps others.
    pub descriptors: &'static [u8],
    /// Whether they can do their work, now and as that changes. `None` if they always can.
    pub ready: Option<watch::Receiver<bool>>,
}

impl Services {
    /// All routes, and a future that keeps their health up to date until `shutdown` resolves.
    pub(crate) fn describe(
        self,
        shutdown: impl Future<Output = ()>,
    ) -> Result<(Routes, impl Future<Output = ()>), Error> {
        let Self { routes, names, descriptors, ready } = self;
        let (health, health_service) = health_reporter();
        let routes = with_reflection(routes.add_service(health_service), names, descriptors)?;
        let reporting = async move {
            let report = async |ready| {
                let status = if ready { ServingStatus::Serving } else { ServingStatus::NotServing };
                for name in [""].iter().chain(names) {
                    health.set_service_status(name, status).await;
                }
            };
            let mut ready = ready.unwrap_or_else(|| watch::channel(true).1);
            let mut shutdown = std::pin::pin!(shutdown);
            loop {
                let is_ready = *ready.borrow_and_update();
                report(is_ready).await;
                tokio::select! {
                    Ok(()) = ready.changed() => {}
                    () = &mut shutdown => return report(false).await,
                }
            }
        };
        Ok((routes, reporting))
    }
}

/// Adds both versions of reflection, as many tools still ask for the older.
fn with_reflection(routes: Routes, names: &[&str], descriptors: &[u8]) -> Result<Routes, Error> {
    let reflection = || {
        let builder = tonic_reflection::server::Builder::configure()
            .register_encoded_file_descriptor_set(descriptors)
            .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
            .register_encoded_file_descriptor_set(tonic_reflection::pb::v1::FILE_DESCRIPTOR_SET)
            .register_encoded_file_descriptor_set(
                tonic_reflection::pb::v1alpha::FILE_DESCRIPTOR_SET,
            );
        names
            .iter()
            .chain(&STANDARD)
            .fold(builder, |builder, &name| builder.with_service_name(name))
    };
    let failed = |error| Error::Serve(root_cause(&error));
    Ok(routes
        .add_service(reflection().build_v1().map_err(failed)?)
        .add_service(reflection().build_v1alpha().map_err(failed)?))
}
