//! One table in Parquet files, with a hyperedge a row.
//!
//! The files lie end to end. A row group belongs to the part whose share of the bytes holds its
//! middle.

use std::sync::Arc;
use std::thread;

use super::ids::{Ids, Places, united};
use super::rows::Rows;
use super::schema::{Schema, list};
use super::{Halt, Part, Tally, Team, agree, share_of, unsplittable};
use crate::name::quoted;
use crate::read::container::StoredParquet;
use crate::read::stored::{Listing, Object};
use crate::read::{Context, Fault, Loaded, ReadError};
use crate::{Format, Hypergraph, MAX_VERTICES, Vertices};

/// The files that an estimate rests on.
const SAMPLES: usize = 8;

pub(super) struct Table<'a> {
    listing: &'a Listing,
    /// The first file that has rows, and its schema.
    model: Option<(&'a dyn Object, Schema)>,
}

impl<'a> Table<'a> {
    pub fn open(listing: &'a Listing, context: &mut Context) -> Result<Self, ReadError> {
        let format = context.options.format.filter(|&format| format != Format::Groups);
        let weighted = context.options.weighted.then_some("--weighted");
        let flag = format.map(|format| format!("--format {format}"));
        if let Some(flag) = flag.as_deref().or(weighted).or(context.options.flag_for_whole_files())
        {
            return Err(context.error(match listing {
                Listing::File(_) => unsplittable(&format!("not with {flag}")),
                _ => {
                    Fault::new(format!("{flag} is not for a folder, which has a list of ids a row"))
                }
            }));
        }
        let mut table = Self { listing, model: None };
        for file in listing.files() {
            table.model = table.visit(file, context, |_, schema, _| Ok((&**file, schema)))?;
            let Some((_, Schema { headings, unread, limit, .. })) = &table.model else { continue };
            let roles = ["members", if context.by_weights() { "weight" } else { "threshold" }];
            let describe = |(role, heading): (_, &String)| format!("{role} {}", quoted(heading));
            context.columns = roles.into_iter().zip(headings).map(describe).collect();
            context.expect_hyperedge_weights(limit.is_some()).map_err(|f| context.error(f))?;
            if !unread.is_empty() && limit.is_none() && context.options.threshold.is_none() {
                let text = "If a column holds the thresholds, pass --threshold-column";
                context.warn(None, &format!("not read: {}. {text}", list(unread)));
            }
            return Ok(table);
        }
        context.warn(None, "the table has no rows");
        Ok(table)
    }

    /// About how many hyperedges and pins it has.
    pub fn estimate(&self, context: &Context) -> Result<(u64, u64), ReadError> {
        let files = self.listing.files();
        let (mut sampled, mut counts) = (0, [0; 2]);
        for file in files.iter().step_by(files.len().div_ceil(SAMPLES).max(1)) {
            let found = self.visit(file, &mut context.fork(), |parquet, schema, _| {
                let values = parquet.value_count(schema.members);
                Ok([parquet.row_count().min(values), values])
            })?;
            sampled += u128::from(file.size());
            counts = [0, 1].map(|at| counts[at] + u128::from(found.unwrap_or_default()[at]));
        }
        let [rows, pins] = counts.map(|count| count * u128::from(self.size()) / sampled.max(1));
        Ok((rows as u64, pins as u64))
    }

    pub fn read(&self, context: &mut Context, team: &mut dyn Team) -> Result<Part, Halt> {
        if team.part() > 0 {
            context.forget_warnings();
        }
        let rows = self.rows(team.part(), team.parts(), context);
        let mut rows = agree(team, rows)?;
        let mut names = std::mem::take(&mut rows.names);
        let counts = [rows.has_negative.into(), rows.has_huge.into(), names.len() as u64];
        let [_, [negative, huge, named]] = team.sums(counts)?;
        names.sort_unstable();
        names.dedup();
        if named > 0 && team.number(&names)?.total < named {
            let reason = "some rows of this file have the same name, and so are one hyperedge";
            return Err(context.error(unsplittable(reason)).into());
        }
        let keys = rows.keys(negative > 0);
        let numbered = team.number(&keys)?;
        let vertices = vertex_count(numbered.total, negative > 0 && huge > 0, context)?;
        let vertex = (&Places::new(&keys), Some(&numbered.numbers[..]));
        Ok(Part {
            batches: rows.into_batches(vertex, self.keeps_empty_rows(), context),
            ids: Ids { keys: numbered.share, has_negative: negative > 0 },
            tally: Tally { vertices, ..Tally::default() },
            ..Part::default()
        })
    }

    /// The rows of one `part` of so many `parts`.
    fn rows(&self, part: usize, parts: usize, context: &mut Context) -> Result<Rows, ReadError> {
        let (share, mut rows, mut end) =
            (share_of(0..self.size(), part, parts), Rows::default(), 0);
        for file in self.listing.files() {
            let start = end;
            end += file.size();
            if start.max(share.start) >= end.min(share.end) {
                continue;
            }
            self.visit(file, context, |parquet, schema, context| {
                let (all, mut before) = (u128::from(parquet.row_count()), 0u64);
                for (group, count) in parquet.groups().enumerate().filter(|(_, count)| *count > 0) {
                    let middle = u128::from(before.saturating_add(count / 2)).min(all - 1);
                    if share.contains(&(start + (u128::from(file.size()) * middle / all) as u64)) {
                        rows.read((parquet, &schema), (group, before), context)?;
                    }
                    before = before.saturating_add(count);
                }
                Ok(())
            })?;
        }
        Ok(rows)
    }

