//! Sends a job to the coordinator.

use std::time::Duration;

use hgmis_algorithms::Options;
use hgmis_core::internal::Advice;
use hgmis_core::{Hypergraph, Input, Solver};
use hgmis_proto::api::{Header, JobStatus, UploadPart};
use prost::Message;
use tokio::runtime::Runtime;
use tokio::sync::mpsc;
use tokio::task::{JoinError, JoinHandle};
use tokio_stream::wrappers::ReceiverStream;
use tonic::{Response, Status};

use crate::by_url::ByUrl;
use crate::hitch::Hitch;
use crate::line::Line;
use crate::parts::{Parts, Rest};
use crate::{Client, Error, Event};

/// The parts that wait for the network.
const PARTS: usize = 8;

/// The most characters of a job's name.
const MAX_NAME: usize = 200;

const TOO_OLD: &str =
    "the coordinator would ignore this job's waves, chosen vertices or limits: upgrade it";

/// A job that is ready to be sent.
#[must_use]
pub struct Submission(Content);

enum Content {
    Parts(Box<Parts>),
    Url(Box<ByUrl>),
}

/// A job that the coordinator has stored.
#[derive(Debug)]
pub struct Submitted {
    pub(crate) id: String,
    /// What this process knows of the input, unless the nodes read that.
    pub(crate) rest: Option<Rest>,
}

impl Submission {
    /// Opens `input`, for a job with the settings of `solver`. A file in a numeric format streams
    /// through this process, and so may be larger than its memory. An [`input`](crate::input) at a
    /// URL is left for the nodes to read.
    pub fn open(input: Input, solver: &Solver) -> Result<Self, Error> {
        let Some(url) = input.url() else { return Self::upload(input, solver) };
        let options = solver.options(input.options().weighted)?;
        let job = ByUrl::new(url.clone(), input, header(&options)?, Advice::new(&options))?;
        Ok(Self(Content::Url(Box::new(job))).name(&url))
    }

    /// Like [`open`](Self::open), but this process reads and uploads an input at a URL too.
    pub fn upload(input: Input, solver: &Solver) -> Result<Self, Error> {
        let options = solver.options(input.options().weighted)?;
        let name = if input.is_stdin() { "-".into() } else { input.name() };
        let parts = Parts::open(input, header(&options)?, Advice::new(&options))?;
        Ok(Self(Content::Parts(Box::new(parts))).name(&name))
    }

    /// Like [`open`](Self::open), for a `hypergraph` in memory.
    pub fn of(hypergraph: Hypergraph, solver: &Solver) -> Result<Self, Error> {
        let whole = hypergraph.into_parts();
        let options = solver.options(whole.0.vertices.weights.is_some())?;
        let parts = Parts::of(whole, header(&options)?, Advice::new(&options))?;
        Ok(Self(Content::Parts(Box::new(parts))))
    }

    /// Sets what lists of jobs call it. The default is its file's name.
    pub fn name(mut self, name: &str) -> Self {
        self.header().name = name.chars().take(MAX_NAME).collect();
        self
    }

    /// Has the job first start once the fleet has so many `nodes`.
    pub fn nodes(mut self, nodes: u32) -> Self {
        self.header().min_nodes = nodes;
        self
    }

    /// Has the job fail once it has run for `limit`. A search ends with its best set instead.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.header().time_limit_seconds = Some(limit.as_secs_f64());
        self
    }

    fn header(&mut self) -> &mut Header {
        match &mut self.0 {
            Content::Parts(parts) => &mut parts.header,
            Content::Url(job) => &mut job.header,
        }
    }
}

impl Submitted {
    /// The job's id.
    pub fn id(&self) -> &str {
        &self.id
    }
}

impl Client {
    /// Uploads a job, from the start again if the connection breaks. Its key makes that one job.
    pub fn submit(&mut self, submission: Submission) -> Result<Submitted, Error> {
        let mut parts = match submission.0 {
            Content::Parts(parts) => *parts,
            Content::Url(job) => job.into_parts(self)?,
        };
        let listener = self.listener.clone();
        let warn = |warnings: &[String]| warnings.iter().for_each(|w| listener(Event::Warning(w)));
        warn(&parts.advice.take());
        let status = self.persist(|client, line| {
            if client.revision == 0 && parts.needs_revision() {
                return Err(Error::failed(TOO_OLD).into());
            }
            if parts.header.input.is_some() {
                client.expect_to_read_urls()?;
            }
            let (mut call, mut sent) = (Call::start(&client.runtime, line), 0);
            parts.send(|part| {
                sent += part.encoded_len() as u64;
                listener(Event::Uploaded(sent));
                client.runtime.block_on(call.send(part))
            })?;
            client.runtime.block_on(call.answer())
        })?;
        self.patience.restore();
        warn(&parts.advice.take());
        let details = parts.rest.as_ref().and_then(|(_, details)| details.as_ref());
        warn(details.map_or(&[], |details| &details.warnings));
        Ok(Submitted { id: status.id, rest: parts.rest })
    }
}

fn header(options: &Options) -> Result<Header, Error> {
    let (options, upload_key) = (Some(options.into()), random_key()?);
    Ok(Header { options, upload_key, min_nodes: 1, ..Header::default() })
}

/// 128 random bits, as text.
pub fn random_key() -> Result<String, Error> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(Error::failed)?;
    Ok(format!("{:032x}", u128::from_ne_bytes(bytes)))
}

/// One call of `Submit`. Dropped before its commit, it leaves nothing on the coordinator.
struct Call {
    line: Line,
    parts: mpsc::Sender<UploadPart>,
    task: JoinHandle<Result<Response<JobStatus>, Status>>,
    answer: Option<JobStatus>,
}

impl Call {
    fn start(runtime: &Runtime, line: Line) -> Self {
        let (parts, stream) = mpsc::channel(PARTS);
        let mut stub = line.stub();
        let task = runtime.spawn(async move { stub.submit(ReceiverStream::new(stream)).await });
        Self { line, parts, task, answer: None }
    }

    /// The coordinator stops reading when it refuses the job, or when it has the job already.
    async fn send(&mut self, part: UploadPart) -> Result<(), Hitch> {
        let answered = self.answer.is_some() || self.task.is_finished();
        if answered || self.line.wait(self.parts.send(part)).await?.is_err() {
            self.answer().await?;
        }
        Ok(())
    }

    async fn answer(&mut self) -> Result<JobStatus, Hitch> {
        if let Some(answer) = &self.answer {
            return Ok(answer.clone());
        }
        let panicked = |error: JoinError| Status::from_error(error.into());
        let answer = self.line.reply(async { (&mut self.task).await.map_err(panicked)? }).await?;
        Ok(self.answer.insert(answer).clone())
    }
}
