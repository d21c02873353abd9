//! What a client has to tell while a call lasts.

use std::sync::Arc;
use std::time::Duration;

/// What a client has to tell while a call lasts. It prints nothing itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The user should know this of the input, or of the settings.
    Warning(&'a str),
    /// So many bytes of an upload have left.
    Uploaded(u64),
    /// The coordinator or the job's nodes are missing.
    #[non_exhaustive]
    Waiting {
        /// What is missing, as a phrase that starts with "waiting".
        waiting: &'a str,
        /// How long the client waits at a stretch.
        limit: Duration,
    },
}

/// Who hears of a client's events.
pub(crate) type Listener = Arc<dyn Fn(Event) + Send + Sync>;
