//! Reads a schedule, in either format that hgmis writes.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::container::{Fields, trimmed};
use super::directory::Directory;
use super::text::{Lines, line_of};
use super::{Context, Fault, ReadError, ReadOptions, Source, json, nesting};
use crate::name::{quoted, unguarded};
use crate::{VertexSet, Vertices};

const MOST_TITLE_ROWS: usize = 20;

/// What a schedule's file says.
#[derive(Clone, Debug)]
pub struct ScheduleReading {
    /// Each vertex's wave, counted from one. Zero is none.
    pub waves: Vec<u32>,
    /// The vertices that it lists, with a wave or without.
    pub listed: VertexSet,
}

/// Reads a schedule of `vertices`: a table with the columns `vertex` and `wave`, or a JSON object
/// with `waves` and `unscheduled`.
pub fn read_schedule(source: Source, vertices: &Vertices) -> Result<ScheduleReading, ReadError> {
    let mut context = Context::new(source.name(), ReadOptions::default());
    let text = Lines::open(source, &context).and_then(|lines| lines.into_text(&mut context));
    let reading = text.and_then(|text| {
        let (waves, listed) = (vec![0; vertices.count as usize], VertexSet::new(vertices.count));
        let reading = ScheduleReading { waves, listed };
        let mut file = ScheduleFile { directory: Directory::new(vertices), reading };
        match text.trim_start().starts_with(['{', '[']) {
            true => nesting::survey(&text, &mut context).and_then(|()| file.read_json(&text)),
            false => file.read_table(&text),
        }
        .map(|()| file.reading)
    });
    reading.map_err(|fault| context.error(fault))
}

struct ScheduleFile<'a> {
    directory: Directory<'a>,
    reading: ScheduleReading,
}

impl ScheduleFile<'_> {
    fn read_table(&mut self, text: &str) -> Result<(), Fault> {
        let is_row = |line: &&str| !line.trim_matches([' ', '\t', ',', ';']).is_empty();
        let mut lines = text.lines().zip(1..).filter(|(line, _)| is_row(line));
        // A title may come before the headings.
        let columns = lines.by_ref().take(MOST_TITLE_ROWS + 1).find_map(|(line, _)| columns(line));
        let (delimiter, vertex, wave) =
            columns.ok_or_else(|| Fault::at(1, "expected the headings `vertex` and `wave`"))?;
        for (line, number) in lines {
            let added = fields(line, delimiter).and_then(|row| {
                let cell = |column: usize| row.get(column).map_or("", AsRef::as_ref);
                self.add(unguarded(cell(vertex)), wave_number(trimmed(cell(wave)))?)
            });
            added.map_err(|fault| fault.on_line(number))?;
        }
        Ok(())
    }

    fn read_json(&mut self, text: &str) -> Result<(), Fault> {
        #[derive(Deserialize)]
        struct Object<'a> {
            #[serde(borrow)]
            waves: Vec<Vec<&'a RawValue>>,
            #[serde(borrow, default)]
            unscheduled: Vec<&'a RawValue>,
        }
        let Object { waves, unscheduled } = match serde_json::from_str(text) {
            Ok(waves) => Object { waves, unscheduled: Vec::new() },
            Err(_) => json::object(text, "a schedule", text)?,
        };
        for (ids, wave) in [unscheduled].into_iter().chain(waves).zip(0..) {
            for id in ids {
                let added = json::name_of(id).and_then(|name| self.add(&name, wave));
                added.map_err(|fault| fault.on_line(line_of(id.get(), text)))?;
            }
        }
        Ok(())
    }

    fn add(&mut self, name: &str, wave: u32) -> Result<(), Fault> {
        let vertex = self.directory.find(name);
        let vertex = vertex.ok_or_else(|| Fault::new(self.directory.unknown(name)))?;
        if !self.reading.listed.insert(vertex) {
            return Err(Fault::new(format!("{} is listed twice", quoted(name))));
        }
        self.reading.waves[vertex.index()] = wave;
        Ok(())
    }
}

/// If `line` has the headings: its delimiter, and the columns of the vertex and of the wave.
fn columns(line: &str) -> Option<(char, usize, usize)> {
    [',', ';', '\t'].into_iter().find_map(|delimiter| {
        let headings = fields(line, delimiter).ok()?;
        let find = |heading| headings.iter().position(|h| h.eq_ignore_ascii_case(heading));
        Some((delimiter, find("vertex")?, find("wave")?))
    })
}

fn fields(line: &str, delimiter: char) -> Result<Vec<Cow<'_, str>>, Fault> {
    let mut row = Vec::new();
    Fields::new(line, delimiter).next_row(&mut row).map(|()| row)
}

/// A column with empty cells comes back from pandas with decimals, and from R with `NA`.
fn wave_number(cell: &str) -> Result<u32, Fault> {
    match cell.parse::<f64>() {
        _ if matches!(cell, "" | "NA") => Ok(0),
        Ok(wave) if wave >= 1.0 && wave == f64::from(wave as u32) => Ok(wave as u32),
        _ => Err(Fault::new(format!(
            "{} is no wave: waves count from 1, and an empty cell is none",
            quoted(cell)
        ))),
    }
}
