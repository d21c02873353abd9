//! A job whose input the nodes read themselves, so that only its URL and its choices are sent.

use std::path::PathBuf;

use hgmis_core::Input;
use hgmis_core::internal::Advice;
use hgmis_hypergraph::{THROUGH_THE_CLIENT, Vertices};
use hgmis_proto::api::{self, Header};

use crate::parts::Parts;
use crate::{Client, Error, Event};

/// The first revision of the protocol that knows such jobs.
const REVISION: u32 = 2;

/// The input at `location`, as the command takes it: an `s3://` or `file://` URL, a folder of
/// Parquet files, a file, or `-` for standard input.
///
/// [`Input::read`] reads it in this process, from S3 with the `AWS_*` variables.
/// [`Submission::open`](crate::Submission::open) leaves a URL for the nodes to read.
///
/// ```
/// let folder = tempfile::tempdir()?;
/// std::fs::write(folder.path().join("path.hgr"), "2 3\n1 2\n2 3\n")?;
///
/// let input = hgmis_client::input(format!("file://{}/path.hgr", folder.path().display()));
/// assert_eq!(input.read()?.vertex_count(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn input(location: impl Into<PathBuf>) -> Input {
    hgmis_storage::source(location).into()
}

/// A job at a URL. Its parts need what the coordinator knows of the input.
pub struct ByUrl {
    pub header: Header,
    message: api::Input,
    input: Input,
    advice: Advice,
}

impl ByUrl {
    /// The job of the `input` at `url`, unless it has a setting that nodes cannot follow.
    pub fn new(url: String, input: Input, header: Header, advice: Advice) -> Result<Self, Error> {
        let message = api::Input::new(url, input.options()).map_err(|flag| {
            Error::usage(format!("nodes cannot read a URL with {flag}. {THROUGH_THE_CLIENT}"))
        })?;
        Ok(Self { header, message, input, advice })
    }

    /// Its parts. Choices and advice need the number of vertices, for which `client` asks.
    pub fn into_parts(self, client: &mut Client) -> Result<Parts, Error> {
        let Self { header, message, input, mut advice } = self;
        let is_advised = header.options.is_some_and(|options| options.paper_rules.is_some());
        let count = match input.names_vertices() || is_advised {
            true => client.count_vertices(&message)?,
            false => None,
        };
        if count.is_none() && input.names_vertices() {
            return Err(Error::usage(format!(
                "--include, --exclude and --start cannot name the ids in Parquet that nodes read. \
                 {THROUGH_THE_CLIENT}"
            )));
        }
        let count = count.unwrap_or(0);
        advice.begin(count);
        let (choices, warnings) = input.choose_among(count)?.into_parts();
        warnings.iter().for_each(|warning| (client.listener)(Event::Warning(warning)));
        let vertices = Vertices { choices, ..Vertices::numbered(count) };
        Parts::of_choices(&vertices, Header { input: Some(message), ..header }, advice)
    }
}

impl Client {
    /// Refuses a coordinator that would take the job for one without hyperedges.
    pub(crate) fn expect_to_read_urls(&self) -> Result<(), Error> {
        if self.revision >= REVISION {
            return Ok(());
        }
        Err(Error::failed(format!(
            "the coordinator is too old for URLs, and needs an upgrade. {THROUGH_THE_CLIENT}"
        )))
    }

    /// The vertices of `input`, if its header counts them.
    fn count_vertices(&mut self, input: &api::Input) -> Result<Option<u32>, Error> {
        self.persist(|client, line| {
            client.expect_to_read_urls()?;
            let survey =
                client.runtime.block_on(line.reply(line.stub().survey_input(input.clone())));
            Ok(survey?.vertices)
        })
    }
}
