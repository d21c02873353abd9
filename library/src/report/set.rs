//! A set, in words for people.

use hgmis_algorithms::{Report, Weight};

use super::words::{self, number, time, vertices};

/// What the check of every set has shown.
pub const CHECKED: &str =
    "Checked: no hyperedge is over its threshold, and no other vertex can join.";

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
    format!(
        "{who} {} {are} empty, so nothing can hit {them}: the vertices left out cover only the \
         others",
        words::first_of(names, all)
    )
}

/// What the search for a better set did, if there was one.
pub fn search(report: &Report) -> Option<String> {
    report.search.map(|search| words::search(search, &vertices(search.start_size)))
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
