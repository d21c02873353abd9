//! The one loop over the rows of a table. One thread reads them, and another numbers their names.

use std::sync::mpsc;
use std::thread;

use crate::read::Fault;
use crate::read::container::{Request, Row, Rows, Table};
use crate::read::named::{Builder, Entries, Recorder};

/// The entries that may wait for their turn, which evens out the pace of the two threads.
const WAITING: usize = 16;

/// Has `read` record each row that is not blank, adds that to `builder`, and counts those rows.
pub(super) fn fill(
    table: &dyn Table,
    request: Request,
    builder: &mut Builder,
    read: impl Fn(&Row, &mut Recorder) -> Result<(), Fault> + Sync,
) -> Result<u64, Fault> {
    let mut reading = Reading {
        rows: table.rows(request)?,
        read: &read,
        recorder: Recorder::new(builder.context.fork()),
        count: 0,
        end: None,
    };
    // A small table ends with its first entries, and needs no thread.
    reading.next().map_or(Ok(()), |entries| builder.add(&entries))?;
    if reading.end.is_none() && builder.context.options.threads > 1 {
        thread::scope(|scope| {
            let (sender, receiver) = mpsc::sync_channel(WAITING);
            let reading = &mut reading;
            let send_all = move || reading.try_for_each(|entries| sender.send(entries).ok());
            // If no thread is to be had, the rows are left for this one.
            _ = thread::Builder::new().spawn_scoped(scope, send_all);
            receiver.into_iter().try_for_each(|entries| builder.add(&entries))
        })?;
    }
    reading.try_for_each(|entries| builder.add(&entries))?;
    let Reading { recorder, count, end, .. } = reading;
    builder.context.join(recorder.context);
    end.transpose().map(|_| count)
}

/// The entries of the rows, up to their end or to the first fault.
struct Reading<'a, F> {
    rows: Box<dyn Rows + 'a>,
    read: &'a F,
    recorder: Recorder,
    count: u64,
    end: Option<Result<(), Fault>>,
}

impl<F: Fn(&Row, &mut Recorder) -> Result<(), Fault>> Reading<'_, F> {
    /// Records rows until the recorder is full, and says whether more may follow.
    fn record(&mut self) -> Result<bool, Fault> {
        let mut row = Row::default();
        while self.rows.next(&mut row, &mut self.recorder.context)? {
            if !row.is_blank() {
                self.recorder.place = row.place;
                (self.read)(&row, &mut self.recorder).map_err(|fault| fault.on_line(row.place))?;
                self.count += 1;
                if self.recorder.is_full() {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }
}

impl<F: Fn(&Row, &mut Recorder) -> Result<(), Fault>> Iterator for Reading<'_, F> {
    type Item = Entries;

    fn next(&mut self) -> Option<Entries> {
        if self.end.is_some() {
            return None;
        }
        self.end = self.record().map(|goes_on| (!goes_on).then_some(())).transpose();
        self.recorder.context.meter.reach(self.recorder.place);
        Some(self.recorder.take())
    }
}
