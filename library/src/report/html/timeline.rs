//! The chart of the vertices that are still open, over the rounds.

use hgmis_algorithms::{Moment, Phase, Report};
use maud::{Markup, html};

use super::{card, color_name, hue};
use crate::report::words::number;

const WIDTH: f64 = 600.0;
const HEIGHT: f64 = 220.0;
/// The plot's edges. The axes' labels lie outside them.
const LEFT: f64 = 76.0;
const RIGHT: f64 = WIDTH - 20.0;
const TOP: f64 = 10.0;
const BOTTOM: f64 = HEIGHT - 26.0;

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
    let x = |round: u64| (LEFT + (RIGHT - LEFT) * round as f64 / last_round.max(1) as f64) as f32;
    let all = u64::from(report.vertices);
    let y = |vertices: u64| (BOTTOM - (BOTTOM - TOP) * vertices as f64 / all.max(1) as f64) as f32;
    let chart = html! {
        svg.chart viewBox={ "0 0 " (WIDTH) " " (HEIGHT) } role="img"
            aria-label="Undecided vertices over the rounds" {
            @for vertices in ticks(all) {
                line x1=(LEFT) x2=(RIGHT) y1=(y(vertices)) y2=(y(vertices)) {}
                text x=(LEFT - 8.0) y=(y(vertices) + 4.0) text-anchor="end" { (number(vertices)) }
            }
            @for round in ticks(last_round) {
                text x=(x(round)) y=(BOTTOM + 18.0) text-anchor="middle" { (number(round)) }
            }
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
        }
    };
    let note = match report.colors {
        0 => "The vertices that have yet to join the set or to be left out.",
        _ => "In gray, vertices that wait for a cluster. Then they decide, color by color.",
    };
    card("timeline", "Undecided vertices over the rounds", note, chart)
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

/// Up to six round numbers from 0 to `most`.
fn ticks(most: u64) -> impl Iterator<Item = u64> {
    let mut steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
    let step = steps.find(|step| most / step <= 5).unwrap_or(most);
    (0..=most / step).map(move |tick| tick * step)
}
