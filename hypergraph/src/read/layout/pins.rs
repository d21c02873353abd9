//! The layout `csv`: one pin a row.

use super::rows::DataRows;
use super::thousands::check_thousands;
use crate::read::container::{Kind, Row};
use crate::read::context::THRESHOLDS_ARE_LOST;
use crate::read::named::{Builder, Recorder};
use crate::read::outline::Outline;
use crate::read::outline::headings::{
    HYPEREDGE, HYPEREDGE_WEIGHT, THRESHOLD, VERTEX, VERTEX_WEIGHT, key,
};
use crate::read::{Context, Fault, Loaded, NameColumns};

/// The columns, counted from zero.
struct Pins<'a> {
    rows: DataRows<'a>,
    delimiter: Option<char>,
    hyperedge: usize,
    vertex: usize,
    threshold: Option<usize>,
    vertex_weight: Option<usize>,
    hyperedge_weight: Option<usize>,
}

pub(super) fn read(outline: &Outline, context: &mut Context) -> Result<Loaded, Fault> {
    let pins = Pins::new(outline, context)?;
    let roles = [
        ("hyperedge", Some(pins.hyperedge)),
        ("vertex", Some(pins.vertex)),
        ("threshold", pins.threshold),
        ("weight", pins.vertex_weight),
        ("hyperedge weight", pins.hyperedge_weight),
    ];
    context.columns = outline.describe(&roles);
    context.name_columns = NameColumns::of(Some(pins.hyperedge), vec![pins.vertex], false);
    let used: Vec<usize> = roles.iter().filter_map(|&(_, column)| column).collect();
    let advice = "give the first another heading";
    pins.rows.warn_of_weights(&outline.usual(HYPEREDGE_WEIGHT), &used, advice, context);
    let unused = pins.rows.unused(&used);
    pins.rows.warn_of_zeros(&unused, "a pin", context);
    if pins.threshold.is_none() {
        pins.rows.warn_of_thresholds(&unused, context);
    }
    let mut builder = Builder::new(context);
    pins.rows.read(Some(&used), &mut builder, |row, passes, recorder| {
        pins.read(row, passes, recorder)
    })?;
    builder.warn_of_missing_threshold();
    builder.finish()
}

impl<'a> Pins<'a> {
    fn new(outline: &'a Outline, context: &Context) -> Result<Self, Fault> {
        let (options, flags) = (&context.options, &context.options.columns);
        let (Some(hyperedge), Some(vertex)) = (
            outline.pick("hyperedge", &flags.hyperedge, HYPEREDGE, flags)?,
            outline.pick("vertex", &flags.vertex, VERTEX, flags)?,
        ) else {
            return Err(outline.fault(
                "cannot tell the columns apart: name them with --hyperedge-column, --vertex-column \
                 and any --threshold-column",
            ));
        };
        let mut pins = Self {
            rows: DataRows::new(outline, None, context)?,
            delimiter: outline.table.delimiter(),
            hyperedge,
            vertex,
            threshold: outline.pick("threshold", &flags.threshold, THRESHOLD, flags)?,
            vertex_weight: outline.pick("weight", &flags.weight, VERTEX_WEIGHT, flags)?,
            hyperedge_weight: outline.usual(HYPEREDGE_WEIGHT).first().copied(),
        };
        if options.transpose {
            if pins.threshold.is_some() && flags.threshold.is_none() && options.threshold.is_none()
            {
                return Err(Fault::new(THRESHOLDS_ARE_LOST));
            }
            (pins.hyperedge, pins.vertex) = (vertex, hyperedge);
            // A weight that is not said to be the vertex's goes to whatever is chosen.
            let is_plain = |&column: &usize| {
                flags.weight.is_some() || key(&outline.headings[column]) == "weight"
            };
            if !pins.vertex_weight.as_ref().is_some_and(is_plain) {
                std::mem::swap(&mut pins.vertex_weight, &mut pins.hyperedge_weight);
            }
        }
        if context.by_weights() && pins.hyperedge_weight.is_none() && !options.weighted {
            pins.hyperedge_weight = pins.vertex_weight.take();
        }
        Ok(pins)
    }

    /// A row that fails `--where` gives no pin, but all else.
    #[inline]
    fn read(&self, row: &Row, passes: bool, recorder: &mut Recorder) -> Result<(), Fault> {
        self.rows.check_width(row, "pin")?;
        if let Some(delimiter) =
            self.delimiter.filter(|_| row.len() <= self.hyperedge.max(self.vertex))
        {
            return Err(Fault::new(format!(
                "the row needs a hyperedge and a vertex, split by {delimiter:?}"
            )));
        }

        if row.kind(self.hyperedge) == Kind::List || row.kind(self.vertex) == Kind::List {
            return Err(Fault::new("the row has a list in place of a name: pass --format groups"));
        }
        let vertex = match (self.rows.name(row, self.hyperedge), self.rows.name(row, self.vertex)) {
            ("", "") => return Err(Fault::new("the row names neither a hyperedge nor a vertex")),
            ("", vertex) => {
                recorder.context.warn(
                    row.place,
                    "a row without a hyperedge only adds its vertex; if it goes on from the row \
                     above, fill the column down",
                );
                recorder.vertex(vertex)?
            }
            (hyperedge, vertex) => {
                let (hyperedge, threshold) =
                    (recorder.hyperedge(hyperedge)?, row.optional(self.threshold));
                check_thousands(threshold, self.delimiter)?;
                recorder.set_threshold(hyperedge, threshold, row.optional(self.hyperedge_weight));
                if vertex.is_empty() {
                    recorder
                        .context
                        .warn(row.place, "a row without a vertex only adds its hyperedge");
                    return Ok(());
                }
                if passes { recorder.pin(hyperedge, vertex) } else { recorder.vertex(vertex) }?
            }
        };
        recorder.weigh_vertex(vertex, row.optional(self.vertex_weight));
        Ok(())
    }
}
