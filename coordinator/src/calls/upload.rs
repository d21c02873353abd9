//! Checks an upload on its way to the disk.

use std::{sync::Arc, time::Duration};

use hgmis_hypergraph::{Batch, MAX_VERTICES, Survey};
use hgmis_proto::{
    Checksum, Unpacker,
    api::{
        Commit, Header, Marks, PackedHyperedges, Reading, UploadPart, VertexData, upload_part::Part,
    },
    pack, plain_batch,
    store::{Estimate, JobRecord},
};
use tokio::{runtime::Handle, time::timeout};
use tonic::{Status, Streaming};

use super::survey::survey;
use crate::{
    Coordinator,
    plan::Obstacle,
    queue::{Entry, demand_of, demands_of},
    store::Draft,
};

/// The longest pause in an upload. A client may be reading from a slow pipe.
const PAUSE: Duration = Duration::from_secs(600);

/// The most bytes of a job's name, and of its upload key.
const MAX_LABEL: usize = 1024;

/// 10^18 is the largest power of ten below 2^63.
const MAX_WEIGHT_DECIMALS: u32 = 18;

/// Makes a job of `parts`. Blocks its thread, which must belong to a runtime.
pub fn receive(
    coordinator: &Coordinator,
    mut parts: Streaming<UploadPart>,
) -> Result<Arc<Entry>, Status> {
    let mut next = || Handle::current().block_on(next_part(coordinator, &mut parts));
    let Part::Header(header) = next()? else {
        return Err(Status::invalid_argument("an upload must begin with its header"));
    };
    check_header(&header)?;
    if let Some(earlier) = coordinator.queue.admit(&header.upload_key)? {
        return Ok(earlier);
    }
    let mut record =
        JobRecord { header: Some(header.clone()), checksum: Some(0), ..JobRecord::default() };
    let weighted = demand_of(&record)?.job.options.weighted;
    let mut files = None;
    if let Some(input) = &header.input {
        let (listed, survey) = survey(coordinator, input, weighted)?;
        (files, record) = (Some(listed), surveyed(header, survey));
    }
    let mut upload = Upload::new(record, coordinator.queue.store.draft()?);
    let commit = loop {
        match next()? {
            Part::Header(_) => return Err(Status::invalid_argument("an upload has one header")),
            Part::Hyperedges(_) | Part::Packed(_) if files.is_some() => return Err(beside_input()),
            Part::VertexData(data)
                if files.is_some() && data.names.len() + data.weights.len() > 0 =>
            {
                return Err(beside_input());
            }
            Part::Hyperedges(plain) => upload.add_plain(plain_batch(plain, upload.vertices)?)?,
            Part::Packed(piece) => upload.add_packed(&piece)?,
            Part::VertexData(data) => upload.add_vertex_data(&data)?,
            Part::Commit(commit) => break commit,
        }
    };
    upload.commit(commit)?;
    if let Some(Obstacle::Memory(shortage)) =
        demands_of(&upload.record)?.last().and_then(|least| coordinator.fleet.obstacle(least))
    {
        return Err(Status::resource_exhausted(format!("too large for the fleet: {shortage}")));
    }
    let sealed = upload.draft.seal()?;
    files.map_or(Ok(()), |files| coordinator.queue.store.bind(&sealed, files))?;
    coordinator.queue.add(sealed, upload.record)
}

/// The record of a job whose nodes are to read its input.
fn surveyed(header: Header, survey: Survey) -> JobRecord {
    let Survey { format, reading: description, vertices, hyperedges, pins } = survey;
    let url = header.input.as_ref().map(|input| input.url.clone()).unwrap_or_default();
    JobRecord {
        header: Some(Header { vertices: vertices.unwrap_or(0), ..header }),
        reading: Some(Reading {
            url,
            format: format.to_string(),
            description,
            ..Reading::default()
        }),
        estimate: Some(Estimate { vertices, hyperedges, pins }),
        ..JobRecord::default()
    }
}

fn beside_input() -> Status {
    Status::invalid_argument("an upload that names its input has no hyperedges, names or weights")
}

async fn next_part(
    coordinator: &Coordinator,
    parts: &mut Streaming<UploadPart>,
) -> Result<Part, Status> {
    let message = coordinator.unless_stopping(timeout(PAUSE, parts.message())).await?;
    let message = message
        .map_err(|_| Status::deadline_exceeded(format!("the upload paused for {PAUSE:?}")))??
        .ok_or_else(|| Status::invalid_argument("the upload ended before its commit"))?;
    message.part.ok_or_else(|| Status::invalid_argument("a part of the upload is empty or unknown"))
}

