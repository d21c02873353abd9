//! The chart of the vertices that are still open, over the rounds.

use hgmis_algorithms::{Moment, Phase, Report};
use maud::{Markup, html};

use super::chart::{BOTTOM, chart, ticks, x_at, y_at};
use super::{card, color_name, hue};
use crate::report::words::number;

const TITLE: &str = "Undecided vertices over the rounds";

/// The rounds that one color took in one phase.
struct Stretch {
    phase: Phase,
    color: u32,
    /// Each round with its unsettled vertices, up to where the next stretch begins.
    points: Vec<(u64, u64)>,
}

pub fn section(report: &Report) -> Markup {
    let stretches = stretches(report);
    let last_round = stretches.last().and_then(|last| last.points.last()).map_or(0, |end| end.0);
    let x = |round: u64| x_at(round as f64 / last_round.max(1) as f64);
    let all = u64::from(report.vertices);
    let y = |vertices: u64| y_at(vertices as f64 / all.max(1) as f64);
    let plot = html! {
        @for Stretch { phase, color, points } in &stretches {
            @let line: String =
                points.iter().map(|&(round, left)| format!("{:.1},{:.1} ", x(round), y(left))).collect();
            @let (start, end) = (x(points[0].0), x(points[points.len() - 1].0));
            g class=(if *phase == Phase::Solving { hue(*color) } else { "plain".into() }) {
                title { (color_name(*color)) }
                polygon points={ (line) (end) "," (BOTTOM) " " (start) "," (BOTTOM) } {}
                polyline points=(line) {}
            }
        }
    };
    let across = ticks(last_round).map(|round| (x(round), number(round)));
    let up = ticks(all).map(|vertices| (y(vertices), number(vertices)));
    let chart = chart(TITLE, across, up, plot);
    let note = match report.colors {
        0 => "The vertices that have yet to join the set or to be left out.",
        _ => "In gray, vertices that wait for a cluster. Then they decide, color by color.",
    };
    card("timeline", TITLE, note, chart)
}

fn stretches(report: &Report) -> Vec<Stretch> {
    let stage = |moment: &Moment| (moment.phase, moment.color);
    let mut runs = report.timeline.chunk_by(|a, b| stage(a) == stage(b)).peekable();
    let mut stretches = Vec::new();
    while let Some(run) = runs.next() {
        let (phase, color) = stage(&run[0]);
        let end = match runs.peek().map(|next| next[0]) {
            Some(next) if next.phase == phase => (next.round.0, next.unsettled),
            Some(next) => (next.round.0, 0),
            None => (report.rounds, 0),
        };
        if matches!(phase, Phase::Decomposing | Phase::Solving) {
            let points = run.iter().map(|moment| (moment.round.0, moment.unsettled)).chain([end]);
            stretches.push(Stretch { phase, color, points: points.collect() });
        }
    }
    stretches
}
