//! The chart of a search's best set and its bound, as they close in.

use hgmis_algorithms::{Milestone, Report, Weight};
use maud::{Markup, html};

use super::card;
use super::chart::{chart, ticks, x_at, y_at};
use crate::report::words::{number, time};

const TITLE: &str = "The set and the bound";

/// Nothing without a search.
pub fn section(report: &Report) -> Option<Markup> {
    // The first bound is the weight of all vertices, which would flatten the rest.
    let milestones = report.milestones.get(1..).filter(|later| !later.is_empty())?;
    let (low, high) = (report.milestones[0].best, milestones[0].bound);
    let span = (f64::from(high) - f64::from(low)).max(f64::MIN_POSITIVE);
    let x = |seconds: f64| x_at(seconds / report.seconds.max(f64::MIN_POSITIVE));
    let y = |weight: Weight| y_at((f64::from(weight) - f64::from(low)) / span);

    // Each value holds until the next one.
    let stairs = |milestones: &[Milestone], value: fn(&Milestone) -> Weight| -> String {
        let ends = milestones.iter().skip(1).map(|next| next.seconds).chain([report.seconds]);
        let stair = |(from, end): (&Milestone, f64)| {
            let level = y(value(from));
            format!("{:.1},{level:.1} {:.1},{level:.1} ", x(from.seconds), x(end))
        };
        milestones.iter().zip(ends).map(stair).collect()
    };
    let plot = html! {
        g.hue1 { title { "The bound" } polyline points=(stairs(milestones, |m| m.bound)) {} }
        g.hue0 { title { "The best set" } polyline points=(stairs(&report.milestones, |m| m.best)) {} }
    };

    let seconds = ticks((report.seconds * 1e3) as u64).skip(1).map(|tick| tick as f64 / 1e3);
    let across = seconds.map(|seconds| (x(seconds), time(seconds)));
    let mut up = vec![low, milestones[milestones.len() - 1].best, high];
    up.dedup_by(|above, below| y(*below) - y(*above) < 14.0);
    let up = up.into_iter().map(|weight| (y(weight), number(weight)));
    let note = "In blue, the best set so far. In orange, what no set can exceed.";
    Some(card("closing", TITLE, note, chart(TITLE, across, up, plot)))
}
