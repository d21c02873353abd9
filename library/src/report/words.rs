//! Numbers and outcomes, in words for people.

use std::fmt::Display;

use hgmis_algorithms::{Report, SearchFigures, Weight};
use hgmis_hypergraph::{Details, printable};
use thousands::Separable;

/// The vertices that one line of a message names.
const MOST_NAMED: usize = 20;

/// What the check of every set has shown.
pub const CHECKED: &str =
    "Checked: no hyperedge is over its threshold, and no other vertex can join.";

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

/// `names`, or the first few if they are many, fit for a terminal.
pub fn list(names: &[String]) -> String {
    let shown: Vec<_> = names.iter().take(MOST_NAMED).map(|name| printable(name)).collect();
    match names.len() - shown.len() {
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

/// `7 of 20 vertices`, and their weight if they have one.
pub fn choice(report: &Report) -> String {
    share(report) + &weighing(report.weight)
}

fn share(report: &Report) -> String {
    format!("{} of {}", number(report.size), vertices(report.vertices))
}

fn weighing(weight: Option<Weight>) -> String {
    weight.map(|weight| format!(", weighing {}", number(weight))).unwrap_or_default()
}

/// Says that `all` hyperedges are empty, of which the first few have these `names`.
pub fn unhit(names: &[String], all: u64) -> String {
    let (who, are, them) =
        if all == 1 { ("hyperedge", "is", "it") } else { ("hyperedges", "are", "them") };
    let more = match all - names.len() as u64 {
        0 => String::new(),
        more => format!(" and {} more", number(more)),
    };
    format!(
        "{who} {}{more} {are} empty, so nothing can hit {them}: the vertices left out cover only \
         the others",
        list(names)
    )
}

/// What the search for a better set did, if there was one.
pub fn search(report: &Report) -> Option<String> {
    report.search.map(|search| {
        let ending = ending(search);
        let (start, steps) = (vertices(search.start_size), count(search.steps, "step", "steps"));
        format!("The search began at {start}, and {ending} {steps}.")
    })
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

/// The words between a search and its steps.
pub fn ending(search: SearchFigures) -> &'static str {
    if search.stopped { "was stopped after" } else { "took" }
}

/// What became of the set that the job began with, if there was one.
pub fn start(report: &Report) -> Option<String> {
    report.start.map(|start| {
        format!("Kept {} of the start's {}.", number(start.kept), vertices(start.size))
    })
}

/// How good the set is, for one who wants it or its `complement`. Nothing if it holds every vertex
/// without a search.
pub fn quality(report: &Report, complement: bool) -> Option<String> {
    let is_weighted = report.weight.is_some();
    let left_out = u64::from(report.vertices).saturating_sub(report.size);
    let (reached, bound) = match complement {
        false => (report.weight.unwrap_or(Weight::Whole(report.size)), report.bound),
        true => {
            (report.complement_weight.unwrap_or(Weight::Whole(left_out)), report.complement_bound)
        }
    };
    let Some(bound) = bound else {
        let (best, better) =
            if is_weighted { ("heaviest", "heavier") } else { ("largest", "larger") };
        return (left_out > 0 && report.search.is_none()).then(|| {
            format!("The set is maximal, not necessarily the {best}: --improve looks for a {better} one.")
        });
    };
    let (better, limit) = match (complement, is_weighted) {
        (false, false) => {
            ("is larger", format!("has more than {}", vertices(f64::from(bound) as u64)))
        }
        (false, true) => ("is heavier", format!("weighs more than {}", number(bound))),
        (true, false) => (
            "leaves out fewer vertices",
            format!("leaves out fewer than {}", vertices(f64::from(bound) as u64)),
        ),
        (true, true) => {
            ("leaves out less weight", format!("leaves out a weight below {}", number(bound)))
        }
    };
    if report.optimal == Some(true) {
        return Some(format!("This is optimal: no set {better}."));
    }
    let (reached, bound) = (f64::from(reached), f64::from(bound));
    if bound == 0.0 {
        return Some("The search was too short to tell how far this is from the optimum.".into());
    }
    // Rounded up, so that "at most" holds.
    let percent = ((reached - bound).abs() * 1e4 / bound).ceil().max(1.0) / 100.0;
    let side = if complement { "above" } else { "below" };
    Some(format!("No set {limit}, so this is at most {}% {side} the optimum.", number(percent)))
}

/// What a job has found, a sentence a line. It gives only the weight of what was written.
pub fn summary(report: &Report, complement: bool) -> String {
    let chosen = match report.weight {
        Some(_) if !complement => choice(report) + ",",
        _ => share(report),
    };
    let left_out = vertices(u64::from(report.vertices).saturating_sub(report.size));
    let lines = [
        Some(format!("Chose {chosen} in {}.", time(report.seconds))),
        start(report),
        search(report),
        Some(CHECKED.into()),
        complement.then(|| {
            format!("Wrote the {left_out} left out{}.", weighing(report.complement_weight))
        }),
        quality(report, complement),
    ];
    lines.into_iter().flatten().collect::<Vec<_>>().join("\n")
}
