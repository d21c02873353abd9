//! Turns an input into the parts of an upload, as often as it takes.

use std::io::{self, BufReader, Read, Seek, Write};

use hgmis_algorithms::Marks;
use hgmis_core::Input;
use hgmis_core::internal::{Advice, Chosen};
use hgmis_hypergraph::{Batch, Choices, Details, Hypergraph, Reader, Vertices};
use hgmis_proto::api::{Commit, Header, UploadPart, VertexData, upload_part::Part};
use hgmis_proto::{PIECE_BYTES, pack};
use prost::Message;
use tempfile::SpooledTempFile;

use crate::Error;
use crate::hitch::Hitch;

/// A spool stays in memory up to this size, so that only a large one needs a temporary directory.
const SPOOL_IN_MEMORY: usize = 32 << 20;

/// What an input yields beside its hyperedges.
pub type Rest = (Vertices, Option<Details>);

/// The parts of an upload.
pub struct Parts {
    /// What the job's first part says.
    pub header: Header,
    /// What to tell the user of the input so far.
    pub advice: Advice,
    /// There once this process has read the whole input.
    pub rest: Option<Rest>,
    /// Whether the user has singled out vertices or limited their number.
    has_choices: bool,
    body: Body,
}

/// Where the parts after the header come from.
enum Body {
    /// A file, which is read anew for each attempt.
    File { input: Box<Input>, opened: Option<Box<Reader>>, chosen: Box<Chosen> },
    /// What can be read only once, such as a pipe: each part after its length.
    Spool(SpooledTempFile),
}

impl Parts {
    /// Opens the input, and reads all of it if it is no file.
    pub fn open(input: Input, header: Header, mut advice: Advice) -> Result<Self, Error> {
        let file = input.file().is_some_and(|path| path.is_file()).then(|| input.clone());
        let (reader, chosen) = input.open()?;
        let (header, has_choices) = filled(header, reader.vertex_count(), chosen.choices());
        advice.begin(header.vertices);
        if let Some(input) = file {
            let (input, opened) = (Box::new(input), Some(Box::new(reader)));
            let body = Body::File { input, opened, chosen: Box::new(chosen) };
            return Ok(Self { header, advice, has_choices, rest: None, body });
        }
        let mut spool = SpooledTempFile::new(SPOOL_IN_MEMORY);
        let rest = read(reader, chosen, &mut advice, |part| keep(&mut spool, part))?;
        Ok(Self { header, advice, has_choices, rest: Some(rest), body: Body::Spool(spool) })
    }

    /// The parts of a hypergraph in memory.
    pub fn of(
        (Hypergraph { vertices, batches }, details): (Hypergraph, Option<Details>),
        header: Header,
        mut advice: Advice,
    ) -> Result<Self, Error> {
        let mut spool = SpooledTempFile::new(SPOOL_IN_MEMORY);
        let mut send = |part| keep(&mut spool, part);
        advice.begin(vertices.count);
        batches.into_iter().try_for_each(|batch| send_batch(batch, &mut advice, &mut send))?;
        commit(&vertices, &mut advice, send)?;
        let (header, has_choices) = filled(header, vertices.count, &vertices.choices);
        Ok(Self {
            header,
            advice,
            has_choices,
            rest: Some((vertices, details)),
            body: Body::Spool(spool),
        })
    }

    /// The parts of a job that brings only the choices among its `vertices`.
    pub fn of_choices(
        vertices: &Vertices,
        header: Header,
        mut advice: Advice,
    ) -> Result<Self, Error> {
        let mut spool = SpooledTempFile::new(SPOOL_IN_MEMORY);
        commit(vertices, &mut advice, |part| keep(&mut spool, part))?;
        let (header, has_choices) = filled(header, vertices.count, &vertices.choices);
        Ok(Self { header, advice, has_choices, rest: None, body: Body::Spool(spool) })
    }

    /// Whether a coordinator of revision 0 would silently ignore some of the job.
    pub fn needs_revision(&self) -> bool {
        let Header { options, time_limit_seconds, .. } = &self.header;
        self.has_choices || time_limit_seconds.is_some() || options.is_some_and(|o| o.waves)
    }

