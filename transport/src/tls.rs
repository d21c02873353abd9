//! Certificates and keys, read and checked once at the start.

use std::path::{Path, PathBuf};
use std::{fmt, fs, io, sync::Arc};

use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName, pem::PemObject};
use rustls::{AlertDescription, CertificateError, ClientConfig, RootCertStore};
use tokio_rustls::{TlsConnector, client::TlsStream, rustls};
use tonic::transport::{Certificate, Identity, ServerTlsConfig};

use crate::{Error, silence::Watched, tuning};

/// Where a process finds its TLS material. All files are PEM.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct TlsFiles {
    /// The authorities that sign other processes' certificates.
    pub ca: Option<PathBuf>,
    /// This process's certificate chain, shown both as a server and as a client.
    pub cert: Option<PathBuf>,
    /// The private key of `cert`.
    pub key: Option<PathBuf>,
    /// Whether a server demands of its callers a certificate that `ca` signed.
    pub mutual: bool,
    /// The name that servers' certificates must bear, in place of the host dialed. Nodes dial each
    /// other at addresses that no certificate can list in advance.
    pub server_name: Option<String>,
}

/// Loaded TLS material, for both ends of a connection.
#[derive(Clone)]
pub struct Tls {
    client: Arc<ClientConfig>,
    server: Option<ServerTlsConfig>,
    server_name: Option<ServerName<'static>>,
    has_authority: bool,
    mutual: bool,
}

impl Tls {
    /// Reads the files, and checks that they fit together.
    pub fn load(files: &TlsFiles) -> Result<Self, Error> {
        let ca = files.ca.as_deref().map(PemFile::read).transpose()?;
        let identity = match (&files.cert, &files.key) {
            (Some(cert), Some(key)) => Some((PemFile::read(cert)?, PemFile::read(key)?)),
            (None, None) => None,
            _ => return Err(Error::Settings("--tls-cert and --tls-key go together".into())),
        };
        let client_ca = match &ca {
            None if files.mutual => {
                return Err(Error::Settings("--tls-mutual needs --tls-ca".into()));
            }
            ca => ca.as_ref().filter(|_| files.mutual),
        };
        let server_name = files.server_name.as_deref().map(|name| {
            ServerName::try_from(name.to_owned()).map_err(|_| {
                Error::Settings(format!("--tls-server-name: {name:?} is not a host name"))
            })
        });
        Ok(Self {
            client: Arc::new(client_config(ca.as_ref(), identity.as_ref())?),
            server: identity.map(|(cert, key)| server_config(&cert, &key, client_ca)),
            server_name: server_name.transpose()?,
            has_authority: ca.is_some(),
            mutual: files.mutual,
        })
    }

    pub(crate) fn is_mutual(&self) -> bool {
        self.mutual
    }

    pub(crate) fn has_authority(&self) -> bool {
        self.has_authority
    }

    pub(crate) fn server(&self) -> Result<ServerTlsConfig, Error> {
        let missing = || Error::Settings("serving TLS needs --tls-cert and --tls-key".into());
        self.server.clone().ok_or_else(missing)
    }

    pub(crate) async fn handshake(
        &self,
        host: &str,
        socket: Watched,
    ) -> io::Result<TlsStream<Watched>> {
        let name = match &self.server_name {
            Some(name) => name.clone(),
            None => ServerName::try_from(host.to_owned()).map_err(io::Error::other)?,
        };
        TlsConnector::from(Arc::clone(&self.client)).connect(name, socket).await
    }
}

impl fmt::Debug for Tls {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Tls").field("mutual", &self.mutual).finish_non_exhaustive()
    }
}

fn client_config(
    ca: Option<&PemFile>,
    identity: Option<&(PemFile, PemFile)>,
) -> Result<ClientConfig, Error> {
    let mut roots = RootCertStore::empty();
    if let Some(ca) = ca {
        for certificate in ca.certificates()? {
            roots.add(certificate).map_err(|cause| ca.error(cause))?;
        }
    }
    #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds anywhere")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let builder = ClientConfig::builder_with_provider(provider)
        .with_safe_default_protocol_versions()
        .map_err(|cause| Error::Settings(cause.to_string()))?
        .with_root_certificates(roots);
    let mut config = match identity {
        None => builder.with_no_client_auth(),
        Some((cert, key)) => {
            builder.with_client_auth_cert(cert.certificates()?, key.key()?).map_err(|cause| {
                cert.error(format!("unusable with the key {}: {cause}", key.path.display()))
            })?
        }
    };
    config.alpn_protocols = vec![b"h2".to_vec()];
    Ok(config)
}

fn server_config(cert: &PemFile, key: &PemFile, client_ca: Option<&PemFile>) -> ServerTlsConfig {
    let config = ServerTlsConfig::new()
        .identity(Identity::from_pem(&cert.text, &key.text))
        .timeout(tuning::CONNECT_TIMEOUT);
    match client_ca {
        Some(ca) => config.client_ca_root(Certificate::from_pem(&ca.text)),
        None => config,
    }
}

/// Says who refused what, if TLS and not the network is what failed.
pub(crate) fn explain_refusal(error: &io::Error) -> Option<String> {
    use rustls::Error::{AlertReceived, InvalidCertificate, InvalidMessage};
    Some(match error.get_ref()?.downcast_ref()? {
        InvalidCertificate(CertificateError::UnknownIssuer | CertificateError::BadSignature) => {
            "the server's certificate is not trusted: no authority in --tls-ca signed it".into()
        }
        InvalidCertificate(cause @ CertificateError::NotValidForNameContext { .. }) => {
            format!("the server's certificate is not trusted: {cause} (see --tls-server-name)")
        }
        InvalidCertificate(cause) => format!("the server's certificate is not trusted: {cause}"),
        AlertReceived(AlertDescription::CertificateRequired) => {
            "the server requires a client certificate: pass --tls-cert and --tls-key".into()
        }
        AlertReceived(alert) => format!(
            "the server does not trust the client certificate ({alert:?}): it must be current, \
             allow client authentication, and be signed by the server's --tls-ca"
        ),
        InvalidMessage(_) => "the server does not speak TLS: use an http:// URL".into(),
        other => format!("TLS failed: {other}"),
    })
}

struct PemFile {
    path: PathBuf,
    text: Vec<u8>,
}

impl PemFile {
    fn read(path: &Path) -> Result<Self, Error> {
        let path = path.to_owned();
        match fs::read(&path) {
            Ok(text) => Ok(Self { path, text }),
            Err(cause) => Err(Error::File { path, cause: cause.to_string() }),
        }
    }

    fn certificates(&self) -> Result<Vec<CertificateDer<'static>>, Error> {
        match CertificateDer::pem_slice_iter(&self.text).collect::<Result<Vec<_>, _>>() {
            Ok(certificates) if !certificates.is_empty() => Ok(certificates),
            _ => Err(self.error("not a PEM certificate")),
        }
    }

    fn key(&self) -> Result<PrivateKeyDer<'static>, Error> {
        PrivateKeyDer::from_pem_slice(&self.text)
            .map_err(|_| self.error("not an unencrypted PEM private key"))
    }

    fn error(&self, cause: impl ToString) -> Error {
        Error::File { path: self.path.clone(), cause: cause.to_string() }
    }
}
