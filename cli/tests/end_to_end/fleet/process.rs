//! A process that runs beside a test.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Child, Command};
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::support::Run;

/// Only a broken test waits this long.
const DEADLINE: Duration = Duration::from_secs(240);

/// Waits until `event` yields a value.
#[track_caller]
pub fn eventually<T>(what: &str, mut event: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = event() {
            return value;
        }
        assert!(start.elapsed() < DEADLINE, "waited in vain for {what}");
        thread::sleep(Duration::from_millis(20));
    }
}

/// A process's standard error. It is a file, so a line is in it before the process goes on.
#[derive(Clone)]
pub struct Log(PathBuf);

impl Log {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&fs::read(&self.0).unwrap_or_default()).into()
    }

    pub fn count(&self, words: &str) -> usize {
        self.text().matches(words).count()
    }

    #[track_caller]
    pub fn wait_for(&self, words: &str) {
        self.wait_for_nth(1, words);
    }

    #[track_caller]
    pub fn wait_for_nth(&self, n: usize, words: &str) {
        eventually(words, || (self.count(words) >= n).then_some(()));
    }
}

/// Dropping it kills the process, and shows its log if the test has failed.
pub struct Process {
    pub child: Child,
    pub log: Log,
    outputs: TempDir,
}

impl Process {
    pub fn start(mut command: Command) -> Self {
        let outputs = TempDir::new().unwrap();
        let file = |name| File::create(outputs.path().join(name)).unwrap();
        let child = command.stdout(file("stdout")).stderr(file("stderr")).spawn().unwrap();
        Self { child, log: Log(outputs.path().join("stderr")), outputs }
    }

    /// The URL at which a server listens, once it does.
    pub fn url(&self) -> String {
        eventually("the server to listen", || {
            let log = self.log.text();
            // As text or as JSON.
            let fields = log.split_once("listening")?.1.split_once("url")?.1;
            Some(fields.trim_start_matches(['=', ':', '"']).split_once('"')?.0.into())
        })
    }

    /// Sends the signal called `name`, such as `STOP`.
    pub fn signal(&self, name: &str) {
        let kill = format!("kill -s {name} {}", self.child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }

    /// Sends SIGKILL, and waits for the end.
    pub fn kill(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }

    /// Waits until the process ends by itself.
    #[track_caller]
    pub fn finish(&mut self) -> Run {
        let status = eventually("the process to end", || self.child.try_wait().unwrap());
        let stdout = fs::read_to_string(self.outputs.path().join("stdout")).unwrap();
        Run { status: status.code(), stdout, stderr: self.log.text() }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.kill();
        if thread::panicking() {
            eprintln!("--- process {}\n{}", self.child.id(), self.log.text());
        }
    }
}
