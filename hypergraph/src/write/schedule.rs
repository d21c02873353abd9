//! Writes a schedule.

use std::io::{self, Write};

use super::set::{check_escapes, write_list};
use crate::{Schedule, SetFormat, csv_field};

impl Schedule<'_> {
    /// Writes the schedule to `out`, which should be buffered: as JSON, or else as CSV. Included
    /// and excluded vertices do not appear.
    pub fn write(&self, format: SetFormat, out: &mut impl Write) -> io::Result<()> {
        if format == SetFormat::Json {
            return self.write_json(out);
        }
        self.vertices.names.as_deref().map_or(Ok(()), check_escapes)?;
        out.write_all(b"vertex,wave\n")?;
        let mut digits = itoa::Buffer::new();
        for (vertex, wave) in self.rows() {
            match self.vertices.names {
                Some(_) => out.write_all(csv_field(&self.vertices.name(vertex)).as_bytes())?,
                None => out.write_all(digits.format(vertex.0 + 1).as_bytes())?,
            }
            let wave = if wave == 0 { "" } else { digits.format(wave) };
            [",", wave, "\n"].iter().try_for_each(|part| out.write_all(part.as_bytes()))?;
        }
        Ok(())
    }

    fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(b"{\"waves\": [")?;
        for (place, (_, wave)) in self.lists().into_iter().enumerate() {
            out.write_all(if place == 0 { b"" } else { b", " })?;
            write_list(wave.into_iter(), self.vertices, out)?;
        }
        out.write_all(b"], \"unscheduled\": ")?;
        write_list(self.unscheduled(), self.vertices, out)?;
        out.write_all(b"}\n")
    }
}
