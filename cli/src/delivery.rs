//! Hands a solution to the user: the set, the clusters, the report and a summary. `solve`, `submit`
//! and `result` all end here.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use hgmis_algorithms::{Algorithm, Options, Placement, Solution};
use hgmis_hypergraph::{Details, ReadOptions, SetFormat, VertexId, Vertices, csv_field};

use crate::failure::{Failure, tell};
use crate::input::InputFlags;
use crate::output::{OutputFlags, SetOutput};
use crate::output_file::{Out, OutputFile, replaced_file};
use crate::{html, words};

/// What to write of a solution, and where.
#[derive(Clone, Debug, Args)]
pub struct DeliveryFlags {
    #[command(flatten)]
    pub set: OutputFlags,

    /// Write the decomposition to FILE, as CSV: vertex,color,cluster
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub clusters: Option<PathBuf>,

    /// Write a report of the run to FILE: a page to look at (.html), or its figures (.json)
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub report: Option<PathBuf>,
}

/// Outputs that wait for their solution.
#[derive(Debug)]
pub struct Delivery {
    /// What a report calls the job.
    name: String,
    set: SetOutput,
    clusters: Option<OutputFile>,
    report: Option<(OutputFile, ReportFormat)>,
}

#[derive(Clone, Copy, Debug)]
enum ReportFormat {
    Json,
    Html,
}

impl DeliveryFlags {
    /// Prepares for a job on `input` with these `options`: its outputs, and how to read it.
    pub fn open_for(
        &self,
        input: &InputFlags,
        options: &Options,
    ) -> Result<(Delivery, ReadOptions), Failure> {
        let delivery = self.open(input.name(), Some(&input.input))?;
        delivery.suits(options.algorithm)?;
        let reading =
            delivery.reading(ReadOptions { weighted: options.weighted, ..input.options() });
        Ok((delivery, reading))
    }

    /// Checks that every output of the job `name` can be written, and would replace neither another
    /// nor the `input`. Call it before the work starts.
    pub fn open(&self, name: String, input: Option<&Path>) -> Result<Delivery, Failure> {
        let input = input.and_then(replaced_file);
        let mut files = Vec::new();
        for path in [&self.set.output, &self.clusters, &self.report].into_iter().flatten() {
            let (Some(file), path) = (replaced_file(path), path.display()) else { continue };
            if input.as_ref() == Some(&file) {
                return Err(Failure::usage(format!("writing to {path} would replace the input")));
            }
            if files.contains(&file) {
                return Err(Failure::usage(format!("two outputs would both be written to {path}")));
            }
            files.push(file);
        }
        Ok(Delivery {
            name,
            set: self.set.open()?,
            clusters: self.clusters.as_deref().map(OutputFile::create).transpose()?,
            report: self.report.as_deref().map(open_report).transpose()?,
        })
    }
}

fn unless_closed(failure: Failure) -> Result<(), Failure> {
    if matches!(failure, Failure::ClosedPipe) { Ok(()) } else { Err(failure) }
}

fn open_report(path: &Path) -> Result<(OutputFile, ReportFormat), Failure> {
    let file = OutputFile::create(path)?;
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("html") => Ok((file, ReportFormat::Html)),
        Some("json") => Ok((file, ReportFormat::Json)),
        _ if file.is_stream() => Ok((file, ReportFormat::Json)),
        _ => Err(Failure::usage(format!(
            "cannot tell the form of the report {}: end its name in .json or .html",
            path.display()
        ))),
    }
}

impl Delivery {
    /// `options`, made to keep what the outputs repeat of the input.
    pub fn reading(&self, options: ReadOptions) -> ReadOptions {
        let copy_up_to = self.has_page().then_some(html::MAX_DRAWN_SIZE);
        ReadOptions { keep_original: self.needs_original(), copy_up_to, ..options }
    }

    /// Whether the set's form repeats the input, so that reading must keep the original.
    pub fn needs_original(&self) -> bool {
        self.set.format == SetFormat::Hif
    }

    /// Whether the report is a page, which draws a small input.
    pub fn has_page(&self) -> bool {
        matches!(self.report, Some((_, ReportFormat::Html)))
    }

    /// Whether the outputs show the decomposition, so that the solution needs its placements.
    pub fn needs_placements(&self) -> bool {
        self.clusters.is_some() || self.has_page()
    }

    /// Refuses outputs that `algorithm` cannot fill. Call it as soon as the algorithm is known.
    fn suits(&self, algorithm: Algorithm) -> Result<(), Failure> {
        if self.clusters.is_some() && algorithm == Algorithm::Greedy {
            return Err(Failure::usage("--clusters needs a decomposition, and greedy makes none"));
        }
        Ok(())
    }

    /// Writes everything. A reader that closes its pipe costs no other output.
    pub fn deliver(
        self,
        solution: &Solution,
        vertices: &Vertices,
        details: Option<&Details>,
    ) -> Result<(), Failure> {
        self.suits(solution.report.algorithm)?;
        if let Some(file) = self.clusters {
            file.write(|out| write_clusters(out, &solution.placements, vertices))
                .or_else(unless_closed)?;
        }
        if let Some((file, format)) = self.report {
            file.write(|out| {
                let text = match format {
                    ReportFormat::Json => serde_json::to_string_pretty(&solution.report)?,
                    ReportFormat::Html => {
                        html::page(&self.name, solution, vertices, details).into()
                    }
                };
                writeln!(out, "{text}")
            })
            .or_else(unless_closed)?;
        }
        let original = details.and_then(|details| details.original.as_ref());
        let summary = words::summary(&solution.report, self.set.complement);
        self.set.write(&solution.set, vertices, original)?;
        tell(summary);
        Ok(())
    }
}

/// Colors count from one, and a cluster goes by the name of its center.
fn write_clusters(out: &mut Out, placements: &[Placement], vertices: &Vertices) -> io::Result<()> {
    writeln!(out, "vertex,color,cluster")?;
    for (vertex, placement) in (0..).map(VertexId).zip(placements) {
        let (vertex, center) = (vertices.name(vertex), vertices.name(placement.center));
        let color = u64::from(placement.color) + 1;
        writeln!(out, "{},{color},{}", csv_field(&vertex), csv_field(&center))?;
    }
    Ok(())
}
