//! What the rows of a table stand for: a pin, an edge, a hyperedge, or a row of a matrix.

mod edges;
mod fill;
mod groups;
mod lines;
mod matrix;
mod members;
mod owner;
mod pins;
mod rows;
mod thousands;

pub(super) use lines::read as lines;

use super::outline::Outline;
use super::{Context, Fault, Loaded};
use crate::Format;

/// Reads the table of `outline` in the layout `format`.
pub(super) fn read(
    format: Format,
    mut outline: Outline,
    context: &mut Context,
) -> Result<Loaded, Fault> {
    if format != Format::Matrix {
        outline.expect_header(&context.options);
    }
    if outline.doubts_header {
        context
            .warn(outline.place(), "this is read as the header; if it is none, put one above it");
    }
    if format == Format::Csv {
        outline.skip_title();
    }
    match format {
        Format::Edges => edges::read(&outline, context),
        Format::Groups => groups::read(&outline, true, context),
        Format::Lines => groups::read(&outline, false, context),
        Format::Matrix => matrix::read(&outline, context),
        _ => pins::read(&outline, context),
    }
}
