//! What a table's content shows, and what follows from that.

use std::path::Path;

use super::{advice, table};
use crate::Format;
use crate::read::container::Notation;
use crate::read::outline::Outline;
use crate::read::{Context, Fault};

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
        let suffix = path.extension().unwrap_or_default().to_ascii_lowercase();
        match Format::of_path(path) {
            Some(Format::Lines) => Self::Lines,
            _ if says("FromNodeId")
                || comments()
                    .any(|line| line.starts_with("# Nodes:") && line.contains("Edges:")) =>
            {
                Self::Graph
            }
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

    pub fn hint(looks_like: &'static str, advice: impl Into<String>) -> Option<Self> {
        Some(Self { strength: Strength::Hint, looks_like, advice: advice.into() })
    }
}

/// The layout of the table that `outline` shows, and that is called as `name` says.
pub(in crate::read) fn layout(
    outline: &mut Outline,
    name: Name,
    context: &mut Context,
) -> Result<Format, Fault> {
    let options = &context.options;
    let has_labels = matches!(outline.notation, Some(Notation::Label(_)));
    let asked = options.format.or((name == Name::Lines && !has_labels).then_some(Format::Lines));
    match asked {
        Some(Format::Lines) if outline.table.delimiter().is_none() => return Ok(Format::Lines),
        Some(Format::Csv) if !table::names_pins(outline, options) => {
            let finding = table::finding(outline, Name::Table, options);
            return Err(refusal(finding, outline));
        }
        None if options.pair_columns.is_some() => return Ok(Format::Edges),
        None | Some(Format::Lines) => {}
        Some(format) => return Ok(format),
    }
    let finding = table::finding(outline, name, options);
    let Some(Finding { strength, looks_like, advice }) = &finding else {
        return match asked {
            None if name == Name::Table => Err(refusal(None, outline)),
            _ => Ok(Format::Lines),
        };
    };
    match (*strength, asked) {
        (Strength::Proof(format), None) => return Ok(format),
        (Strength::Hint, Some(_)) => {}
        (Strength::Sign, None) => return Err(refusal(finding, outline)),
        (Strength::Hint, None) if name == Name::Table => return Err(refusal(finding, outline)),
        _ => {
            let advice = advice.split(advice::OR_LINES).next().unwrap_or_default();
            let header = outline.header.as_ref().map(|header| header.place);
            let caution = header.map_or("", |_| "; if it is a header, it is no hyperedge");
            context.warn(
                header,
                &format!("this is read as lines{caution}. It looks like {looks_like}. {advice}"),
            );
        }
    }
    Ok(Format::Lines)
}

fn refusal(finding: Option<Finding>, outline: &mut Outline) -> Fault {
    let cause = match finding {
        Some(Finding { looks_like, advice, .. }) => {
            format!("this looks like {looks_like}. {advice}")
        }
        None if outline.rows.is_empty() && !outline.has_header() => {
            return outline.fault.take().unwrap_or_else(|| Fault::new("the table has no rows"));
        }
        None => format!("cannot tell the columns apart. {}", advice::for_rows(outline, true)),
    };
    if outline.header.is_some() || outline.notation.is_none() && outline.has_header() {
        let cause = cause.replace(
            &format!("this looks like {}", table::UNKNOWN),
            "cannot tell the columns apart",
        );
        return outline.fault(&cause);
    }
    outline.place().into_iter().fold(Fault::new(cause), Fault::on_line)
}
