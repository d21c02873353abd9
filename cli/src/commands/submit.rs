//! `hgmis submit`.

use std::io::Write;
use std::time::Duration;

use clap::{Args, value_parser};
use hgmis::client::{JobStatus, Submission};

use crate::failure::Failure;
use crate::flags::{InputFlags, JobFlags, OutputFlags, units};
use crate::output::OutputFile;
use crate::process::last_words::with_last_words;
use crate::process::vigil::Vigil;
use crate::settings::{ConnectionFlags, WaitFlags};
use crate::terminal::{self, tell};

/// Send a job to a coordinator, and wait for its set
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  hgmis submit circuit.hgr --nodes 3 -o set.txt
  hgmis submit sets.hgr --coordinator http://10.0.0.1:7700 --complement
  hgmis submit s3://bucket/edges/ -o set.txt   # the nodes read it
  job=$(hgmis submit large.hgr --detach) && hgmis result $job -o set.txt")]
pub struct Submit {
    #[command(flatten)]
    input: InputFlags,

    /// Start the job only once the fleet has this many nodes
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u32).range(1..))]
    nodes: u32,

    /// Fail the job if it runs for longer, and end a search with its best set
    #[arg(long, value_name = "TIME", value_parser = units::time_limit)]
    time_limit: Option<Duration>,

    /// Print only the job's id, once the job is stored, and do not wait for it
    #[arg(long, conflicts_with_all = ["output", "complement", "output_format", "clusters", "report"])]
    detach: bool,

    #[command(flatten)]
    job: JobFlags,

    #[command(flatten)]
    output: OutputFlags,

    #[command(flatten)]
    connection: ConnectionFlags,

    #[command(flatten)]
    wait: WaitFlags,
}

impl Submit {
    pub fn run(self) -> Result<(), Failure> {
        let (input, solver, delivery) = self.output.prepare(&self.input, &self.job)?;
        let mut client = self.connection.patient(&self.wait)?;
        let submission =
            terminal::opening(input, |input| Submission::open(input, &solver))?.nodes(self.nodes);
        let submission = self.time_limit.into_iter().fold(submission, Submission::time_limit);
        let job = terminal::upload(&mut client, submission)?;
        if self.detach {
            return OutputFile::stdout().write(|out| writeln!(out, "{}", job.id()));
        }

        let mut vigil = Vigil::new(self.job.search.searches())?;
        let id = job.id().to_owned();
        let solution = with_last_words(&way_back(&id), || {
            // Said at once, since a client whose container ends gets no signal first.
            tell(format_args!("Submitted job {id}."));
            tell(format_args!("If this wait is cut off, `hgmis result {id}` takes it up."));
            vigil.wait(&mut client, &id).inspect_err(|_| self.abandon(&id, vigil.status))?;
            terminal::fetching(|| client.solution(job, delivery.needs_clusters()))
                .inspect_err(|_| terminal::insist(way_back(&id)))
                .map_err(Failure::from)
        })?;
        delivery.deliver(&solution)
    }

    /// Withdraws a job that never got its nodes, so that it does not stay queued for nobody. Any
    /// other job that has not ended goes on.
    fn abandon(&self, id: &str, status: Option<JobStatus>) {
        let status = status.unwrap_or_default();
        let cancel =
            || self.connection.impatient().is_ok_and(|mut client| client.cancel(id).is_ok());
        if status.needs_nodes && status.starts == 0 && cancel() {
            tell(format_args!("Cancelled job {id}, which had not started."));
        } else if !status.state().has_ended() {
            terminal::insist(way_back(id));
        }
    }
}

fn way_back(id: &str) -> String {
    format!("The job is stored: `hgmis result {id}` waits for it again.")
}
