//! The flags that read a table, in sentences that start with what must hold for them.

use rustc_hash::FxHashMap;

use crate::name::{quoted, shell_word};
use crate::read::cell::has_separator;
use crate::read::outline::Outline;
use crate::read::outline::headings::{HYPEREDGE, VERTEX, are_twins, is_among, is_usual};

/// Ends the advice for a table that may be a true file of lines after all.
pub(super) const OR_LINES: &str =
    ". If every line, the first too, lists only vertices, pass --format lines";

/// The columns that are looked at.
const COLUMNS: usize = 32;

/// The advice for a table under headings that are not the usual ones. Unless the header
/// `is_evident`, only a flag that names a heading makes it one.
pub(super) fn for_header(outline: &Outline, is_evident: bool) -> String {
    let holds_names = |&at: &usize| !outline.is_margin(at) && !outline.column(at).is_decimals();
    let names: Vec<usize> = (0..outline.headings.len().min(COLUMNS)).filter(holds_names).collect();
    let heading = |at: usize| outline.headings[at].as_str();
    let Some(&first) = names.first() else { return for_rows(outline, false) };
    let is_split = |&at: &usize| {
        let column = outline.column(at);
        let mut words = column.cells().map(|cell| cell.split(' ').count());
        let first = words.next();
        column.most(has_separator)
            || column.most(|cell| cell.contains(' '))
                && names.len() == 2
                && words.any(|n| Some(n) != first)
    };
    let mut series = outline.series();
    let are_words = series.first().map(|&at| outline.column(at).is_words());
    series.retain(|&at| names.contains(&at) && Some(outline.column(at).is_words()) == are_words);
    let is_ragged = outline.width() > outline.headings.len()
        || series.len() > 2
        || series
            .last()
            .is_some_and(|&last| outline.column(last).cells().count() < outline.rows.len());
    let is_named = !outline.column(first).repeats() || series.contains(&first);
    if is_named && (is_ragged || names[1..].iter().any(is_split)) {
        let name = format!(" --hyperedge-column {}", shell_word(&outline.label(first)));
        let name = if is_evident { "" } else { &name };
        return format!("If a row is a whole hyperedge, pass --format groups{name}");
    }
    // The likeliest two columns are twins, then share names, then hold words, then come first.
    let pairs =
        names.iter().enumerate().flat_map(|(at, &a)| names[at + 1..].iter().map(move |&b| [a, b]));
    let likelihood = |&[a, b]: &[usize; 2]| {
        let (x, y) = (outline.column(a), outline.column(b));
        let are_words = x.is_words() && y.is_words();

        let usual = usize::from(is_usual(heading(a))) + usize::from(is_usual(heading(b)));
        let are_twins = are_twins(heading(a), heading(b));
        (
            are_twins && are_words,
            are_twins,
            are_words && x.shares_with(y),
            usual,
            are_words,
            [!a, !b],
        )
    };
    match pairs.max_by_key(likelihood) {
        Some([a, b]) if are_twins(heading(a), heading(b)) => pair(outline, [a, b]),
        Some([a, b]) if is_among(heading(a), VERTEX) || is_among(heading(b), HYPEREDGE) => {
            pins(outline, [b, a])
        }
        Some([a, b]) if is_among(heading(a), HYPEREDGE) || is_among(heading(b), VERTEX) => {
            pins(outline, [a, b])
        }
        Some(columns) => for_two(outline, columns),
        None => "A hypergraph needs two columns of names, or one of lists".into(),
    }
}

