//! JSON and YAML as a table: a map from names to lists, a list of lists, or JSON records.

use std::fmt;

use indexmap::IndexSet;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::{Kind, Request, Row, Rows, Table};
use crate::name::quoted;
use crate::read::json::{object, text_of};
use crate::read::named::{Events, Token};
use crate::read::{Context, Fault, nesting};

/// The most keys of the records.
const KEYS: usize = 1 << 10;

/// The rows of a document.
pub(in crate::read) struct Document {
    pub shape: Shape,
    keys: IndexSet<String>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::read) enum Shape {
    /// A row is a name and a list.
    Map,
    /// A row is the items of a list.
    Lists,
    /// A row is the values of an object.
    Records,
}

impl Document {
    fn new(shape: Shape) -> Self {
        Self { shape, keys: IndexSet::new(), rows: Vec::new() }
    }

    /// Reads one JSON value, or one record a line.
    pub fn of_json(text: &str, context: &mut Context) -> Result<Self, Fault> {
        nesting::survey(text, context)?;
        let values = serde_json::Deserializer::from_str(text).into_iter();
        let values: Vec<&RawValue> = values.collect::<Result<_, _>>().map_err(invalid)?;
        let values = match values[..] {
            [list] if list.get().starts_with('[') => items(list)?,
            [map] => {
                let mut document = Self::new(Shape::Map);
                for (name, members) in object::<Object>(map.get(), "a map of groups", text)?.0 {
                    let mut row = document.row();
                    row.push(&name, Kind::Quoted);
                    push_list(&mut row, members).map_err(|fault| fault.about(&quoted(&name)))?;
                    document.add(row, context)?;
                }
                return Ok(document);
            }
            _ => values,
        };
        let has_records = values.first().is_some_and(|first| first.get().starts_with('{'));
        let mut document = Self::new(if has_records { Shape::Records } else { Shape::Lists });
        for value in values {
            let mut row = document.row();
            if has_records {
                document.push_record(&mut row, object(value.get(), "a record", text)?)?;
            } else {
                items(value)?
                    .into_iter()
                    .try_for_each(|item| name(item).map(|name| row.push(&name, Kind::Quoted)))?;
            }
            document.add(row, context)?;
        }
        Ok(document)
    }

    fn push_record(&mut self, row: &mut Row, Object(entries): Object) -> Result<(), Fault> {
        let mut cells = vec![None; self.keys.len()];
        for (key, value) in entries {
            let (column, _) = self.keys.insert_full(key);
            if column == KEYS {
                return Err(Fault::new(format!(
                    "the records have more keys than the limit of {KEYS}"
                )));
            }
            cells.resize(self.keys.len(), None);
            cells[column] = Some(value).filter(|value| value.get() != "null");
        }
        cells.into_iter().try_for_each(|cell| match cell {
            Some(list) if list.get().starts_with('[') => push_list(row, list),
            _ => cell.map_or(Ok("".into()), text_of).map(|text| row.push(&text, Kind::Quoted)),
        })
    }

    pub fn of_yaml(text: &str, context: &mut Context) -> Result<Self, Fault> {
        let mut events = Events::new(text, &context.memory, context.meter.clone());
        let is_map = matches!(events.peek()?, Token::Mapping);
        let mut document = Self::new(if is_map { Shape::Map } else { Shape::Lists });
        let expected = "a map from names to lists, or a list of lists";
        let is_open = if is_map { events.mapping(expected) } else { events.list(expected) }?;
        while is_open && events.has_more()? {
            let mut row = document.row();
            if is_map {
                row.push(&events.scalar("a name")?, Kind::Quoted);
            }
            let is_open = events.list("a list of names")?;
            while is_open && events.has_more()? {
                let name = events.scalar("a name")?;
                context.memory.spend(16)?;
                if is_map {
                    row.try_push_item(&name)?;
                } else {
                    row.push(&name, Kind::Quoted);
                }
            }
            if is_map {
                row.push("", Kind::List);
            }
            document.add(row, context)?;
        }
        events.finish().map(|()| document)
    }

    fn row(&self) -> Row {
        let mut row = Row::default();
        row.start(self.rows.len() as u64 + 1);
        row
    }

    fn add(&mut self, row: Row, context: &mut Context) -> Result<(), Fault> {
        context.memory.spend(200 + row.cells().map(|cell| 32 + 2 * cell.len()).sum::<usize>())?;
        self.rows.push(row);
        Ok(())
    }
}

fn invalid(error: serde_json::Error) -> Fault {
    Fault::from_serde(&error.to_string()).on_line(error.line() as u64)
}

fn items(list: &RawValue) -> Result<Vec<&RawValue>, Fault> {
    serde_json::from_str(list.get()).map_err(|_| {
        Fault::new(format!("expected a list of names, but found {}", quoted(list.get())))
    })
}

fn name(item: &RawValue) -> Result<std::borrow::Cow<'_, str>, Fault> {
    match item.get() {
        "null" => Ok("".into()),
        text if text.starts_with(['[', '{']) => {
            Err(Fault::new(format!("expected a name, but found {}", quoted(text))))
        }
        _ => text_of(item),
    }
}

fn push_list(row: &mut Row, list: &RawValue) -> Result<(), Fault> {
    items(list)?.into_iter().try_for_each(|item| row.try_push_item(&name(item)?))?;
    row.push("", Kind::List);
    Ok(())
}

/// An object that keeps a repeated key, which a map would drop in silence.
#[derive(Default)]
struct Object<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Object<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut object: A) -> Result<Self, A::Error> {
        while let Some(entry) = object.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}

impl Table for Document {
    fn headings(&self) -> Option<Vec<String>> {
        match self.shape {
            Shape::Map => Some(vec!["name".into(), "members".into()]),
            Shape::Lists => None,
            Shape::Records => Some(self.keys.iter().cloned().collect()),
        }
    }

    fn rows(&self, request: Request) -> Result<Box<dyn Rows + '_>, Fault> {
        let rows = self.rows.get(request.from as usize - 1..).unwrap_or_default();
        Ok(Box::new(rows.iter()))
    }
}

impl Rows for std::slice::Iter<'_, Row> {
    fn next(&mut self, row: &mut Row, _: &mut Context) -> Result<bool, Fault> {
        Ok(Iterator::next(self).map(|next| row.clone_from(next)).is_some())
    }
}
