//! The steps from a source to a hypergraph: container, format, layout and meaning.

use super::container::{Container, Document};
use super::detect::{self, Name, Syntax};
use super::numeric::{self, Hmetis, Metis};
use super::outline::Outline;
use super::text::Lines;
use super::{Body, Context, Fault, Loaded, Source, layout, meaning, named};
use crate::{Data, Format};

/// Opens `source`, and reads all of it unless it can stream.
pub(super) fn open(source: Source, context: &mut Context) -> Result<(Format, Body), Fault> {
    let lines = match Container::open(source, context)? {
        Container::Text(lines) => lines,
        Container::Table(table) => return cells(Outline::of_table(table, context)?, context),
    };
    match detect::syntax(&lines, context)? {
        Syntax::Own(format) => own(format, lines, context).map(|body| (format, body)),
        Syntax::Json => {
            let text = lines.into_text(context)?;
            match detect::json(&text, context)? {
                Some(document) => cells(Outline::of_document(document, context)?, context),
                None => loaded(Format::Hif, context, |context| named::hif(text, context)),
            }
        }
        Syntax::YamlTable => {
            let document = Document::of_yaml(&lines.into_text(context)?, context)?;
            cells(Outline::of_document(document, context)?, context)
        }
        Syntax::Table(name) => {
            let text = lines.into_text(context)?;
            let mut outline = Outline::of_text(&text, context)?;
            match detect::layout(&mut outline, name, context)? {
                Format::Lines => {
                    loaded(Format::Lines, context, |context| layout::lines(&text, context))
                }
                format => loaded(format, context, |context| layout::read(format, outline, context)),
            }
        }
    }
}

/// Reads `data`, which needs no unpacking.
pub(super) fn data(data: &Data, context: &mut Context) -> Result<(Format, Body), Fault> {
    meaning::check_data(data, &context.options)?;
    match data {
        Data::Table(columns) => cells(Outline::of_table(Box::new(&columns[..]), context)?, context),
        Data::Lists(lists) => {
            let format = if lists.are_edges { Format::Edges } else { Format::Groups };
            loaded(format, context, |context| named::lists(lists, context))
        }
        Data::Matrix(matrix) => loaded(Format::Matrix, context, |context| {
            numeric::sparse(matrix, context).map(Loaded::from)
        }),
    }
}

/// Reads a table that is not text.
fn cells(mut outline: Outline, context: &mut Context) -> Result<(Format, Body), Fault> {
    let format = detect::layout(&mut outline, Name::Table, context)?;
    if !format.is_layout() {
        return Err(Fault::new(format!(
            "--format {format} is for text, and this is a table: its layouts are csv, edges, groups and matrix"
        )));
    }
    // Rows of cells are `lines` only in that none of the cells is the row's name.
    let shown = if format == Format::Lines { Format::Groups } else { format };
    loaded(shown, context, |context| layout::read(format, outline, context))
}

/// Opens a text in a format with a grammar of its own.
fn own(format: Format, lines: Lines, context: &mut Context) -> Result<Body, Fault> {
    let open = |context: &mut Context| {
        Ok(match format {
            Format::Hmetis | Format::Pace => Body::Hmetis(Hmetis::open(lines, format, context)?),
            Format::Metis => Body::Metis(Metis::open(lines, context)?),
            Format::Dimacs => Body::Loaded(numeric::dimacs(lines, context)?.into()),
            Format::Mtx => Body::Loaded(numeric::matrix_market(lines, context)?.into()),
            Format::Orlib => Body::Loaded(numeric::orlib(lines, context)?.into()),
            Format::Patoh => Body::Loaded(numeric::patoh(lines, context)?.into()),
            Format::Hif => Body::Loaded(named::hif(lines.into_text(context)?, context)?),
            Format::Yaml => {
                let text = lines.into_text(context)?;
                let explain = |fault, context: &Context| {
                    detect::refusal_of_yaml(&text, context).unwrap_or(fault)
                };
                Body::Loaded(named::yaml(&text, context).map_err(|fault| explain(fault, context))?)
            }
            _ => Body::Loaded(layout::lines(&lines.into_text(context)?, context)?),
        })
    };
    if matches!(format, Format::Hmetis | Format::Pace | Format::Metis)
        && meaning::is_plain(&context.options)
    {
        meaning::settle(format, context)?;
        return open(context);
    }
    meaning::read(format, context, |context| open(context)?.load(context)).map(Body::Loaded)
}

fn loaded(
    format: Format,
    context: &mut Context,
    read: impl FnOnce(&mut Context) -> Result<Loaded, Fault>,
) -> Result<(Format, Body), Fault> {
    meaning::read(format, context, read).map(|loaded| (format, Body::Loaded(loaded)))
}
