//! OR-Library's set covers. A column is a vertex that weighs its cost, and a row is a hyperedge,
//! so the complement of a set is a cover.
//!
//! The header is `ROWS COLUMNS` in both layouts, and a line may break anywhere. So only the counts
//! within the file tell which layout it has.

use super::stream::Stream;
use super::words::Word;
use crate::read::pins::Pins;
use crate::read::text::Lines;
use crate::read::weights::Weights;
use crate::read::{Context, Fault};
use crate::{Hypergraph, Vertices};

/// The lists that the start of a longer file must hold, to count as proof.
const ENOUGH_LISTS: usize = 4;

#[derive(Clone, Copy)]
enum Layout {
    /// All the costs, then for each row a count and its columns, as in `scp41`.
    ByRows,
    /// For each column its cost, a count and its rows, as in `rail507`.
    ByColumns,
}

const LAYOUTS: [Layout; 2] = [Layout::ByRows, Layout::ByColumns];

enum Item<'a> {
    Cost {
        column: u32,
        cost: &'a str,
    },
    /// The row or column `owner`, with the columns or rows that it lists.
    List {
        owner: u32,
        members: &'a mut [u32],
        starts_line: bool,
    },
}

pub(in crate::read) fn read(lines: Lines, context: &mut Context) -> Result<Hypergraph, Fault> {
    context.expect_hyperedge_weights(false)?;
    let text = lines.into_text(context)?;
    let layout = layout_of(text.as_bytes())?;
    let (mut pins, mut weights) = (Pins::default(), Weights::new(context));
    let mut words = Stream::new(text.as_bytes());
    words.meter = context.meter.clone();
    let (rows, columns) = walk(layout, &mut words, |item| match item {
        Item::Cost { column, cost } => weights.set(column, cost, context),
        Item::List { owner, members, .. } => members.iter().try_for_each(|&member| match layout {
            Layout::ByRows => pins.push(owner, member, context),
            Layout::ByColumns => pins.push(member, owner, context),
        }),
    })
    .map_err(|fault| fault.on_line(words.line()))?;
    let rule = context.rule();
    Ok(Hypergraph {
        vertices: weights.weigh(Vertices::numbered(columns), |vertex| vertex, context)?,
        batches: pins.group(rows, |_, size| rule.threshold(size, 0), context)?,
    })
}

/// Whether `head`, which is whole lines, is a set cover or, unless it `is_whole`, the start of one.
/// No sound hMETIS file and no list of edges is one.
pub(in crate::read) fn proves(head: &[u8], is_whole: bool) -> bool {
    let mut words = Stream::new(head);
    let mut lines = std::iter::from_fn(|| words.next_line());
    let Some(Ok(rows)) = lines.next().map(|mut header| header.hyperedge_count()) else {
        return false;
    };
    let widths: Vec<usize> = lines.map(Iterator::count).collect();
    if is_whole && widths.len() == rows as usize || widths.iter().all(|&width| width == 2) {
        return false;
    }
    LAYOUTS.into_iter().any(|layout| {
        let trial = Trial::of(layout, head);
        trial.is_tidy
            && if is_whole {
                trial.fault.is_none()
            } else {
                trial.has_ended && trial.lists >= ENOUGH_LISTS
            }
    })
}

/// The layout whose counts add up, else the fault of the one that holds for longer.
fn layout_of(text: &[u8]) -> Result<Layout, Fault> {
    let [by_rows, by_columns] = LAYOUTS.map(|layout| Trial::of(layout, text));
    let rows_hold_longer = (by_rows.is_tidy, by_rows.line) >= (by_columns.is_tidy, by_columns.line);
    match (by_rows.fault, by_columns.fault) {
        (None, Some(_)) => Ok(Layout::ByRows),
        (Some(_), None) => Ok(Layout::ByColumns),
        (Some(fault), Some(_)) if rows_hold_longer => Err(fault),
        (Some(_), Some(fault)) => Err(fault),
        (None, None) if by_columns.is_tidy && !by_rows.is_tidy => Ok(Layout::ByColumns),
        (None, None) if by_rows.is_tidy && !by_columns.is_tidy || by_rows.pins == 0 => {
            Ok(Layout::ByRows)
        }
        (None, None) => Err(Fault::new(
            "the numbers fit a set cover both by rows and by columns: put all the costs on one \
             line and each row on its own, or each column on its own line",
        )),
    }
}

/// How far a text fits a layout.
struct Trial {
    fault: Option<Fault>,
    /// The line that it got to, and whether it used every word.
    line: u64,
    has_ended: bool,
    lists: usize,
    pins: usize,
    /// Whether each row or column starts a line, and lists none of its members twice.
    is_tidy: bool,
}

impl Trial {
    fn of(layout: Layout, text: &[u8]) -> Self {
        let (mut words, mut lists, mut pins, mut is_tidy) = (Stream::new(text), 0, 0, true);
        let walked = walk(layout, &mut words, |item| {
            if let Item::List { members, starts_line, .. } = item {
                members.sort_unstable();
                is_tidy &= starts_line && members.is_sorted_by(|a, b| a < b);
                (lists, pins) = (lists + 1, pins + members.len());
            }
            Ok(())
        });
        let (line, has_ended) = (words.line(), words.has_ended());
        Self { fault: walked.err(), line, has_ended, lists, pins, is_tidy }
    }
}

/// Gives `visit` all that follows the header, and returns the numbers of rows and columns.
fn walk(
    layout: Layout,
    words: &mut Stream,
    mut visit: impl FnMut(Item) -> Result<(), Fault>,
) -> Result<(u32, u32), Fault> {
    let mut header = words.header("ROWS COLUMNS")?;
    let (rows, columns) = (header.hyperedge_count()?, header.vertex_count()?);
    header.end("the numbers of rows and columns")?;
    let mut members = Vec::new();
    let cost = |column, word| Word::number(word, "a cost").map(|cost| Item::Cost { column, cost });
    match layout {
        Layout::ByRows => {
            for column in 0..columns {
                visit(cost(column, words.expect("the cost of each column")?)?)?;
            }
            for owner in 0..rows {
                let starts_line = words.is_between_lines();
                read_list(words, ("column", "columns", columns), &mut members)?;
                visit(Item::List { owner, members: &mut members, starts_line })?;
            }
        }
        Layout::ByColumns => {
            for owner in 0..columns {
                let starts_line = words.is_between_lines();
                visit(cost(owner, words.expect("the last of the header's columns")?)?)?;
                read_list(words, ("row", "rows", rows), &mut members)?;
                visit(Item::List { owner, members: &mut members, starts_line })?;
            }
        }
    }
    words.end(&format!("the header's {rows} rows and {columns} columns")).map(|()| (rows, columns))
}

/// Fills `members` from a length and as many numbers, each of `one` among `count` of `many`.
fn read_list(
    words: &mut Stream,
    (one, many, count): (&str, &str, u32),
    members: &mut Vec<u32>,
) -> Result<(), Fault> {
    const REST: &str = "all that the header promises";
    let word = words.expect(REST)?;
    let length = word.integer().filter(|&length| length <= count.into());
    members.clear();
    for _ in
        0..length.ok_or_else(|| word.unexpected(&format!("a count of up to {count} {many}")))?
    {
        members.push(words.expect(REST)?.index(one, many, count)?);
    }
    Ok(())
}
