//! Warnings about a hypergraph that is likely not the one that was meant.

use rustc_hash::FxHashMap;

use crate::name::quoted;
use crate::read::{Columns, Context, Loaded, graph};
use crate::{Format, ThresholdRule, VertexId};

pub(super) fn warn(format: Format, loaded: &Loaded, context: &mut Context) {
    let hypergraph = &loaded.hypergraph;
    if matches!(format, Format::Mtx | Format::Matrix | Format::Groups)
        && !context.options.transpose
        && graph::is_adjacency(loaded)
    {
        let text = "this is square and symmetric, and each row is read as one hyperedge; if it is a \
                    graph's adjacency, pass --graph";
        context.warn(None, text);
    }
    let least = if format == Format::Lines { 2 } else { 3 };
    if matches!(format, Format::Lines | Format::Csv | Format::Groups)
        && context.rule() == ThresholdRule::Mis
        && hypergraph.hyperedge_count() >= least
        && hypergraph.hyperedges().all(|one| one.vertices.len() == 1 && one.threshold == 0)
    {
        let text = "every hyperedge has one vertex, which keeps that vertex out of the set; the input \
                    may be one column of something else";
        context.warn(None, text);
    }
    let Some(names) = &hypergraph.vertices.names else { return };
    warn_of_twins(names, context);
    warn_of_signs(names, loaded, context);

    let hyperedge_names = loaded.hyperedge_names.iter().flat_map(|names| names.iter());
    let all = names.iter().map(String::as_str).chain(hyperedge_names).filter(|_| is_table(format));
    for name in all {
        let otherwise = match name {
            "NA" | "nan" | "None" | "NULL" | "#N/A" => {
                "where a value is missing, leave the cell empty"
            }
            "Total" | "TOTAL" | "Grand Total" | "Sum" | "All" => {
                "if it sums up the others, take it out"
            }
            _ => continue,
        };
        context.warn(None, &format!("{name} is read as a name; {otherwise}"));
    }
}

/// Warns of a flag that names a column, where `format` has none.
pub(super) fn warn_of_columns(format: Format, context: &mut Context) {
    let Columns { hyperedge, vertex, threshold, weight } = &context.options.columns;
    let flags = [
        ("hyperedge", hyperedge),
        ("vertex", vertex),
        ("threshold", threshold),
        ("weight", weight),
    ];
    if let Some((role, _)) = flags.iter().find(|(_, flag)| flag.is_some() && !is_table(format)) {
        let text =
            format!("--{role}-column is ignored: this is read as {format}, which has no columns");
        context.warn(None, &text);
    }
}

fn is_table(format: Format) -> bool {
    format.is_layout() && format != Format::Lines
}

/// Warns of a name that is mere punctuation, and is in most hyperedges.
fn warn_of_signs(names: &[String], loaded: &Loaded, context: &mut Context) {
    let is_sign = |(name, _): &(&String, u32)| name.bytes().all(|byte| byte.is_ascii_punctuation());
    let hypergraph = &loaded.hypergraph;
    for (sign, vertex) in names.iter().zip(0..).filter(is_sign).take(4) {
        let having = hypergraph.hyperedges().filter(|one| one.vertices.contains(&VertexId(vertex)));
        if 2 * having.count() as u64 > hypergraph.hyperedge_count().max(2) {
            context.warn(None, &format!("{} is read as a vertex of most hyperedges", quoted(sign)));
        }
    }
}

/// Warns of two names that differ only as a data frame or a word processor makes them differ.
fn warn_of_twins(names: &[String], context: &mut Context) {
    const ODD_BLANKS: [char; 3] = ['\u{a0}', '\u{202f}', '\u{2007}'];
    let twin = |name: &str| match name.strip_suffix(".0") {
        Some(whole) if whole.parse::<i64>().is_ok() => Some((whole.to_owned(), "a decimal point")),
        _ if name.is_ascii() => None,
        _ if name.contains(ODD_BLANKS) => Some((name.replace(ODD_BLANKS, " "), "a no-break space")),
        _ => {
            name.contains('\u{200b}').then(|| (name.replace('\u{200b}', ""), "a zero-width space"))
        }
    };
    let twins: FxHashMap<String, (&str, &str)> = names
        .iter()
        .filter_map(|name| twin(name).map(|(plain, difference)| (plain, (&**name, difference))))
        .take(1 << 16)
        .collect();
    let mut pairs =
        names.iter().filter(|_| !twins.is_empty()).filter_map(|name| twins.get_key_value(name));
    if let Some((plain, (odd, difference))) = pairs.next() {
        let (plain, odd) = (quoted(plain), quoted(odd));
        context.warn(
            None,
            &format!("{plain} and {odd} are two vertices, which differ only by {difference}"),
        );
    }
}
