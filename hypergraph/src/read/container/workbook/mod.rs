//! A table in a workbook: one sheet of an xlsx or ods file.

mod ods;
mod sheet;
mod xlsx;

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::contain::{self, contain};
use crate::limits;
use crate::name::quoted;
use crate::read::text::Held;
use crate::read::{Context, Fault};
use sheet::Sheet;

const FILE: &str = "workbook";
/// The most memory that the parsers take for a byte of XML, other than of a sheet's cells.
const PARSING: u64 = 4;
/// The percentage of the reading at which the XML has been parsed.
const PARSED: u64 = 95;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// The sheets of a workbook, as they are found.
struct Sheets<'a> {
    context: &'a mut Context,
    /// The bytes that a sheet may grow to.
    most_bytes: u64,
    names: Vec<String>,
    /// Those that were wanted and are not empty.
    read: Vec<Sheet>,
}

/// The sheet that the options name, or else the only one that shows any cells.
pub(super) fn open(file: &Held, context: &mut Context) -> Result<Sheet, Fault> {
    let file = file.as_ref();
    let most_bytes = limits::expansion_of(file.len() as u64);
    let mut archive = ZipArchive::new(Cursor::new(file)).map_err(damaged)?;
    let mut parsing = context.memory.loan();
    parsing.raise_to(PARSING * unpacked_size(&mut archive, most_bytes)?, "the workbook")?;
    let mut sheets = Sheets { context, most_bytes, names: Vec::new(), read: Vec::new() };
    let has = |name| archive.index_for_name(name).is_some();
    if has("xl/workbook.bin") {
        return Err(Fault::new("this is a binary workbook (xlsb): save it as xlsx"));
    } else if has("content.xml") {
        ods::read(&mut archive, &mut sheets)?;
    } else {
        parsing.add(xlsx::memory_of_styles(&mut archive)?, "the workbook")?;
        contain(FILE, || xlsx::read(file, &mut sheets))?;
    }
    let sheet = sheets.the_one()?;
    context.meter.begin(PARSED..100, sheet.last_row());
    Ok(sheet)
}

/// The bytes of all files in `archive`. They are unpacked, since their headers may lie, and since
/// a parser that stops before the end of one never gets to its checksum.
fn unpacked_size(archive: &mut Archive, most: u64) -> Result<u64, Fault> {
    let mut size = 0;
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(damaged)?;
        size += io::copy(&mut file.take(most + 1 - size), &mut io::sink()).map_err(damaged)?;
        if size > most {
            return Err(too_large());
        }
    }
    Ok(size)
}

impl Sheets<'_> {
    /// Notes the sheet called `name`, and gives one to fill if it is wanted.
    fn find(&mut self, name: &str, is_hidden: bool) -> Option<Sheet> {
        self.names.push(name.into());
        let is_wanted = match &self.context.options.sheet {
            Some(wanted) => wanted.to_lowercase() == name.to_lowercase(),
            None => !is_hidden,
        };
        is_wanted.then(|| Sheet::new(name, self.most_bytes))
    }

    fn keep(&mut self, mut sheet: Sheet) -> Result<(), Fault> {
        sheet.finish(&mut self.context.memory)?;
        self.read.extend(Some(sheet).filter(|sheet| !sheet.is_empty()));
        Ok(())
    }

    fn the_one(mut self) -> Result<Sheet, Fault> {
        let list = |names: &mut dyn Iterator<Item = &String>| {
            names.take(20).map(|name| quoted(name)).collect::<Vec<_>>().join(", ")
        };
        let cause = match (self.read.len(), &self.context.options.sheet) {
            (1, _) => return Ok(self.read.remove(0)),
            (0, Some(wanted)) => format!(
                "--sheet {} names no sheet that has cells. The sheets are {}",
                quoted(wanted),
                list(&mut self.names.iter())
            ),
            (0, None) => "no sheet of the workbook shows any cells".into(),
            _ => format!(
                "the workbook has several sheets: pass --sheet with one of {}",
                list(&mut self.read.iter().map(|sheet| &sheet.name))
            ),
        };
        Err(Fault::new(cause))
    }
}

fn too_large() -> Fault {
    Fault::new(format!(
        "the workbook unpacks to over {} times its size, the limit; if that is right, save the \
         sheet as CSV",
        limits::EXPANSION
    ))
}

fn damaged(cause: impl ToString) -> Fault {
    contain::damaged(FILE, cause)
}
