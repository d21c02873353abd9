//! Against a server on loopback that follows a script.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::thread;

use super::*;

const KEY: &str = "the-access-key";
const CONTENT: &str = "1 2\n1 2\n";

fn reply(status: &str, headers: &str, body: &str) -> String {
    format!(
        "HTTP/1.1 {status}\r\nconnection: close\r\n{headers}content-length: {}\r\n\r\n{body}",
        body.len()
    )
}

fn content(tag: &str) -> String {
    let headers = format!(
        "etag: \"{tag}\"\r\nlast-modified: Tue, 15 Nov 1994 12:45:26 GMT\r\ncontent-range: bytes 0-7/8\r\n"
    );
    reply("206 Partial Content", &headers, CONTENT)
}

fn variables(pairs: &[(&str, &str)]) -> impl Iterator<Item = (OsString, OsString)> {
    pairs.iter().map(|&(name, value)| (name.into(), value.into()))
}

/// Reads an object from a server that gives these `replies`, and then none.
fn read(replies: Vec<String>, patience: Patience) -> io::Result<String> {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let endpoint = format!("http://{}", listener.local_addr().unwrap());
    let serving = listener.try_clone().unwrap();
    thread::spawn(move || {
        for (reply, stream) in replies.into_iter().zip(serving.incoming()) {
            let mut stream = stream.unwrap();
            BufReader::new(&stream).lines().find(|line| line.as_ref().unwrap().is_empty());
            stream.write_all(reply.as_bytes()).unwrap();
        }
    });
    let settings = [
        ("AWS_ENDPOINT_URL", &*endpoint),
        ("AWS_ACCESS_KEY_ID", KEY),
        ("AWS_SECRET_ACCESS_KEY", "the-secret"),
    ];
    let bucket = Arc::new(Bucket::open("bucket", variables(&settings), patience)?);
    let (listed, mut text) =
        (File { name: String::new(), size: 8, version: "a".into() }, String::new());
    bucket.read("small.hgr", &listed, 0..8)?.read_to_string(&mut text).map(|_| text)
}

fn failure(replies: Vec<String>, patience: Patience) -> String {
    let error = read(replies, patience).unwrap_err().to_string();
    assert!(!error.contains(KEY) && !error.contains("127.0.0.1"), "{error}");
    error
}

#[test]
fn a_busy_store_and_a_broken_connection_are_tried_again() {
    let cut = content("a").replace(CONTENT, "1 2");
    let replies = vec![reply("503 Slow Down", "", ""), String::new(), cut, content("a")];
    assert_eq!(read(replies, Patience::default()).unwrap(), CONTENT);
}

#[test]
fn a_store_that_keeps_failing_is_given_up() {
    let patience = Patience { limit: Duration::ZERO, ..Patience::default() };
    let error = failure(vec![reply("500 Oops", "", KEY)], patience);
    assert!(error.ends_with("it answers 500"), "{error}");
}

#[test]
fn what_will_not_pass_is_said_at_once() {
    for (reply, expected) in [
        (content("b"), "has changed"),
        (reply("416 Range Not Satisfiable", "", ""), "has changed"),
        (reply("404 Not Found", "", ""), "has vanished"),
        (reply("403 Forbidden", "", KEY), "denies access"),
    ] {
        let error = failure(vec![reply], Patience::default());
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_reader_is_stopped_while_the_store_is_silent() {
    let glances = std::sync::atomic::AtomicU32::new(0);
    let is_stopped =
        Arc::new(move || glances.fetch_add(1, std::sync::atomic::Ordering::Relaxed) > 1);
    let error = failure(Vec::new(), Patience { is_stopped, ..Patience::default() });
    assert_eq!(error, "the reading was stopped");
}

/// Setting a client up sends nothing.
#[test]
fn there_is_no_client_without_credentials_or_with_a_bad_endpoint() {
    let refusal = |pairs| settings::client("bucket", variables(pairs)).unwrap_err().to_string();
    assert!(
        refusal(&[("AWS_ACCESS_KEY_ID", KEY), ("AWS_SECRET_ACCESS_KEY", "")])
            .contains("no credentials")
    );
    assert!(refusal(&[("AWS_EC2_METADATA_DISABLED", "true")]).contains("no credentials"));
    let endpoint = [("AWS_SKIP_SIGNATURE", "true"), ("AWS_ENDPOINT_URL", "localhost:9")];
    assert!(refusal(&endpoint).contains("no URL"));
}
