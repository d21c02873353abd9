//! `hgmis result`.

use std::path::PathBuf;

use clap::Args;
use hgmis_hypergraph::{Details, Hypergraph, check};

use crate::client::{Client, WaitFlags};
use crate::delivery::{Delivery, DeliveryFlags};
use crate::failure::Failure;
use crate::input::{InputFlags, ReadFlags};
use crate::settings::ConnectionFlags;

/// Wait for a submitted job, and write its set
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  hgmis result 3f9c01a7d2e4
  hgmis result 3f9c01a7d2e4 -o set.txt --clusters clusters.csv --report run.json")]
pub struct Fetch {
    /// The job's id
    job: String,

    /// The job's input, which --output-format hif repeats and an HTML report draws
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    input: Option<PathBuf>,

    #[command(flatten)]
    reading: ReadFlags,

    #[command(flatten)]
    delivery: DeliveryFlags,

    #[command(flatten)]
    connection: ConnectionFlags,

    #[command(flatten)]
    wait: WaitFlags,
}

impl Fetch {
    pub fn run(self) -> Result<(), Failure> {
        let delivery = self.delivery.open(format!("job {}", self.job), self.input.as_deref())?;
        let input = self.read_input(&delivery)?;
        let mut client = Client::patient(&self.connection, &self.wait)?;
        let status = client.wait(&mut client.vigil(&self.job, false)?)?;
        let (solution, vertices) = client.result(&status, delivery.needs_placements())?;
        let Some((hypergraph, details)) = input else {
            return delivery.deliver(&solution, &vertices, None);
        };
        let (read, pins) = (&hypergraph.vertices, hypergraph.pin_count());
        if (read.count, &read.names, pins) != (vertices.count, &vertices.names, status.pins) {
            return Err(Failure::usage(format!("--input is not the input of job {}", self.job)));
        }
        // A drawing or a HIF file with other thresholds would contradict the set.
        if (details.copy.is_some() || details.original.is_some())
            && check(&hypergraph, &solution.set).is_err()
        {
            return Err(Failure::usage("the set does not fit --input: give the job's --threshold"));
        }
        delivery.deliver(&solution, &vertices, Some(&details))
    }

    /// Reads the input, if an output shows it.
    fn read_input(&self, delivery: &Delivery) -> Result<Option<(Hypergraph, Details)>, Failure> {
        let needed = delivery.needs_original();
        match &self.input {
            Some(input) if needed || delivery.has_page() => {
                let input = InputFlags { input: input.clone(), reading: self.reading.clone() };
                input.read(delivery.reading(input.options())).map(Some)
            }
            None if needed => Err(Failure::usage("--output-format hif needs --input FILE")),
            _ if self.reading.threshold.is_some() => {
                Err(Failure::usage("a job's --threshold is set when it is submitted"))
            }
            _ => Ok(None),
        }
    }
}
