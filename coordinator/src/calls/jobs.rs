//! The calls of clients.

use std::{sync::Arc, time::Duration};

use hgmis_proto::api::{
    Input, InputSurvey, JobName, JobStatus, ListRequest, NodeStatus, ResultPart, ResultRequest,
    State, UploadPart, Version, jobs_server::Jobs,
};
use hgmis_transport::is_crowded;
use tokio::{
    runtime::Handle,
    sync::{Semaphore, mpsc},
};
use tokio_stream::{StreamExt, wrappers::ReceiverStream};
use tonic::{Request, Response, Status, Streaming, codegen::BoxStream};
use tracing::warn;

use super::{result, survey::survey, upload};
use crate::{
    Coordinator, off_thread,
    queue::{Change, Entry},
};

/// The most uploads at a time, and the most downloads. Each takes a thread and some megabytes.
const TRANSFERS: usize = 64;

/// The longest that a client may leave a part of its result unread.
const READ_PAUSE: Duration = Duration::from_secs(60);

/// A watcher hears at least this often, by which it tells a long wait from a frozen coordinator.
const STATUS_EVERY: Duration = Duration::from_secs(2);

type Reply<T> = Result<Response<T>, Status>;

pub struct JobsService {
    coordinator: Coordinator,
    uploads: Arc<Semaphore>,
    downloads: Arc<Semaphore>,
}

impl JobsService {
    pub fn new(coordinator: Coordinator) -> Self {
        let permits = || Arc::new(Semaphore::new(TRANSFERS));
        Self { coordinator, uploads: permits(), downloads: permits() }
    }

    fn status(&self, entry: &Entry) -> Reply<JobStatus> {
        Ok(Response::new(entry.status(&self.coordinator.fleet)))
    }
}

#[tonic::async_trait]
impl Jobs for JobsService {
    type WatchStream = BoxStream<JobStatus>;
    type GetResultStream = ReceiverStream<Result<ResultPart, Status>>;
    type ListJobsStream = BoxStream<JobStatus>;
    type ListNodesStream = BoxStream<NodeStatus>;

    async fn check_version(&self, request: Request<Version>) -> Reply<Version> {
        request.get_ref().check("client", "coordinator")?;
        Ok(Response::new(Version::ours()))
    }

    async fn submit(&self, request: Request<Streaming<UploadPart>>) -> Reply<JobStatus> {
        let permit = self.uploads.clone().try_acquire_owned().map_err(|_| busy("uploads"))?;
        let coordinator = self.coordinator.clone();
        let entry = off_thread(move || {
            let _permit = permit;
            upload::receive(&coordinator, request.into_inner())
                .inspect_err(|status| warn!(reason = status.message(), "upload dropped"))
        });
        self.status(&*entry.await?)
    }

    async fn survey_input(&self, request: Request<Input>) -> Reply<InputSurvey> {
        let permit = self.uploads.clone().try_acquire_owned().map_err(|_| busy("uploads"))?;
        let coordinator = self.coordinator.clone();
        let surveying = off_thread(move || {
            let _permit = permit;
            survey(&coordinator, request.get_ref(), false)
        });
        Ok(Response::new(InputSurvey { vertices: surveying.await?.1.vertices }))
    }

    async fn get_status(&self, request: Request<JobName>) -> Reply<JobStatus> {
        self.status(&self.coordinator.queue.find(&request.get_ref().id)?.0)
    }

    async fn watch(&self, request: Request<JobName>) -> Reply<Self::WatchStream> {
        let (entry, hold) = self.coordinator.queue.find(&request.get_ref().id)?;
        let coordinator = self.coordinator.clone();
        if is_crowded(&request) && !entry.ended.is_cancelled() {
            // The status shows the client that all is well, so it does not lose patience.
            let status = Ok(entry.status(&coordinator.fleet));
            let refusal = tokio_stream::once(Err(crowded()));
            return Ok(Response::new(Box::pin(tokio_stream::once(status).chain(refusal))));
        }
        let (sender, statuses) = mpsc::channel(1);
        tokio::spawn(async move {
            let _hold = hold;
            let following = follow(&coordinator, &entry, &sender);
            if let Err(stopping) = coordinator.unless_stopping(following).await {
                sender.send(Err(stopping)).await.ok();
            }
        });
        Ok(Response::new(Box::pin(ReceiverStream::new(statuses))))
    }

