//! The flags that say what to read, and how.

use std::path::{Path, PathBuf};

use clap::Args;
use hgmis::{Format, Input, ThresholdRule};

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

    /// In a workbook that has several, the sheet to read
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    pub sheet: Option<String>,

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
    /// The input at `path`, to be read as these flags say.
    pub fn input(&self, path: &Path) -> Input {
        Input::path(path)
            .format(self.format)
            .threshold(self.threshold)
            .encoding(self.encoding.as_deref())
            .sheet(self.sheet.as_deref())
            .hyperedge_column(self.hyperedge_column.as_deref())
            .vertex_column(self.vertex_column.as_deref())
            .threshold_column(self.threshold_column.as_deref())
            .weight_column(self.weight_column.as_deref())
    }
}

impl InputFlags {
    /// The input that these flags give.
    pub fn input(&self) -> Input {
        self.reading.input(&self.input)
    }
}
