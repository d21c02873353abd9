//! Turns what a user has typed into what the library reads.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hgmis_hypergraph::{Listing, Location, Source};

use crate::url::Place;
use crate::{Store, Url};

/// The input at `location`: an `s3://` or `file://` URL, a folder of Parquet files, a file, or `-`
/// for standard input. Nothing is read yet, so a bad URL is an error of the reading.
pub fn source(location: impl Into<PathBuf>) -> Source {
    let path = location.into();
    match path.to_str().filter(|text| Url::is_meant(text)) {
        Some(text) => Source::Stored(Arc::new(Typed { url: text.parse(), is_url: true })),
        None if path.is_dir() && path.as_os_str() != "-" => {
            Source::Stored(Arc::new(Typed { url: Ok(Url::of_path(path)), is_url: false }))
        }
        None => Source::path(path),
    }
}

#[derive(Debug)]
struct Typed {
    url: Result<Url, &'static str>,
    is_url: bool,
}

impl Location for Typed {
    fn name(&self) -> String {
        self.url.as_ref().map_or_else(|_| "the input's URL".into(), Url::to_string)
    }

    fn is_url(&self) -> bool {
        self.is_url && self.url.is_ok()
    }

    fn path(&self) -> Option<&Path> {
        match &self.url.as_ref().ok()?.place {
            Place::Disk(path) => Some(path),
            Place::Bucket { .. } => None,
        }
    }

    fn list(&self) -> io::Result<Listing> {
        let (url, store) =
            (self.url.as_ref().map_err(|&why| io::Error::other(why))?, Store::unlocked());
        store.open(url, &store.list(url)?)
    }
}
