//! What the command writes to standard output and to files.

mod delivery;
mod draft;
mod extension;
mod file;
pub mod listing;

pub use delivery::{Delivery, ReportFile};
pub use extension::is_compressed;
pub use file::{Out, OutputFile, replaced_file};
