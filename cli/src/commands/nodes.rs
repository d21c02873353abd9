//! `hgmis nodes`.

use clap::Args;

use crate::failure::Failure;
use crate::output::listing::{node_json, print_json, print_nodes};
use crate::settings::ConnectionFlags;

/// List the nodes that have joined a coordinator
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  hgmis nodes
  hgmis nodes --coordinator http://10.0.0.1:7700 --json")]
pub struct Nodes {
    /// Print JSON instead of a table
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    connection: ConnectionFlags,
}

impl Nodes {
    pub fn run(self) -> Result<(), Failure> {
        let nodes = self.connection.impatient()?.nodes()?;
        match self.json {
            true => print_json(&nodes.iter().map(node_json).collect()),
            false => print_nodes(&nodes),
        }
    }
}
