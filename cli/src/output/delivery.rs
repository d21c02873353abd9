//! Hands a solution to the user: the set, the clusters, the report and a summary. `solve`, `submit`
//! and `result` all end here.

use std::io::Write;
use std::path::{Path, PathBuf};

use hgmis::{SetFormat, Solution};

use super::extension::misleads;
use super::file::OutputFile;
use crate::failure::Failure;
use crate::terminal::{tell, warn};

/// Outputs that wait for their solution.
#[derive(Debug)]
pub struct Delivery {
    /// What a report calls the job.
    pub name: String,
    pub set: OutputFile,
    pub set_path: Option<PathBuf>,
    /// The set's form, if the user has named one.
    pub format: Option<SetFormat>,
    pub complement: bool,
    pub clusters: Option<OutputFile>,
    pub report: Option<ReportFile>,
}

/// Where the report goes, by its form.
#[derive(Debug)]
pub enum ReportFile {
    Json(OutputFile),
    Html(OutputFile),
}

impl ReportFile {
    /// Checks that `path` can be written, and tells the form from its name.
    pub fn create(path: &Path) -> Result<Self, Failure> {
        let file = OutputFile::create(path)?;
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("html") => Ok(Self::Html(file)),
            Some("json") => Ok(Self::Json(file)),
            _ if file.is_stream() => Ok(Self::Json(file)),
            _ => Err(Failure::usage(format!(
                "cannot tell the form of the report {}: end its name in .json or .html",
                path.display()
            ))),
        }
    }
}

impl Delivery {
    /// Whether the set's form repeats the input, so that reading must keep the original.
    pub fn needs_original(&self) -> bool {
        self.format == Some(SetFormat::Hif)
    }

    /// Whether the report is a page, which draws a small input.
    pub fn has_page(&self) -> bool {
        matches!(self.report, Some(ReportFile::Html(_)))
    }

    /// Whether the outputs show the decomposition.
    pub fn needs_clusters(&self) -> bool {
        self.clusters.is_some() || self.has_page()
    }

    /// Refuses outputs that a job cannot fill. Call it as soon as it is known whether the job
    /// `decomposes`, and whether it makes `waves`.
    pub fn suits(&self, decomposes: bool, waves: bool) -> Result<(), Failure> {
        if waves && self.complement {
            return Err(Failure::usage("waves have no --complement"));
        }
        if waves && !matches!(self.format, None | Some(SetFormat::Csv | SetFormat::Json)) {
            return Err(Failure::usage("waves are written as csv or json"));
        }
        if self.clusters.is_some() && !decomposes {
            return Err(Failure::usage("--clusters needs a decomposition, and greedy makes none"));
        }
        Ok(())
    }

    /// Writes everything. A reader that closes its pipe costs no other output.
    pub fn deliver(self, solution: &Solution) -> Result<(), Failure> {
        let waves = solution.report().waves.is_some();
        self.suits(solution.report().algorithm.decomposes(), waves)?;
        if let Some(file) = self.clusters {
            file.write(|out| solution.write_clusters(out)).or_else(unless_closed)?;
        }
        match self.report {
            Some(ReportFile::Json(file)) => file
                .write(|out| writeln!(out, "{}", serde_json::to_string_pretty(solution.report())?)),
            Some(ReportFile::Html(file)) => {
                file.write(|out| writeln!(out, "{}", solution.page(&self.name)))
            }
            None => Ok(()),
        }
        .or_else(unless_closed)?;
        self.set
            .write(|out| solution.write(self.format.unwrap_or_default(), self.complement, out))?;
        warn(self.set_path.and_then(|path| misleads(&path, self.format, waves)));
        warn(solution.complement_warning().filter(|_| self.complement));
        warn(solution.unscheduled_warning());
        tell(solution.summary(self.complement));
        Ok(())
    }
}

fn unless_closed(failure: Failure) -> Result<(), Failure> {
    if matches!(failure, Failure::ClosedPipe) { Ok(()) } else { Err(failure) }
}