/// The advice for a table without a header. It may be `lines` only if `may_be_lines`.
pub(super) fn for_rows(outline: &Outline, may_be_lines: bool) -> String {
    let first = outline.column(0);
    let recurs = (1..outline.width().min(COLUMNS)).any(|at| first.shares_with(outline.column(at)));
    let is_listed = outline.column(1).most(has_separator);
    let is_full = outline.column(1).cells().count() == outline.rows.len();
    let groups = "If a row is a hyperedge with its name first, pass --format groups";
    match outline.width() {
        2 if is_listed => groups.into(),
        2 if is_full => for_two(outline, [0, 1]),
        _ if !may_be_lines => {
            "Name the columns with --pair-columns, or with --hyperedge-column and --vertex-column"
                .into()
        }
        3.. if first.repeats() && !recurs && outline.even_width().is_some() => {
            pins(outline, [0, 1]) + OR_LINES
        }
        2.. if !first.repeats() && !recurs => format!("{groups}{OR_LINES}"),
        _ => OR_LINES[2..].into(),
    }
}

/// The advice for two columns of names, which are the ends of an edge if they share names.
pub(super) fn for_two(outline: &Outline, columns: [usize; 2]) -> String {
    let [a, b] = columns.map(|at| outline.column(at));
    let (pair, pins) = (pair(outline, columns), pins(outline, columns));
    match (a.shares_with(b), a.is_words() && b.is_words()) {
        (true, true) => pair,
        _ if !a.repeats() && !b.repeats() => pair,
        (false, true) if outline.has_header() => pins,
        (false, _) if a.repeats() => format!("{pins}. {pair}"),
        _ => format!("{pair}. {pins}"),
    }
}

pub(super) fn pair(outline: &Outline, columns: [usize; 2]) -> String {
    let flags = match columns {
        [0, 1] if !outline.has_header() => "--format edges".into(),
        _ => {
            format!("--pair-columns {}", shell_word(&columns.map(|at| outline.label(at)).join(",")))
        }
    };
    format!("If a row is an edge between two vertices, pass {flags}")
}

/// The advice for pins, whose hyperedge is in the first of `columns`.
pub(super) fn pins(outline: &Outline, [hyperedge, vertex]: [usize; 2]) -> String {
    let [holder, member] = [hyperedge, vertex].map(|at| outline.label(at));
    let called =
        |label: &str| if outline.has_header() { quoted(label) } else { format!("column {label}") };
    let is_threshold = |&at: &usize| {
        ![hyperedge, vertex].contains(&at) && may_be_threshold(outline, at, hyperedge)
    };
    let mut others = Vec::from_iter(0..outline.headings.len().min(COLUMNS));
    others.retain(|&at| at != hyperedge && at != vertex && !outline.is_margin(at));
    let condition =
        outline.test_of_zeros(&others).filter(|_| others.iter().all(|at| !is_threshold(at)));
    let condition = condition.map(|(_, test)| format!(" --where {test}")).unwrap_or_default();
    let swapped = match outline.has_header() {
        true => String::new(),
        false => format!(
            ". If it is the other way round, pass --hyperedge-column {member} --vertex-column {holder}"
        ),
    };
    let threshold = (0..outline.width().min(COLUMNS)).find(is_threshold).map(|at| {
        let label = outline.label(at);
        format!(" (and --threshold-column {} if that is its threshold)", shell_word(&label))
    });
    format!(
        "If {} names a hyperedge and {} one of its vertices, pass --hyperedge-column {} --vertex-column {}{condition}{}{swapped}",
        called(&holder),
        called(&member),
        shell_word(&holder),
        shell_word(&member),
        threshold.unwrap_or_default(),
    )
}

/// Whether `column` has whole numbers, one for each name in the column `hyperedge`.
fn may_be_threshold(outline: &Outline, column: usize, hyperedge: usize) -> bool {
    let mut seen = FxHashMap::default();
    let mut given = outline
        .rows
        .iter()
        .map(|row| (row.cell(hyperedge), row.cell(column)))
        .filter(|(_, cell)| !cell.is_empty());
    !outline.is_margin(column)
        && outline.column(column).all(|cell| cell.trim_end_matches(".0").parse::<u32>().is_ok())
        && given.all(|(name, cell)| *seen.entry(name).or_insert(cell) == cell)
}