    /// Hands all parts to `send`, from the first one.
    pub fn send(
        &mut self,
        mut send: impl FnMut(UploadPart) -> Result<(), Hitch>,
    ) -> Result<(), Hitch> {
        let mut send = |part| send(UploadPart { part: Some(part) });
        match &mut self.body {
            Body::File { input, opened, chosen } => {
                let reader = match opened.take() {
                    Some(reader) => *reader,
                    None => Input::clone(input).reopen()?,
                };
                self.header.vertices = reader.vertex_count();
                send(Part::Header(self.header.clone()))?;
                self.rest = Some(read(reader, Chosen::clone(chosen), &mut self.advice, send)?);
            }
            Body::Spool(spool) => {
                send(Part::Header(self.header.clone()))?;
                spool.rewind().map_err(spool_failure)?;
                let mut spool = BufReader::new(spool);
                let mut ended = false;
                while !ended {
                    let part = unspool(&mut spool).map_err(spool_failure)?;
                    ended = matches!(part, Part::Commit(_));
                    send(part)?;
                }
            }
        }
        Ok(())
    }
}

/// `header` for so many `vertices` with these `choices`, and whether there are any of those.
fn filled(mut header: Header, vertices: u32, choices: &Choices) -> (Header, bool) {
    header.vertices = vertices;
    header.options.get_or_insert_default().at_most = choices.at_most;
    let Choices { included, excluded, start, at_most } = choices;
    (header, at_most.is_some() || [included, excluded, start].iter().any(|set| !set.is_empty()))
}

/// The commit comes only after the whole input has proved sound.
fn read<E: From<hgmis_hypergraph::ReadError> + From<Error>>(
    reader: Reader,
    mut chosen: Chosen,
    advice: &mut Advice,
    mut send: impl FnMut(Part) -> Result<(), E>,
) -> Result<Rest, E> {
    let (mut vertices, mut details) = reader.stream(|batch| {
        chosen.see(&batch);
        send_batch(batch, advice, &mut send)
    })?;
    chosen.finish(&mut vertices, &mut details).map_err(Error::from)?;
    commit(&vertices, advice, send)?;
    Ok((vertices, Some(details)))
}

fn send_batch<E>(
    batch: Batch,
    advice: &mut Advice,
    send: impl FnMut(Part) -> Result<(), E>,
) -> Result<(), E> {
    advice.see(&batch);
    pack(batch).map(Part::Packed).try_for_each(send)
}

/// Sends what follows the hyperedges.
fn commit<E>(
    vertices: &Vertices,
    advice: &mut Advice,
    mut send: impl FnMut(Part) -> Result<(), E>,
) -> Result<(), E> {
    advice.finish();
    let mut names = vertices.names.as_deref().unwrap_or_default();
    while !names.is_empty() {
        let mut bytes = 0;
        let full = names.iter().position(|name| {
            bytes += name.len() + size_of::<String>();
            bytes >= PIECE_BYTES
        });
        let (piece, rest) = names.split_at(full.map_or(names.len(), |last| last + 1));
        send(Part::VertexData(VertexData { names: piece.to_vec(), ..VertexData::default() }))?;
        names = rest;
    }
    for piece in vertices.weights.as_deref().unwrap_or_default().chunks(PIECE_BYTES / 8) {
        send(Part::VertexData(VertexData { weights: piece.to_vec(), ..VertexData::default() }))?;
    }
    let Marks { included, excluded, start } = Marks::of(&vertices.choices);
    let mut lists = [&included, &excluded, &start].map(|list| list.chunks(PIECE_BYTES / 16));
    loop {
        let [included, excluded, start] =
            lists.each_mut().map(|l| l.next().unwrap_or(&[]).to_vec());
        let marks = Marks { included, excluded, start };
        if marks.is_empty() {
            break;
        }
        send(Part::VertexData(VertexData { marks: Some(marks.into()), ..VertexData::default() }))?;
    }
    send(Part::Commit(Commit { weight_decimals: vertices.weight_decimals }))
}

fn keep(spool: &mut impl Write, part: Part) -> Result<(), Error> {
    let bytes = UploadPart { part: Some(part) }.encode_to_vec();
    let length = spool.write_all(&bytes.len().to_ne_bytes());
    length.and_then(|()| spool.write_all(&bytes)).map_err(spool_failure)
}

fn unspool(spool: &mut impl Read) -> io::Result<Part> {
    let mut length = [0; size_of::<usize>()];
    spool.read_exact(&mut length)?;
    let mut bytes = vec![0; usize::from_ne_bytes(length)];
    spool.read_exact(&mut bytes)?;
    UploadPart::decode(bytes.as_slice())?.part.ok_or(io::ErrorKind::InvalidData.into())
}

fn spool_failure(error: io::Error) -> Error {
    Error::failed(format!("cannot keep the input in a temporary file (TMPDIR): {error}"))
}
