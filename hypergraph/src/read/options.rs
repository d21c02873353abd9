//! How to read an input.

use std::sync::LazyLock;

use super::{Condition, ProgressWatcher};
use crate::{Format, ThresholdRule, memory_limit};

/// How to read an input. The default guesses the format and uses every core.
#[derive(Clone, Debug)]
pub struct ReadOptions {
    /// The format, or `None` to tell it from the name and content.
    pub format: Option<Format>,
    /// The thresholds, or `None` for the file's own where it gives them, else all but one.
    pub threshold: Option<ThresholdRule>,
    /// The columns of a table.
    pub columns: Columns,
    /// The sheet of a workbook, or `None` for the only one that has cells.
    pub sheet: Option<String>,
    /// The columns of an edge's ends, as `A,B`. `+` joins several into one name.
    pub pair_columns: Option<String>,
    /// What a row must pass to give a pin or an edge.
    pub conditions: Vec<Condition>,
    /// Whether each row of a matrix or of groups lists one vertex's neighbors.
    pub graph: bool,
    /// Whether an edge from a vertex to itself is ignored.
    pub drop_loops: bool,
    /// Whether vertices and hyperedges trade places.
    pub transpose: bool,
    /// Whether a graph gives one hyperedge for each vertex with its neighbors.
    pub neighborhoods: bool,
    /// The label of the text's encoding, such as `shift_jis`, or `None` to tell it from the bytes.
    pub encoding: Option<String>,
    /// Whether the vertex weights matter. If so, an unusable weight is an error; if not, the
    /// vertices come without weights.
    pub weighted: bool,
    /// Whether to keep the [`Original`](crate::Original), which HIF output needs.
    pub keep_original: bool,
    /// Keep a [copy](crate::Details::copy) of a hypergraph of up to this many hyperedges and pins.
    pub copy_up_to: Option<u64>,
    /// Who is told how far the reading has come, where that is known.
    pub progress: Option<ProgressWatcher>,
    /// The threads that may read a large file.
    pub threads: usize,
    /// The bytes of memory that the process may use. An input that needs more is refused.
    pub memory: u64,
}

impl ReadOptions {
    /// A flag that is set, but that only the reader of a whole file can follow.
    pub fn flag_for_whole_files(&self) -> Option<&'static str> {
        let flags = [
            (self.columns.hyperedge.is_some(), "--hyperedge-column"),
            (self.columns.weight.is_some(), "--weight-column"),
            (self.sheet.is_some(), "--sheet"),
            (self.pair_columns.is_some(), "--pair-columns"),
            (!self.conditions.is_empty(), "--where"),
            (self.graph, "--graph"),
            (self.drop_loops, "--drop-loops"),
            (self.transpose, "--transpose"),
            (self.neighborhoods, "--neighborhoods"),
            (self.encoding.is_some(), "--encoding"),
        ];
        flags.into_iter().find_map(|(is_set, flag)| is_set.then_some(flag))
    }
}

impl Default for ReadOptions {
    fn default() -> Self {
        // Asking the system takes longer than reading a small file.
        static MACHINE: LazyLock<(usize, u64)> = LazyLock::new(|| {
            (std::thread::available_parallelism().map_or(1, usize::from), memory_limit())
        });
        let (threads, memory) = *MACHINE;
        Self {
            format: None,
            threshold: None,
            columns: Columns::default(),
            sheet: None,
            pair_columns: None,
            conditions: Vec::new(),
            graph: false,
            drop_loops: false,
            transpose: false,
            neighborhoods: false,
            encoding: None,
            weighted: false,
            keep_original: false,
            copy_up_to: None,
            progress: None,
            threads,
            memory,
        }
    }
}

/// The headings or numbers of a table's columns, where the headings are not the usual ones.
#[derive(Clone, Debug, Default)]
pub struct Columns {
    /// The column that names the hyperedge.
    pub hyperedge: Option<String>,
    /// The column that names the vertex.
    pub vertex: Option<String>,
    /// The column of the hyperedge's threshold.
    pub threshold: Option<String>,
    /// The column of the vertex's weight.
    pub weight: Option<String>,
}
