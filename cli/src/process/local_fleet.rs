//! The fleet of `solve --processes`: child processes on loopback that end with their parent.
//!
//! A child that runs `--attached` prints one line when it is ready, and ends when its standard
//! input closes. The system closes that however the parent ends, even by SIGKILL.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Write};
use std::process::{self, Child, Command, Stdio};
use std::sync::{OnceLock, mpsc};
use std::time::{Duration, Instant};
use std::{env, thread};

use hgmis::client::{Client, Security, random_key};
use hgmis_algorithms::Threads;
use hgmis_hypergraph::memory_limit;

use crate::failure::Failure;
use crate::terminal::tell_event;

/// Nothing restarts a child, so a client need not wait for one.
const PATIENCE: Duration = Duration::ZERO;

/// A child that dies closes its sockets at once, so silence only means a busy machine.
const NODE_TIMEOUT: &str = "60s";

/// How long a child gets to listen or to join.
const START_TIMEOUT: Duration = Duration::from_secs(120);

/// How long the children get to clean up and end, before they are killed.
const END_TIMEOUT: Duration = Duration::from_secs(30);

/// The program that runs the command, and its first arguments, unless it is this executable.
static PROGRAM: OnceLock<(OsString, Vec<OsString>)> = OnceLock::new();

/// Has every child start as `program` with these first `arguments`. Only the first call counts.
pub fn start_children_with(program: OsString, arguments: Vec<OsString>) {
    PROGRAM.get_or_init(|| (program, arguments));
}

/// A coordinator and its nodes.
pub struct LocalFleet {
    children: Vec<Child>,
    url: String,
    token: String,
}

impl LocalFleet {
    /// Starts a coordinator and `nodes` nodes, which share the cores and the memory.
    pub fn start(nodes: u32) -> Result<Self, Failure> {
        let mut fleet = Self { children: Vec::new(), url: String::new(), token: random_key()? };
        fleet.spawn(&["coordinator", "--listen", "127.0.0.1:0", "--node-timeout", NODE_TIMEOUT])?;
        fleet.url = ready_line(&mut fleet.children[0])?;

        let (url, memory) = (fleet.url.clone(), (memory_limit() / u64::from(nodes)).to_string());
        let cores = Threads::cores();
        for node in 0..nodes {
            let shards = ((cores + node) / nodes).max(1).to_string();
            fleet.spawn(&[
                "node",
                "--coordinator",
                &url,
                "--shards",
                &shards,
                "--memory",
                &memory,
            ])?;
        }
        fleet.children[1..].iter_mut().try_for_each(|node| ready_line(node).map(drop))?;
        Ok(fleet)
    }

    /// A client of its coordinator.
    pub fn client(&self) -> Result<Client, Failure> {
        let security = Security { token: Some(self.token.parse()?), ..Security::default() };
        Ok(Client::new(&self.url, security, PATIENCE)?.on_event(tell_event))
    }

    /// Tells the children to end, without waiting for them.
    pub fn dismiss(&mut self) {
        self.children.iter_mut().for_each(|child| child.stdin = None);
    }

    fn spawn(&mut self, arguments: &[&str]) -> Result<(), Failure> {
        let cannot = |error| Failure::failed(format!("cannot start a process: {error}"));
        let (program, first) = match PROGRAM.get() {
            Some(named) => named.clone(),
            None => (env::current_exe().map_err(cannot)?.into(), Vec::new()),
        };
        let mut command = Command::new(program);
        command.args(first).args(arguments).args(["--attached", "--log-level", "error"]);
        for (name, _) in env::vars_os() {
            if name.as_encoded_bytes().starts_with(b"HGMIS_") {
                command.env_remove(name);
            }
        }
        command.env("HGMIS_TOKEN", &self.token).stdin(Stdio::piped()).stdout(Stdio::piped());
        // Ctrl-C is for the parent alone, which may go on to fetch the best set so far.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        self.children.push(command.spawn().map_err(cannot)?);
        Ok(())
    }
}

impl Drop for LocalFleet {
    fn drop(&mut self) {
        self.dismiss();
        let deadline = Instant::now() + END_TIMEOUT;
        for child in &mut self.children {
            while matches!(child.try_wait(), Ok(None)) && Instant::now() < deadline {
                thread::sleep(Duration::from_millis(1));
            }
            // This does nothing to a child that has ended.
            child.kill().ok();
        }
    }
}

fn ready_line(child: &mut Child) -> Result<String, Failure> {
    let (stdout, (sender, line)) = (child.stdout.take(), mpsc::sync_channel(1));
    thread::spawn(move || {
        sender.send(stdout.and_then(|stdout| BufReader::new(stdout).lines().next()?.ok()))
    });
    let line = line.recv_timeout(START_TIMEOUT).ok().flatten();
    line.ok_or_else(|| Failure::failed("a child process did not become ready"))
}

/// In a child: tells the parent that it is ready.
pub fn announce(line: &str) {
    // If the parent is gone, so is this process in a moment.
    writeln!(io::stdout(), "{line}").ok();
}

/// In a child: once the parent is done or dead, runs `clean_up` and ends the process.
pub fn end_with_parent(clean_up: impl FnOnce() + Send + 'static) {
    thread::spawn(|| {
        io::copy(&mut io::stdin(), &mut io::sink()).ok();
        clean_up();
        process::exit(0)
    });
}
