//! Standard error: lines for the user and, on a terminal, one line of progress below them.

mod activity;
mod fleet;
mod reading;
mod screen;

pub use activity::{Activity, follow_complement};
pub use fleet::{Follower, fetching, opening, tell_event, upload};
pub use reading::read;
pub use screen::{insist, is_quiet, silence, tell, warn};
