//! `hgmis inspect`

use std::io::Write;

use clap::Args;

use crate::failure::Failure;
use crate::flags::InputFlags;
use crate::output::OutputFile;
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  hgmis inspect examples/reboot.yaml
  hgmis inspect instance.hgr.tar.xz --json
  hgmis inspect hosts.csv --hyperedge-column service --vertex-column host";

/// Count a hypergraph's parts, and test whether it is linear
///
/// The dimension is the size of the largest hyperedge. A hypergraph is linear if no two hyperedges
/// share two vertices. hgmis solves any hypergraph, linear or not.
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub struct Inspect {
    #[command(flatten)]
    input: InputFlags,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Inspect {
    pub fn run(self) -> Result<(), Failure> {
        let facts = terminal::read(self.input.input())?.inspect();
        OutputFile::stdout().write(|out| match self.json {
            true => writeln!(out, "{}", serde_json::to_string_pretty(&facts)?),
            false => writeln!(out, "{facts}"),
        })
    }
}
