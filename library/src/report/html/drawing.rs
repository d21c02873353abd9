//! The picture of a small hypergraph: each hyperedge is a hub, with a spoke to each of its vertices.

use std::collections::BTreeSet;

use hgmis_algorithms::{Placement, Solution};
use hgmis_hypergraph::{Batch, Details, Hyperedge, VertexId, Vertices, printable};
use maud::{Markup, html};

use super::layout::{self, Point};
use super::{card, color_name, hue};

/// The most hyperedges and pins, together, of a hypergraph that is drawn.
pub const MAX_DRAWN_SIZE: u64 = 800;
const MAX_DRAWN_VERTICES: u32 = 150;

const TITLE: &str = "The hypergraph and the set";

/// The most characters of a name in a label. Its tooltip has them all.
const MAX_LABEL: usize = 20;
/// The width of a character of the labels' monospaced font, and the height of a label.
const LETTER: f64 = 7.3;
const LINE: f64 = 24.0;
/// The space around a label, which the shade of its cluster fills.
const MARGIN: f64 = 7.0;
/// A smaller picture is not magnified.
const LEAST_WIDTH: f64 = 900.0;

struct Picture<'a> {
    solution: &'a Solution,
    vertex_count: u32,
    hyperedges: Vec<Hyperedge<'a>>,
    /// The vertices' labels, then the hyperedges'.
    labels: Vec<Label>,
}

struct Label {
    name: String,
    text: String,
    center: Point,
}

/// The picture, if the input is small enough for one.
pub fn section(solution: &Solution, vertices: &Vertices, details: &Details) -> Option<Markup> {
    let batches =
        details.copy.as_ref().filter(|_| (1..=MAX_DRAWN_VERTICES).contains(&vertices.count))?;
    let picture = Picture::new(solution, vertices, batches, details);
    let colors: BTreeSet<_> = solution.placements.iter().map(|place| place.color).collect();
    let body = html! {
        (picture.svg())
        ul.legend {
            li { span.key.chosen {} "in the set" }
            li { span.key {} "left out" }
            li { span.key.spoke.full {} "full hyperedge" }
            li { span.key.spoke {} "hyperedge with room" }
            @for color in colors { li class=(hue(color)) { span.key.shade {} "cluster of " (color_name(color)) } }
        }
    };
    let choices = &vertices.choices;
    let (title, why) = match solution.report.waves {
        Some(_) => ("The hypergraph and the first wave", ""),
        None if choices.at_most.is_some() || !choices.excluded.is_empty() => (TITLE, ""),
        None => (TITLE, " Every vertex left out is in a full one."),
    };
    let note = format!("Each hyperedge shows its chosen vertices over its threshold.{why}");
    Some(card("drawing", title, &note, body))
}

impl<'a> Picture<'a> {
    fn new(
        solution: &'a Solution,
        vertices: &Vertices,
        batches: &'a [Batch],
        details: &Details,
    ) -> Self {
        let (vertex_count, hyperedges) =
            (vertices.count, batches.iter().flat_map(Batch::iter).collect());
        let mut picture = Self { solution, vertex_count, hyperedges, labels: Vec::new() };
        let vertices = picture.vertices().map(|vertex| Label::new(&vertices.name(vertex)));
        let hubs = (0..).zip(&picture.hyperedges).map(|(index, hyperedge)| {
            let label = Label::new(&details.hyperedge_name(index));
            let fill = format!("{}/{}", picture.members(hyperedge), hyperedge.threshold);
            let named = details.hyperedge_names.is_some();
            Label { text: if named { format!("{} {fill}", label.text) } else { fill }, ..label }
        });
        picture.labels = vertices.chain(hubs).collect();

        let sizes: Vec<_> = picture.labels.iter().map(|label| label.size(MARGIN)).collect();
        let hubs = (vertex_count as usize..).zip(&picture.hyperedges);
        let pins: Vec<_> = hubs
            .flat_map(|(hub, hyperedge)| hyperedge.vertices.iter().map(move |v| (hub, v.index())))
            .collect();
        for (label, center) in picture.labels.iter_mut().zip(layout::place(&sizes, &pins)) {
            label.center = center.map(f64::round);
        }
        picture
    }

    fn vertices(&self) -> impl Iterator<Item = VertexId> + use<> {
        (0..self.vertex_count).map(VertexId)
    }

    fn hubs(&self) -> impl Iterator<Item = (&Hyperedge<'a>, &Label)> {
        self.hyperedges.iter().zip(&self.labels[self.vertex_count as usize..])
    }

