//! The flags that say what to read, and how.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;
use hgmis_hypergraph::{
    Columns, Details, Format, Hypergraph, ReadOptions, Reader, Source, ThresholdRule,
};

use crate::failure::{Failure, tell};
use crate::terminal::Activity;
use crate::words::count;

/// A hypergraph to read.
#[derive(Clone, Debug, Args)]
pub struct InputFlags {
    /// The hypergraph's file, or - for standard input
    pub input: PathBuf,

    #[command(flatten)]
    pub reading: ReadFlags,
}

/// How to read a hypergraph.
#[derive(Clone, Debug, Args)]
pub struct ReadFlags {
    /// How many of a hyperedge's vertices the set may hold: `mis` (all but one), a number, a share
    /// (`50%`, rounded down) or `weights` (the file's hyperedge weights) [default: the file's own
    /// thresholds, else mis]
    #[arg(long, value_name = "RULE", help_heading = "Input")]
    pub threshold: Option<ThresholdRule>,

    /// The input's format [default: from its name and content]
    #[arg(long, ignore_case = true, help_heading = "Input")]
    pub format: Option<Format>,

    /// The input's text encoding, such as `windows-1250` or `shift_jis` [default: UTF-8, UTF-16 or
    /// Windows-1252, from its content]
    #[arg(long, value_name = "LABEL", help_heading = "Input")]
    pub encoding: Option<String>,

    /// In a table, the heading or number of the column that names the hyperedge
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    pub hyperedge_column: Option<String>,

    /// In a table, the column that names the vertex
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    pub vertex_column: Option<String>,

    /// In a table, the column of the hyperedge's threshold
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    pub threshold_column: Option<String>,

    /// In a table, the column of the vertex's weight
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    pub weight_column: Option<String>,
}

impl ReadFlags {
    /// The options that these flags give. A command sets what else it needs.
    pub fn options(&self) -> ReadOptions {
        ReadOptions {
            format: self.format,
            threshold: self.threshold,
            columns: Columns {
                hyperedge: self.hyperedge_column.clone(),
                vertex: self.vertex_column.clone(),
                threshold: self.threshold_column.clone(),
                weight: self.weight_column.clone(),
            },
            encoding: self.encoding.clone(),
            ..ReadOptions::default()
        }
    }
}

impl InputFlags {
    /// The options that these flags give. A command sets what else it needs.
    pub fn options(&self) -> ReadOptions {
        self.reading.options()
    }

    /// What people call the input: its file's name, without the folder.
    pub fn name(&self) -> String {
        Source::path(self.input.file_name().unwrap_or_default()).name()
    }

    /// Shows that the input is being read, unless the user is typing it.
    pub fn show_reading(&self) -> Option<Activity> {
        let typed = self.input.as_os_str() == "-" && io::stdin().is_terminal();
        (!typed).then(|| Activity::start(&format!("Reading {}", self.name())))
    }

    /// Opens the input, to stream it. The caller passes its details to [`warn`].
    pub fn open(&self, options: ReadOptions) -> Result<Reader, Failure> {
        Ok(Reader::open(Source::path(&self.input), options)?)
    }

    /// Reads the whole input, and shows its warnings.
    pub fn read(&self, options: ReadOptions) -> Result<(Hypergraph, Details), Failure> {
        let activity = self.show_reading();
        let (hypergraph, details) = self.open(options)?.collect_watched(|pins| {
            if let Some(activity) = &activity {
                activity.show(&format!("Reading {}: {}", self.name(), count(pins, "pin", "pins")));
            }
        })?;
        warn(&details);
        Ok((hypergraph, details))
    }
}

/// Shows the warnings about an input.
pub fn warn(details: &Details) {
    details.warnings.iter().for_each(|warning| tell(format_args!("warning: {warning}")));
}
