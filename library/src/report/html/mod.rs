//! The HTML report: one file, with no script and no request. `maud` escapes every name.

mod chart;
mod closing;
mod clusters;
mod drawing;
mod layout;
mod timeline;
mod waves;
mod work;

use bytesize::ByteSize;
use hgmis_algorithms::{Algorithm, Report, Solution};
use hgmis_hypergraph::{Details, Schedule, Vertices};
use maud::{DOCTYPE, Markup, PreEscaped, html};

pub use self::drawing::MAX_DRAWN_SIZE;
use crate::report::set;
use crate::report::waves::{CHECKED, Waves};
use crate::report::words::{self, number};

const STYLE: &str = include_str!("style.css");

/// A second guard, behind the escaping: the page may load and run nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/// The hues in the style sheet. Further colors of the decomposition repeat them.
const HUES: u32 = 8;

/// The report of the job called `name`. It draws the input if its `details` hold a small copy.
pub fn page(
    name: &str,
    solution: &Solution,
    vertices: &Vertices,
    details: Option<&Details>,
) -> Markup {
    let report = &solution.report;
    let waves = Waves::of(Schedule { waves: &solution.waves, vertices }, report, details);
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                link rel="icon" href="data:,";
                title { (name) " · hgmis report" }
                style { (PreEscaped(STYLE)) }
            }
            body {
                (outcome(name, report, waves.as_ref()))
                main {
                    @if let Some(waves) = &waves {
                        (waves::sizes(waves))
                        @if let Some(forcing) = waves::forcing(waves) { (forcing) }
                    }
                    @if let Some(drawing) = details.and_then(|d| drawing::section(solution, vertices, d)) {
                        (drawing)
                    }
                    @if let Some(closing) = closing::section(report) { (closing) }
                    (timeline::section(report))
                    (work::phases(report))
                    @if !solution.placements.is_empty() {
                        (clusters::section(&solution.placements))
                    }
                    (work::loads(report))
                }
                footer { "Written by hgmis " (env!("CARGO_PKG_VERSION")) }
            }
        }
    }
}

fn outcome(name: &str, report: &Report, waves: Option<&Waves>) -> Markup {
    let algorithm = match report.algorithm {
        _ if waves.is_some() => "waves",
        Algorithm::KuhnZheng => "kuhn-zheng",
        Algorithm::Local => "local",
        Algorithm::Greedy => "greedy",
    };
    let unless_zero = |count: u64| (count > 0).then(|| number(count));
    let figures = [
        ("Hyperedges", Some(number(report.hyperedges))),
        ("Pins", Some(number(report.pins))),
        ("Weight left out", report.complement_weight.map(number)),
        ("Least left out", report.complement_bound.map(number)),
        ("Time", Some(words::time(report.seconds))),
        ("Colors", unless_zero(report.colors.into())),
        ("Clusters", unless_zero(report.clusters)),
        ("Iterations", Some(number(report.iterations))),
        ("Slots", Some(number(report.slots))),
        ("Traffic", Some(ByteSize(report.bytes_sent).to_string())),
        ("Most bits on a pin", report.max_link_bits.map(number)),
        ("Restarts", unless_zero(report.restarts.into())),
    ];
    html! {
        header {
            p.job { b { (name) } " · " (algorithm) " · seed " (report.seed) }
            (waves.map_or_else(|| set_headline(report), waves_headline))
            dl {
                @for (label, value) in figures {
                    @if let Some(value) = value { div { dt { (label) } dd { (value) } } }
                }
            }
        }
    }
}

fn set_headline(report: &Report) -> Markup {
    html! {
        h1 { "Chose " (set::choice(report)) }
        @if report.verified { p.checked { (set::CHECKED) } }
        @if let Some(start) = set::start(report) { p.note { (start) } }
        @if let Some(search) = set::search(report) { p.note { (search) } }
        @if let Some(quality) = set::quality(report, false) { p.note { (quality) } }
    }
}

fn waves_headline(waves: &Waves) -> Markup {
    html! {
        h1 { (waves.headline()) }
        p.checked { (CHECKED) }
        @if let Some(search) = waves.search() { p.note { (search) } }
        p.note { (waves.verdict()) }
    }
}

/// A titled part of the page.
fn card(id: &str, title: &str, note: &str, body: Markup) -> Markup {
    html! { section id=(id) { h2 { (title) } p.note { (note) } .body { (body) } } }
}

/// The class that paints in the hue of a `color` of the decomposition.
fn hue(color: u32) -> String {
    format!("hue{}", color % HUES)
}

/// What people call a `color`, since they count from one.
fn color_name(color: u32) -> String {
    format!("color {}", u64::from(color) + 1)
}

/// The style of a bar that stands for `part` of `whole`.
fn width(part: f64, whole: f64) -> String {
    format!("width:{:.2}%", if whole > 0.0 { 100.0 * part / whole } else { 0.0 })
}
