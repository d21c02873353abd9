//! The flags that say what to write of a solution, and where.

use std::path::{Path, PathBuf};

use clap::Args;
use hgmis::{Input, SetFormat, Solver};

use super::input::InputFlags;
use super::job::JobFlags;
use crate::failure::Failure;
use crate::output::{Delivery, OutputFile, ReportFile, replaced_file};
use crate::terminal;

/// What to write of a solution, and where.
#[derive(Clone, Debug, Args)]
pub struct OutputFlags {
    /// Write the set to FILE [default: standard output]
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,

    /// Write the vertices left out: under `mis`, a minimal hitting set
    #[arg(long, help_heading = "Output")]
    pub complement: bool,

    /// The form of the set [default: lines, or csv for --waves]
    #[arg(long, value_name = "FORMAT", value_enum, ignore_case = true, help_heading = "Output")]
    pub output_format: Option<SetFormat>,

    /// Write the decomposition to FILE, as CSV: vertex,color,cluster
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub clusters: Option<PathBuf>,

    /// Write a report of the run to FILE: a page to look at (.html), or its figures (.json)
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub report: Option<PathBuf>,
}

impl OutputFlags {
    /// Prepares a new job: what to read, how to solve it, and where its solution goes.
    pub fn prepare(
        &self,
        input: &InputFlags,
        job: &JobFlags,
    ) -> Result<(Input, Solver, Delivery), Failure> {
        let (input, solver) = (job.apply(input.input(), self.complement), job.solver()?);
        let delivery = self.open(input.name(), input.file())?;
        delivery.suits(solver.options(job.search.weighted)?.algorithm.decomposes(), job.waves)?;
        Ok((input.keep_original(delivery.needs_original()), solver, delivery))
    }

    /// Checks that every output of the job `name` can be written, and would replace neither another
    /// nor the `input`. Call it before the work starts.
    pub fn open(&self, name: String, input: Option<&Path>) -> Result<Delivery, Failure> {
        let input = input.and_then(replaced_file);
        let mut files = Vec::new();
        for path in [&self.output, &self.clusters, &self.report].into_iter().flatten() {
            let (Some(file), path) = (replaced_file(path), path.display()) else { continue };
            if input.as_ref() == Some(&file) {
                return Err(Failure::usage(format!("writing to {path} would replace the input")));
            }
            if files.contains(&file) {
                return Err(Failure::usage(format!("two outputs would both be written to {path}")));
            }
            files.push(file);
        }
        if self.complement {
            terminal::follow_complement();
        }
        Ok(Delivery {
            name,
            set: OutputFile::create_or_stdout(self.output.as_deref())?,
            set_path: self.output.clone(),
            format: self.output_format,
            complement: self.complement,
            clusters: self.clusters.as_deref().map(OutputFile::create).transpose()?,
            report: self.report.as_deref().map(ReportFile::create).transpose()?,
        })
    }
}
