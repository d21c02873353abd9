//! The frame of a chart: its axes and their labels.

use maud::{Markup, html};

const WIDTH: f64 = 600.0;
const HEIGHT: f64 = 220.0;
/// The plot's edges. The axes' labels lie outside them.
const LEFT: f64 = 76.0;
const RIGHT: f64 = WIDTH - 20.0;
const TOP: f64 = 10.0;
pub const BOTTOM: f64 = HEIGHT - 26.0;

/// The place that is this `share` of the way across the plot.
pub fn x_at(share: f64) -> f32 {
    (LEFT + (RIGHT - LEFT) * share) as f32
}

/// The place that is this `share` of the way up.
pub fn y_at(share: f64) -> f32 {
    (BOTTOM - (BOTTOM - TOP) * share) as f32
}

/// The `plot`, with labels at some places `across` and `up`.
pub fn chart(
    title: &str,
    across: impl Iterator<Item = (f32, String)>,
    up: impl Iterator<Item = (f32, String)>,
    plot: Markup,
) -> Markup {
    html! {
        svg.chart viewBox={ "0 0 " (WIDTH) " " (HEIGHT) } role="img" aria-label=(title) {
            @for (y, label) in up {
                line x1=(LEFT) x2=(RIGHT) y1=(y) y2=(y) {}
                text x=(LEFT - 8.0) y=(y + 4.0) text-anchor="end" { (label) }
            }
            @for (x, label) in across {
                text x=(x) y=(BOTTOM + 18.0) text-anchor="middle" { (label) }
            }
            (plot)
        }
    }
}

/// Up to six round numbers from 0 to `most`.
pub fn ticks(most: u64) -> impl Iterator<Item = u64> {
    let mut steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_u64.pow(power)));
    let step = steps.find(|step| most / step <= 5).unwrap_or(most);
    (0..=most / step).map(move |tick| tick * step)
}
