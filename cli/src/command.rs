//! The `hgmis` command, as the binary and the Python package run it. It is no stable API.

use std::ffi::OsString;

use clap::Parser;

pub use crate::failure::Failure;
pub use crate::flags::units::duration;
pub use crate::output::listing::{job_json, node_json};
pub use crate::process::local_fleet::{LocalFleet, start_children_with};
#[cfg(target_os = "linux")]
pub use crate::process::out_of_memory::Refusing as Allocator;
use crate::{commands, settings, terminal};

/// Maximal independent sets of hypergraphs, on one machine or many
///
/// Each hyperedge has a threshold. hgmis finds a set of vertices that holds at most that many
/// vertices of every hyperedge, and that no other vertex can join.
#[derive(Debug, Parser)]
#[command(name = "hgmis", version, max_term_width = 100)]
#[command(after_help = "\
Examples:
  hgmis solve examples/reboot.yaml -o tonight.txt --report run.html
  hgmis verify examples/reboot.yaml tonight.txt
  hgmis generate random 1000000 | hgmis solve - --processes 3 -o set.txt
  hgmis help solve")]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: commands::Command,

    /// Write nothing but errors to standard error: no progress, warnings or summary
    #[arg(short, long, global = true, display_order = 900)]
    quiet: bool,
}

impl Cli {
    fn run(self) -> Result<(), Failure> {
        if self.quiet {
            terminal::silence();
        }
        self.command.run()
    }
}

/// Runs the command line `words`, of which the first is the program, and gives the exit status. The
/// process is then the command's: this may handle its signals, and may end it.
pub fn run(words: &[OsString]) -> u8 {
    settings::parse::<Cli>(words).and_then(Cli::run).map_or_else(Failure::report, |()| 0)
}
