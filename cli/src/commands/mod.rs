//! The commands, one a file.

mod cancel;
mod completions;
mod coordinator;
mod explain;
mod generate;
mod health;
mod inspect;
mod jobs;
mod man;
mod node;
mod nodes;
mod result;
mod solve;
mod status;
mod stop;
mod submit;
mod verify;

use clap::Subcommand;

use crate::failure::Failure;
use crate::process;

/// What to do.
#[derive(Debug, Subcommand)]
pub enum Command {
    Solve(solve::Solve),
    Verify(verify::Verify),
    Explain(explain::Explain),
    Inspect(inspect::Inspect),
    Generate(generate::Generate),
    Submit(submit::Submit),
    Result(result::Fetch),
    Status(status::Status),
    Stop(stop::Stop),
    Cancel(cancel::Cancel),
    Jobs(jobs::Jobs),
    Nodes(nodes::Nodes),
    Coordinator(coordinator::Coordinator),
    Node(node::Node),
    Health(health::Health),
    Completions(completions::Completions),
    Man(man::Man),
}

impl Command {
    /// Does it.
    pub fn run(self) -> Result<(), Failure> {
        if !matches!(self, Self::Coordinator(_) | Self::Node(_)) {
            process::mind_memory();
        }
        match self {
            Self::Solve(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Inspect(command) => command.run(),
            Self::Generate(command) => command.run(),
            Self::Submit(command) => command.run(),
            Self::Result(command) => command.run(),
            Self::Status(command) => command.run(),
            Self::Stop(command) => command.run(),
            Self::Cancel(command) => command.run(),
            Self::Jobs(command) => command.run(),
            Self::Nodes(command) => command.run(),
            Self::Coordinator(command) => command.run(),
            Self::Node(command) => command.run(),
            Self::Health(command) => command.run(),
            Self::Completions(command) => command.run(),
            Self::Man(command) => command.run(),
        }
    }
}
