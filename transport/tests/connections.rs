//! Connections between real sockets on loopback. The cli's end-to-end tests try tokens and certificates
//! on each kind of connection; these cover the rules that do not depend on the kind.

#![allow(clippy::unwrap_used, reason = "a test fails by panicking")]

use std::future::pending;
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use hgmis_transport::{
    Admin, Error, Listener, Security, Services, Tls, TlsFiles, Token, check_url, connect,
};
use tempfile::TempDir;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::{net::TcpStream, sync::oneshot, time::timeout};
use tonic_health::pb::health_check_response::ServingStatus;
use tonic_health::pb::{HealthCheckRequest, health_client::HealthClient};

fn address(text: &str) -> SocketAddr {
    text.parse().unwrap()
}

fn serve(security: &Security) -> String {
    let listener = Listener::bind(address("127.0.0.1:0"), security).unwrap();
    let url = listener.url();
    tokio::spawn(listener.serve(Services::default(), pending()));
    url
}

fn with_token(token: &str) -> Security {
    Security { token: Some(token.parse().unwrap()), ..Security::default() }
}

fn with_tls(files: &TlsFiles) -> Security {
    Security { tls: Some(Tls::load(files).unwrap()), ..Security::default() }
}

/// A certificate for the name `hgmis`, which is its own authority.
fn self_signed() -> (TempDir, TlsFiles) {
    let folder = TempDir::new().unwrap();
    let made = rcgen::generate_simple_self_signed(["hgmis".to_owned()]).unwrap();
    let write = |name, text| {
        std::fs::write(folder.path().join(name), text).unwrap();
        Some(folder.path().join(name))
    };
    let cert = write("cert.pem", made.cert.pem());
    let key = write("key.pem", made.signing_key.serialize_pem());
    let server_name = Some("hgmis".into());
    (folder, TlsFiles { ca: cert.clone(), cert, key, mutual: false, server_name })
}

#[track_caller]
fn assert_final<T>(outcome: Result<T, Error>, cause: &str) {
    let error = outcome.err().unwrap();
    assert!(!error.is_transient() && error.to_string().contains(cause), "{error:?}");
}

#[tokio::test]
async fn a_server_that_is_not_up_is_worth_another_try() {
    let reserved = tokio::net::TcpSocket::new_v4().unwrap();
    reserved.bind(address("127.0.0.1:0")).unwrap();
    let url = format!("http://{}", reserved.local_addr().unwrap());
    assert!(connect(&url, &Security::default()).await.unwrap_err().is_transient());
}

/// Docker's published ports and `kubectl port-forward` do this while the server starts.
#[tokio::test]
async fn a_proxy_that_hangs_up_is_worth_another_try() {
    let proxy = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let at = proxy.local_addr().unwrap();
    tokio::spawn(async move { while proxy.accept().await.is_ok() {} });
    let (_folder, files) = self_signed();
    for (scheme, security) in [("http", Security::default()), ("https", with_tls(&files))] {
        let error = connect(&format!("{scheme}://{at}"), &security).await.unwrap_err();
        assert!(error.is_transient(), "{error:?}");
    }
}

#[tokio::test(start_paused = true)]
async fn a_caller_that_is_silent_or_trickles_is_dropped() {
    let admin = Admin::bind(address("127.0.0.1:0")).unwrap();
    let ports = [admin.address(), address(&serve(&Security::default()).replace("http://", ""))];
    tokio::spawn(admin.serve(|| true, |_| ()));
    // A frame that never ends, and a request's head that never does.
    let frame = b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n\0\x30\0\x04\0\0\0\0\0".as_slice();
    let openings = [&b""[..], b"", b"GET /", frame];
    for (port, opening) in ports.into_iter().cycle().zip(openings) {
        let mut caller = TcpStream::connect(port).await.unwrap();
        caller.write_all(opening).await.unwrap();
        // The paused clock runs ahead of the sockets, so wait in steps that let them catch up.
        for step in 0.. {
            assert!(step < 1000, "{port} keeps the connection");
            if !opening.is_empty() {
                caller.write_all(b"a").await.ok();
            }
            if timeout(Duration::from_secs(1), caller.read_to_end(&mut Vec::new())).await.is_ok() {
                break;
            }
            std::thread::sleep(Duration::from_millis(10));
        }
    }
}

#[tokio::test]
async fn only_the_whole_token_opens_the_door() {
    let url = serve(&with_token("sesame\n"));
    connect(&url, &with_token("sesame")).await.unwrap();
    for wrong in ["sesam", "sesame2", "Sesame"] {
        assert_final(connect(&url, &with_token(wrong)).await, "the token is wrong");
    }
}

#[test]
fn a_token_is_never_shown() {
    assert!(!format!("{:?}", with_token("sesame")).contains("sesame"));
    for bad in ["", " \n", "ses\name", "sesamé"] {
        assert!(!bad.parse::<Token>().unwrap_err().to_string().contains("ses"));
    }
}

