//! `hgmis generate`

use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use hgmis::{Error, Format, Hypergraph, HypergraphWriter, generate};

use crate::failure::Failure;
use crate::output::{OutputFile, is_compressed};
use crate::terminal::tell;

const EXAMPLES: &str = "\
Examples:
  hgmis generate random 1000000 --seed 7 -o random.hgr
  hgmis generate steiner 81 | hgmis solve -
  hgmis generate no-three-in-line 10 -o board.yaml
  hgmis generate grid 1000 -o grid.hgr";

/// Write a linear hypergraph, for an example or a benchmark
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES, disable_help_subcommand = true)]
#[command(subcommand_value_name = "KIND", subcommand_help_heading = "Kinds")]
pub struct Generate {
    #[command(subcommand)]
    kind: Kind,

    /// Write the hypergraph to FILE [default: standard output]
    #[arg(short, long, value_name = "FILE", global = true)]
    output: Option<PathBuf>,

    /// The format [default: from FILE's name; else hmetis, or csv where thresholds matter]
    #[arg(long, ignore_case = true, global = true)]
    format: Option<HypergraphWriter>,
}

#[derive(Debug, Subcommand)]
enum Kind {
    /// Random hyperedges, no two of which share two vertices
    Random {
        /// The number of vertices
        vertices: u32,
        /// The number of hyperedges [default: as many as vertices]
        #[arg(long, value_name = "N")]
        hyperedges: Option<u32>,
        /// The fewest vertices in a hyperedge
        #[arg(long, value_name = "N", default_value_t = 2)]
        min_size: u32,
        /// The most vertices in a hyperedge [default: 2 more than --min-size]
        #[arg(long, value_name = "N")]
        max_size: Option<u32>,
        /// The same seed gives the same hypergraph
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
    },
    /// A Steiner triple system: each pair of vertices lies in exactly one triple
    Steiner {
        /// The number of vertices: 1 or 3 more than a multiple of 6
        vertices: u32,
    },
    /// The straight lines through a square's cells, with threshold 2
    NoThreeInLine {
        /// The cells along a side. They are numbered row by row, from 1
        side: u32,
    },
    /// Runs of three cells along a square's rows and columns: a large diameter
    Grid {
        /// The cells along a side. They are numbered row by row, from 1
        side: u32,
    },
}

impl Generate {
    pub fn run(self) -> Result<(), Failure> {
        let file = OutputFile::create_or_stdout(self.output.as_deref())?;
        let named = self.named_writer()?;
        let hypergraph = self.kind.generate()?;
        let classical = hypergraph.is_classical();
        let writer = named.unwrap_or(if classical {
            HypergraphWriter::Hmetis
        } else {
            HypergraphWriter::Csv
        });
        match writer {
            HypergraphWriter::Pace if !classical => {
                return Err(Failure::usage("PACE cannot hold these thresholds: pass --format csv"));
            }
            HypergraphWriter::Hmetis if !classical => tell(
                "warning: hMETIS holds the thresholds as hyperedge weights: read it with \
                 --threshold weights",
            ),
            _ => {}
        }
        file.write(|out| hypergraph.write(writer, out))
    }

    /// The format that the flag or the file's name asks for.
    fn named_writer(&self) -> Result<Option<HypergraphWriter>, Failure> {
        let extension = self.output.as_deref().and_then(Path::extension).unwrap_or_default();
        if is_compressed(extension) || extension.eq_ignore_ascii_case("tar") {
            return Err(Failure::usage("generate writes plain text: pipe it through a compressor"));
        }
        let by_name =
            self.output.as_deref().and_then(Format::of_path).filter(|_| self.format.is_none());
        Ok(match by_name {
            None => self.format,
            Some(Format::Hmetis) => Some(HypergraphWriter::Hmetis),
            Some(Format::Pace) => Some(HypergraphWriter::Pace),
            Some(Format::Hif) => Some(HypergraphWriter::Hif),
            Some(Format::Csv) => Some(HypergraphWriter::Csv),
            Some(Format::Yaml) => Some(HypergraphWriter::Yaml),
            Some(other) => {
                return Err(Failure::usage(format!(
                    "the file's name suggests {other}, which generate does not write: name \
                     it .hgr, .csv, .yaml or .json"
                )));
            }
        })
    }
}

impl Kind {
    fn generate(&self) -> Result<Hypergraph, Error> {
        match *self {
            Self::Random { vertices, hyperedges, min_size, max_size, seed } => {
                let max_size = max_size.unwrap_or(min_size.saturating_add(2));
                generate::random(
                    vertices,
                    hyperedges.unwrap_or(vertices).into(),
                    min_size..=max_size,
                    seed,
                )
            }
            Self::Steiner { vertices } => generate::steiner(vertices),
            Self::NoThreeInLine { side } => generate::no_three_in_line(side),
            Self::Grid { side } => generate::grid(side),
        }
    }
}
