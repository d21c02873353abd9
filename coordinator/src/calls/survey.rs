//! Looks at an input that a job names by its URL.

use std::{
    io::{self, ErrorKind},
    time::{Duration, Instant},
};

use hgmis_hypergraph::{Survey, THROUGH_THE_CLIENT, printable};
use hgmis_proto::api::Input;
use hgmis_storage::{File, Url};
use tonic::Status;

use crate::Coordinator;

/// The most memory that a footer, or the start of a text, may take.
const MEMORY: u64 = 2 << 30;

/// The longest that it may take to list an input and to sample it.
const DEADLINE: Duration = Duration::from_secs(300);

/// The files of `input`, and what a sample of them tells. Waits for the store.
pub fn survey(
    coordinator: &Coordinator,
    input: &Input,
    weighted: bool,
) -> Result<(Vec<File>, Survey), Status> {
    let bad_url = |cause| Status::invalid_argument(format!("the input's URL: {cause}"));
    let url: Url = input.url.parse().map_err(bad_url)?;
    let mut options = input.options(weighted)?;
    options.memory = options.memory.min(MEMORY);
    let (stopping, began) = (coordinator.stopping.clone(), Instant::now());
    let is_late = move || began.elapsed() > DEADLINE;
    let store =
        coordinator.queue.inputs.clone().until(move || stopping.is_cancelled() || is_late());
    let refusal = |error: io::Error| {
        let message = printable(&format!("{url}: {error}")).into_owned();
        match error.kind() {
            ErrorKind::PermissionDenied => {
                Status::permission_denied(format!("{message}. {THROUGH_THE_CLIENT}"))
            }
            ErrorKind::NotFound => Status::not_found(message),
            ErrorKind::TimedOut => Status::failed_precondition(message),
            _ => Status::invalid_argument(message),
        }
    };
    let look = || {
        let files = store.list(&url).map_err(refusal)?;
        let survey = hgmis_hypergraph::survey(&store.open(&url, &files).map_err(refusal)?, options);
        Ok((files, survey.map_err(|error| Status::invalid_argument(error.to_string()))?))
    };
    look().map_err(|status| match coordinator.stopping.is_cancelled() {
        true => Status::unavailable("the coordinator is shutting down"),
        false if is_late() => Status::failed_precondition(format!(
            "{url}: it could not be listed and sampled in {} s",
            DEADLINE.as_secs()
        )),
        false => status,
    })
}
