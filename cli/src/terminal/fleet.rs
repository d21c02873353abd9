//! Shows a job's way through a coordinator.

use std::sync::{Mutex, PoisonError};

use hgmis::Input;
use hgmis::client::{Client, Error, Event, JobStatus, State, Submission, Submitted};
use humantime::format_duration;

use super::activity::Activity;
use super::screen::{tell, warn};

/// The line of the upload that is under way.
static UPLOAD: Mutex<Option<Activity>> = Mutex::new(None);

/// The listener of every client.
pub fn tell_event(event: Event) {
    match event {
        Event::Warning(warning) => warn([warning]),
        Event::Waiting { waiting, limit, .. } => {
            let limit = format_duration(limit);
            tell(format_args!("{waiting}; giving up after {limit} (--wait-timeout)"));
        }
        Event::Uploaded(bytes) => {
            let mut upload = UPLOAD.lock().unwrap_or_else(PoisonError::into_inner);
            upload.get_or_insert_with(|| Activity::start("Uploading")).show_upload(bytes);
        }
        _ => {}
    }
}

/// Has `open` make a job of `input`, and shows that.
pub fn opening<T>(input: Input, open: impl FnOnce(Input) -> T) -> T {
    let (input, _reading) = Activity::reading(input);
    open(input)
}

/// Uploads a job, and shows how much has left.
pub fn upload(client: &mut Client, submission: Submission) -> Result<Submitted, Error> {
    let job = client.submit(submission);
    UPLOAD.lock().unwrap_or_else(PoisonError::into_inner).take();
    job
}

/// Runs `fetch`, and shows that a set is on its way.
pub fn fetching<T>(fetch: impl FnOnce() -> T) -> T {
    let _fetching = Activity::start("Fetching the set");
    fetch()
}

/// Shows what is new in each status of one job.
#[derive(Default)]
pub struct Follower {
    activity: Option<Activity>,
    latest: Option<JobStatus>,
}

impl Follower {
    pub fn show(&mut self, status: &JobStatus) {
        let activity = self.activity.get_or_insert_with(|| Activity::start("Queued"));
        match status.progress {
            Some(progress) => activity.show_job(progress, status.vertices),
            None if status.state() == State::Queued => {
                activity.show(&format!("Queued: {}", status.reason));
            }
            None => {}
        }
        let before = self.latest.replace(status.clone());
        if status.starts > 1 && before.is_some_and(|before| before.starts < status.starts) {
            tell("The job has started over, after losing a node or the coordinator.");
        }
    }

    /// Clears the line of progress, and gives the latest status if there was one.
    pub fn end(self) -> Option<JobStatus> {
        self.latest
    }
}
