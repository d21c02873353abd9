//! `hgmis solve`.

use clap::{Args, value_parser};
use hgmis::{Input, Solution, Solver};
use hgmis_algorithms::Job;
use hgmis_client::Submission;

use crate::failure::Failure;
use crate::flags::{InputFlags, JobFlags, OutputFlags};
use crate::process::interrupt::Interrupt;
use crate::process::local_fleet::LocalFleet;
use crate::process::vigil::Vigil;
use crate::terminal::{self, Activity};

/// Find a maximal independent set on this machine
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  hgmis solve examples/reboot.yaml
  hgmis solve examples/reboot.yaml --waves --include web-2
  hgmis solve circuit.hgr --threshold 50% -o set.txt --report run.html
  hgmis solve sets.hgr --complement        # a minimal hitting set")]
pub struct Solve {
    #[command(flatten)]
    input: InputFlags,

    /// The threads that share the work. The answer does not depend on them [default: the cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=i64::from(Job::MAX_SHARDS)))]
    shards: Option<u32>,

    /// Use a coordinator and N node processes on loopback, in place of threads
    #[arg(long, value_name = "N", conflicts_with = "shards")]
    #[arg(value_parser = value_parser!(u32).range(1..=i64::from(Job::MAX_SHARDS)))]
    processes: Option<u32>,

    #[command(flatten)]
    job: JobFlags,

    #[command(flatten)]
    output: OutputFlags,
}

impl Solve {
    pub fn run(self) -> Result<(), Failure> {
        let (input, solver, delivery) = self.output.prepare(&self.input, &self.job)?;
        let Some(nodes) = self.processes else {
            return delivery.deliver(&self.on_threads(input, solver)?);
        };
        let submission =
            terminal::opening(input, |input| Submission::upload(input, &solver))?.nodes(nodes);
        let mut fleet = LocalFleet::start(nodes)?;
        let mut client = fleet.client()?;
        let job = terminal::upload(&mut client, submission)?;
        Vigil::new(self.job.search.searches())?.wait(&mut client, job.id())?;
        let solution = terminal::fetching(|| client.solution(job, delivery.needs_clusters()))?;
        fleet.dismiss();
        delivery.deliver(&solution)
    }

    fn on_threads(&self, input: Input, solver: Solver) -> Result<Solution, Failure> {
        let solver = self.shards.into_iter().fold(solver, Solver::threads);
        let hypergraph = terminal::read(input)?;
        terminal::warn(solver.warnings(&hypergraph));
        let (interrupt, vertices) = (Interrupt::default(), hypergraph.vertex_count());
        let activity = Activity::start("Loading the shards");
        Ok(solver.solve_watched(hypergraph, |progress| {
            activity.show_job(progress.into(), vertices);
            interrupt.watch(progress)
        })?)
    }
}
