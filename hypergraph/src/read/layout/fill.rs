//! The one loop over the rows of a table.

use crate::read::Fault;
use crate::read::container::{Request, Row, Table};
use crate::read::named::Builder;

/// Has `read` add each row that is not blank to `builder`, and counts those rows. `read` keeps
/// nothing between rows, so runs of them could be read side by side.
pub(in crate::read) fn fill(
    table: &dyn Table,
    request: Request,
    builder: &mut Builder,
    read: impl Fn(&Row, &mut Builder) -> Result<(), Fault> + Sync,
) -> Result<u64, Fault> {
    let (mut row, mut count) = (Row::default(), 0);
    for mut run in table.runs(request)? {
        while run.next(&mut row, builder.context)? {
            if !row.is_blank() {
                read(&row, builder).map_err(|fault| fault.on_line(row.place))?;
                count += 1;
            }
        }
    }
    Ok(count)
}
