//! The file formats, by name.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

/// A format of hypergraphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// hMETIS: a header, then one hyperedge of vertex numbers a line
    Hmetis,
    /// PACE hitting set
    Pace,
    /// The Hypergraph Interchange Format, in JSON
    Hif,
    /// A table with one pin a row, split by commas, semicolons or tabs
    #[cfg_attr(feature = "clap", value(alias = "tsv"))]
    Csv,
    /// A table with one edge of a graph a row
    Edges,
    /// A table with one hyperedge a row, its name first; or a JSON or YAML map of the same
    Groups,
    /// A table whose rows are hyperedges, and whose columns are vertices
    Matrix,
    /// One hyperedge of names a line
    Lines,
    /// A list of hyperedges in YAML
    Yaml,
    /// A METIS graph: one vertex's neighbors a line
    Metis,
    /// A DIMACS graph: one edge a line
    Dimacs,
    /// Matrix Market: a row is a hyperedge, a column a vertex
    Mtx,
    /// An OR-Library set cover, by rows or by columns
    Orlib,
    /// PaToH: a header, then one hyperedge of vertex numbers a line
    Patoh,
}

impl Format {
    /// Whether it says what a table's rows stand for, and has no grammar of its own.
    pub(crate) fn is_layout(self) -> bool {
        matches!(self, Self::Csv | Self::Edges | Self::Groups | Self::Matrix | Self::Lines)
    }

    /// The format that a file's name suggests.
    pub fn of_path(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "hgr" | "hmetis" => Self::Hmetis,
            "pace" => Self::Pace,
            "json" | "hif" => Self::Hif,
            "csv" | "tsv" => Self::Csv,
            "lines" => Self::Lines,
            "yaml" | "yml" => Self::Yaml,
            "graph" | "metis" => Self::Metis,
            "dimacs" | "col" | "clq" | "gr" => Self::Dimacs,
            "mtx" | "mm" => Self::Mtx,
            "patoh" => Self::Patoh,
            _ => return None,
        })
    }
}

impl FromStr for Format {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        use Format::*;
        let all = [
            Hmetis, Pace, Hif, Csv, Edges, Groups, Matrix, Lines, Yaml, Metis, Dimacs, Mtx, Orlib,
            Patoh,
        ];
        let (names, text) = (all.map(|format| format.to_string()), text.to_ascii_lowercase());
        let found = names.iter().position(|name| *name == text).map(|place| all[place]);
        found
            .or((text == "tsv").then_some(Csv))
            .ok_or_else(|| format!("a format is one of {}", names.join(", ")))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_name(self, f)
    }
}

/// A format of sets of vertices.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum SetFormat {
    /// One vertex a line
    #[default]
    Lines,
    /// A count, then one vertex a line
    Pace,
    /// An object with `size` and `vertices`
    Json,
    /// A table with the column `vertex`
    Csv,
    /// The input as HIF, with the attribute `hgmis_selected` on each node
    Hif,
}

impl fmt::Display for SetFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_name(self, f)
    }
}

/// A format goes by its variant's name, in lower case.
fn write_name(format: &impl fmt::Debug, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_str(&format!("{format:?}").to_lowercase())
}

#[cfg(all(test, feature = "clap"))]
#[test]
fn every_format_of_the_flag_parses() {
    for &format in <Format as clap::ValueEnum>::value_variants() {
        assert_eq!(format.to_string().to_uppercase().parse(), Ok(format));
    }
}
