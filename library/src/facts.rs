//! A hypergraph's counts, and whether it is linear.

use std::fmt;

use hgmis_algorithms::Structure;
use hgmis_hypergraph::printable;
use serde::Serialize;

use crate::Hypergraph;

/// What `hgmis inspect` shows: it displays as that table, and serializes as its JSON.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Facts {
    /// The format that the hypergraph was read in, if it was read.
    pub format: Option<String>,
    /// Its vertices.
    pub vertices: u32,
    /// Its hyperedges.
    pub hyperedges: u64,
    /// Its pins.
    pub pins: u64,
    /// The size of its largest hyperedge.
    pub dimension: u32,
    /// Whether no two hyperedges share two vertices.
    pub linear: bool,
    /// Two hyperedges that do.
    pub overlap: Option<Overlap>,
    /// How many hyperedges its vertices have.
    pub degrees: Degrees,
    /// Its vertices that have none.
    pub isolated_vertices: u32,
}

/// Two hyperedges that share two vertices.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Overlap {
    /// The names of the hyperedges.
    pub hyperedges: [String; 2],
    /// The names of the vertices.
    pub vertices: [String; 2],
}

/// How many hyperedges the vertices have.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Degrees {
    /// The fewest.
    pub min: u32,
    /// The mean.
    pub mean: f64,
    /// The most.
    pub max: u32,
}

impl Hypergraph {
    /// Counts the hypergraph's parts, and tests whether it is linear.
    pub fn inspect(&self) -> Facts {
        let structure = Structure::of(&self.model);
        let (vertices, pins) = (self.vertex_count(), self.pin_count());
        let overlap = structure.overlap.map(|overlap| Overlap {
            hyperedges: overlap.hyperedges.map(|hyperedge| self.hyperedge_name(hyperedge).into()),
            vertices: overlap.vertices.map(|vertex| self.name(vertex.0).into()),
        });
        let mean = pins as f64 / f64::from(vertices.max(1));
        Facts {
            format: self.details.as_ref().map(|details| details.format.to_string()),
            vertices,
            hyperedges: self.hyperedge_count(),
            pins,
            dimension: structure.dimension,
            linear: overlap.is_none(),
            overlap,
            degrees: Degrees { min: structure.min_degree, mean, max: structure.max_degree },
            isolated_vertices: structure.isolated,
        }
    }
}

impl fmt::Display for Facts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Degrees { min, mean, max } = self.degrees;
        let linear = match &self.overlap {
            None => "yes".into(),
            Some(Overlap { hyperedges: [e, f], vertices: [u, v] }) => {
                format!("no: hyperedges {e} and {f} share vertices {u} and {v}")
            }
        };
        if let Some(format) = &self.format {
            writeln!(f, "format      {format}")?;
        }
        writeln!(f, "vertices    {}", self.vertices)?;
        writeln!(f, "hyperedges  {}", self.hyperedges)?;
        writeln!(f, "pins        {}", self.pins)?;
        writeln!(f, "dimension   {}", self.dimension)?;
        writeln!(f, "linear      {}", printable(&linear))?;
        writeln!(f, "degrees     {min} to {max}, mean {mean:.2}")?;
        write!(f, "isolated    {}", self.isolated_vertices)
    }
}
