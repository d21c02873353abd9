//! The `hgmis` command.

mod commands;
mod failure;
mod flags;
mod output;
mod process;
mod settings;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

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
struct Cli {
    #[command(subcommand)]
    command: commands::Command,

    /// Write nothing but errors to standard error: no progress, warnings or summary
    #[arg(short, long, global = true, display_order = 900)]
    quiet: bool,
}

impl Cli {
    fn run(self) -> Result<(), failure::Failure> {
        if self.quiet {
            terminal::silence();
        }
        self.command.run()
    }
}

fn main() -> ExitCode {
    match settings::parse::<Cli>().and_then(Cli::run) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}
