//! A coordinator, its nodes and its clients, each link through a relay.

use std::fmt::Write;
use std::fs::{self, File};
use std::process::Command;

use serde_json::Value;

use super::process::{Log, Process, eventually};
use super::relay::{Direction, Relay};
use crate::support::{Run, Sandbox};

/// So that only the tests of timeouts meet one.
const NODE_TIMEOUT: &str = "200s";

/// A search that only a stop ends.
pub const ENDLESS: &str = "input.hgr --improve-steps 1000000000000000";

/// A sandbox with `input.hgr` and the ten vertices of `small.hgr`.
pub fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("input.hgr", triples(4000));
    sandbox.write("small.hgr", "4 10\n1 2 3\n3 4 5 6\n6 7\n7 8 9\n");
    sandbox
}

/// Triples of 500 vertices. Each takes 20 bytes of an upload.
fn triples(count: u64) -> String {
    let mut input = format!("{count} 500\n");
    for i in 0..count {
        let (first, gap) = (i * 7 % 500, 1 + i * i % 241);
        let pins = [first, first + gap, first + gap + 1 + i % 97].map(|pin| pin % 500 + 1);
        writeln!(input, "{} {} {}", pins[0], pins[1], pins[2]).unwrap();
    }
    input
}

pub struct Node {
    pub process: Process,
    /// Its link to the coordinator.
    pub relay: Relay,
}

pub struct Fleet {
    pub nodes: Vec<Node>,
    coordinator: Option<Process>,
    /// The clients' link to the coordinator.
    pub relay: Relay,
    pub sandbox: Sandbox,
}

impl Fleet {
    /// No process yet.
    pub fn new() -> Self {
        Self { nodes: Vec::new(), coordinator: None, relay: Relay::new(), sandbox: sandbox() }
    }

    /// A coordinator with `flags`, and `nodes` nodes that have joined it.
    pub fn start(flags: &str, nodes: usize) -> Self {
        let mut fleet = Self::new();
        fleet.start_coordinator(flags);
        (0..nodes).for_each(|_| fleet.add_node(""));
        fleet
    }

    pub fn coordinator_command(&self, flags: &str) -> Command {
        let arguments = format!("coordinator --listen 127.0.0.1:0 --data-dir data {flags}");
        let mut command = self.sandbox.command(&arguments);
        command.env("HGMIS_NODE_TIMEOUT", NODE_TIMEOUT);
        command
    }

    pub fn start_coordinator(&mut self, flags: &str) {
        self.adopt_coordinator(Process::start(self.coordinator_command(flags)));
    }

    /// Starts a coordinator after the shell's commands `limits`.
    pub fn start_limited_coordinator(&mut self, limits: &str) {
        let coordinator = self.coordinator_command(&format!("--node-timeout {NODE_TIMEOUT}"));
        let mut limited = Command::new("sh");
        limited.args(["-c", &format!("{limits}; exec \"$@\""), "sh"]);
        limited.arg(coordinator.get_program()).args(coordinator.get_args());
        limited.env_clear().current_dir(self.sandbox.path(""));
        self.adopt_coordinator(Process::start(limited));
    }

    pub fn adopt_coordinator(&mut self, coordinator: Process) {
        let url = coordinator.url();
        self.relays().for_each(|relay| relay.point_at(Some(&url)));
        self.coordinator = Some(coordinator);
    }

    /// Ends the coordinator with the signal called `name`, and lets all stalled links go.
    pub fn end_coordinator(&mut self, name: &str) -> Run {
        // Another test may get its port next.
        self.relays().for_each(|relay| relay.point_at(None));
        let mut coordinator = self.coordinator.take().unwrap();
        coordinator.signal(name);
        let run = coordinator.finish();
        self.relays().for_each(Relay::resume);
        run
    }

