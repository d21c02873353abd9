//! What a table's notation and header show of its layout.

use super::advice::{self, OR_LINES};
use super::finding::{EDGES, Finding, GROUPS, NAMED_LISTS, Name, Strength};
use super::{headless, matrix};
use crate::Format;
use crate::read::ReadOptions;
use crate::read::cell::{ends_in_digit, has_separator};
use crate::read::container::Notation;
use crate::read::outline::headings::{self, HYPEREDGE, VERTEX, key, stem};
use crate::read::outline::{Evidence, Outline};

/// What a table looks like whose headings are not the usual ones.
pub(super) const UNKNOWN: &str = "a table with a header";

/// Whether the flags or the headings say which columns hold the pins.
pub(super) fn names_pins(outline: &Outline, options: &ReadOptions) -> bool {
    options.columns.hyperedge.is_some()
        || options.columns.vertex.is_some()
        || !outline.usual(HYPEREDGE).is_empty() && !outline.usual(VERTEX).is_empty()
}

/// What the table is, unless nothing speaks against `lines`. A header that is found is taken.
pub(super) fn finding(outline: &mut Outline, name: Name, options: &ReadOptions) -> Option<Finding> {
    match (&outline.notation, name) {
        (Some(Notation::Attributes(_)), _) => {
            return Finding::proof(Format::Edges, "NetworkX's edge list");
        }
        (Some(Notation::Arrow(_)), _) => {
            return Finding::proof(Format::Edges, "edges, with a sign between their ends");
        }
        (Some(Notation::NamedList), _) => return Finding::proof(Format::Groups, GROUPS),
        (Some(Notation::Label(_)), _) => return labels(outline),
        (_, Name::Graph) => return Finding::proof(Format::Edges, EDGES),
        (_, Name::Neighbors) if options.graph || options.neighborhoods => {
            return Finding::proof(Format::Groups, "each vertex with its neighbors");
        }
        (_, Name::Neighbors) => {
            return Finding::sign("each vertex with its neighbors", "Pass --format groups --graph");
        }
        _ => {}
    }
    if names_pins(outline, options) {
        outline.expect_header(options);
        return pins(outline, name, options);
    }
    if headings::pair(&outline.headings).is_some() {
        return Finding::proof(Format::Edges, EDGES);
    }
    if name == Name::Bipartite {
        return Finding::sign("one pin a row", advice::pins(outline, [1, 0]));
    }
    if let Some(finding) = matrix::finding(outline, options) {
        return Some(finding);
    }
    let evidence = outline.header_evidence();
    let is_header = match evidence {
        Some(Evidence::Faint) => {
            resembles_pins(outline) || name == Name::Table && !outline.has_digit_in_first_row()
        }
        evidence => evidence.is_some(),
    };
    if is_header {
        outline.take_header();
    }
    if has_lists(outline) {
        return Finding::proof(Format::Groups, GROUPS);
    }
    if !is_header {
        let finding = headless::finding(outline, name, options);
        let is_list = outline.notation == Some(Notation::List);
        return match finding {
            Some(Finding { strength: Strength::Hint, .. }) | None if is_list => {
                Finding::proof(Format::Groups, "a list a row, in brackets")
            }
            finding => finding,
        };
    }
    let mut advice = advice::for_header(outline, evidence >= Some(Evidence::Fair));
    if evidence == Some(Evidence::Faint) && outline.notation == Some(Notation::List) {
        advice += ". If every list, the first too, is a hyperedge, pass --format groups";
    } else if evidence < Some(Evidence::Strong) && outline.table.delimiter().is_some() {
        advice += if name == Name::Table {
            ". If there is no header, give the columns' numbers"
        } else {
            OR_LINES
        };
    }
    Finding::sign(UNKNOWN, advice)
}

/// A label that is also listed may be a vertex, before its neighbors.
fn labels(outline: &Outline) -> Option<Finding> {
    let names = outline.column(0).distinct();
    let members = outline.column(1).cells().flat_map(|list| list.split([',', ' ', '\t', '[', ']']));
    if members.filter(|member| !member.is_empty()).all(|member| names.contains(member)) {
        let advice = "If the name is a vertex and the rest its neighbors, pass --format groups --graph. If \
                      it is a hyperedge's, pass --format groups";
        return Finding::sign(NAMED_LISTS, advice);
    }
    Finding::sign_of_groups(GROUPS)
}

/// Whether one column holds lists.
fn has_lists(outline: &Outline) -> bool {
    outline.notation.is_none()
        && (0..outline.width().min(64)).any(|column| outline.column(column).is_lists())
}

/// A table whose columns name a hyperedge and a vertex has one pin a row, unless it has lists.
fn pins(outline: &Outline, name: Name, options: &ReadOptions) -> Option<Finding> {
    let flags = &options.columns;
    let is_comment =
        outline.header.as_ref().is_some_and(|header| header.cell(0).starts_with(['#', '%']));
    if is_comment && name != Name::Table && flags.hyperedge.is_none() && flags.vertex.is_none() {
        let advice = format!("Pass --format csv{OR_LINES}");
        return Finding::sign("a table whose header is a comment", advice);
    }
    let proof = Finding::proof(Format::Csv, "a table with one pin a row");
    let hyperedge = outline.pick("hyperedge", &flags.hyperedge, HYPEREDGE, flags).ok().flatten();
    let vertices = match &flags.vertex {
        Some(name) => Vec::from_iter(outline.named("", name).ok()),
        None => outline.usual(VERTEX),
    };
    let Some(&vertex) = vertices.first() else { return proof };
    let members = outline.column(vertex);
    if members.is_lists() {
        return Finding::proof(Format::Groups, GROUPS);
    }
    if hyperedge.is_none_or(|column| outline.column(column).repeats()) || outline.rows.len() < 2 {
        return proof;
    }
    let heading = outline.headings.get(vertex).map_or("", String::as_str);
    let is_plural = heading.ends_with(['s', 'S']);
    let width = outline.headings.len();
    let overflowing = outline.rows.iter().filter(|row| width > 0 && !row.cell(width).is_empty());
    let is_listed = |cell: &str| has_separator(cell) || is_plural && cell.contains(' ');
    if 2 * overflowing.count() >= outline.rows.len()
        || vertices.len() > 1
            && vertices.iter().all(|&at| key(&outline.headings[at]) == key(heading))
    {
        Finding::sign_of_groups(GROUPS)
    } else if members.most(is_listed) || is_plural && members.cells().any(is_listed) {
        // `Doe, Jane` is one name.
        let may_be_names = !is_plural && members.all(|cell| cell.matches(", ").count() == 1);
        let or_csv =
            if may_be_names { ". If each cell is one name, pass --format csv" } else { "" };
        Finding::sign("a list of members in each row", format!("Pass --format groups{or_csv}"))
    } else {
        proof
    }
}

/// Whether a column repeats itself, and no name is in two columns, as some would be if all were
/// vertices. The first row must also look like words, and unlike the names below.
fn resembles_pins(outline: &Outline) -> bool {
    let columns: Vec<_> = (0..outline.width().min(8)).map(|at| outline.column(at)).collect();
    let mixes = |at: usize| columns[..at].iter().any(|other| other.shares_with(columns[at]));
    let is_heading = |column: usize| {
        let mut cells = columns[column].cells();
        cells
            .next()
            .is_some_and(|first| first.len() > 1 && !cells.any(|cell| stem(cell) == stem(first)))
    };

    columns.iter().take(2).any(|column| column.repeats())
        && !outline.rows[0].cells().all(ends_in_digit)
        && (0..columns.len()).all(|at| is_heading(at) && !mixes(at))
}
