//! Matrix Market: a row is a hyperedge, a column a vertex, and an entry that is not zero a pin.

use super::words::{Words, header, miscount, passes};
use crate::name::quoted;
use crate::read::context::ZERO_ENTRY;
use crate::read::pins::Pins;
use crate::read::text::Lines;
use crate::read::weights::Weights;
use crate::read::{Context, Fault};
use crate::{Hypergraph, Vertices, limits};

/// What the first line says.
struct Banner {
    /// Whether every entry is listed, column by column and without its place.
    dense: bool,
    /// The numbers in an entry's value.
    parts: usize,
    storage: Storage,
}

#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Whole,
    /// One triangle stands for both.
    Triangle,
    /// The same, with a diagonal of zeros that is left out.
    StrictTriangle,
}

pub(in crate::read) fn read(mut lines: Lines, context: &mut Context) -> Result<Hypergraph, Fault> {
    context.expect_hyperedge_weights(false)?;
    let banner = Banner::read(&mut lines)?;
    let mut words = header(&mut lines, "ROWS COLUMNS ENTRIES")?;
    let (rows, columns) = (words.hyperedge_count()?, words.vertex_count()?);
    if banner.storage != Storage::Whole && rows != columns {
        return Err(Fault::at(
            words.line,
            format!("a symmetric matrix is square, not {rows} by {columns}"),
        ));
    }
    let promised = if banner.dense {
        banner.dense_entries(rows, columns)
    } else {
        words.count_of("entries", limits::PINS)?
    };
    words.end("the matrix's size")?;

    let mut dense_places = (0..columns)
        .flat_map(|column| (banner.first_row(column)..rows).map(move |row| (row, column)));
    let (mut pins, mut found) = (Pins::default(), 0);
    while let Some(line) = lines.find(|line| line.has_words())? {
        if found == promised {
            return Err(Fault::at(
                line.number,
                format!("the file goes on after the header's {promised} entries"),
            ));
        }
        found += 1;
        let mut words = line.words();
        let (row, column) = match banner.dense.then(|| dense_places.next()).flatten() {
            Some(place) => place,
            None => (
                words.expect("the row")?.index("row", "rows", rows)?,
                words.expect("the column")?.index("column", "columns", columns)?,
            ),
        };
        let value = words.clone().next().filter(|_| banner.parts == 1);
        let is_nonzero = banner.is_nonzero(words)?;
        let is_tested = !context.options.conditions.is_empty();
        let is_pin = if is_tested { passes(value, line.number, context)? } else { is_nonzero };
        if is_pin {
            pins.push(row, column, context)?;
            if banner.storage != Storage::Whole && row != column {
                pins.push(column, row, context)?;
            }
        } else if !banner.dense && !is_tested {
            context.warn(line.number, ZERO_ENTRY);
        }
    }
    if found < promised {
        return Err(miscount(promised, found, "entries"));
    }
    let vertices =
        Weights::new(context).weigh(Vertices::numbered(columns), |vertex| vertex, context)?;
    let rule = context.rule();
    Ok(Hypergraph {
        vertices,
        batches: pins.group(rows, |_, size| rule.threshold(size, 0), context)?,
    })
}

impl Banner {
    fn read(lines: &mut Lines) -> Result<Self, Fault> {
        let (line, text) = lines
            .find(|line| !line.is_blank())?
            .map_or((1, &[][..]), |line| (line.number, line.text));
        let text = String::from_utf8_lossy(&text[..text.len().min(1024)]).to_ascii_lowercase();
        let words: Vec<&str> = text.split_whitespace().collect();
        let ["%%matrixmarket" | "%matrixmarket", "matrix", layout, field, symmetry] = words[..]
        else {
            return Err(Fault::at(
                line,
                "expected a banner such as `%%MatrixMarket matrix coordinate pattern general`",
            ));
        };
        let unknown = |word, known| {
            Err(Fault::at(line, format!("expected {known}, but found {}", quoted(word))))
        };
        let dense = match layout {
            "coordinate" => false,
            "array" => true,
            _ => return unknown(layout, "coordinate or array"),
        };
        let parts = match field {
            "pattern" if !dense => 0,
            "real" | "double" | "integer" | "unsigned-integer" => 1,
            "complex" => 2,
            _ => return unknown(field, "real, integer, complex, or pattern with coordinates"),
        };
        let storage = match symmetry {
            "general" => Storage::Whole,
            "symmetric" | "hermitian" => Storage::Triangle,
            "skew-symmetric" => Storage::StrictTriangle,
            _ => return unknown(symmetry, "general, symmetric, skew-symmetric or hermitian"),
        };
        Ok(Self { dense, parts, storage })
    }

    /// The first row that a dense matrix lists of `column`.
    fn first_row(&self, column: u32) -> u32 {
        match self.storage {
            Storage::Whole => 0,
            Storage::Triangle => column,
            Storage::StrictTriangle => column + 1,
        }
    }

    fn dense_entries(&self, rows: u32, columns: u32) -> u64 {
        let (rows, columns) = (u64::from(rows), u64::from(columns));
        match self.storage {
            Storage::Whole => rows * columns,
            Storage::Triangle => rows * (rows + 1) / 2,
            Storage::StrictTriangle => rows * rows.saturating_sub(1) / 2,
        }
    }

    /// Whether the entry whose value is `words` is not zero.
    fn is_nonzero(&self, mut words: Words) -> Result<bool, Fault> {
        let mut is_pin = self.parts == 0;
        for _ in 0..self.parts {
            is_pin |=
                words.expect("the entry's value")?.number("the entry's value")?.parse() != Ok(0.0);
        }
        words.end("the entry").map(|()| is_pin)
    }
}