    /// Starts a node with `flags`, and waits until it has joined.
    pub fn add_node(&mut self, flags: &str) {
        let relay = Relay::new();
        relay.point_at(Some(&self.coordinator().url()));
        let node = self.sandbox.command(&format!("node --coordinator {} {flags}", relay.url()));
        let process = Process::start(node);
        process.log.wait_for("joined the fleet");
        self.nodes.push(Node { process, relay });
    }

    pub fn coordinator(&self) -> &Process {
        self.coordinator.as_ref().unwrap()
    }

    /// The log of the running coordinator.
    pub fn log(&self) -> &Log {
        &self.coordinator().log
    }

    /// A client of the coordinator.
    pub fn client(&self, arguments: &str) -> Command {
        let mut command = self.sandbox.command(arguments);
        command.env("HGMIS_COORDINATOR", self.relay.url()).env("HGMIS_WAIT_TIMEOUT", "200s");
        command
    }

    pub fn spawn(&self, arguments: &str) -> Process {
        Process::start(self.client(arguments))
    }

    #[track_caller]
    pub fn run(&self, arguments: &str) -> Run {
        self.spawn(arguments).finish()
    }

    /// Submits a job, and returns its id.
    #[track_caller]
    pub fn detach(&self, arguments: &str) -> String {
        self.run(&format!("submit --detach {arguments}")).succeeds().trim_end().into()
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json")).succeeds()).unwrap()
    }

    #[track_caller]
    pub fn status(&self, job: &str) -> Value {
        self.json(&format!("status {job}"))
    }

    /// Waits until `words` are in the status of `job`.
    #[track_caller]
    pub fn wait_until(&self, job: &str, words: &str) {
        eventually(words, || self.status(job).to_string().contains(words).then_some(()));
    }

    /// Submits a job, and returns its id once its search has begun.
    #[track_caller]
    pub fn searching(&self, arguments: &str) -> String {
        let job = self.detach(arguments);
        self.wait_until(&job, "improving");
        job
    }

    /// Waits for a job on `input.hgr`, verifies its set, and returns its report.
    #[track_caller]
    pub fn valid_result(&self, job: &str) -> Value {
        self.run(&format!("result {job} -o set.txt --report report.json")).succeeds();
        self.sandbox.run("verify input.hgr set.txt").succeeds();
        self.sandbox.read_json("report.json")
    }

    /// Stops a search on `input.hgr`, verifies its set, and returns its report.
    #[track_caller]
    pub fn stop(&self, job: &str) -> Value {
        self.run(&format!("stop {job}")).succeeds();
        self.valid_result(job)
    }

    /// The number of rows of `jobs` or of `nodes`.
    #[track_caller]
    pub fn count(&self, command: &str) -> usize {
        self.json(command).as_array().unwrap().len()
    }

    /// Enlarges `input.hgr` to several messages, and starts to `submit` it as a file or as `-`.
    /// Returns once the upload has stalled, with a part of it on the coordinator's disk.
    pub fn upload_half(&self, input: &str) -> Process {
        self.sandbox.write("input.hgr", triples(80_000));
        self.relay.stall_after(Direction::ToServer, 1_200_000);
        let mut submit = self.client(&format!("submit {input} --report report.json"));
        submit.stdin(File::open(self.sandbox.path("input.hgr")).unwrap());
        let submit = Process::start(submit);
        self.relay.wait_until_stalled();
        eventually("half an upload", || (self.stored("scratch") == 1).then_some(()));
        submit
    }

    /// The set that threads find with these `arguments`.
    pub fn undisturbed(&self, arguments: &str) -> String {
        self.sandbox.run(&format!("solve {arguments}")).succeeds()
    }

    /// The number of entries in a folder of the data directory.
    pub fn stored(&self, folder: &str) -> usize {
        fs::read_dir(self.sandbox.path("data").join(folder)).unwrap().count()
    }

    fn relays(&self) -> impl Iterator<Item = &Relay> {
        self.nodes.iter().map(|node| &node.relay).chain([&self.relay])
    }
}