fn check_header(header: &Header) -> Result<(), Status> {
    let refusal = if header.vertices > MAX_VERTICES {
        format!("a hypergraph has at most {MAX_VERTICES} vertices")
    } else if header.name.len().max(header.upload_key.len()) > MAX_LABEL {
        format!("a job's name and its upload key have at most {MAX_LABEL} bytes each")
    } else if header.time_limit_seconds.is_some_and(|limit| limit.is_nan() || limit <= 0.0) {
        "a time limit must be above 0 seconds".into()
    } else {
        return Ok(());
    };
    Err(Status::invalid_argument(refusal))
}

struct Upload {
    draft: Draft,
    record: JobRecord,
    unpacker: Unpacker,
    vertices: u32,
    names: usize,
    weights: usize,
    total_weight: u128,
    /// The vertices that are included, excluded and in the start.
    marks: [usize; 3],
}

impl Upload {
    fn new(record: JobRecord, draft: Draft) -> Self {
        let vertices = record.header.as_ref().map_or(0, |header| header.vertices);
        let unpacker = Unpacker::new(vertices);
        Self {
            draft,
            record,
            unpacker,
            vertices,
            names: 0,
            weights: 0,
            total_weight: 0,
            marks: [0; 3],
        }
    }

    fn add_packed(&mut self, piece: &PackedHyperedges) -> Result<(), Status> {
        if let Some(batch) = self.unpacker.push(piece)? {
            self.record.hyperedges += batch.len() as u64;
            self.record.pins += batch.pins().len() as u64;
            self.record.checksum =
                self.record.checksum.map(|sum| Checksum(sum).with(batch.iter()).0);
            let sizes = batch.iter().map(|hyperedge| hyperedge.vertices.len() as u32);
            self.record.widest = sizes.fold(self.record.widest, u32::max);
        }
        Ok(self.draft.hyperedges.write(piece)?)
    }

    fn add_plain(&mut self, batch: Batch) -> Result<(), Status> {
        self.unpacker.expect_no_more()?;
        pack(batch).try_for_each(|piece| self.add_packed(&piece))
    }

    fn add_vertex_data(&mut self, data: &VertexData) -> Result<(), Status> {
        self.names += data.names.len();
        self.weights += data.weights.len();
        self.total_weight += data.weights.iter().copied().map(u128::from).sum::<u128>();
        if self.names.max(self.weights) > self.vertices as usize {
            return Err(self.miscount());
        }
        if self.total_weight >= 1 << 63 {
            return Err(Status::invalid_argument("the weights must add up to less than 2^63"));
        }
        data.marks.iter().try_for_each(|marks| self.count_marks(marks))?;
        Ok(self.draft.vertices.write(data)?)
    }

    fn count_marks(&mut self, Marks { included, excluded, start }: &Marks) -> Result<(), Status> {
        let vertices = self.vertices;
        for (count, list) in self.marks.iter_mut().zip([included, excluded, start]) {
            *count += list.len();
            if *count > vertices as usize || list.iter().any(|&vertex| vertex >= vertices) {
                return Err(Status::invalid_argument(format!(
                    "a list of marks names at most {vertices} vertices, each below {vertices}"
                )));
            }
        }
        Ok(())
    }

    fn commit(&mut self, Commit { weight_decimals }: Commit) -> Result<(), Status> {
        self.unpacker.expect_no_more()?;
        if [self.names, self.weights].iter().any(|&n| n != 0 && n != self.vertices as usize) {
            return Err(self.miscount());
        }
        if weight_decimals > MAX_WEIGHT_DECIMALS {
            let refusal = format!("weights have at most {MAX_WEIGHT_DECIMALS} decimal places");
            return Err(Status::invalid_argument(refusal));
        }
        self.record.weight_decimals = weight_decimals;
        let [included, excluded, start] = self.marks.map(|count| count > 0);
        self.record.copies = u32::from(included || excluded) + u32::from(start);
        Ok(())
    }

    fn miscount(&self) -> Status {
        let Self { names, weights, vertices, .. } = self;
        Status::invalid_argument(format!(
            "the upload has {names} names and {weights} weights for {vertices} vertices"
        ))
    }
}
