//! OpenDocument's workbooks.
//!
//! A cell or a row may say that it is repeated. calamine allocates every repeat unasked, so that a
//! file of a kilobyte takes gigabytes. So the XML is read here.

use std::collections::HashSet;
use std::io::{BufRead, BufReader};

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

use super::sheet::{Sheet, Value};
use super::{Archive, PARSED, Sheets, damaged};
use crate::limits;
use crate::read::Fault;
use crate::read::container::too_many_columns;
use crate::read::progress::LOADED;

pub(super) fn read(archive: &mut Archive, sheets: &mut Sheets) -> Result<(), Fault> {
    let content = archive.by_name("content.xml").map_err(damaged)?;
    let size = content.size();
    let mut xml = Xml::new(BufReader::new(sheets.context.meter.count(content, size)));
    sheets.context.meter.begin(LOADED..PARSED, size);
    let (mut style, mut hiding_styles, mut is_workbook) = (None, HashSet::new(), false);
    while let Some(tag) = xml.next_tag("office:document-content")? {
        match tag.name().as_ref() {
            "office:spreadsheet" => is_workbook = true,
            "style:style" => style = attribute(&tag, "style:name")?,
            "style:table-properties"
                if attribute(&tag, "table:display")?.as_deref() == Some("false") =>
            {
                hiding_styles.extend(style.take());
            }
            "table:table" if is_workbook => {
                let style = attribute(&tag, "table:style-name")?;
                let is_hidden = style.is_some_and(|style| hiding_styles.contains(&style));
                let name = attribute(&tag, "table:name")?.unwrap_or_default();
                match sheets.find(&name, is_hidden) {
                    Some(sheet) => read_sheet(&mut xml, sheet, sheets)?,
                    None => xml.skip(&tag)?,
                }
            }
            // The tables of links to other programs are no sheets.
            "table:dde-links" => xml.skip(&tag)?,
            _ => {}
        }
    }
    is_workbook.then_some(()).ok_or_else(|| Fault::new("this is an OpenDocument, but no workbook"))
}

fn read_sheet(
    xml: &mut Xml<impl BufRead>,
    mut sheet: Sheet,
    sheets: &mut Sheets,
) -> Result<(), Fault> {
    let (mut rows, mut columns) = (0..0, 0..0);
    let after =
        |end: u32, tag: &BytesStart, key| Ok::<_, Fault>(end..end.saturating_add(count(tag, key)?));
    while let Some(tag) = xml.next_tag("table:table")? {
        match tag.name().as_ref() {
            "table:table-row" => {
                (rows, columns) = (after(rows.end, &tag, "table:number-rows-repeated")?, 0..0);
            }
            "table:table-cell" | "table:covered-table-cell" => {
                columns = after(columns.end, &tag, "table:number-columns-repeated")?;
                let mut text = xml.paragraphs(&tag)?;
                let Some(value) = value_of(&tag, &mut text)? else { continue };
                if columns.end as usize > limits::COLUMNS {
                    return Err(too_many_columns());
                }
                for column in columns.clone() {
                    rows.clone()
                        .try_for_each(|row| sheet.set((row, column), &value, sheets.context))?;
                }
                let spanned = after(rows.start, &tag, "table:number-rows-spanned")?;
                sheet.merge((rows.start, columns.start), spanned.end - 1);
            }
            "table:shapes" => xml.skip(&tag)?,
            _ => {}
        }
    }
    sheets.keep(sheet)
}

/// What the cell that starts with `tag` and shows `text` holds, if anything.
fn value_of<'a>(
    tag: &BytesStart,
    text: &'a mut Option<String>,
) -> Result<Option<Value<'a>>, Fault> {
    let (is_worked_out, text) = (text.is_some(), text.get_or_insert_default());
    if attribute(tag, "calcext:value-type")?.as_deref() == Some("error") {
        return Ok(Some(Value::Error));
    }
    let number = || attribute(tag, "office:value")?.unwrap_or_default().parse().map_err(damaged);
    let exact = match attribute(tag, "office:value-type")?.as_deref() {
        Some("percentage") => return Ok(Some(Value::Share(number()?))),
        Some("float" | "currency") => {
            let is_padded = text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit());
            return Ok(Some(Value::Number(
                number()?,
                if is_padded { text.len().min(32) } else { 0 },
            )));
        }
        Some("date") => attribute(tag, "office:date-value")?
            .map(|moment| moment.trim_end_matches("T00:00:00").replace('T', " ")),
        Some("boolean") => {
            attribute(tag, "office:boolean-value")?.map(|truth| truth.to_uppercase())
        }
        Some("time") if text.is_empty() => attribute(tag, "office:time-value")?,
        Some(_) => attribute(tag, "office:string-value")?,
        None if !is_worked_out && attribute(tag, "table:formula")?.is_some() => {
            return Ok(Some(Value::Pending));
        }
        None => None,
    };
    if let Some(exact) = exact {
        *text = exact;
    }
    Ok((!text.is_empty()).then_some(Value::Text(text)))
}

