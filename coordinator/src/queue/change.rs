//! What can happen to a job, and what that makes of its record.

use hgmis_proto::{api::State, store::JobRecord};

use super::Count;
use crate::unix_millis;

/// What happens to a job that has not ended.
pub enum Change {
    Start,
    /// Back to the queue, for a reason that is not held against the job.
    Yield(String),
    /// Back to the queue after a failure, unless the job has had too many.
    Retry(String),
    /// Its nodes have read its input.
    Count(Box<Count>),
    /// Back to the queue, as if it had not started, since it needs more than was planned.
    Replan(String),
    /// Nothing but time has passed.
    Tally,
    /// Its search is to end with the best set so far.
    StopSearch,
    /// The answer is stored, and its set has this size.
    Finish(u64),
    Fail(String),
    Cancel,
}

impl Change {
    /// The record of the job afterwards.
    pub fn applied_to(self, mut record: JobRecord, max_restarts: u32) -> JobRecord {
        let (state, reason) = match self {
            Self::Start => {
                record.starts += 1;
                (State::Running, String::new())
            }
            Self::Yield(reason) => (State::Queued, reason),
            Self::Retry(reason) if record.failures < max_restarts => {
                record.failures += 1;
                (State::Queued, reason)
            }
            Self::Retry(reason) => {
                (State::Failed, format!("gave up after {} restarts: {reason}", record.failures))
            }
            Self::Count(count) => return count.applied_to(record),
            Self::Replan(reason) => {
                record.starts = record.starts.saturating_sub(1);
                (State::Queued, reason)
            }
            Self::Tally => return record,
            Self::StopSearch => return JobRecord { stop_search: true, ..record },
            Self::Finish(size) => {
                record.size = Some(size);
                (State::Done, String::new())
            }
            Self::Fail(reason) => (State::Failed, reason),
            Self::Cancel => (State::Cancelled, String::new()),
        };
        let ended_at = state.has_ended().then(unix_millis);
        JobRecord { state: state.into(), reason, ended_at, ..record }
    }
}
