//! The layout `edges`: a graph, one pair a row.

use std::cell::RefCell;
use std::sync::OnceLock;

use super::rows::DataRows;
use super::thousands::check_thousands;
use crate::name::{quoted, shell_word};
use crate::read::cell::{given, number};
use crate::read::container::{Kind, Row};
use crate::read::context::HAS_NO_THRESHOLD;
use crate::read::named::{Builder, Recorder};
use crate::read::outline::Outline;
use crate::read::outline::headings::{self, Ends, ROW_WEIGHT, THRESHOLD};
use crate::read::{Condition, Context, Fault, Loaded, graph};

struct Edges<'a> {
    rows: DataRows<'a>,
    outline: &'a Outline<'a>,
    ends: Ends,
    threshold: Option<usize>,
    weight: Option<usize>,
    /// Whether the ends are the first two columns for want of any other word.
    is_guess: bool,
    /// The places of the first such edges.
    first_with_threshold: OnceLock<u64>,
    first_without_threshold: OnceLock<u64>,
}

pub(super) fn read(outline: &Outline, context: &mut Context) -> Result<Loaded, Fault> {
    let edges = Edges::new(outline, context)?;
    let labels = edges
        .ends
        .each_ref()
        .map(|end| end.iter().map(|&column| outline.label(column)).collect::<Vec<_>>().join("+"));
    let weight = edges.weight.filter(|_| context.by_weights());
    context.columns = vec![format!("columns {} and {}", labels[0], labels[1])];
    context.columns.extend(outline.describe(&[("threshold", edges.threshold), ("weight", weight)]));
    let mut used = edges.ends.concat();
    if used.len() == 2 {
        context.name_columns.vertices = used.clone();
    }
    used.extend(edges.threshold.into_iter().chain(weight));
    if context.options.columns.weight.is_none() && needs_weight(outline, context) {
        let advice = "pass --weight-column";
        edges.rows.warn_of_weights(&outline.usual(ROW_WEIGHT), &used, advice, context);
    }
    let unused =
        if outline.has_header() { edges.rows.unused(&used) } else { Vec::from_iter(edges.weight) };
    if weight.is_none() {
        edges.rows.warn_of_zeros(&unused, "an edge", context);
    }
    if edges.is_guess && outline.may_start_with_header() {
        let pair = edges.ends.each_ref().map(|end| outline.rows[0].cell(end[0])).join(",");
        let advice = format!("pass --pair-columns {}", shell_word(&pair));
        context.warn(
            outline.place(),
            &format!("this is read as an edge; if it is a header, {advice}"),
        );
    }
    let mut builder = Builder::new(context);
    edges.rows.read(Some(&used), &mut builder, |row, passes, recorder| {
        edges.read(row, passes, recorder)
    })?;
    let mut loaded = builder.finish()?;
    if let Some(&without) = edges.first_without_threshold.get()
        && edges.first_with_threshold.get().is_some()
        && context.options.threshold.is_none()
    {
        context.warn(without, &format!("the edge {HAS_NO_THRESHOLD}"));
    }
    graph::drop_repeats(&mut loaded.hypergraph, context)?;
    Ok(loaded)
}

impl<'a> Edges<'a> {
    fn new(outline: &'a Outline, context: &Context) -> Result<Self, Fault> {
        let flags = &context.options.columns;
        let named = match &context.options.pair_columns {
            Some(pair) => Some(outline.ends(pair)?),
            None => headings::pair(&outline.headings),
        };
        let is_guess = named.is_none();
        let ends = named.map_or_else(|| first_two(outline), Ok)?;
        let is_end = |column: &usize| ends.iter().any(|end| end.contains(column));
        let mut others =
            (0..outline.width()).filter(|column| !is_end(column) && !outline.is_margin(*column));
        let third = others.next().filter(|_| !outline.has_header());
        let weights = outline.usual(ROW_WEIGHT);
        let weight = match &flags.weight {
            Some(name) => Some(outline.named("--weight-column", name)?),
            None => weights.first().copied().or(third),
        };
        let threshold = outline.pick("threshold", &flags.threshold, THRESHOLD, flags)?;
        let rows = DataRows::new(outline, weight, context)?.with_comments();
        Ok(Self {
            rows,
            outline,
            ends,
            threshold,
            weight,
            is_guess,
            first_with_threshold: OnceLock::new(),
            first_without_threshold: OnceLock::new(),
        })
    }

