//! Who may talk to whom.

use tonic::Status;

use crate::{api::Version, fleet::Register};

/// The version of the protocol. It grows only with a change that older parties cannot follow.
const PROTOCOL: u32 = 1;

/// What this build knows of the protocol: see `Version.revision` in jobs.proto.
const REVISION: u32 = 2;

impl Version {
    /// The version of this build.
    pub fn ours() -> Self {
        Self { protocol: PROTOCOL, release: env!("CARGO_PKG_VERSION").into(), revision: REVISION }
    }

    /// Refuses this version of `them` unless this build, which is `us`, speaks its protocol.
    pub fn check(&self, them: &str, us: &str) -> Result<(), Status> {
        if self.protocol == PROTOCOL {
            return Ok(());
        }
        Err(Status::failed_precondition(format!(
            "the {them} speaks protocol {} (hgmis {}), but the {us} speaks protocol {PROTOCOL} \
             (hgmis {}): upgrade the older one",
            self.protocol,
            self.release,
            Self::ours().release,
        )))
    }
}

impl Register {
    /// Refuses a node whose answers could differ from those of this build.
    pub fn check(&self) -> Result<(), Status> {
        let version = self.version.clone().unwrap_or_default();
        version.check("node", "coordinator")?;
        if self.fingerprint == hgmis_algorithms::FINGERPRINT {
            return Ok(());
        }
        Err(Status::failed_precondition(format!(
            "the node's algorithms (hgmis {}, fingerprint {}) are not the coordinator's \
             (hgmis {}, fingerprint {}): run one build on the whole fleet",
            version.release,
            self.fingerprint,
            Version::ours().release,
            hgmis_algorithms::FINGERPRINT,
        )))
    }
}
