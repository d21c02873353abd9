//! What a table's name and content show.

use std::path::Path;

use crate::Format;
use crate::read::container::content;

pub(super) const EDGES: &str = "a graph's edges";
pub(super) const GROUPS: &str = "a hyperedge a row, with its name first";
pub(super) const NAMED_LISTS: &str = "a name and a list in each row";
pub(super) const SCORED: &str = "pairs with a number each";

/// What a table's name, or the comments above it, say of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) enum Name {
    /// It is `lines`.
    Lines,
    /// It is a table, and so not `lines`.
    Table,
    /// It is mostly a graph's edges.
    EdgeList,
    /// It is a graph's edges, by the comments of SNAP or KONECT.
    Graph,
    /// It is the pins of a hypergraph, by KONECT's comment.
    Bipartite,
    /// It is each vertex with its neighbors, as NetworkX writes them.
    Neighbors,
    Other,
}

impl Name {
    /// `head` is the start of the file at `path`.
    pub fn of(path: &Path, head: &str) -> Self {
        let comments = || head.lines().take_while(|line| line.starts_with(['#', '%']));
        let says = |start: &str| comments().any(|line| line[1..].trim_start().starts_with(start));
        let counts_edges = || {
            comments().any(|line| line.starts_with("# Nodes:") && line.contains("Edges:"))
                && content(head).all(|(line, _)| line.split_whitespace().count() <= 2)
        };
        let suffix = path.extension().unwrap_or_default().to_ascii_lowercase();
        match Format::of_path(path) {
            Some(Format::Lines) => Self::Lines,
            _ if says("FromNodeId") || counts_edges() => Self::Graph,
            _ if head.starts_with("% sym ") || head.starts_with("% asym ") => Self::Graph,
            _ if head.starts_with("% bip ") => Self::Bipartite,
            _ if suffix == "adjlist"
                || comments().nth(1).is_some_and(|line| line.starts_with("# GMT ")) =>
            {
                Self::Neighbors
            }
            Some(Format::Csv) => Self::Table,
            _ if ["edgelist", "edges", "el", "ncol"].iter().any(|known| suffix == *known) => {
                Self::EdgeList
            }
            _ => Self::Other,
        }
    }
}

/// How far the content bears a finding out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Strength {
    /// It proves this layout.
    Proof(Format),
    /// The user must confirm it.
    Sign,
    /// A true file of lines may well look so.
    Hint,
}

/// That a table is something other than `lines`.
pub(super) struct Finding {
    pub strength: Strength,
    /// What follows "this looks like".
    pub looks_like: &'static str,
    /// The flags that read it, in sentences.
    pub advice: String,
}

impl Finding {
    pub fn proof(format: Format, looks_like: &'static str) -> Option<Self> {
        Some(Self {
            strength: Strength::Proof(format),
            looks_like,
            advice: format!("Pass --format {format}"),
        })
    }

    pub fn sign(looks_like: &'static str, advice: impl Into<String>) -> Option<Self> {
        Some(Self { strength: Strength::Sign, looks_like, advice: advice.into() })
    }

    /// A sign of `groups`, which needs no other flag.
    pub fn sign_of_groups(looks_like: &'static str) -> Option<Self> {
        Self::sign(looks_like, "Pass --format groups")
    }

    pub fn hint(looks_like: &'static str, advice: impl Into<String>) -> Option<Self> {
        Some(Self { strength: Strength::Hint, looks_like, advice: advice.into() })
    }
}