    /// Does `work` on `file`, unless that has no rows. Faults and warnings name the file.
    fn visit<T>(
        &self,
        file: &Arc<dyn Object>,
        context: &mut Context,
        work: impl FnOnce(&StoredParquet, Schema, &mut Context) -> Result<T, Fault>,
    ) -> Result<Option<T>, ReadError> {
        let name = file.name();
        let subfolders = match self.listing {
            Listing::Folder { name: folder, .. } => {
                let within = name.strip_prefix(folder).and_then(|name| name.rsplit_once('/'));
                Some(within.map_or("", |(subfolders, _)| subfolders))
            }
            Listing::File(_) => None,
        };
        context.in_table(name.clone(), |context| {
            let parquet = StoredParquet::open(&**file, &context.memory)?;
            if parquet.row_count() == 0 {
                return Ok(None);
            }
            let schema = Schema::of(&parquet, subfolders, &context.options)?;
            match &self.model {
                Some((first, model)) if model.headings != schema.headings => Err(Fault::new(format!(
                    "the files of a table must agree, but this has the columns {} and {} has {}",
                    list(&schema.headings),
                    first.name(),
                    list(&model.headings),
                ))),
                _ => work(&parquet, schema, context).map(Some),
            }
        })
    }

    fn size(&self) -> u64 {
        self.listing.files().iter().map(|file| file.size()).sum()
    }

    /// In one file by itself, a row that holds nothing at all is no hyperedge.
    fn keeps_empty_rows(&self) -> bool {
        let has_more = |(_, model): &(_, Schema)| model.name.is_some() || model.limit.is_some();
        matches!(self.listing, Listing::Folder { .. }) || self.model.as_ref().is_some_and(has_more)
    }
}

/// Reads all of a folder, on the threads of this machine.
pub(in crate::read) fn read_whole(
    listing: &Listing,
    context: &mut Context,
) -> Result<Loaded, ReadError> {
    let table = Table::open(listing, context)?;
    let (_, pins) = table.estimate(context)?;
    context.memory.afresh().spend_on(pins, 16, "pins").map_err(|fault| context.error(fault))?;
    let threads = context.options.threads.max(1);
    let parts = on_threads(0..threads, context, |part, fork| table.rows(part, threads, fork))?;
    let mut parts = parts.into_iter().collect::<Result<Vec<Rows>, _>>()?;
    let has_negative = parts.iter().any(|rows| rows.has_negative);
    let is_mixed = has_negative && parts.iter().any(|rows| rows.has_huge);
    let keys = united(&on_threads(&mut parts, context, |rows, _| rows.keys(has_negative))?);
    let count = vertex_count(keys.len() as u64, is_mixed, context)?;
    context.memory.spend_on(count.into(), 64, "ids").map_err(|fault| context.error(fault))?;
    let places = Places::new(&keys);
    let batches = on_threads(parts, context, |rows, fork| {
        rows.into_batches((&places, None), table.keeps_empty_rows(), fork)
    })?;
    let names = Some(Ids { keys, has_negative }.names().collect());
    let vertices = Vertices { names, ..Vertices::numbered(count) };
    Ok(Hypergraph { vertices, batches: batches.into_iter().flatten().collect() }.into())
}

/// Does `work` on each of the `items`, each on a thread and with a context of its own.
fn on_threads<I: Send, T: Send>(
    items: impl IntoIterator<Item = I>,
    context: &mut Context,
    work: impl Fn(I, &mut Context) -> T + Sync,
) -> Result<Vec<T>, ReadError> {
    thread::scope(|scope| {
        let start = |item| {
            let (mut fork, work) = (context.fork(), &work);
            thread::Builder::new().spawn_scoped(scope, move || (work(item, &mut fork), fork))
        };
        let threads = items.into_iter().map(start).collect::<Result<Vec<_>, _>>();
        let threads = threads.map_err(|error| context.error(error.into()))?;
        let finish = |thread: thread::ScopedJoinHandle<_>| {
            let (done, fork) = thread.join().unwrap_or_else(|p| std::panic::resume_unwind(p));
            context.join(fork);
            done
        };
        Ok(threads.into_iter().map(finish).collect())
    })
}

/// The vertices of so many distinct `ids`, unless some are negative and others beyond 63 bits.
fn vertex_count(ids: u64, is_mixed: bool, context: &Context) -> Result<u32, ReadError> {
    let cause = match u32::try_from(ids).ok().filter(|&count| count <= MAX_VERTICES) {
        _ if is_mixed => "some ids are negative and others 2^63 or more: write one type".into(),
        Some(count) => return Ok(count),
        None => format!("{ids} vertices are beyond the limit of {MAX_VERTICES}"),
    };
    Err(context.error(Fault::new(cause)))
}
