//! Cuts hMETIS or PACE into ranges of whole lines.

use std::io::{self, BufRead, BufReader, Read};
use std::ops::Range;
use std::sync::Arc;

use super::{Halt, Part, Survey, Team, share_of, unsplittable};
use crate::Format;
use crate::read::container::Container;
use crate::read::detect::{self, Syntax};
use crate::read::numeric::{Header, Hmetis};
use crate::read::stored::{Object, bytes_of};
use crate::read::text::{Chunks, is_packed};
use crate::read::{Context, Fault, Source, meaning};

/// An estimate rests on so many stretches of the file, of so many bytes each.
const SAMPLES: usize = 16;
const SAMPLE: u64 = 16 << 10;

/// A file whose header has been read.
pub(super) struct Text<'a> {
    file: &'a dyn Object,
    header: Header,
    /// The bytes after the header's line.
    body: Range<u64>,
}

impl<'a> Text<'a> {
    pub fn open(file: &'a Arc<dyn Object>, context: &mut Context) -> Result<Self, Fault> {
        let start = bytes_of(&**file, 0..512)?;
        if is_packed(&start) {
            return Err(unsplittable("this is compressed, or an archive or a workbook"));
        }
        let Container::Text(lines) = Container::open(Source::Object(file.clone()), context)? else {
            return Err(unsplittable("this is a table"));
        };
        if lines.is_transcoded() {
            return Err(unsplittable("this is UTF-16"));
        }
        let format = match detect::syntax(&lines, context)? {
            Syntax::Own(format @ (Format::Hmetis | Format::Pace)) => format,
            Syntax::Own(format) => return Err(unsplittable(&format!("this is {format}"))),
            _ => return Err(unsplittable("this is a text in another format")),
        };
        let columns = &context.options.columns;
        if columns.vertex.is_some() || columns.threshold.is_some() {
            return Err(Fault::new(format!("{format} has no columns for a flag to name")));
        }
        meaning::settle(format, context)?;
        let header = Hmetis::open(lines, format, context)?.into_header(context)?;
        let body = end_of_line(&**file, header.line)?..file.size();
        Ok(Self { file: &**file, header, body })
    }

    pub fn survey(&self, context: &Context) -> Result<Survey, Fault> {
        let mut words = 0;
        for sample in 0..SAMPLES {
            let Range { start, end } = share_of(self.body.clone(), sample, SAMPLES);
            let bytes = bytes_of(self.file, start..end.min(start + SAMPLE))?;
            let ends = bytes.windows(2).filter(|pair| pair[0] > b' ' && pair[1] <= b' ').count();
            words += (end - start) as u128 * ends as u128 / bytes.len().max(1) as u128;
        }
        let Header { format, vertices, .. } = self.header;
        let hyperedges = u64::from(self.header.hyperedges).min(self.file.size());
        let pins = (words as u64).saturating_sub(self.header.weight_count());
        let reading = meaning::describe(format, context);
        Ok(Survey { format, reading, vertices: Some(vertices), hyperedges, pins })
    }

    pub fn read(&self, context: &mut Context, team: &mut dyn Team) -> Result<Part, Halt> {
        if team.part() > 0 {
            context.forget_warnings();
        }
        let share = share_of(self.body.clone(), team.part(), team.parts());
        let lines = self.lines_starting_in(share).map_err(|error| context.error(error.into()))?;
        let memory = context.options.memory;
        let chunks = || Ok(Chunks::new(self.file.read(lines.clone())?, memory));
        self.header.read_part(&chunks, context, team)
    }

    /// The bytes of the lines that start in `range`. Only `\n` parts two ranges.
    fn lines_starting_in(&self, range: Range<u64>) -> io::Result<Range<u64>> {
        let next_start = |range: Range<u64>| {
            if range.start == self.body.start || range.is_empty() {
                return Ok(range.start);
            }
            let mut input = BufReader::new(self.file.read(range.start - 1..range.end)?);
            input.skip_until(b'\n').map(|skipped| range.start - 1 + skipped as u64)
        };
        match next_start(range.clone())? {
            start if start >= range.end => Ok(0..0),
            start => Ok(start..next_start(range.end..self.body.end)?),
        }
    }
}

/// Where the line of this `number` ends, whether in `\n`, `\r\n` or `\r`.
fn end_of_line(file: &dyn Object, number: u64) -> io::Result<u64> {
    let (mut ended, mut previous) = (0, 0);
    for (byte, at) in BufReader::new(file.read(0..file.size())?).bytes().zip(0..) {
        let byte = byte?;
        if (previous, byte) != (b'\r', b'\n') {
            if ended == number {
                return Ok(at);
            }
            ended += u64::from(matches!(byte, b'\r' | b'\n'));
        }
        previous = byte;
    }
    Ok(file.size())
}
