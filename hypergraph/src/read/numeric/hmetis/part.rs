//! Reads one range of a file's lines, while others read the rest.
//!
//! A range does not know at first how many lines come before it. Without vertex weights every row
//! is a hyperedge, so one pass will do. Otherwise, and to name the place of a fault, the range is
//! counted, and read once the counts have been shared.

use super::body::{Body, Count};
use super::header::Header;
use crate::read::numeric::adjacency::Adjacency;
use crate::read::split::{Halt, Part, Team, agree};
use crate::read::text::{Chunks, Line};
use crate::read::weights::Weights;
use crate::read::{Context, Fault};
use crate::{Batch, Tally};

/// Opens the range anew.
type Open<'a> = &'a dyn Fn() -> Result<Chunks, Fault>;

/// A range that has been read.
struct Run {
    batches: Vec<Batch>,
    weights: Weights,
    /// What lies before its end.
    end: Count,
}

impl Header {
    /// The part of the hypergraph that is in the range.
    pub(in crate::read) fn read_part(
        self,
        open: Open,
        context: &mut Context,
        team: &mut dyn Team,
    ) -> Result<Part, Halt> {
        let mut trying = context.fork();
        let trial = (!self.vertex_weights).then(|| self.run(open, Count::default(), &mut trying));
        let trial = match trial {
            // A fault without a line is the store's or the memory's, and would only come again.
            Some(Err(fault)) if !fault.has_line() => return Err(context.error(fault).into()),
            trial => trial.and_then(Result::ok),
        };
        let own = trial.as_ref().map_or_else(|| count(open), |run| Ok(run.end));
        let own = own.map_err(|fault| context.error(fault))?;
        let [before, all] = (team.sums([own.lines, own.rows, own.blank_lines])?)
            .map(|[lines, rows, blank_lines]| Count { lines, rows, blank_lines });
        let run = match trial.filter(|_| before.rows + own.rows <= self.hyperedges.into()) {
            Some(run) => {
                trying.move_warnings_down(before.lines);
                context.join(trying);
                Ok(run)
            }
            None => self.run(open, before, context),
        };
        let Run { mut batches, weights, .. } = agree(team, run.map_err(|f| context.error(f)))?;

        let as_graph = match self.could_be_metis(context) {
            true => self.as_graph(&batches, before, team)?,
            false => None,
        };
        let mut ending = Ok(());
        if team.part() + 1 == team.parts() {
            let mut body = Body::new(self, all, context);
            body.as_graph = as_graph;
            ending = body.finish(&mut |batch| {
                batches.push(batch);
                Ok(())
            });
        }
        agree(team, ending.map_err(|fault| context.error(fault)))?;
        let (weights, weight_decimals) = weights.weigh_part(context, team)?;
        let tally = Tally { vertices: self.vertices, weight_decimals, ..Tally::default() };
        Ok(Part { batches, weights, tally, ..Part::default() })
    }

    /// Reads a range that has so much `before` it.
    fn run(self, open: Open, before: Count, context: &mut Context) -> Result<Run, Fault> {
        let (mut batches, mut memory) = (Vec::new(), context.memory.afresh());
        let mut body = Body::new(self, before, context);
        body.read((Vec::new(), open()?), &mut |batch| {
            memory.spend(4 * batch.pins().len() + 8 * batch.len()).map(|()| batches.push(batch))
        })?;
        Ok(Run { batches, end: body.count(), weights: body.weights })
    }

    /// The rows of all parts as a METIS graph's, if they may be that.
    fn as_graph(
        self,
        batches: &[Batch],
        before: Count,
        team: &mut dyn Team,
    ) -> Result<Option<Adjacency>, Halt> {
        let [_, [pins]] = team.sums([batches.iter().map(|b| b.pins().len() as u64).sum()])?;
        if pins > 2 * u64::from(self.vertices) {
            return Ok(None);
        }
        let mut own = Adjacency::from_row(before.rows as u32);
        batches.iter().for_each(|batch| own.push_all(batch));
        Ok(Some(Adjacency::of_parts(&team.share(&own.words())?)))
    }
}

fn count(open: Open) -> Result<Count, Fault> {
    let (mut chunks, mut chunk, mut count) = (open()?, Vec::new(), Count::default());
    while chunks.read(&mut chunk)? {
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', &chunk) {
            let line = Line { number: 0, text: &chunk[start..end] };
            let is_row = chunk[start].is_ascii_digit() || line.has_words();
            count.lines += 1;
            count.rows += u64::from(is_row);
            count.blank_lines += u64::from(line.is_blank());
            start = end + 1;
        }
    }
    Ok(count)
}
