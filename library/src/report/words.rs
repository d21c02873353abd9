//! Numbers and names, in words for people.

use std::fmt::Display;

use hgmis_algorithms::SearchFigures;
use hgmis_hypergraph::{Details, printable};
use thousands::Separable;

/// The vertices that one line of a message names.
const MOST_NAMED: usize = 20;

/// `1,234,567`.
pub fn number(value: impl Display) -> String {
    value.separate_with_commas()
}

/// `1 pin`, or `2,000 pins`.
pub fn count(count: impl Into<u64>, one: &str, many: &str) -> String {
    let count = count.into();
    format!("{} {}", number(count), if count == 1 { one } else { many })
}

/// `1 vertex`, or `2,000 vertices`.
pub fn vertices(vertices: impl Into<u64>) -> String {
    count(vertices, "vertex", "vertices")
}

/// `1 wave`, or `12 waves`.
pub fn waves(waves: impl Into<u64>) -> String {
    count(waves, "wave", "waves")
}

/// `names`, or the first few if they are many, fit for a terminal.
pub fn list(names: &[String]) -> String {
    first_of(names, names.len() as u64)
}

/// A [`list`] of `all` things, of which the first have these `names`.
pub(super) fn first_of(names: &[String], all: u64) -> String {
    let shown: Vec<_> = names.iter().take(MOST_NAMED).map(|name| printable(name)).collect();
    match all - shown.len() as u64 {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// `hyperedge web`, or for no name the limit on all vertices.
pub fn limit(hyperedge: Option<&str>) -> String {
    hyperedge.map_or("--at-most".into(), |name| format!("hyperedge {}", printable(name)))
}

/// A time, in the unit that suits it.
pub fn time(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.2} ms", seconds * 1e3),
        ..0.9995 => format!("{:.0} ms", seconds * 1e3),
        ..100.0 => format!("{seconds:.2} s"),
        _ => format!("{} s", number(seconds.round())),
    }
}

/// What an input with `vertex_count` vertices was read as, so that a misreading shows.
pub fn reading(details: &Details, vertex_count: u32) -> String {
    format!(
        "Read {} as {}: {}, {}, {}.",
        printable(&details.file),
        printable(&details.reading),
        vertices(vertex_count),
        count(details.hyperedges, "hyperedge", "hyperedges"),
        count(details.pins, "pin", "pins"),
    )
}

/// What a `search` did, from where it `began`.
pub(super) fn search(search: SearchFigures, began: &str) -> String {
    let ending = if search.stopped { "was stopped after" } else { "took" };
    format!("The search began at {began}, and {ending} {}.", count(search.steps, "step", "steps"))
}
