//! A bucket of S3, or of a server that speaks as S3 does.

mod download;
mod patience;
mod settings;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use object_store::aws::AmazonS3;
use object_store::list::{PaginatedListOptions, PaginatedListStore};
use object_store::path::Path;
use object_store::{ObjectMeta, ObjectStoreExt};
use tokio::runtime::{self, Handle, Runtime};
use tokio::time::timeout;

use self::download::Download;
pub(crate) use self::patience::Patience;
use crate::file::{File, absent, is_data};

/// The longest that a stopped reader goes on waiting.
const GLANCE: Duration = Duration::from_millis(50);

pub(crate) struct Bucket {
    client: AmazonS3,
    patience: Patience,
    handle: Handle,
    /// Moves the bytes while the caller parses. There until the bucket is dropped.
    runtime: Option<Runtime>,
}

impl Bucket {
    /// The bucket of this `name`, at the endpoint and with the credentials of the `variables`.
    pub fn open(
        name: &str,
        variables: impl Iterator<Item = (OsString, OsString)>,
        patience: Patience,
    ) -> io::Result<Self> {
        let client = settings::client(name, variables)?;
        let runtime =
            runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build()?;
        Ok(Self { client, patience, handle: runtime.handle().clone(), runtime: Some(runtime) })
    }

    /// The object at `key`, or else those below it.
    pub fn list(&self, key: &str) -> io::Result<Vec<File>> {
        let path = path_of(key)?;
        let head = || self.wait(self.patience.retry(|| self.client.head(&path)));
        let object = match (!key.is_empty()).then(head) {
            Some(Err(error)) if error.kind() == ErrorKind::NotFound => None,
            object => object.transpose()?.map(|object| describe(String::new(), &object)),
        };
        // Some servers show a folder as an empty object.
        if let Some(file) = object.as_ref().filter(|file| file.size > 0) {
            return Ok(vec![file.clone()]);
        }
        let prefix = if key.is_empty() { String::new() } else { format!("{key}/") };
        let (mut files, mut page_token, mut is_there) = (Vec::new(), None, false);
        loop {
            let options = PaginatedListOptions { page_token, ..PaginatedListOptions::default() };
            let list = || self.client.list_paginated(Some(&prefix), options.clone());
            let page = self.wait(self.patience.retry(list))?;
            for object in &page.result.objects {
                let Some(name) = object.location.as_ref().strip_prefix(&prefix) else { continue };
                is_there = true;
                if name
                    .split('/')
                    .try_fold(true, |all, name| io::Result::Ok(all && is_data(name)?))?
                {
                    describe(name.into(), object).add_to(&mut files)?;
                }
            }
            page_token = page.page_token.filter(|next| Some(next) != options.page_token.as_ref());
            if page_token.is_none() {
                return if is_there { Ok(files) } else { Ok(vec![object.ok_or_else(absent)?]) };
            }
        }
    }

    /// A `range` of the object at `key`, which must still be as it was `listed`.
    pub fn read(
        self: &Arc<Self>,
        key: &str,
        listed: &File,
        range: Range<u64>,
    ) -> io::Result<Download> {
        Ok(Download::new(self.clone(), path_of(key)?, listed.clone(), range))
    }

    /// Blocks until `future` resolves, or the reader is stopped.
    fn wait<T>(&self, future: impl Future<Output = io::Result<T>>) -> io::Result<T> {
        self.handle.block_on(async {
            let mut future = std::pin::pin!(future);
            loop {
                self.patience.unless_stopped()?;
                if let Ok(outcome) = timeout(GLANCE, &mut future).await {
                    return outcome;
                }
            }
        })
    }
}

/// Without waiting, since it may be dropped within another runtime.
impl Drop for Bucket {
    fn drop(&mut self) {
        self.runtime.take().into_iter().for_each(Runtime::shutdown_background);
    }
}

fn path_of(key: &str) -> io::Result<Path> {
    Path::parse(key).map_err(|_| io::Error::other("this is no key of an object"))
}

/// A server that gives no ETag still gives the time, though only in seconds where it is asked for
/// one object.
fn describe(name: String, object: &ObjectMeta) -> File {
    let tag =
        object.e_tag.as_deref().map(|tag| tag.trim_matches('"')).filter(|tag| !tag.is_empty());
    let version = tag.map_or_else(|| object.last_modified.timestamp().to_string(), String::from);
    File { name, size: object.size, version }
}