    fn members(&self, hyperedge: &Hyperedge) -> u32 {
        hyperedge.vertices.iter().filter(|&&v| self.solution.set.contains(v)).count() as u32
    }

    fn svg(&self) -> Markup {
        let mut clusters = self.solution.placements.clone();
        clusters.sort_by_key(|cluster| (cluster.color, cluster.center));
        clusters.dedup();
        html! {
            svg.picture viewBox=(self.view_box()) role="img" aria-label=(TITLE) {
                @for cluster in clusters { (self.shade(cluster)) }
                @for (hyperedge, hub) in self.hubs() {
                    path.spokes.full[self.members(hyperedge) == hyperedge.threshold]
                        d=(self.spokes(hub, hyperedge.vertices)) {}
                }
                @for (hyperedge, hub) in self.hubs() { (self.hub(hyperedge, hub)) }
                @for vertex in self.vertices() { (self.vertex(vertex)) }
            }
        }
    }

    fn view_box(&self) -> String {
        let [(left, right), (top, bottom)] = [0, 1].map(|axis| {
            layout::extent(self.labels.iter().flat_map(|label| {
                [-0.5, 0.5].map(|side| label.center[axis] + side * label.size(2.0 * MARGIN)[axis])
            }))
        });
        let width = (right - left).max(LEAST_WIDTH);
        format!("{:.0} {top:.0} {width:.0} {:.0}", (left + right - width) / 2.0, bottom - top)
    }

    /// A cluster's vertices, joined through the hyperedges that hold several of them.
    fn shade(&self, cluster: Placement) -> Markup {
        let inside = |vertex: &VertexId| self.solution.placements[vertex.index()] == cluster;
        html! {
            g class={ "cluster " (hue(cluster.color)) } {
                @for vertex in self.vertices().filter(inside) {
                    (self.labels[vertex.index()].pill(MARGIN))
                }
                @for (hyperedge, hub) in self.hubs() {
                    @let held: Vec<_> = hyperedge.vertices.iter().copied().filter(inside).collect();
                    @if held.len() > 1 { path d=(self.spokes(hub, &held)) {} }
                }
            }
        }
    }

    fn spokes(&self, hub: &Label, vertices: &[VertexId]) -> String {
        let [x, y] = hub.center;
        let ends = vertices.iter().map(|vertex| self.labels[vertex.index()].center);
        ends.map(|[end_x, end_y]| format!("M{x} {y}L{end_x} {end_y}")).collect()
    }

    fn hub(&self, hyperedge: &Hyperedge, hub: &Label) -> Markup {
        let (members, threshold) = (self.members(hyperedge), hyperedge.threshold);
        html! {
            g.hyperedge.full[members == threshold] {
                title { "Hyperedge " (hub.name) ": " (members) " chosen, of at most " (threshold) }
                (hub.pill(-3.0))
                (hub.text())
            }
        }
    }

    fn vertex(&self, vertex: VertexId) -> Markup {
        let (label, chosen) = (&self.labels[vertex.index()], self.solution.set.contains(vertex));
        html! {
            g.vertex.chosen[chosen] {
                title {
                    (label.name) @if chosen { ": in the set" } @else { ": left out" }
                    @if let Some(Placement { color, center }) = self.solution.placements.get(vertex.index()) {
                        ", " (color_name(*color)) ", cluster " (self.labels[center.index()].name)
                    }
                }
                (label.pill(0.0))
                (label.text())
            }
        }
    }
}

impl Label {
    fn new(name: &str) -> Self {
        let name = printable(name).into_owned();
        let text = match name.chars().count() > MAX_LABEL {
            true => name.chars().take(MAX_LABEL - 1).chain(['…']).collect(),
            false => name.clone(),
        };
        Self { name, text, center: [0.0; 2] }
    }

    /// Its size with a `margin` on each side. East Asian scripts and emoji take two columns.
    fn size(&self, margin: f64) -> Point {
        let columns: f64 = self.text.chars().map(|c| if c < '\u{2E80}' { 1.0 } else { 2.0 }).sum();
        [(columns * LETTER + 16.0).round().max(LINE), LINE].map(|length| length + 2.0 * margin)
    }

    fn pill(&self, margin: f64) -> Markup {
        let ([x, y], [width, height]) = (self.center, self.size(margin));
        html! {
            rect x=(x - width / 2.0) y=(y - height / 2.0) width=(width) height=(height) rx=(height / 2.0) {}
        }
    }

    fn text(&self) -> Markup {
        html! { text x=(self.center[0]) y=(self.center[1] + 4.0) { (self.text) } }
    }
}
