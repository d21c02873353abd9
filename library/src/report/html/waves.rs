//! The waves of a schedule, and the hyperedges that force their number.

use maud::{Markup, html};

use super::{card, hue, width};
use crate::report::waves::Waves;
use crate::report::words::{self, count, number};

/// The waves that get a row.
const MAX_ROWS: usize = 100;

pub fn sizes(waves: &Waves) -> Markup {
    let lists = waves.schedule.lists();
    let most = lists.first().map_or(0, |(_, first)| first.len()) as f64;
    let table = html! {
        table {
            thead { tr { th {} td { "Vertices" } td {} td.names {} } }
            @for (wave, vertices) in lists.iter().take(MAX_ROWS) {
                tr class=(hue(wave - 1)) {
                    th { span.swatch {} "Wave " (wave) }
                    td { (number(vertices.len())) }
                    td.measure { .bar style=(width(vertices.len() as f64, most)) {} }
                    td.names { (words::list(&waves.names(vertices.iter().copied()))) }
                }
            }
        }
        @if lists.len() > MAX_ROWS {
            p.note { "And " (count((lists.len() - MAX_ROWS) as u64, "more wave", "more waves")) ", none larger." }
        }
        @if let Some(warning) = waves.warning() { p.note { "Left over, since " (warning) "." } }
    };
    card("waves", "The waves", "Larger waves come first.", table)
}

pub fn forcing(waves: &Waves) -> Option<Markup> {
    let figures = waves.figures;
    let table = html! {
        @if !figures.forcing.is_empty() {
            table {
                thead { tr { th {} td { "Vertices" } td { "Room" } td { "Waves at least" } } }
                @for crowd in &figures.forcing {
                    tr {
                        th { (waves.name(crowd)) }
                        td { (number(crowd.vertices)) }
                        td { (number(crowd.room)) }
                        td { (number(crowd.waves())) }
                    }
                }
            }
        }
        @if !figures.clique.is_empty() {
            p { "No two of these " (number(figures.clique.len())) " can share a wave: " (waves.clique()) }
        }
    };
    let note = "A hyperedge needs as many waves as its room goes into its vertices.";
    (!figures.forcing.is_empty()).then(|| card("forcing", "What forces their number", note, table))
}
