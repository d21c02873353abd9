//! `hgmis result`.

use std::path::PathBuf;

use clap::Args;
use hgmis::Hypergraph;

use crate::failure::Failure;
use crate::flags::{OutputFlags, ReadFlags};
use crate::output::Delivery;
use crate::process::vigil::Vigil;
use crate::settings::{ConnectionFlags, WaitFlags};
use crate::terminal;

/// Wait for a submitted job, and write its set
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  hgmis result 3f9c01a7d2e4
  hgmis result 3f9c01a7d2e4 -o set.txt --clusters clusters.csv --report run.json")]
pub struct Fetch {
    /// The job's id
    job: String,

    /// The job's input, which --output-format hif repeats, an HTML report draws, and
    /// --complement searches for empty hyperedges
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    input: Option<PathBuf>,

    #[command(flatten)]
    reading: ReadFlags,

    #[command(flatten)]
    output: OutputFlags,

    #[command(flatten)]
    connection: ConnectionFlags,

    #[command(flatten)]
    wait: WaitFlags,
}

impl Fetch {
    pub fn run(self) -> Result<(), Failure> {
        let delivery = self.output.open(format!("job {}", self.job), self.input.as_deref())?;
        let input = self.read_input(&delivery)?;
        let mut client = self.connection.patient(&self.wait)?;
        let status =
            Vigil::new(client.status(&self.job)?.searches)?.wait(&mut client, &self.job)?;
        let clusters = delivery.needs_clusters();
        delivery.deliver(&terminal::fetching(|| match input {
            Some(input) => client.result_with_input(&status, clusters, input),
            None => client.result(&status, clusters),
        })?)
    }

    /// Reads the input, if an output or a warning shows it.
    fn read_input(&self, delivery: &Delivery) -> Result<Option<Hypergraph>, Failure> {
        let needed = delivery.needs_original();
        match &self.input {
            Some(input) if needed || delivery.has_page() || delivery.complement => {
                Ok(Some(terminal::read(self.reading.input(input).keep_original(needed))?))
            }
            None if needed => Err(Failure::usage("--output-format hif needs --input FILE")),
            _ if self.reading.threshold.is_some() => {
                Err(Failure::usage("a job's --threshold is set when it is submitted"))
            }
            _ => Ok(None),
        }
    }
}