    async fn get_result(&self, request: Request<ResultRequest>) -> Reply<Self::GetResultStream> {
        let (entry, hold) = self.coordinator.queue.find(&request.get_ref().id)?;
        if is_crowded(&request) && !entry.ended.is_cancelled() {
            return Err(crowded());
        }
        self.coordinator.unless_stopping(entry.ended.cancelled()).await?;
        let (id, reason) = (entry.id, entry.record().reason);
        match entry.state() {
            State::Done => {}
            State::Cancelled => return Err(Status::aborted(format!("job {id} was cancelled"))),
            _ => return Err(Status::aborted(format!("job {id} failed: {reason}"))),
        }
        let permit = self.downloads.clone().try_acquire_owned().map_err(|_| busy("downloads"))?;
        let queue = self.coordinator.queue.clone();
        let (sender, parts) = mpsc::channel(2);
        tokio::task::spawn_blocking(move || {
            let _until_read = (permit, hold);
            let send = |part| {
                let sent = Handle::current().block_on(sender.send_timeout(part, READ_PAUSE));
                sent.map_err(|_| Status::deadline_exceeded("the client stopped reading"))
            };
            result::read(&queue.store, &entry, request.get_ref(), |part| send(Ok(part)))
                .or_else(|status| send(Err(status)))
        });
        Ok(Response::new(parts.into()))
    }

    async fn cancel(&self, request: Request<JobName>) -> Reply<JobStatus> {
        let (entry, _hold) = self.coordinator.queue.find(&request.get_ref().id)?;
        self.coordinator.queue.change(&entry, Change::Cancel).await?;
        self.status(&entry)
    }

    async fn stop_search(&self, request: Request<JobName>) -> Reply<JobStatus> {
        let (entry, _hold) = self.coordinator.queue.find(&request.get_ref().id)?;
        self.coordinator.queue.change(&entry, Change::StopSearch).await?;
        self.status(&entry)
    }

    async fn list_jobs(&self, _: Request<ListRequest>) -> Reply<Self::ListJobsStream> {
        let entries = self.coordinator.queue.entries.borrow().clone();
        let fleet = self.coordinator.fleet.clone();
        list(entries.into_iter().map(move |entry| entry.status(&fleet)))
    }

    async fn list_nodes(&self, _: Request<ListRequest>) -> Reply<Self::ListNodesStream> {
        let members = self.coordinator.fleet.members.borrow();
        list(members.iter().map(|member| member.status()).collect::<Vec<_>>().into_iter())
    }
}

/// Sends a job's status as it changes, until the job ends or the client goes.
async fn follow(
    coordinator: &Coordinator,
    entry: &Entry,
    statuses: &mpsc::Sender<Result<JobStatus, Status>>,
) {
    let mut view = entry.view.subscribe();
    let mut members = coordinator.fleet.members.subscribe();
    loop {
        let status = entry.status(&coordinator.fleet);
        let ended = status.state().has_ended();
        if statuses.send(Ok(status)).await.is_err() || ended {
            return;
        }
        tokio::select! {
            _ = view.changed() => {}
            _ = members.changed() => {}
            () = tokio::time::sleep(STATUS_EVERY) => {}
            () = statuses.closed() => return,
        }
    }
}

fn list<T: 'static>(items: impl Iterator<Item = T> + Send + 'static) -> Reply<BoxStream<T>> {
    Ok(Response::new(Box::pin(tokio_stream::iter(items.map(Ok)))))
}

fn crowded() -> Status {
    Status::unavailable("it has no connection to spare for a call that waits")
}

fn busy(transfers: &str) -> Status {
    Status::unavailable(format!("the coordinator is busy with {TRANSFERS} other {transfers}"))
}
