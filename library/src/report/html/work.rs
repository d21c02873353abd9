//! Where the work went: by phase, and by node.

use bytesize::ByteSize;
use hgmis_algorithms::{Load, Phase, Report};
use maud::{Markup, html};

use super::{card, width};
use crate::report::words::{number, time};

pub fn phases(report: &Report) -> Markup {
    let longest = report.phases.iter().map(|phase| phase.seconds).fold(0.0, f64::max);
    let name = |phase| match phase {
        Phase::Loading => "Loading",
        Phase::Decomposing => "Decomposing",
        Phase::Solving => "Solving",
        Phase::Improving => "Improving",
        Phase::Checking => "Checking",
    };
    let table = html! {
        table {
            @for phase in &report.phases {
                tr { th { (name(phase.phase)) } (measure(time(phase.seconds), phase.seconds, longest)) }
            }
        }
    };
    card("phases", "Time per phase", "Wall-clock time, without reading the input.", table)
}

pub fn loads(report: &Report) -> Markup {
    let hosts: Vec<_> =
        report.loads.chunk_by(|a, b| a.node.is_some() && a.node == b.node).collect();
    let total = |shards: &[Load], of: fn(&Load) -> f64| shards.iter().map(of).sum::<f64>();
    let compared = |shards: &[Load], of: fn(&Load) -> f64, text: fn(f64) -> String| {
        let most = hosts.iter().map(|shards| total(shards, of)).fold(0.0, f64::max);
        measure(text(total(shards, of)), total(shards, of), most)
    };
    let on_nodes = report.loads.iter().any(|load| load.node.is_some());
    let table = html! {
        table {
            thead {
                tr {
                    th { @if on_nodes { "Node" } @else { "Thread" } }
                    td { "Shards" } td { "Vertices" } td { "Mirrors" }
                    td { "Pins" } td {} td { "Sent" } td {} td { "Busy" } td {}
                }
            }
            @for (index, shards) in hosts.iter().enumerate() {
                tr {
                    th { @if let Some(node) = &shards[0].node { (node) } @else { (index + 1) } }
                    td { (shards.len()) }
                    td { (number(total(shards, |load| load.vertices as f64))) }
                    td { (number(total(shards, |load| load.mirrors as f64))) }
                    (compared(shards, |load| load.pins as f64, number))
                    (compared(shards, |load| load.bytes_sent as f64, |n| ByteSize(n as u64).to_string()))
                    (compared(shards, |load| load.busy_seconds, time))
                }
            }
        }
    };
    let title = if on_nodes { "Traffic and load per node" } else { "Traffic and load per thread" };
    let note = "What each one held, what it sent to other shards, and how long its shards worked.";
    card("loads", title, note, table)
}

/// Two cells: a figure, and its bar.
fn measure(text: String, value: f64, most: f64) -> Markup {
    html! { td { (text) } td.measure { .bar style=(width(value, most)) {} } }
}
