//! Reads hypergraphs from object storage and shared folders, whole or in parts.
//!
//! This crate is internal, and has no stable API: programs use the `hgmis` crate.
//!
//! A front hands whatever the user has typed to [`source`], and gets what the library reads. A
//! server goes through a [`Store`], which keeps it below the prefixes that its operator allows. All
//! calls block.
//!
//! ```
//! use hgmis_hypergraph::{ReadOptions, Reader};
//!
//! let folder = tempfile::tempdir()?;
//! std::fs::write(folder.path().join("path.hgr"), "2 3\n1 2\n2 3\n")?;
//!
//! let source = hgmis_storage::source(format!("file://{}/path.hgr", folder.path().display()));
//! assert_eq!(Reader::open(source, ReadOptions::default())?.vertex_count(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bucket;
mod disk;
mod file;
mod lock;
mod source;
mod store;
#[cfg(test)]
#[cfg(unix)]
mod tests;
mod url;

pub use file::File;
pub use source::source;
pub use store::Store;
pub use url::Url;
