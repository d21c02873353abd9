//! Warnings about a hypergraph that is likely not the one that was meant.

use rustc_hash::FxHashMap;

use crate::name::quoted;
use crate::read::{Context, Loaded, graph};
use crate::{Format, ThresholdRule};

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
    let is_table = matches!(format, Format::Csv | Format::Edges | Format::Groups);
    let hyperedge_names = loaded.hyperedge_names.iter().flat_map(|names| names.iter());
    let mut all = names.iter().map(String::as_str).chain(hyperedge_names);
    if is_table && let Some(name) = all.find(|&name| matches!(name, "NA" | "nan" | "NULL" | "#N/A"))
    {
        let text =
            format!("{name} is read as a name; where a value is missing, leave the cell empty");
        context.warn(None, &text);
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