    #[inline]
    fn read(&self, row: &Row, passes: bool, recorder: &mut Recorder) -> Result<(), Fault> {
        self.rows.check_width(row, "edge")?;
        if self.is_guess && !self.outline.has_header() {
            self.warn_of_third_name(row, &mut recorder.context);
        }
        if self.ends.iter().flatten().any(|&column| row.kind(column) == Kind::List) {
            return Err(Fault::new("an end of the edge is a list: pass --format groups"));
        }
        if let [[a], [b]] = self.ends.each_ref().map(|end| &end[..]) {
            return self.add(
                [*a, *b].map(|column| self.rows.name(row, column)),
                row,
                passes,
                recorder,
            );
        }
        thread_local!(static JOINED: RefCell<[String; 2]> = RefCell::default());
        JOINED.with_borrow_mut(|joined| {
            for (name, end) in joined.iter_mut().zip(&self.ends) {
                name.clear();
                for part in
                    end.iter().map(|&column| self.rows.name(row, column)).filter(|p| !p.is_empty())
                {
                    name.extend([if name.is_empty() { "" } else { " " }, part]);
                }
            }
            self.add([&joined[0], &joined[1]], row, passes, recorder)
        })
    }

    #[inline]
    fn add(
        &self,
        ends: [&str; 2],
        row: &Row,
        passes: bool,
        recorder: &mut Recorder,
    ) -> Result<(), Fault> {
        match ends {
            ["", ""] => return Err(Fault::new("the row names neither end of an edge")),
            [only, ""] | ["", only] => {
                if row.len() == 1 && only.contains([' ', '\t', ',', ';']) {
                    return Err(Fault::new(format!(
                        "{} is not split as the other rows are",
                        quoted(only)
                    )));
                }
                recorder.context.warn(row.place, "a row with one name only adds its vertex");
                recorder.vertex(only)?;
            }
            [a, b] if passes && (a != b || recorder.context.keeps_loop(row.place)) => {
                let edge = recorder.unnamed_hyperedge();
                recorder.pin(edge, a)?;
                if a != b {
                    recorder.pin(edge, b)?;
                }

                let weight = self.weight.filter(|_| recorder.context.by_weights());
                let threshold = row.optional(self.threshold);
                check_thousands(threshold, self.outline.table.delimiter())?;
                let first = given(threshold)
                    .map_or(&self.first_without_threshold, |_| &self.first_with_threshold);
                first.get_or_init(|| row.place);
                recorder.set_threshold(edge, threshold, row.optional(weight));
            }
            _ => ends.iter().try_for_each(|end| recorder.vertex(end).map(drop))?,
        }
        Ok(())
    }

    /// Without a header, a third name may be a third vertex, or the rest of a name with a blank.
    #[inline]
    fn warn_of_third_name(&self, row: &Row, context: &mut Context) {
        let third = row.cell(self.ends[1][0] + 1);
        if third.contains(char::is_alphabetic)
            && !third.starts_with(['#', '%', '{'])
            && number(third).is_none()
        {
            context.warn(row.place, "an edge has two ends, and the row's other names are not read");
        }
    }
}

/// Whether the edges' weight is read: for their thresholds, or by a condition that names no heading.
fn needs_weight(outline: &Outline, context: &Context) -> bool {
    let is_unnamed = |test: &Condition| outline.named("--where", test.column()).is_err();
    context.by_weights() || context.options.conditions.iter().any(is_unnamed)
}

/// The first two columns that hold names.
fn first_two(outline: &Outline) -> Result<Ends, Fault> {
    let holds_names =
        |&column: &usize| !outline.is_margin(column) && !outline.column(column).is_sign();
    let mut columns = (0..outline.width()).filter(holds_names);
    match [columns.next(), columns.next()] {
        _ if outline.rows.is_empty() => Ok([vec![0], vec![1]]),
        [Some(a), Some(b)] => {
            let is_score = |&column: &usize| outline.column(column).is_decimals();
            if is_score(&a) != is_score(&b) && columns.any(|column| !is_score(&column)) {
                return Err(outline.fault(
                    "one of the first two columns holds decimals: name the ends with --pair-columns",
                ));
            }
            Ok([vec![a], vec![b]])
        }
        _ => Err(outline.fault("an edge needs two columns")),
    }
}
