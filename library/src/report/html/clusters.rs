//! The sizes of the clusters, color by color.

use std::collections::BTreeMap;

use hgmis_algorithms::Placement;
use maud::{Markup, html};

use super::{card, color_name, hue, width};
use crate::report::words::{count, number, vertices};

/// The clusters of one color that get a piece of its bar to themselves.
const MAX_PIECES: usize = 40;

pub fn section(placements: &[Placement]) -> Markup {
    let colors = sizes_by_color(placements);
    let most = colors.values().map(|sizes| sizes.iter().sum::<u64>()).max().unwrap_or(0) as f64;
    let table = html! {
        table {
            thead {
                tr {
                    th {} td { "Clusters" } td { "Vertices" }
                    td { "Largest" } td { "Median" } td { "Smallest" } td {}
                }
            }
            @for (&color, sizes) in &colors {
                @let (large, small) = sizes.split_at(sizes.len().min(MAX_PIECES));
                tr class=(hue(color)) {
                    th { span.swatch {} (color_name(color)) }
                    td { (number(sizes.len())) }
                    td { (number(sizes.iter().sum::<u64>())) }
                    @for rank in [0, sizes.len() / 2, sizes.len() - 1] { td { (number(sizes[rank])) } }
                    td.measure {
                        .pieces {
                            @for &size in large {
                                .bar style=(width(size as f64, most)) title=(vertices(size)) {}
                            }
                            @if !small.is_empty() {
                                .bar.rest style=(width(small.iter().sum::<u64>() as f64, most))
                                    title=(count(small.len() as u64, "more cluster", "more clusters")) {}
                            }
                        }
                    }
                }
            }
        }
    };
    let note = "Clusters of one color share no hyperedge, so they decide at the same time.";
    card("clusters", "Cluster sizes per color", note, table)
}

/// The sizes of each color's clusters, largest first. No list is empty.
fn sizes_by_color(placements: &[Placement]) -> BTreeMap<u32, Vec<u64>> {
    let mut sizes = vec![0_u32; placements.len()];
    placements.iter().for_each(|placement| sizes[placement.center.index()] += 1);
    let mut colors = BTreeMap::<_, Vec<u64>>::new();
    for (center, size) in placements.iter().zip(sizes).filter(|&(_, size)| size > 0) {
        colors.entry(center.color).or_default().push(size.into());
    }
    colors.values_mut().for_each(|sizes| sizes.sort_unstable_by(|a, b| b.cmp(a)));
    colors
}
