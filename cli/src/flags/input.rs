//! The flags that say what to read, and how.

use std::path::{Path, PathBuf};

use clap::Args;
use hgmis::{Condition, Format, Input, ThresholdRule};

/// A hypergraph to read.
#[derive(Clone, Debug, Args)]
pub struct InputFlags {
    /// The hypergraph's file, a folder of Parquet files, the s3:// or file:// URL of either, or - for
    /// standard input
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

    /// In a table of edges, the columns of the two ends. `FID1+IID1,FID2+IID2` joins two columns
    /// into each name
    #[arg(long, value_name = "A,B", help_heading = "Input")]
    pub pair_columns: Option<String>,

    /// Take a pin or an edge only from rows that pass, as in 'score>0.5'. Also <, >=, <=, = and !=.
    /// A matrix's column is `value`. May be repeated
    #[arg(long = "where", value_name = "CONDITION", help_heading = "Input")]
    pub conditions: Vec<Condition>,

    /// Read a square matrix as a graph's adjacency, without its diagonal
    #[arg(long, help_heading = "Input")]
    pub graph: bool,

    /// Ignore each edge from a vertex to itself
    #[arg(long, help_heading = "Input")]
    pub drop_loops: bool,

    /// Have vertices and hyperedges trade places
    #[arg(long, help_heading = "Input")]
    pub transpose: bool,

    /// Make of a graph one hyperedge for each vertex with its neighbors, so that --complement is a
    /// dominating set
    #[arg(long, help_heading = "Input")]
    pub neighborhoods: bool,
}

impl ReadFlags {
    /// The input at `path`, to be read as these flags say.
    pub fn input(&self, path: &Path) -> Input {
        hgmis::client::input(path)
            .format(self.format)
            .threshold(self.threshold)
            .encoding(self.encoding.as_deref())
            .sheet(self.sheet.as_deref())
            .hyperedge_column(self.hyperedge_column.as_deref())
            .vertex_column(self.vertex_column.as_deref())
            .threshold_column(self.threshold_column.as_deref())
            .weight_column(self.weight_column.as_deref())
            .pair_columns(self.pair_columns.as_deref())
            .conditions(self.conditions.clone())
            .graph(self.graph)
            .drop_loops(self.drop_loops)
            .transpose(self.transpose)
            .neighborhoods(self.neighborhoods)
    }
}

impl InputFlags {
    /// The input that these flags give.
    pub fn input(&self) -> Input {
        self.reading.input(&self.input)
    }
}