#[tokio::test]
async fn listening_beyond_loopback_needs_authentication_or_consent() {
    let (_folder, files) = self_signed();
    for anywhere in ["0.0.0.0:0", "[::]:0"].map(address) {
        assert_final(Listener::bind(anywhere, &Security::default()), "--insecure");
        assert_final(Listener::bind(anywhere, &with_tls(&files)), "--insecure");
        Listener::bind(anywhere, &with_token("sesame")).unwrap();
        Listener::bind(anywhere, &with_tls(&TlsFiles { mutual: true, ..files.clone() })).unwrap();
        Listener::bind(anywhere, &Security { insecure: true, ..Security::default() }).unwrap();
    }
}

#[tokio::test]
async fn the_ipv6_wildcard_serves_ipv4_too() {
    let security = with_token("sesame");
    let listener = Listener::bind(address("[::]:0"), &security).unwrap();
    let port = listener.origin().address.port();
    assert_eq!(
        listener.origin().or_at("::1".parse().unwrap()).to_string(),
        format!("http://[::1]:{port}")
    );
    tokio::spawn(listener.serve(Services::default(), pending()));
    let channel = connect(&format!("http://127.0.0.1:{port}"), &security).await.unwrap();
    assert_eq!(channel.local_ip().to_string(), "127.0.0.1");
}

#[tokio::test]
async fn a_certificate_must_bear_the_expected_name() {
    let (_folder, files) = self_signed();
    let url = serve(&with_tls(&files));
    connect(&url, &with_tls(&files)).await.unwrap();
    for server_name in [None, Some("other".into())] {
        let security = with_tls(&TlsFiles { server_name, ..files.clone() });
        assert_final(connect(&url, &security).await, "--tls-server-name");
    }
}

#[tokio::test]
async fn tls_at_one_end_only_is_explained() {
    let (_folder, files) = self_signed();
    let (plain, tls) = (Security::default(), with_tls(&files));
    let url = serve(&tls).replace("https:", "http:");
    assert_final(connect(&url, &plain).await, "the server speaks TLS");
    assert_final(connect(&url, &tls).await, "must start with https://");
    let url = serve(&plain).replace("http:", "https:");
    assert_final(connect(&url, &tls).await, "does not speak TLS");
    assert_final(connect(&url, &plain).await, "--tls-ca");
}

#[test]
fn malformed_urls_are_refused() {
    for url in ["", "localhost:7700", "ftp://localhost", "http://:1", "http://localhost:77000"] {
        assert_final(check_url(url, &Security::default()), "expected http://HOST:PORT");
    }
    for url in ["http://localhost", "http://[::1]", "http://[::1]:7700/"] {
        check_url(url, &Security::default()).unwrap();
    }
}

#[test]
fn unusable_tls_files_are_named() {
    let ((folder, good), (_other_folder, other)) = (self_signed(), self_signed());
    for (files, cause) in [
        (TlsFiles { ca: Some(folder.path().join("absent")), ..good.clone() }, "absent: "),
        (TlsFiles { ca: good.key.clone(), ..good.clone() }, "key.pem: not a PEM certificate"),
        (TlsFiles { key: good.cert.clone(), ..good.clone() }, "cert.pem: not an unencrypted"),
        (TlsFiles { key: other.key, ..good.clone() }, "cert.pem: unusable with the key"),
        (TlsFiles { key: None, ..good.clone() }, "go together"),
        (TlsFiles { ca: None, mutual: true, ..good.clone() }, "needs --tls-ca"),
    ] {
        assert_final(Tls::load(&files), cause);
    }
}

#[tokio::test]
async fn shutdown_is_announced_and_does_not_wait_for_an_endless_call() {
    let listener = Listener::bind(address("127.0.0.1:0"), &Security::default()).unwrap();
    let url = listener.url();
    let (stop, stopped) = oneshot::channel();
    let server = tokio::spawn(listener.serve(Services::default(), async {
        stopped.await.unwrap();
    }));
    let mut client = HealthClient::new(connect(&url, &Security::default()).await.unwrap());
    let mut watch = client.watch(HealthCheckRequest::default()).await.unwrap().into_inner();
    assert_eq!(watch.message().await.unwrap().unwrap().status(), ServingStatus::Serving);
    stop.send(()).unwrap();
    assert_eq!(watch.message().await.unwrap().unwrap().status(), ServingStatus::NotServing);
    server.await.unwrap().unwrap();
}

#[tokio::test]
async fn the_admin_port_follows_the_server() {
    let admin = Admin::bind(address("127.0.0.1:0")).unwrap();
    let at = admin.address();
    let get = async |path| {
        let mut stream = TcpStream::connect(at).await.unwrap();
        stream.write_all(format!("GET {path} HTTP/1.0\r\n\r\n").as_bytes()).await.unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).await.unwrap();
        response
    };
    let ready = Arc::new(AtomicBool::new(false));
    let seen = Arc::clone(&ready);
    tokio::spawn(admin.serve(move || seen.load(SeqCst), |page| page.gauge("up", "Is it?", 1)));

    assert!(get("/livez").await.starts_with("HTTP/1.0 200"));
    assert!(get("/readyz").await.starts_with("HTTP/1.0 503"));
    ready.store(true, SeqCst);
    assert!(get("/readyz").await.starts_with("HTTP/1.0 200"));
    assert!(get("/metrics").await.ends_with("\r\n\r\n# HELP up Is it?\n# TYPE up gauge\nup 1\n"));
    assert!(get("/other").await.starts_with("HTTP/1.0 404"));
}