fn attribute(tag: &BytesStart, key: &str) -> Result<Option<String>, Fault> {
    let Some(found) = tag.try_get_attribute(key).map_err(damaged)? else { return Ok(None) };
    Ok(Some(found.normalized_value(XmlVersion::Implicit1_0).map_err(damaged)?.into()))
}

/// The number under `key`, which is 1 if there is none.
fn count(tag: &BytesStart, key: &str) -> Result<u32, Fault> {
    let count = attribute(tag, key)?.map_or(Ok(1), |count| count.parse()).map_err(damaged)?;
    Ok(count.max(1))
}

struct Xml<R> {
    reader: quick_xml::Reader<R>,
    buffer: Vec<u8>,
}

impl<R: BufRead> Xml<R> {
    fn new(input: R) -> Self {
        let mut reader = quick_xml::Reader::from_reader(input);
        reader.config_mut().expand_empty_elements = true;
        Self { reader, buffer: Vec::new() }
    }

    /// The next event, unless it is the end of the element called `within`.
    fn next(&mut self, within: &str) -> Result<Option<Event<'_>>, Fault> {
        self.buffer.clear();
        match self.reader.read_event_into(&mut self.buffer).map_err(damaged)? {
            Event::Eof => Err(damaged("its XML ends too soon, as it does if it is encrypted")),
            Event::End(end) if end.name().as_ref() == within => Ok(None),
            event => Ok(Some(event)),
        }
    }

    /// The next start of an element at any depth `within` the one so called.
    fn next_tag(&mut self, within: &str) -> Result<Option<BytesStart<'static>>, Fault> {
        while let Some(event) = self.next(within)? {
            if let Event::Start(tag) = event {
                return Ok(Some(tag.into_owned()));
            }
        }
        Ok(None)
    }

    fn skip(&mut self, tag: &BytesStart) -> Result<(), Fault> {
        self.reader.read_to_end_into(tag.name(), &mut self.buffer).map(drop).map_err(damaged)
    }

    /// The text of `cell`, without its comments and drawings. `None` if it has no paragraph.
    fn paragraphs(&mut self, cell: &BytesStart) -> Result<Option<String>, Fault> {
        let mut text: Option<String> = None;
        while let Some(tag) = self.next_tag(cell.name().as_ref())? {
            match (tag.name().as_ref(), &mut text) {
                ("text:p", None) => self.paragraph(text.insert(String::new()))?,
                ("text:p", Some(text)) => {
                    text.push('\n');
                    self.paragraph(text)?;
                }
                _ => self.skip(&tag)?,
            }
        }
        Ok(text)
    }

    fn paragraph(&mut self, text: &mut String) -> Result<(), Fault> {
        while let Some(event) = self.next("text:p")? {
            match event {
                Event::Text(part) => text.push_str(&part.xml10_content()),
                Event::CData(part) => text.push_str(&part.xml10_content()),
                Event::GeneralRef(entity) => match entity.resolve_char_ref().map_err(damaged)? {
                    Some(character) => text.push(character),
                    None => text.push_str(
                        resolve_xml_entity(entity.as_ref()).ok_or_else(|| damaged("an entity"))?,
                    ),
                },
                Event::Start(tag) => match tag.name().as_ref() {
                    "text:s" => {
                        // More blanks than a name holds would change nothing.
                        let most = (limits::NAME + 1).saturating_sub(text.len()).max(1);
                        text.push_str(&" ".repeat(most.min(count(&tag, "text:c")? as usize)));
                    }
                    "text:tab" => text.push('\t'),
                    "text:line-break" => text.push('\n'),
                    _ => {}
                },
                _ => {}
            }
        }
        Ok(())
    }
}
