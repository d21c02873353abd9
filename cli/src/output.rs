//! The flags that say where a set goes, and in which form.

use std::path::PathBuf;

use clap::Args;
use hgmis_hypergraph::{Answer, Original, SetFormat, VertexSet, Vertices};

use crate::failure::Failure;
use crate::output_file::OutputFile;

/// Where a set goes, and in which form.
#[derive(Clone, Debug, Args)]
pub struct OutputFlags {
    /// Write the set to FILE [default: standard output]
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub output: Option<PathBuf>,

    /// Write the vertices left out: under `mis`, a minimal hitting set
    #[arg(long, help_heading = "Output")]
    pub complement: bool,

    /// The form of the set
    #[arg(
        long,
        value_name = "FORMAT",
        value_enum,
        default_value_t,
        ignore_case = true,
        help_heading = "Output"
    )]
    pub output_format: SetFormat,
}

impl OutputFlags {
    /// Checks that the output can be written. Call it before the work starts.
    pub fn open(&self) -> Result<SetOutput, Failure> {
        let file = OutputFile::create_or_stdout(self.output.as_deref())?;
        Ok(SetOutput { file, format: self.output_format, complement: self.complement })
    }
}

/// An output that waits for its set.
#[derive(Debug)]
pub struct SetOutput {
    file: OutputFile,
    pub format: SetFormat,
    pub complement: bool,
}

impl SetOutput {
    /// Writes the independent `set`, or its complement if the flags ask for that.
    pub fn write(
        self,
        set: &VertexSet,
        vertices: &Vertices,
        original: Option<&Original>,
    ) -> Result<(), Failure> {
        let answer = Answer { set, vertices, original, complement: self.complement };
        self.file.write(|out| answer.write(self.format, out))
    }
}
