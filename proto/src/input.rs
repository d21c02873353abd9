//! An input that nodes read themselves, to and from its messages.

use hgmis_hypergraph::{Columns, Details, EmptyHyperedges, Format, ReadOptions};
use hgmis_storage::File;

use crate::{
    Malformed,
    api::{Input, Reading},
    store::InputFile,
};

/// The formats that can be read in parts.
const FORMATS: [Format; 3] = [Format::Hmetis, Format::Pace, Format::Groups];

/// The most bytes of a column's heading.
const MAX_HEADING: usize = 1024;

impl Input {
    /// The input at `url`, to be read with these `options`. Fails with the flag that it cannot carry.
    pub fn new(url: String, options: &ReadOptions) -> Result<Self, String> {
        let format = options.format.filter(|format| !FORMATS.contains(format));
        let hif = options.keep_original.then_some("--output-format hif");
        let flag = options.flag_for_whole_files().or(hif).map(String::from);
        if let Some(flag) = flag.or(format.map(|format| format!("--format {format}"))) {
            return Err(flag);
        }
        Ok(Self {
            url,
            format: options.format.map(|format| format.to_string()).unwrap_or_default(),
            threshold: options.threshold.map(|rule| rule.to_string()).unwrap_or_default(),
            vertex_column: options.columns.vertex.clone().unwrap_or_default(),
            threshold_column: options.columns.threshold.clone().unwrap_or_default(),
        })
    }

    /// How to read it on one thread, for a job that may be `weighted`.
    pub fn options(&self, weighted: bool) -> Result<ReadOptions, Malformed> {
        if self.vertex_column.len().max(self.threshold_column.len()) > MAX_HEADING {
            return Err(Malformed(format!("a column's heading has at most {MAX_HEADING} bytes")));
        }
        let given = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
        let (vertex, threshold) = (given(&self.vertex_column), given(&self.threshold_column));
        Ok(ReadOptions {
            format: given(&self.format).map(|name| format(&name)).transpose()?,
            threshold: given(&self.threshold)
                .map(|rule| rule.parse())
                .transpose()
                .map_err(Malformed)?,
            columns: Columns { vertex, threshold, ..Columns::default() },
            weighted,
            threads: 1,
            ..ReadOptions::default()
        })
    }
}

impl Reading {
    /// What it says of an input of so many `hyperedges` and `pins`.
    pub fn into_details(self, hyperedges: u64, pins: u64) -> Result<Details, Malformed> {
        Ok(Details {
            file: self.url,
            format: format(&self.format)?,
            reading: self.description,
            hyperedges,
            pins,
            hyperedge_names: None,
            name_columns: Default::default(),
            empty_hyperedges: EmptyHyperedges {
                count: self.empty_hyperedges,
                first: self.first_empty,
            },
            warnings: self.warnings,
            original: None,
            copy: None,
        })
    }
}

impl From<File> for InputFile {
    fn from(File { name, size, version }: File) -> Self {
        Self { name, size, version }
    }
}

impl From<InputFile> for File {
    fn from(InputFile { name, size, version }: InputFile) -> Self {
        Self { name, size, version }
    }
}

fn format(name: &str) -> Result<Format, Malformed> {
    let format = FORMATS.into_iter().find(|format| format.to_string() == name);
    format.ok_or_else(|| Malformed::new("an input's format is hmetis, pace or groups"))
}
