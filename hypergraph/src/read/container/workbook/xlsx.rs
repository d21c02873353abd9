//! Excel's workbooks, cell by cell. calamine's ranges would hold every empty cell too.

use std::io::{BufReader, Cursor};

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Style, Xlsx};
use quick_xml::events::Event;

use super::sheet::{Sheet, Value};
use super::{Archive, PARSED, Sheets, damaged};
use crate::read::progress::LOADED;
use crate::read::{Context, Fault};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn read(file: &[u8], sheets: &mut Sheets) -> Result<(), Fault> {
    let mut workbook = Xlsx::new(Cursor::new(file)).map_err(damaged)?;
    let tabs = workbook.sheets_metadata().to_vec();
    if tabs.is_empty() {
        return Err(Fault::new("this is an Office document, but no workbook"));
    }
    for tab in tabs.iter().filter(|tab| tab.typ == SheetType::WorkSheet) {
        if let Some(mut sheet) = sheets.find(&tab.name, tab.visible != SheetVisible::Visible) {
            read_cells(&mut workbook, &mut sheet, sheets.context)?;
            for range in workbook.merge_cells_by_sheet_name(&tab.name).map_err(damaged)? {
                sheet.merge(range.start, range.end.0);
            }
            sheets.keep(sheet)?;
        }
    }
    Ok(())
}

/// The most that calamine takes for the styles, each of which gets a copy of its font and format.
pub(super) fn memory_of_styles(archive: &mut Archive) -> Result<usize, Fault> {
    let (mut tags, mut longest, mut buffer) = (0usize, 0, Vec::new());
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(damaged)?;
        if !file.name_raw().to_ascii_lowercase().ends_with(b"styles.xml") {
            continue;
        }
        let mut xml = quick_xml::Reader::from_reader(BufReader::new(file));
        loop {
            buffer.clear();
            match xml.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Eof => break,
                Event::Start(tag) | Event::Empty(tag)
                    if tag.local_name().as_ref() != "styleSheet" =>
                {
                    (tags, longest) = (tags + 1, longest.max(tag.len()));
                }
                _ => {}
            }
        }
    }
    Ok(tags.saturating_mul(2 * (size_of::<Style>() + longest)))
}

fn read_cells(
    workbook: &mut Workbook,
    sheet: &mut Sheet,
    context: &mut Context,
) -> Result<(), Fault> {
    let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
    let mut has_gaps = false;
    context.meter.begin(LOADED..PARSED, cells.dimensions().end.0.into());
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
        context.meter.pass(cell.get_position().0.into());
        let shown;
        let value = match cell.get_value() {
            DataRef::Empty => {
                has_gaps = true;
                continue;
            }
            DataRef::Int(number) => number_in(*number as f64, cells.styles().get(style)),
            DataRef::Float(number) => number_in(*number, cells.styles().get(style)),
            DataRef::SharedString(text) => Value::Text(text),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                Value::Text(text)
            }
            DataRef::Bool(truth) => Value::Text(if *truth { "TRUE" } else { "FALSE" }),
            DataRef::DateTime(moment) => {
                shown = iso(moment);
                Value::Text(&shown)
            }
            DataRef::Error(_) => Value::Error,
        };
        sheet.set(cell.get_position(), &value, context)?;
    }
    drop(cells);
    // One pass gives either styles or formulas, and a formula without a value passes for a gap.
    let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
    while has_gaps && let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            sheet.set(cell.pos, &Value::Pending, context)?;
        }
    }
    Ok(())
}

/// Of a number's format, only leading zeros and a percent sign change what it stands for.
fn number_in(number: f64, style: Option<&Style>) -> Value<'static> {
    let format = style.and_then(|style| style.number_format.as_ref());
    match format.map_or("", |format| &format.format_code) {
        code if code.ends_with('%') && !code.ends_with("\\%") => Value::Share(number),
        code if code.len() <= 32 && code.bytes().all(|digit| digit == b'0') => {
            Value::Number(number, code.len())
        }
        _ => Value::Number(number, 0),
    }
}

fn iso(moment: &ExcelDateTime) -> String {
    if moment.is_duration() || moment.as_f64() < 1.0 {
        let seconds = (moment.as_f64() * 86_400.0).round() as i64;
        return format!("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    match moment.to_ymd_hms_milli() {
        (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, second, _) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
    }
}
